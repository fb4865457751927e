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
    void OnArrival(const Segment& segment);

    /// A segment from it.
    void OnAck(const Segment& segment);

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
    static Guess Compare(const Nearness& sender, const Nearness& receiver, bool routed);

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
