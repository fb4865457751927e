// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_VANTAGE_H
#define TCP_RFC5681_AUDIT_TRACK_VANTAGE_H

#include "../base/segment.h"

namespace ns3::rfc5681::audit
{

/// How soon one host answers what passes the capture point, which tells how near it is.
class Nearness
{
  public:
    /// A segment bound for this host.
    void OnArrival(const Segment& segment)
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

    /// A segment from it.
    void OnAck(const Segment& segment)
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

    /// The clock has stepped, so what is being timed gives no sample.
    void Interrupt()
    {
        m_timed = NO_SEQ;
        m_ambiguous = true;
    }

    /// The least time that it has taken to answer, or zero if that is unknown.
    Nanos Distance() const
    {
        return m_fastest == UNKNOWN ? 0 : m_fastest;
    }

    /// Which of two hosts a capture was taken at.
    enum Guess
    {
        SENDER,
        RECEIVER,
        NEITHER,
    };

    /// `routed`: a router lies between the capture point and the receiver.
    static Guess Compare(const Nearness& sender, const Nearness& receiver, bool routed)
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
            // At the receiver an ACK covers all that has been seen. At the sender more is on its
            // way.
            return keepsUp && toReceiver <= local ? RECEIVER : SENDER;
        }
        // A sender whose answers wait behind its other connections seems further off than it is.
        if (4 * toReceiver < toSender && (toReceiver <= local || !sender.m_sharesQueue) &&
            (keepsUp || (toReceiver <= local && 20 * toReceiver < toSender)))
        {
            return RECEIVER;
        }
        // The sender's bounds also hold a short way downstream; the receiver's do not hold
        // upstream.
        return 4 * toSender <= toReceiver || toSender <= local ? SENDER : NEITHER;
    }

  private:
    static constexpr Nanos UNKNOWN = INT64_MAX / 64;

    Nanos m_fastest = UNKNOWN;
    Seq m_high = NO_SEQ;
    Nanos m_highTime = 0;
    Seq m_timed = NO_SEQ;
    Nanos m_timedTime = 0;
    Seq m_acked = NO_SEQ;
    bool m_sharesQueue = false;
    bool m_ambiguous = false;
    int64_t m_newAcks = 0;
    int64_t m_completeAcks = 0; ///< Those that left nothing outstanding.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_VANTAGE_H
