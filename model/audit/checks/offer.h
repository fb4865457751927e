// SPDX-License-Identifier: GPL-2.0-only

// The rwnd half of send-limit: no new data lies beyond the highest byte that the receiver offered.

#ifndef TCP_RFC5681_AUDIT_CHECKS_OFFER_H
#define TCP_RFC5681_AUDIT_CHECKS_OFFER_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class OfferCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger) override
    {
        const Segment& segment = sent.segment;
        const Offer& offer = view.offer;
        const bool data = sent.kind == Sent::NEW || sent.kind == Sent::RESEND;
        if (!data || segment.end <= view.flight.high || !offer.Blocks(segment.end, 0) ||
            m_failedAt == offer.edge)
        {
            return;
        }
        // Data that left before the window shrank may still wait in a queue.
        const bool exact = ledger.terms.exact;
        if (!exact && segment.end <= m_earlierEdge && segment.earliest - STALL <= m_releasedAt)
        {
            return;
        }
        m_failedAt = offer.edge;
        m_suspect = Breach{Clause::SEND_LIMIT,
                           {offer.at, segment.at},
                           {offer.edge - view.flight.una, segment.end - view.flight.una, BYTES},
                           "flight beyond the advertised window"};
        m_prompt = segment.now - view.last.ack.now <= PROMPT;
        if (exact)
        {
            Settle(ledger);
        }
    }

    void OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger) override
    {
        const Segment& segment = acked.segment;
        if (m_suspect)
        {
            // An ACK that the capture missed may have offered as much as this one does.
            const bool covered = m_suspect->measure.seen - m_suspect->measure.allowed <=
                                 view.offer.edge - m_failedAt;
            m_suspect->fragile = segment.ids == Ids::SILENT;
            if (segment.ids == Ids::SKIP || (segment.ids == Ids::SILENT && covered && !m_prompt))
            {
                ledger.findings.Doubt(Clause::SEND_LIMIT, CAPTURE_GAP);
                m_suspect.reset();
            }
            Settle(ledger);
        }
        if (view.offer.edge < m_edge)
        {
            // A sender whose flight was at its record was waiting for an ACK. Any other may have
            // sent at any moment.
            m_earlierEdge = std::max(m_earlierEdge, m_edge);
            m_releasedAt = acked.flightSize >= view.usage.peak && view.usage.IsClocked()
                               ? m_lastAckTime
                               : segment.now;
        }
        m_edge = view.offer.edge;
        m_lastAckTime = segment.now;
    }

    void OnBlind(const char*, bool gap, const Ledger&) override
    {
        if (gap)
        {
            m_suspect.reset();
        }
    }

    void Finish(const Moment&, const SenderView&, const Ledger& ledger) override
    {
        Settle(ledger);
    }

  private:
    void Settle(const Ledger& ledger)
    {
        if (m_suspect)
        {
            ledger.Report(*m_suspect);
        }
        m_suspect.reset();
    }

    Seq m_edge = NO_SEQ;
    Seq m_earlierEdge = NO_SEQ;    ///< Before the window shrank.
    Nanos m_releasedAt = LONG_AGO; ///< The latest that data can have left under that edge.
    Nanos m_lastAckTime = LONG_AGO;
    Seq m_failedAt = NO_SEQ;
    std::optional<Breach> m_suspect;
    bool m_prompt = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_OFFER_H
