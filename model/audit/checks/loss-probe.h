// SPDX-License-Identifier: GPL-2.0-only

// RFC 8985 allows one loss probe in flight. This check follows probes that are retransmissions. A
// probe of new data looks like any other new data, so the window check finds a second one of those.

#ifndef TCP_RFC5681_AUDIT_CHECKS_LOSS_PROBE_H
#define TCP_RFC5681_AUDIT_CHECKS_LOSS_PROBE_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class LossProbeCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger) override
    {
        if (sent.kind != Sent::RESEND)
        {
            return;
        }
        // A resend of SND.UNA may be the timer's, and one that follows an ACK may be RACK's.
        const Segment& segment = sent.segment;
        if (sent.cause != Sent::LOSS_PROBE || segment.seq <= view.flight.una)
        {
            m_end = NO_SEQ;
            return;
        }
        if (m_end != NO_SEQ)
        {
            ledger.Report({Clause::ONE_LOSS_PROBE,
                           {m_at, segment.at},
                           {1, ++m_probes, SEGMENTS},
                           "loss probes in flight"});
            return;
        }
        m_end = segment.end;
        m_at = segment.at;
        m_probes = 1;
        ledger.findings.Pass(Clause::ONE_LOSS_PROBE);
    }

    void OnAcked(const Acked& acked, const SenderView& view, const Ledger&) override
    {
        if (view.flight.una >= m_end || acked.sacked > 0 || acked.duplicate ||
            acked.segment.ids == Ids::SKIP)
        {
            m_end = NO_SEQ;
        }
    }

    void OnBlind(const char*, bool, const Ledger&) override
    {
        m_end = NO_SEQ;
    }

  private:
    Seq m_end = NO_SEQ; ///< Of the probe in flight.
    Stamp m_at;
    int64_t m_probes = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_LOSS_PROBE_H
