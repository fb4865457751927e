// SPDX-License-Identifier: GPL-2.0-only

// The largest cwnd and ssthresh that some kind of sender could have. A bound only does arithmetic:
// it grows as fast as slow start and congestion avoidance allow, and is told when to fall. bounds.h
// keeps one for each kind of sender.

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_BOUND_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_BOUND_H

#include "../../observe/flight.h"

namespace ns3::rfc5681::audit
{

/// Both values start unbounded.
class Bound
{
  public:
    /// cwnd under Reno's growth.
    Bytes Limit() const
    {
        return std::max(m_perRound, m_perAck);
    }

    /// cwnd under Reno's growth or CUBIC's, whichever is more.
    Bytes At(Nanos time, Bytes smss) const;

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

    Bytes Ssthresh() const
    {
        return m_ssthresh;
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
    void Set(Bytes cwnd, Bytes ssthresh);
    void Raise(Bytes cwnd);

    /// An ACK covered `acked` new bytes. In slow start it may add `most` of them, or one segment.
    void Grow(Bytes acked, Bytes most, const Flight& flight, Bytes smss);

    /// The sender must have cut its window, of `cwnd` at most, to `ssthresh`.
    void Cut(Bytes ssthresh, Bytes cwnd, Nanos now);

    /// It may have, or may have done nothing.
    void Allow(Bytes ssthresh, Nanos now, Bytes smss);

    /// It may have gone back to an earlier state, with this cwnd.
    void Restore(const Bound& earlier, Bytes cwnd);

    /// It has paused, and must have halved cwnd so often, but not below `least`.
    void Idle(int halvings, Bytes least);

    /// The path MTU fell, which is no sign of congestion.
    void Shrink(Bytes smaller, Bytes larger);

    /// SMSS has proved larger than it seemed.
    void Rescale(Bytes from, Bytes to);

  private:
    Bytes m_ssthresh = UNBOUNDED;
    Bytes m_perRound = UNBOUNDED; ///< Avoidance adds SMSS at the start of each round trip.
    Bytes m_perAck = UNBOUNDED;   ///< Avoidance counts bytes, or uses equation 3.
    Bytes m_counted = UNBOUNDED;
    Bytes m_doubled = UNBOUNDED;
    Bytes m_top = 0; ///< The most that slow start can have reached since cwnd was set.
    Seq m_roundEnd = NO_SEQ;
    int64_t m_rounds = 0;
    bool m_climbed = false; ///< By slow start, since it was set.
    bool m_stepDue = false;

    Nanos m_epoch = 0;   ///< The earliest start of CUBIC's curve.
    Bytes m_from = 0;    ///< Where the curve starts; zero before any loss.
    Bytes m_plateau = 0; ///< The largest W_max.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_BOUND_H
