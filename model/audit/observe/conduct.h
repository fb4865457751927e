// SPDX-License-Identifier: GPL-2.0-only

// What a sender's packets show of its congestion control as a whole, apart from any bound.
//
// Whether it backs off: its pipe after each loss or ECN echo is compared with the pipe before. The
// sender has held its window, or has cut it, or the packets do not tell: the next loss, rwnd or the
// end of its data came first. Only windows that were held speak against it, and only below rwnd:
// at rwnd, Linux's Illinois and Scalable cut a cwnd that stays above the flight, loss after loss.
// And which algorithm it is, for the three that need not back off in that way:
//   BBR    paces its data, and holds four segments in flight for 200 ms to measure the RTT. Or it
//          keeps its window through losses, yet comes down from its peak by itself.
//   DCTCP  has a receiver whose ECN echoes end before a CWR can have reached it (RFC 8257).
//   Hybla  starts with one segment for each 25 ms of RTT, and doubles its step for each of them.

#ifndef TCP_RFC5681_AUDIT_OBSERVE_CONDUCT_H
#define TCP_RFC5681_AUDIT_OBSERVE_CONDUCT_H

#include "sender-view.h"

namespace ns3::rfc5681::audit
{

class Conduct
{
  public:
    struct Name
    {
        /// How much of RFC 5681's window it does without, from the least to the most.
        enum Own
        {
            STEPS,    ///< Growth and reduction.
            RESTARTS, ///< The window after a timeout too.
            START,    ///< And the initial window.
        };

        const char* name;
        const char* sign;
        Own own = RESTARTS;
    };

    void OnSent(const Sent& sent, const SenderView& view, const Terms& terms);
    void OnAcked(const Acked& acked, const SenderView& view, const Terms& terms);

    /// Whether it has been seen to ignore several losses, with no sign of an algorithm that may.
    bool NeverBacksOff() const
    {
        return m_holds >= 3 && !Identify(true);
    }

    /// `departs`: it has gone beyond Reno and CUBIC, so that weaker signs count.
    std::optional<Name> Identify(bool departs) const;

  private:
    /// From a sign of congestion until the sender has shown its answer.
    struct Trial
    {
        Bytes cut;   ///< A pipe below this has been cut,
        Bytes hold;  ///< and one that reaches this has not.
        Seq until;   ///< Its answer begins when this has been delivered.
        bool atRwnd; ///< cwnd may have been well above the pipe.
        bool answers = false;
        bool blocked = false; ///< By rwnd.
        Bytes after = 0;      ///< The largest pipe of the answer.
        Bytes lost = 0;       ///< Section 3.2's recovery keeps the pipe lower by so much.
        Bytes delivered = 0;  ///< Since the recovery ended.
    };

    void BeginTrial(const SenderView& view, const Terms& terms);
    void FollowTrial(const Sent& sent, Bytes pipe, Bytes smss);
    void FollowTrial(const Acked& acked, const SenderView& view, const Terms& terms);
    void EndTrial();

    std::optional<Trial> m_trial;
    bool m_congested = false;
    bool m_sawStart = false;
    bool m_stamps = false; ///< It has timestamps. A TCP without them or SACK is too old for BBR.
    int64_t m_cuts = 0;
    int64_t m_lastingCuts = 0; ///< Those that outlasted their recovery.
    int64_t m_holds = 0;
    int64_t m_holdsAtRwnd = 0; ///< These prove nothing.

    Seq m_roundEnd = NO_SEQ;
    Bytes m_peak = 0;       ///< Of the pipe in this round trip,
    Bytes m_lastPeak = 0;   ///< in the last one,
    Bytes m_record = 0;     ///< and since the last timeout.
    bool m_blocked = false; ///< rwnd has held it back in this round trip.
    int64_t m_rounds = 0;
    int64_t m_run = 0; ///< Those since nothing was outstanding.
    int64_t m_longestRun = 0;
    int64_t m_lowRounds = 0;       ///< Those well below the record.
    bool m_mayBeStartup = false;   ///< It may be BBR, and met congestion in its first round trips.
    int64_t m_roundsSinceSign = 0; ///< Since then.
    int64_t m_timed = 0;           ///< Bursts that no ACK released.
    int64_t m_clocked = 0;         ///< Those that one did.
    std::optional<Nanos> m_atFour; ///< Since when it has held four segments, with no loss.
    bool m_probedRtt = false;

    bool m_echoing = false;
    Queue<Seq> m_cwrs; ///< The segments in flight that carry CWR.
    int64_t m_shortEchoes = 0;

    std::size_t m_newAcks = 0;
    std::array<int64_t, 3> m_steps{}; ///< The first flight, and what the next two ACKs released.
    int64_t m_rho = 0;                ///< Hybla's measure of the handshake's RTT.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_CONDUCT_H
