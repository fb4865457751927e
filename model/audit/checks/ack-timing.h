// SPDX-License-Identifier: GPL-2.0-only

// How long the receiver makes data wait for its ACK. In a capture an ACK may be much older than its
// time says. So a late one fails only in a capture at the receiver itself, and only if the host's
// other traffic cannot have held it up.

#ifndef TCP_RFC5681_AUDIT_CHECKS_ACK_TIMING_H
#define TCP_RFC5681_AUDIT_CHECKS_ACK_TIMING_H

#include "check.h"

namespace ns3::rfc5681::audit
{

constexpr Nanos MAX_ACK_DELAY = 500 * MILLISECOND;
constexpr const char* COMPRESSION = "SACKs after the third duplicate ACK wait a millisecond";
constexpr const char* GONE = "the receiver was not heard again, and may have gone";

class AckTimingCheck final : public ReceiverCheck
{
  public:
    void OnArrival(const Arrived& arrived, const ReceiverView& view, const Ledger&) override
    {
        const Segment& segment = arrived.segment;
        const bool fills = arrived.kind == Arrived::FILLS_GAP;
        if (segment.Has(RST))
        {
            m_demands.Clear();
        }
        else if ((fills || arrived.kind == Arrived::ABOVE_GAP) && m_demands.Size() < MAX_WAITING)
        {
            m_demands.Push({{segment, fills ? arrived.before + 1 : view.next},
                            fills ? Clause::ACK_GAP_FILL : Clause::ACK_OUT_OF_ORDER,
                            segment.end});
        }
    }

    void OnAck(const Answered& answered, const ReceiverView& view, const Ledger& ledger) override
    {
        m_busyHost = m_busyHost || answered.segment.sharesQueue;
        m_unsure = !m_demands.Empty() && (m_unsure || answered.segment.ids != Ids::RUN_ON);
        if (answered.reset)
        {
            m_demands.Clear();
        }
        if (answered.judged && !m_demands.Empty())
        {
            ExpireDemands(answered.segment, view, ledger);
            if (ledger.terms.exact && m_duplicates >= DUP_THRESH && m_demands.Size() > 1 &&
                !answered.advances && m_demands.Front().rule == Clause::ACK_OUT_OF_ORDER &&
                answered.segment.blockCount > 0)
            {
                // A new block has cut the wait short, and the ACK is still one for several.
                ledger.findings.Suspect(Unmet(m_demands.Front(), answered.segment)).practice =
                    COMPRESSION;
                m_compresses = true;
            }
            MeetDemands(answered, ledger);
        }
        const bool sacks = !answered.advances && answered.segment.blockCount > 0;
        m_duplicates = answered.advances ? 0 : m_duplicates + (sacks ? 1 : 0);
        if (answered.oldest)
        {
            JudgeDelay(answered, view, ledger);
        }
    }

    void Finish(const Moment& end, const ReceiverView& view, const Ledger& ledger) override
    {
        if (!m_demands.Empty() && end.now - m_demands.Front().now > AtOnce(ledger.terms))
        {
            Conclude(Unmet(m_demands.Front(), end), ledger);
        }
        if (!view.waiting.Empty() && end.now - view.waiting.Front().now > MAX_ACK_DELAY)
        {
            Conclude(Late(view.waiting.Front(), end), ledger);
        }
    }

  private:
    /// A segment that wants an ACK at once.
    struct Demand : Waiting
    {
        Rule rule;
        Seq end;
    };

    static Breach Unmet(const Demand& demand, const Moment& end)
    {
        return {demand.rule,
                {demand.at, end.at},
                {0, end.now - demand.now, TIME},
                demand.rule == Clause::ACK_GAP_FILL
                    ? "wait for the ACK of a segment that fills a gap"
                    : "wait for the ACK of a segment above a gap"};
    }

    static Breach Late(const Waiting& data, const Moment& end)
    {
        const Measure wait{MAX_ACK_DELAY, end.now - data.now, TIME};
        return {Clause::ACK_DELAY, {data.at, end.at}, wait, "wait for an ACK"};
    }

    static void Conclude(const Breach& breach, const Ledger& ledger)
    {
        if (ledger.terms.exact)
        {
            ledger.Report(breach);
        }
        else
        {
            ledger.findings.Hide(breach.rule, GONE);
        }
    }

