// SPDX-License-Identifier: GPL-2.0-only

// Section 3.1 of RFC 5681. Slow start adds up to a segment for each ACK, congestion avoidance adds
// one for each round trip, and a loss halves the flight. Section 3.2 is send/recovery/reno.cc.

#include "tcp-rfc5681.h"

#include "algorithms/reno-attributes.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TcpRfc5681");
NS_OBJECT_ENSURE_REGISTERED(TcpRfc5681);

TypeId
TcpRfc5681::GetTypeId()
{
    static TypeId tid = rfc5681::AddRenoAttributes(TypeId("ns3::TcpRfc5681")
                                                       .SetParent<TcpRfc5681Algorithm>()
                                                       .SetGroupName("TcpRfc5681")
                                                       .AddConstructor<TcpRfc5681>());
    return tid;
}

uint32_t
TcpRfc5681Rules::InitialWindowBound(uint32_t smss) const
{
    switch (InitialWindowRule())
    {
    case RFC2581:
        return 2 * smss;
    case RFC2414:
        return std::clamp(4380U, 2 * smss, 4 * smss);
    case RFC6928:
        return std::clamp(14600U, 2 * smss, 10 * smss);
    case UNLIMITED:
        return UINT32_MAX;
    default: // [initial-window]
        return (smss > 2190 ? 2 : smss > 1095 ? 3 : 4) * smss;
    }
}

void
TcpRfc5681::OnAck(Window& window, const Ack& ack)
{
    // At equality the RFC allows either. Avoidance is what must follow a fast recovery.
    const bool slow = ack.credit > 0 && window.cwnd < window.ssthresh;
    if (const uint32_t acked = slow ? SlowStart(window, ack) : ack.credit; acked > 0)
    {
        CongestionAvoidance(window, acked, ack);
    }
}

uint32_t
TcpRfc5681::SlowStart(Window& window, const Ack& ack) const
{
    if (slowStart == UNLIMITED)
    {
        const uint32_t step = std::min(ack.credit, window.ssthresh - window.cwnd);
        window.cwnd += step;
        return ack.credit - step;
    }
    // [slow-start-increase] [byte-counting] Equation 2. RFC 3465 withholds its larger limit after a
    // timeout.
    const uint32_t limit = (m_afterTimeout ? 1 : slowStartLimit) * window.smss;
    window.cwnd += SlowStartRule() == PER_ACK ? window.smss : std::min(ack.credit, limit);
    return 0;
}

void
TcpRfc5681::CongestionAvoidance(Window& window, uint32_t acked, const Ack& ack)
{
    const uint32_t smss = window.smss;
    m_afterTimeout = false;
    if (AvoidanceRule() == EQUATION_3)
    {
        // [avoidance-round-up]
        const uint32_t step = std::max(smss * smss / std::max(window.cwnd, smss), 1U);
        window.cwnd += standard == RFC2581 ? step : LimitToRound(step, smss, ack);
        return;
    }
    m_bytesCounted += acked;
    if (m_bytesCounted >= window.cwnd && LimitToRound(smss, smss, ack) > 0)
    {
        m_bytesCounted %= window.cwnd;
        window.cwnd += smss;
    }
}

uint32_t
TcpRfc5681::LimitToRound(uint32_t wanted, uint32_t smss, const Ack& ack)
{
    // [avoidance-increase] Neither method keeps this bound alone: equation 3 exceeds it with
    // divided ACKs or a huge cwnd, and counting does when more than cwnd is in flight.
    if (m_roundGrowth == 0 || ack.sentAt >= m_roundBegan)
    {
        m_roundBegan = ack.now;
        m_roundGrowth = 0;
    }
    const uint32_t granted = std::min(wanted, smss - m_roundGrowth);
    m_roundGrowth += granted;
    return granted;
}

void
TcpRfc5681::OnCongestion(Window& window, const Congestion& congestion)
{
    NS_LOG_FUNCTION(this << congestion.flightSize);
    // [loss-reduction] Equation 4
    window.ssthresh = std::max(congestion.flightSize / 2, 2 * window.smss);
    m_bytesCounted = m_roundGrowth = 0;
}

void
TcpRfc5681::OnEvent(Window& /* window */, const Event& event)
{
    const bool timeout = event.kind == Event::NEW_PHASE && event.phase == Phase::LOSS;
    m_afterTimeout = timeout || (m_afterTimeout && event.kind != Event::OPEN);
    if (timeout || event.kind == Event::OPEN || event.kind == Event::RESTART ||
        event.kind == Event::NEW_SMSS)
    {
        m_bytesCounted = m_roundGrowth = 0; // The socket has set cwnd anew.
    }
}

} // namespace ns3
