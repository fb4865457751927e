// SPDX-License-Identifier: GPL-2.0-only

#include "spurious.h"

namespace ns3::rfc5681::audit
{

void
Spurious::OnResend(const Sent& sent, const Flight& flight)
{
    const Segment& segment = sent.segment;
    m_resentUntil = std::max(m_resentUntil, segment.end);
    if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::RECOVERY || sent.doubtful)
    {
        // The newest timestamp allows the sender most.
        m_timestamp = segment.tsVal;
        m_awaitsEcho = segment.timestamps || segment.stampsCut;
    }
    const bool timeout = sent.cause == Sent::TIMEOUT || (sent.doubtful && sent.cues.timer);
    m_timedOutEnd = timeout ? segment.end : NO_SEQ;
    m_timedOutHigh = flight.high;
    m_acksSinceTimeout = 0;
}

bool
Spurious::OnAcked(const Acked& acked, const Flight& flight)
{
    const Segment& segment = acked.segment;
    const bool older = IsEchoOlder(acked);
    return IsOriginalDelivered(acked, flight) || older ||
           (segment.HasDsack() && segment.blocks[0][0] < m_resentUntil);
}

bool
Spurious::MayBeHidden(const Acked& acked, const Flight& flight) const
{
    // Blocks on an ACK that leaves no retransmission outstanding may begin with a D-SACK block.
    const Segment& segment = acked.segment;
    return (m_awaitsEcho && acked.acked > 0 && segment.stampsCut) ||
           (segment.blocksCut && segment.blockCount == 0 && m_resentUntil != NO_SEQ &&
            flight.una >= m_resentUntil);
}

bool
Spurious::IsEchoOlder(const Acked& acked)
{
    if (!m_awaitsEcho || acked.acked == 0)
    {
        return false;
    }
    m_awaitsEcho = false;
    return acked.segment.timestamps && IsNewer(m_timestamp, acked.segment.tsEcr);
}

bool
Spurious::IsOriginalDelivered(const Acked& acked, const Flight& flight)
{
    if (m_timedOutEnd == NO_SEQ || acked.acked + acked.sacked == 0)
    {
        return false;
    }
    // The first ACK may cover data that had arrived before the timeout.
    const Seq from = flight.una - acked.acked;
    const bool byAck = ++m_acksSinceTimeout > 1 && acked.acked > 0 && from < m_timedOutHigh &&
                       flight.una > m_timedOutEnd;
    const bool bySack = acked.sacked > 0 && acked.segment.blocks[0][0] < m_timedOutHigh;
    m_timedOutEnd = flight.una >= m_timedOutHigh ? NO_SEQ : m_timedOutEnd;
    return byAck || bySack;
}

} // namespace ns3::rfc5681::audit
