// SPDX-License-Identifier: GPL-2.0-only

// Holds the fast retransmit to the third duplicate ACK: not later, not sooner, and not on ACKs that
// are no duplicates.

#ifndef TCP_RFC5681_AUDIT_CHECKS_FAST_RETRANSMIT_H
#define TCP_RFC5681_AUDIT_CHECKS_FAST_RETRANSMIT_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class FastRetransmitCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger) override
    {
        const Segment& segment = sent.segment;
        const bool atUna = segment.seq <= view.flight.una && segment.end > view.flight.una;
        // A host that has reset the connection owes nothing.
        m_gone = segment.Has(RST) || (m_gone && sent.kind == Sent::NOTHING);
        m_due = m_due && !m_gone && !(segment.copy && atUna) && segment.ids != Ids::SKIP;
        if (m_due && sent.kind != Sent::NOTHING)
        {
            NoteSend(sent, view);
        }
        if (sent.kind != Sent::RESEND)
        {
            return;
        }
        if (atUna && view.episode.phase == Episode::OPEN && sent.cause != Sent::SMALLER_SEGMENTS)
        {
            OnRetransmission(sent, view, ledger);
        }
        if (sent.cause == Sent::UNEXPLAINED && view.history.IsKnown(view.flight) &&
            (!sent.cues.timer ||
             (sent.cues.answers &&
              (ledger.terms.exact || view.duplicates.last == Duplicates::DUPLICATE))))
        {
            CheckEarly(sent, view, ledger);
        }
        m_due = m_due && !atUna && sent.cause != Sent::RECOVERY;
    }

    void OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger) override
    {
        const Segment& segment = acked.segment;
        m_due = m_due && !segment.Has(RST);
        if (m_early && acked.taken)
        {
            ConfirmEarly(acked, ledger);
        }
        if (acked.acked > 0)
        {
            Expire(segment, view, ledger);
            CreditRestraint(acked, view, ledger);
        }
        else if (acked.duplicate && !m_due && !ledger.terms.exact &&
                 view.flight.una <= view.history.unknownUntil &&
                 view.episode.phase == Episode::OPEN && view.duplicates.counts.certain > DUP_THRESH)
        {
            // The retransmission may be late, or may lie in what was not followed.
            ledger.findings.Doubt(Clause::FAST_RETRANSMIT, m_blind);
        }
        else if (acked.duplicate && !acked.inRecovery && !m_gone && IsOwed(view, ledger))
        {
            m_passedOver = m_due;
            if (!m_due)
            {
                m_due = true;
                m_overruns = 0;
                m_jumped = false;
                m_third = segment;
                m_lastSend = segment.now;
                m_resentBefore = view.flight.HasResent();
            }
        }
    }

    void OnBlind(const char* reason, bool gap, const Ledger& ledger) override
    {
        m_blind = reason;
        if (m_due && m_passedOver)
        {
            ledger.findings.Doubt(Clause::FAST_RETRANSMIT, reason);
        }
        m_due = false;
        if (gap)
        {
            m_early.reset();
        }
    }

    void Finish(const Moment& end, const SenderView& view, const Ledger& ledger) override
    {
        Expire(end, view, ledger);
    }

  private:
    /// Whether every TCP would have counted three duplicates, and would have to act on them.
    static bool IsOwed(const SenderView& view, const Ledger& ledger)
    {
        const Duplicates::Counts& counts = view.duplicates.counts;
        return (ledger.standard.older ? counts.inARow : counts.certain) >= DUP_THRESH &&
               (!ledger.terms.sack || counts.reporting >= DUP_THRESH) && !view.offer.shut &&
               view.flight.una > std::max(view.episode.repairedUntil, view.history.unknownUntil);
    }

    /// Data from before the third duplicate may be draining from a queue. Data that answers a later
    /// ACK on an idle link is not.
    void NoteSend(const Sent& sent, const SenderView& view)
    {
        const Segment& segment = sent.segment;
        m_jumped = m_jumped || segment.ids != Ids::RUN_ON;
        const bool answers = view.last.ack.at.frame > view.last.data.at.frame &&
                             view.duplicates.last == Duplicates::DUPLICATE;
        m_overruns += answers && sent.kind == Sent::NEW && !segment.sharesQueue &&
                              segment.lag == 0 && segment.train >= view.last.ack.now &&
                              segment.now - view.last.ack.now <= PROMPT
                          ? 1
                          : 0;
        m_lastSend = segment.now - m_lastSend < QueueAllowance(segment) ? segment.now : m_lastSend;
    }

    void OnRetransmission(const Sent& sent, const SenderView& view, const Ledger& ledger) const
    {
        const Segment& segment = sent.segment;
        const Nanos delay = segment.now - m_third.now;
        const Nanos allowance = QueueAllowance(segment);
        const bool signalled = sent.signalled && (view.history.IsKnown(view.flight) ||
                                                  view.duplicates.counts.possible <= DUP_THRESH);
        const bool late =
            ledger.terms.exact
                ? delay > MILLISECOND
                : m_overruns >= DUP_THRESH ||
                      (segment.earliest - m_third.now >= 100 * MILLISECOND &&
                       (segment.now - m_lastSend >= allowance || sent.cause == Sent::TIMEOUT));
        Findings& findings = ledger.findings;
        if (m_due && late)
        {
            Accuse(segment, segment.ids, view, ledger);
        }
        else if (m_due && m_passedOver && delay > MILLISECOND)
        {
            // It may have waited in a queue, or the sender may have a higher threshold.
            findings.Doubt(Clause::FAST_RETRANSMIT,
                           "more duplicates came before the retransmission was seen");
        }
        else if (m_due && delay > STALL)
        {
            findings.Hide(Clause::FAST_RETRANSMIT, "the retransmission may have waited in a queue");
        }
        else if (m_due || (signalled && sent.cues.prompt &&
                           (ledger.terms.exact ||
                            view.duplicates.counts.possible < int64_t{2} * DUP_THRESH)))
        {
            findings.Pass(Clause::FAST_RETRANSMIT);
        }
        else if (signalled)
        {
            findings.Hide(Clause::FAST_RETRANSMIT,
                          "the sender need not have counted those ACKs as duplicates");
        }
        else if (sent.cause == Sent::RECOVERY && ledger.standard.acceptsLaterRfcs)
        {
            findings.Rely(Clause::FAST_RETRANSMIT, "RFC 8985");
        }
    }

    /// The wait ended with no retransmission. In a capture, it may only be missing.
    void Expire(const Moment& end, const SenderView& view, const Ledger& ledger)
    {
        if (m_due && ledger.terms.exact && end.now - m_third.now > MILLISECOND)
        {
            Accuse(end, Ids::RUN_ON, view, ledger);
        }
        else if (m_due)
        {
            ledger.findings.Hide(Clause::FAST_RETRANSMIT,
                                 "the retransmission may be missing from the capture");
        }
        m_due = false;
    }

    void Accuse(const Moment& end, Ids ids, const SenderView& view, const Ledger& ledger) const
    {
        const Nanos delay = end.now - m_third.now;
        Breach breach{Clause::FAST_RETRANSMIT,
                      {m_third.at, end.at},
                      {0, delay, TIME},
                      "wait for a retransmission after the third duplicate ACK"};
        breach.fragile = ids != Ids::RUN_ON || m_jumped;
        // RACK waits out a reordering window of at most SRTT, and times a retransmission anew.
        if (ledger.terms.sack && (delay <= 2 * view.flight.LongestSrtt() + STALL || m_resentBefore))
        {
            breach.permittedBy = "RFC 8985";
        }
        else if (!ledger.terms.sack && view.reordered)
        {
            breach.practice = "reordering raises the threshold of duplicate ACKs";
        }
        ledger.Report(breach);
    }

    void CheckEarly(const Sent& sent, const SenderView& view, const Ledger& ledger)
    {
        const Terms& terms = ledger.terms;
        const Duplicates::Counts& counts = view.duplicates.counts;
        if (view.flight.una <= view.episode.repairedUntil || !view.duplicates.unaCertain)
        {
            return;
        }
        const Stamp& at = sent.segment.at;
        const int64_t others = view.flight.Segments(terms) - 1;
        // RFC 5827 lowers the threshold to one less than the segments outstanding.
        const bool few = others < DUP_THRESH && counts.possible > 0 && counts.possible >= others;
        if (!few && counts.possible + counts.lookalikes >= DUP_THRESH)
        {
            m_early = Breach{Clause::DUPLICATE_ACK,
                             {view.last.ack.at, at},
                             {0, DUP_THRESH - counts.possible, ACKS},
                             "counted towards a fast retransmit, but no duplicates"};
            m_early->fragile = sent.segment.ids != Ids::RUN_ON; // A timeout may have gone unseen.
            m_earlyDuplicates = -1;
        }
        // With SACK, RACK may resend at any time. Without it there is only the count of duplicates.
        else if (few || (sent.cues.prompt && terms.handshake && !terms.sack &&
                         counts.certain == DUP_THRESH - 1 && counts.possible == counts.certain))
        {
            m_early = Breach{Clause::FAST_RETRANSMIT,
                             {view.last.ack.at, at},
                             {0, 1, SEGMENTS},
                             counts.possible == 1 ? "resent after only one duplicate ACK"
                                                  : "resent after only two duplicate ACKs",
                             few ? "RFC 5827" : nullptr};
            m_earlyDuplicates = others;
        }
        if (few)
        {
            ledger.Report(*std::exchange(m_early, std::nullopt)); // No further duplicate can exist.
        }
        else if (m_early)
        {
            ledger.findings.Hide(m_early->rule, "the capture may have missed a duplicate ACK");
        }
    }

    void ConfirmEarly(const Acked& acked, const Ledger& ledger)
    {
        // No ACK is missing if the IP IDs run on, or if every later segment drew its duplicate.
        const Ids ids = acked.segment.ids;
        const bool whole = ids == Ids::RUN_ON;
        if (ids == Ids::SILENT && acked.acked == 0)
        {
            return;
        }
        m_early->fragile = m_early->fragile || !whole;
        if (ids != Ids::SKIP &&
            (whole || m_earlyDuplicates < 0 || acked.counts.possible == m_earlyDuplicates))
        {
            ledger.Report(*m_early);
        }
        m_early.reset();
    }

    /// The sender let ACKs pass that a careless one would have counted.
    static void CreditRestraint(const Acked& acked, const SenderView& view, const Ledger& ledger)
    {
        const Duplicates::Counts& counts = acked.counts;
        const Seq una = view.flight.una - acked.acked;
        if (counts.possible < DUP_THRESH && counts.possible + counts.lookalikes >= DUP_THRESH &&
            !acked.inRecovery && una > view.episode.repairedUntil &&
            una >= view.history.unknownUntil)
        {
            ledger.findings.Pass(Clause::DUPLICATE_ACK);
        }
    }

    const char* m_blind = NO_HANDSHAKE; ///< Why some of the past is unknown.
    bool m_due = false;
    bool m_gone = false;
    bool m_passedOver = false; ///< A fourth duplicate has come.
    bool m_resentBefore = false;
    bool m_jumped = false;  ///< The IP IDs since the third leave room for a missing retransmission.
    int64_t m_overruns = 0; ///< New segments that cannot have been queued before it.
    Moment m_third;
    Nanos m_lastSend = 0;
    std::optional<Breach> m_early; ///< A fast retransmit too soon, unless an ACK is missing.
    int64_t m_earlyDuplicates = 0; ///< How many its loss draws in all, or -1 if that is no help.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_FAST_RETRANSMIT_H
