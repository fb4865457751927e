// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_COMPAT_H
#define TCP_RFC5681_COMPAT_H

// Every difference between ns-3 releases, found by looking at the headers and not at a version.

#include "ns3/enum.h"
#include "ns3/inet-socket-address.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-state.h"

#include <type_traits>

namespace ns3::rfc5681::compat
{

/// Whether Probe<T> names a type.
template <template <typename> class Probe, typename T, typename = void>
inline constexpr bool HAS = false;
template <template <typename> class Probe, typename T>
inline constexpr bool HAS<Probe, T, std::void_t<Probe<T>>> = true;

template <typename T>
using UntypedEnumAccessor = decltype(MakeEnumAccessor(std::declval<T>()));
template <typename T>
using CwndLimitedField = decltype(T::m_isCwndLimited);
template <typename T>
using SrttField = decltype(T::m_srtt);
template <typename T>
using RetransmissionSource = typename T::RetransmissionCallback;

template <typename T>
using TosOfAddress = decltype(std::declval<T>().GetTos());

/// Up to 3.41 an IPv4 socket address carries the type of service.
template <typename SocketAddress = InetSocketAddress>
void
ApplyTos([[maybe_unused]] Socket& socket, [[maybe_unused]] const Address& address)
{
    if constexpr (HAS<TosOfAddress, SocketAddress>)
    {
        if (SocketAddress::IsMatchingType(address))
        {
            socket.SetIpTos(SocketAddress::ConvertFrom(address).GetTos());
        }
    }
}

/// MakeEnumAccessor, which needs the enum's type from 3.41.
template <typename Enum, typename... Members>
Ptr<const AttributeAccessor>
EnumAccessor(Members... members)
{
    if constexpr ((HAS<UntypedEnumAccessor, Members> && ...))
    {
        return MakeEnumAccessor(members...);
    }
    else
    {
        return MakeEnumAccessor<Enum>(members...);
    }
}

/// An empty EnumChecker, which is a template from 3.41.
template <typename Enum, typename Checker>
Ptr<Checker>
NewEnumChecker()
{
    return Create<Checker>();
}

template <typename Enum, template <typename> class Checker>
Ptr<Checker<Enum>>
NewEnumChecker()
{
    return Create<Checker<Enum>>();
}

/// MakeEnumChecker for the rows of a table, each with a `type` and a `name`. The first is the
/// default.
template <typename Rows>
Ptr<const AttributeChecker>
EnumCheckerOf(const Rows& rows)
{
    const auto checker = NewEnumChecker<decltype(rows.front().type), EnumChecker>();
    checker->AddDefault(rows.front().type, rows.front().name);
    for (auto row = rows.begin() + 1; row != rows.end(); ++row)
    {
        checker->Add(row->type, row->name);
    }
    return checker;
}

/// From 3.42 Cubic and LinuxReno grow only while this is set.
template <typename State>
void
SetCwndLimited(State& tcb, [[maybe_unused]] bool limited)
{
    if constexpr (HAS<CwndLimitedField, State>)
    {
        tcb.m_isCwndLimited = limited;
    }
}

/// The "RTT" source is always the smoothed value, but the field behind it moved.
template <typename State>
void
SetRtt(State& tcb, const Time& smoothed, [[maybe_unused]] const Time& sample)
{
    if constexpr (HAS<SrttField, State>)
    {
        tcb.m_srtt = smoothed;
        tcb.m_lastRtt = sample;
    }
    else
    {
        tcb.m_lastRtt = smoothed;
    }
}

/// Up to 3.44 TcpSocketBase hides a subclass's TypeId. Later the function is final.
template <typename Base,
          bool Hides = std::is_same_v<decltype(&Base::GetInstanceTypeId), TypeId (Base::*)() const>>
class WithOwnTypeId : public Base
{
};

template <typename Base>
class WithOwnTypeId<Base, true> : public Base
{
  public:
    TypeId GetInstanceTypeId() const override
    {
        return Object::GetInstanceTypeId(); // NOLINT(bugprone-parent-virtual-call)
    }
};

/// TcpSocketBase, the same on every release.
template <typename Base = TcpSocketBase>
class SocketBase : public WithOwnTypeId<Base>
{
  protected:
    /// Calls `fire(source)` if this release has a "Retransmission" source and something listens.
    template <typename Fire>
    void WithRetransmissionSource([[maybe_unused]] Fire fire) const
    {
        if constexpr (HAS<RetransmissionSource, Base>)
        {
            if (!this->m_retransmissionTrace.IsEmpty())
            {
                fire(this->m_retransmissionTrace);
            }
        }
    }
};

} // namespace ns3::rfc5681::compat

#endif // TCP_RFC5681_COMPAT_H
