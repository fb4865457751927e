// SPDX-License-Identifier: GPL-2.0-only

#include "vantage.h"

namespace ns3::rfc5681::audit
{

void
Nearness::OnArrival(const Segment& segment)
{
    const Seq end = segment.Reach();
    if (end == segment.seq || segment.copy)
    {
        return;
    }
    m_ambiguous = end <= m_high;
    if (m_ambiguous)
    {
        m_timed = NO_SEQ;
        return;
    }
    m_high = end;
    m_highTime = segment.now;
    if (m_timed == NO_SEQ)
    {
        m_timed = end;
        m_timedTime = segment.now;
    }
}

void
Nearness::OnAck(const Segment& segment)
{
    if (!segment.Has(ACK) || segment.ack <= m_acked)
    {
        return;
    }
    m_acked = segment.ack;
    m_sharesQueue = m_sharesQueue || segment.sharesQueue;
    if (m_high == NO_SEQ || segment.ack > m_high)
    {
        m_timed = NO_SEQ; // It answers something that was not seen.
        return;
    }
    ++m_newAcks;
    if (segment.ack == m_high)
    {
        ++m_completeAcks;
        m_fastest = m_ambiguous ? m_fastest : std::min(m_fastest, segment.now - m_highTime);
    }
    if (m_timed != NO_SEQ && segment.ack >= m_timed)
    {
        m_fastest = std::min(m_fastest, segment.now - m_timedTime);
        m_timed = NO_SEQ;
    }
}

Nearness::Guess
Nearness::Compare(const Nearness& sender, const Nearness& receiver, bool routed)
{
    constexpr Nanos local = 2 * MILLISECOND;
    const Nanos toSender = sender.m_fastest;
    const Nanos toReceiver = receiver.m_fastest;
    const bool keepsUp = 2 * receiver.m_completeAcks >= receiver.m_newAcks;
    if (routed && sender.m_sharesQueue)
    {
        return SENDER; // Its own queue makes it seem further off than it is.
    }
    if (toReceiver == UNKNOWN)
    {
        return toSender <= local || (toSender == UNKNOWN && !keepsUp) ? SENDER : NEITHER;
    }
    if (toSender == UNKNOWN)
    {
        // At the receiver an ACK covers all that has been seen. At the sender more is on its way.
        return keepsUp && toReceiver <= local ? RECEIVER : SENDER;
    }
    // A sender whose answers wait behind its other connections seems further off than it is.
    if (4 * toReceiver < toSender && (toReceiver <= local || !sender.m_sharesQueue) &&
        (keepsUp || (toReceiver <= local && 20 * toReceiver < toSender)))
    {
        return RECEIVER;
    }
    // The sender's bounds also hold a short way downstream; the receiver's do not hold upstream.
    return 4 * toSender <= toReceiver || toSender <= local ? SENDER : NEITHER;
}

} // namespace ns3::rfc5681::audit
