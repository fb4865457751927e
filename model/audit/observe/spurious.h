// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_SPURIOUS_H
#define TCP_RFC5681_AUDIT_OBSERVE_SPURIOUS_H

#include "../base/ranges.h"
#include "flight.h"
#include "sender-events.h"

namespace ns3::rfc5681::audit
{

/// Looks for the three signs from which a sender may conclude that it resent needlessly: an echo
/// of the original's timestamp (RFC 3522), a D-SACK (RFC 3708), and after a timeout the ACK of data
/// that was not resent (RFC 5682).
class Spurious
{
  public:
    void OnResend(const Sent& sent, const Flight& flight)
    {
        const Segment& segment = sent.segment;
        m_resentUntil = std::max(m_resentUntil, segment.end);
        if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::RECOVERY || sent.doubtful)
        {
            // The newest timestamp allows the sender most.
            m_timestamp = segment.tsVal;
            m_awaitsEcho = segment.timestamps || segment.stampsCut;
        }
        // While SACKs keep coming, one more says nothing of a retransmission that may be RACK's.
        const bool clocked = sent.cues.prompt && flight.sacked.Total() > 0;
        const bool timeout =
            sent.cause == Sent::TIMEOUT || (sent.doubtful && sent.cues.timer && !clocked);
        m_timedOutEnd = timeout ? segment.end : NO_SEQ;
        m_timedOutHigh = flight.high;
        m_acksSinceTimeout = 0;
    }

    /// Call after `flight` has taken the ACK. Returns whether the ACK is such a sign.
    bool OnAcked(const Acked& acked, const Flight& flight)
    {
        const Segment& segment = acked.segment;
        const bool older = IsEchoOlder(acked);
        return IsOriginalDelivered(acked, flight) || older ||
               (segment.HasDsack() && segment.blocks[0][0] < m_resentUntil);
    }

    /// Whether options that the capture cut off could show it. Call before OnAcked().
    bool MayBeHidden(const Acked& acked, const Flight& flight) const
    {
        // Blocks on an ACK that leaves no retransmission outstanding may begin with a D-SACK block.
        const Segment& segment = acked.segment;
        return (m_awaitsEcho && acked.acked > 0 && segment.stampsCut) ||
               (segment.blocksCut && segment.blockCount == 0 && m_resentUntil != NO_SEQ &&
                flight.una >= m_resentUntil);
    }

  private:
    bool IsEchoOlder(const Acked& acked)
    {
        if (!m_awaitsEcho || acked.acked == 0)
        {
            return false;
        }
        m_awaitsEcho = false;
        return acked.segment.timestamps && IsNewer(m_timestamp, acked.segment.tsEcr);
    }

    bool IsOriginalDelivered(const Acked& acked, const Flight& flight)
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

    Seq m_resentUntil = NO_SEQ;
    uint32_t m_timestamp = 0; ///< Of the retransmission that began the episode.
    bool m_awaitsEcho = false;
    Seq m_timedOutEnd = NO_SEQ; ///< Of the timer's retransmission, while it is the only one.
    Seq m_timedOutHigh = NO_SEQ;
    int m_acksSinceTimeout = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_SPURIOUS_H
