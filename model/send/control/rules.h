// SPDX-License-Identifier: GPL-2.0-only

// What the attributes of TcpRfc5681 come to, once ByStandard is resolved.

#ifndef TCP_RFC5681_RULES_H
#define TCP_RFC5681_RULES_H

#include "../../tcp-rfc5681.h"

#include <algorithm>

namespace ns3::rfc5681
{

using Rules = TcpRfc5681::Rules;

inline TcpRfc5681::Rule
InitialWindowRule(const Rules& rules)
{
    return rules.initialWindow == TcpRfc5681::BY_STANDARD ? rules.standard : rules.initialWindow;
}

inline TcpRfc5681::Rule
SlowStartRule(const Rules& rules)
{
    if (rules.slowStart != TcpRfc5681::BY_STANDARD)
    {
        return rules.slowStart;
    }
    const bool perAck = rules.standard == TcpRfc5681::RFC2581 && rules.slowStartLimit == 1;
    return perAck ? TcpRfc5681::PER_ACK : TcpRfc5681::BYTE_COUNTING;
}

inline TcpRfc5681::Rule
AvoidanceRule(const Rules& rules)
{
    if (rules.avoidance != TcpRfc5681::BY_STANDARD)
    {
        return rules.avoidance;
    }
    const bool equation = rules.standard == TcpRfc5681::RFC2581;
    return equation ? TcpRfc5681::EQUATION_3 : TcpRfc5681::BYTE_COUNTING;
}

/// \return the most that IW may be under a rule, in bytes
inline uint32_t
InitialWindowBound(TcpRfc5681::Rule rule, uint32_t smss)
{
    switch (rule)
    {
    case TcpRfc5681::RFC2581:
        return 2 * smss;
    case TcpRfc5681::RFC2414:
        return std::clamp(4380U, 2 * smss, 4 * smss);
    case TcpRfc5681::RFC6928:
        return std::clamp(14600U, 2 * smss, 10 * smss);
    case TcpRfc5681::UNLIMITED:
        return UINT32_MAX;
    default: // [initial-window]
        if (smss > 2190)
        {
            return 2 * smss;
        }
        return (smss > 1095 ? 3 : 4) * smss;
    }
}

/// \return FlightSize, as an algorithm can work it out on either socket
inline uint32_t
FlightSizeOf(const TcpSocketState& tcb)
{
    return std::max<int64_t>(tcb.m_highTxMark.Get() - tcb.m_lastAckedSeq, 0);
}

/// \return whether a stock socket had filled cwnd before an ACK of `acked` bytes
inline bool
StockWindowWasFull(const TcpSocketState& tcb, uint32_t acked)
{
    return uint64_t{FlightSizeOf(tcb)} + acked + tcb.m_segmentSize > tcb.m_cWnd;
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RULES_H
