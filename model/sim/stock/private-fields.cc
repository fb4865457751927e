// SPDX-License-Identifier: GPL-2.0-only

#include "private-fields.h"

#include "ns3/boolean.h"
#include "ns3/global-value.h"

#include <algorithm>
#include <tuple>

namespace ns3::rfc5681
{

constexpr auto Members(TcpTxBuffer*);
constexpr auto Members(TcpRxBuffer*);
constexpr auto Members(GlobalValue*);
constexpr auto Members(TcpCubic*);

template <typename Class, auto... MEMBERS>
struct Open
{
    friend constexpr auto Members(Class*)
    {
        return std::tuple(MEMBERS...);
    }
};

template struct Open<TcpTxBuffer,
                     &TcpTxBuffer::m_size,
                     &TcpTxBuffer::m_sentSize,
                     &TcpTxBuffer::m_sackedOut,
                     &TcpTxBuffer::m_lostOut,
                     &TcpTxBuffer::m_retrans>;
template struct Open<TcpRxBuffer, &TcpRxBuffer::m_size, &TcpRxBuffer::m_availBytes>;
template struct Open<TcpCubic, &TcpCubic::m_epochStart>;
template struct Open<GlobalValue, &GlobalValue::m_currentValue>;

template <std::size_t INDEX, typename Class>
auto&
Field(Class& object)
{
    return object.*std::get<INDEX>(Members(&object));
}

void
ShowQueued(TcpTxBuffer& buffer, uint32_t queued)
{
    Field<0>(buffer) = queued;
}

void
ShowSent(TcpTxBuffer& buffer, uint32_t sent, uint32_t sacked, uint32_t lost, uint32_t resent)
{
    Field<1>(buffer) = sent;
    Field<2>(buffer) = sacked;
    Field<3>(buffer) = lost;
    Field<4>(buffer) = resent;
}

void
ShowStored(TcpRxBuffer& buffer, uint32_t stored, uint32_t readable)
{
    Field<0>(buffer) = stored;
    Field<1>(buffer) = readable;
}

void
Pause(TcpCubic& cubic, const Time& interval, const Time& now)
{
    if (Time& epoch = Field<0>(cubic); epoch != Time::Min())
    {
        epoch = Min(epoch + interval, now);
    }
}

bool
ChecksumEnabled()
{
    static GlobalValue* const flag =
        *std::find_if(GlobalValue::Begin(), GlobalValue::End(), [](const GlobalValue* each) {
            return each->GetName() == "ChecksumEnabled";
        });
    return static_cast<const BooleanValue&>(*Field<0>(*flag)).Get();
}

} // namespace ns3::rfc5681
