// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_READABLE_SOURCE_H
#define TCP_RFC5681_LAB_READABLE_SOURCE_H

// --load includes this before the user's code. ns-3's accessor hides the type of a trace source,
// and the simulator could not otherwise listen to an enum that it has never heard of.

#include "ns3/data-rate.h"
#include "ns3/nstime.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/traced-value.h"

#include <type_traits>

namespace ns3::rfc5681::lab
{

template <typename Value>
constexpr bool IS_NUMBER = std::is_arithmetic_v<Value> || std::is_enum_v<Value> ||
                           std::is_same_v<Value, Time> || std::is_same_v<Value, DataRate>;

/// In seconds, or in bits a second, where it has a unit.
template <typename Value>
double
AsNumber(const Value& value)
{
    if constexpr (std::is_same_v<Value, Time>)
    {
        return value.GetSeconds();
    }
    else if constexpr (std::is_same_v<Value, DataRate>)
    {
        return static_cast<double>(value.GetBitRate());
    }
    else
    {
        return static_cast<double>(value);
    }
}

class ReadableSource : public TraceSourceAccessor
{
  public:
    virtual double Read(const ObjectBase& owner) const = 0;
};

template <typename Owner, typename Value>
class ReadableMember : public ReadableSource
{
  public:
    explicit ReadableMember(TracedValue<Value> Owner::*member)
        : m_member(member),
          m_plain(DoMakeTraceSourceAccessor(member))
    {
    }

    double Read(const ObjectBase& owner) const override
    {
        return AsNumber((dynamic_cast<const Owner&>(owner).*m_member).Get());
    }

    bool ConnectWithoutContext(ObjectBase* owner, const CallbackBase& sink) const override
    {
        return m_plain->ConnectWithoutContext(owner, sink);
    }

    bool Connect(ObjectBase* owner, std::string context, const CallbackBase& sink) const override
    {
        return m_plain->Connect(owner, context, sink);
    }

    bool DisconnectWithoutContext(ObjectBase* owner, const CallbackBase& sink) const override
    {
        return m_plain->DisconnectWithoutContext(owner, sink);
    }

    bool Disconnect(ObjectBase* owner, std::string context, const CallbackBase& sink) const override
    {
        return m_plain->Disconnect(owner, context, sink);
    }

  private:
    TracedValue<Value> Owner::*m_member;
    Ptr<const TraceSourceAccessor> m_plain;
};

} // namespace ns3::rfc5681::lab

namespace ns3
{

template <typename Owner, typename Value>
std::enable_if_t<rfc5681::lab::IS_NUMBER<Value>, Ptr<const TraceSourceAccessor>>
MakeTraceSourceAccessor(TracedValue<Value> Owner::*member)
{
    return Create<rfc5681::lab::ReadableMember<Owner, Value>>(member);
}

} // namespace ns3

#endif // TCP_RFC5681_LAB_READABLE_SOURCE_H
