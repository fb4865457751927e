// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_WINDOW_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_WINDOW_H

#include "../../base/segment.h"

namespace ns3::rfc5681::audit
{

/// The largest cwnd and ssthresh that a conforming sender could have. Both start unbounded.
class Window
{
  public:
    Bytes ssthresh = UNBOUNDED;

    Bytes Limit() const
    {
        return std::max(m_perRound, m_perAck);
    }

    /// The limit for a sender whose slow start follows equation 2.
    Bytes Counted() const
    {
        return m_rounds > 0 ? Limit() : m_counted;
    }

    /// The limit in slow start under RFC 3465, with two segments an ACK.
    Bytes Doubled() const
    {
        return m_doubled;
    }

    /// The most that slow start can have reached since cwnd was set.
    Bytes Climbed() const
    {
        return m_top;
    }

    bool IsKnown() const
    {
        return m_perRound < UNBOUNDED;
    }

    /// How many round trips of congestion avoidance have begun. Zero in slow start.
    int64_t Rounds() const
    {
        return m_rounds;
    }

    void Set(Bytes cwnd);

    /// Accepts that the sender has at least this window, after it was blamed for it.
    void Raise(Bytes cwnd);

    void Rescale(Bytes from, Bytes to);

    /// An ACK up to `ack` covered `acked` new bytes, while data up to `high` had been sent. In slow
    /// start one ACK may add `limit` bytes at most.
    void Grow(Bytes acked, Seq ack, Seq high, Bytes smss, Bytes limit);

  private:
    Bytes m_perRound = UNBOUNDED; ///< Avoidance adds SMSS at the start of each round trip.
    Bytes m_perAck = UNBOUNDED;   ///< Avoidance counts bytes, or uses equation 3.
    Bytes m_counted = UNBOUNDED;
    Bytes m_doubled = UNBOUNDED;
    Bytes m_top = 0;
    Seq m_roundEnd = NO_SEQ;
    int64_t m_rounds = 0;
    bool m_climbed = false; ///< By slow start, since it was set.
    bool m_stepDue = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_WINDOW_H
