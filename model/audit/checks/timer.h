// SPDX-License-Identifier: GPL-2.0-only

// RFC 6298's timer. Packets only bound an RTO: it is at least the silence before the
// retransmission, and at most the time since the timer can have started. Backoff fails if the next
// timeout falls short of twice the lower bound, and passes if it reaches twice the upper one.

#ifndef TCP_RFC5681_AUDIT_CHECKS_TIMER_H
#define TCP_RFC5681_AUDIT_CHECKS_TIMER_H

#include "check.h"

namespace ns3::rfc5681::audit
{

constexpr Nanos LINUX_MINIMUM = 200 * MILLISECOND;
constexpr const char* RTO_UNKNOWN = "the packets do not show how long the earlier timeout was";

class TimerCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger) override
    {
        if (sent.kind == Sent::NOTHING)
        {
            return;
        }
        const Nanos previous = std::exchange(m_rto, 0);
        const bool repeated = std::exchange(m_timedOut, false);
        if (sent.cause != Sent::TIMEOUT || sent.mayBeProbe || sent.mayBeRack || !sent.cues.quiet)
        {
            return;
        }
        const Segment& segment = sent.segment;
        if (previous > 0)
        {
            CheckBackoff(segment, previous, view, ledger);
        }
        else if (!repeated)
        {
            CheckMinimum(sent, view, ledger);
        }
        else
        {
            ledger.findings.Hide(Clause::TIMER_BACKOFF, RTO_UNKNOWN);
        }
        // An ACK that did not restart the timer may still have brought a new RTT sample. And a
        // probe timer that sends nothing restarts it unseen (RFC 8985, section 7.3).
        const bool restarted = ledger.terms.MayUseSack() && view.episode.phase == Episode::OPEN;
        m_rto = m_sampled || restarted ? 0 : sent.cues.silence;
        m_sampled = false;
        m_timedOut = true;
        m_whole = segment.ids == Ids::RUN_ON;
        m_left = segment.earliest;
        m_seen = segment.now;
        m_longestRto = sent.cues.wait;
    }

    void OnAcked(const Acked& acked, const SenderView&, const Ledger&) override
    {
        if (acked.acked > 0 || acked.sacked > 0 || acked.segment.ids == Ids::SKIP)
        {
            m_rto = 0;
            m_sampled = acked.acked == 0;
            m_timedOut = m_timedOut && acked.acked == 0;
        }
    }

    void OnBlind(const char*, bool, const Ledger&) override
    {
        m_rto = 0;
    }

  private:
    void CheckBackoff(const Segment& segment,
                      Nanos previous,
                      const SenderView& view,
                      const Ledger& ledger) const
    {
        // A real kernel may fire a timer an eighth late.
        const auto doubled = [](Nanos rto) { return std::min(2 * rto, 60 * SECOND); };
        const auto reaches = [&](Nanos wait, Nanos due) {
            return wait >= (ledger.terms.exact ? due / 20 * 19 : due / 5 * 4);
        };
        const Nanos due = doubled(previous);
        const Nanos waited = segment.now - m_left;
        if (reaches(segment.earliest - m_seen, doubled(m_longestRto)))
        {
            ledger.findings.Pass(Clause::TIMER_BACKOFF);
            return;
        }
        if (reaches(waited, due))
        {
            ledger.findings.Hide(Clause::TIMER_BACKOFF, RTO_UNKNOWN);
            return;
        }
        // Without timestamps, a delay of the last retransmission makes one wait seem longer and the
        // next shorter. Only a timer that has not grown at all is then sure to be wrong.
        if (!segment.placed && !segment.timestamps && waited > previous / 10 * 11)
        {
            ledger.findings.Doubt(Clause::TIMER_BACKOFF,
                                  "a retransmission may have waited in a queue");
            return;
        }
        Breach breach{Clause::TIMER_BACKOFF,
                      {view.last.data.at, segment.at},
                      {0, due - waited, TIME},
                      "time by which a repeated timeout fell short of twice the one before"};
        breach.fragile = !m_whole;
        ledger.Report(breach);
    }

    static void CheckMinimum(const Sent& sent, const SenderView& view, const Ledger& ledger)
    {
        const Nanos wait = sent.cues.wait;
        if (wait < SECOND - ledger.terms.Grace(STALL))
        {
            ledger.Report({Clause::MINIMUM_RTO,
                           {view.last.ack.at, sent.segment.at},
                           {0, SECOND - wait, TIME},
                           "time by which a timeout fell short of one second",
                           nullptr,
                           sent.segment.now - view.flight.OldestTime() + STALL >= LINUX_MINIMUM
                               ? "a minimum RTO of 200 ms"
                               : nullptr});
        }
        // A timeout that the RTT samples explain says nothing of the minimum.
        else if (view.episode.phase != Episode::GO_BACK && view.flight.LongestEstimate() < SECOND &&
                 (sent.cues.silence >= SECOND - STALL || view.probeEnd <= view.flight.una))
        {
            ledger.findings.Pass(Clause::MINIMUM_RTO);
        }
    }

    Nanos m_rto = 0;         ///< The least that the last RTO was, if nothing has happened since.
    Nanos m_longestRto = 0;  ///< The most that it was.
    Nanos m_left = 0;        ///< The earliest that its retransmission left.
    Nanos m_seen = 0;        ///< The latest.
    bool m_timedOut = false; ///< The last segment was the timer's, and no new ACK has come.
    bool m_sampled = false;
    bool m_whole = false; ///< No earlier retransmission is missing from the capture.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_TIMER_H