    void ExpireDemands(const Segment& ack, const ReceiverView& view, const Ledger& ledger)
    {
        const Nanos atOnce = AtOnce(ledger.terms);
        const Demand demand = m_demands.Front();
        if (ack.now - demand.now <= atOnce)
        {
            return;
        }
        // An ACK whose blocks lack the latest segment was built before that came.
        const bool stale = !ledger.terms.exact && ack.blockCount > 0 && !ack.blocksCut &&
                           !ack.Reports(m_demands.Back().end - 1);
        m_busyHost = m_busyHost || stale;
        if (stale || (!ledger.terms.exact && (view.IsSending() || ack.Length() > 0)) ||
            (m_busyHost && !ack.timestamps) ||
            ReceiverView::MayHaveQueued(ack, demand.now, demand.now + atOnce))
        {
            ledger.findings.Hide(demand.rule, QUEUED);
        }
        // A capture may miss an ACK here and there. That it missed a whole run, the echoes would
        // show.
        else if (m_unsure &&
                 (m_demands.Size() < DUP_THRESH || m_busyHost || !view.EchoesVouch(false)))
        {
            ledger.findings.Hide(demand.rule, MAY_LACK_ACKS);
        }
        else
        {
            ledger.findings.Suspect(Unmet(demand, ack)).fragile = ack.ids == Ids::SILENT;
            if (demand.rule == Clause::ACK_OUT_OF_ORDER && m_duplicates >= DUP_THRESH &&
                ack.now - demand.now <= atOnce + 2 * MILLISECOND)
            {
                m_compresses = true;
                ledger.findings.suspects.back().practice = COMPRESSION;
            }
        }
        while (!m_demands.Empty() && ack.now - m_demands.Front().now > atOnce)
        {
            m_demands.Pop();
        }
    }

    void MeetDemands(const Answered& answered, const Ledger& ledger)
    {
        const Segment& ack = answered.segment;
        for (int missed = ack.ids == Ids::SKIP ? ack.skipped : 0;
             missed > 0 && m_demands.Size() > 1;
             --missed)
        {
            m_demands.Pop();
        }
        // An ACK that has moved past a segment's turn answers it too: they were handled as a batch.
        // A receiver that compresses its SACKs answers all at once too, within a capture's grace.
        const auto compresses = [&](const Demand& next) {
            return m_duplicates >= DUP_THRESH &&
                   (m_compresses || (!ledger.terms.exact && ack.Reports(next.end - 1)));
        };
        while (
            m_demands.Size() > 1 && m_demands.Front().rule == Clause::ACK_OUT_OF_ORDER &&
            (compresses(m_demands.At(1)) || (answered.advances && ack.ack > m_demands.Front().ack)))
        {
            m_demands.Pop();
        }
        if (m_demands.Empty() || ack.ack < m_demands.Front().ack)
        {
            return;
        }
        ledger.findings.Pass(m_demands.Front().rule);
        m_demands.Pop();
        while (!m_demands.Empty() && m_demands.Front().rule == Clause::ACK_GAP_FILL &&
               ack.ack >= m_demands.Front().ack)
        {
            m_demands.Pop();
        }
    }

    static void JudgeDelay(const Answered& answered, const ReceiverView& view, const Ledger& ledger)
    {
        const Terms& terms = ledger.terms;
        const Segment& ack = answered.segment;
        const Waiting& data = *answered.oldest;
        const Nanos wait = ack.now - data.now;
        const Nanos limit = MAX_ACK_DELAY + terms.Grace(10 * MILLISECOND);
        if (wait <= limit)
        {
            ledger.findings.Pass(Clause::ACK_DELAY);
            if (wait > AtOnce(terms) && (terms.exact || !view.IsSending()) &&
                !ReceiverView::MayHaveQueued(ack, data.now, data.now + STALL))
            {
                ledger.findings.Pass(Clause::DELAYED_ACK);
            }
        }
        else if (const char* excuse = view.ExcuseDelay(answered, limit, terms))
        {
            ledger.findings.Doubt(Clause::ACK_DELAY, excuse);
        }
        else
        {
            ledger.findings.Suspect(Late(data, ack)).fragile = ack.ids == Ids::SILENT;
        }
    }

    Queue<Demand> m_demands;
    bool m_unsure = false; ///< IP IDs have left room for a missing ACK since the demands began.
    int m_duplicates = 0;  ///< ACKs with SACK blocks since the last that advanced.
    bool m_compresses = false;
    bool m_busyHost = false; ///< Its ACKs have shared a queue with other traffic.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_ACK_TIMING_H
