// SPDX-License-Identifier: GPL-2.0-only

// How many ACKs the receiver sends: at least one for two full-sized segments, and at most one for
// each segment.

#ifndef TCP_RFC5681_AUDIT_CHECKS_ACK_COUNT_H
#define TCP_RFC5681_AUDIT_CHECKS_ACK_COUNT_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class AckCountCheck final : public ReceiverCheck
{
  public:
    void OnAck(const Answered& answered, const ReceiverView& view, const Ledger& ledger) override
    {
        const Stamp& at = answered.segment.at;
        if (answered.inOrder > 0)
        {
            JudgeCoverage(answered, view, ledger);
        }
        if (answered.surplus)
        {
            ledger.findings
                .Suspect(
                    {Clause::ONE_ACK_PER_SEGMENT, {{}, at}, {1, 2, ACKS}, "sent for one segment"})
                .fragile = true;
        }
        else if (answered.counted)
        {
            ledger.findings.Pass(Clause::ONE_ACK_PER_SEGMENT);
        }
    }

  private:
    static void JudgeCoverage(const Answered& answered,
                              const ReceiverView& view,
                              const Ledger& ledger)
    {
        const Terms& terms = ledger.terms;
        const Segment& ack = answered.segment;
        Findings& findings = ledger.findings;
        const int64_t full = answered.full;
        if (answered.inOrder > 1)
        {
            findings.Pass(Clause::DELAYED_ACK);
        }
        if (full > 2 && ack.sharesQueue && ack.ids != Ids::RUN_ON)
        {
            findings.Doubt(Clause::ACK_EVERY_SECOND, "its host's queue may have dropped ACKs");
        }
        else if (full > 2 && ack.ids == Ids::SKIP && full <= 2 + 2 * ack.skipped)
        {
            findings.Hide(Clause::ACK_EVERY_SECOND, CAPTURE_GAP);
        }
        else if (full > 2 || (terms.rmss > 0 && !answered.offloaded &&
                              answered.beforeLast >= 2 * std::max(terms.rmss, terms.smss)))
        {
            ledger.findings
                .Suspect({Clause::ACK_EVERY_SECOND,
                          {answered.first, ack.at},
                          {2, std::max(full, terms.Segments(answered.bytes)), SEGMENTS},
                          "under one ACK (counted by the sender's SMSS, which is stricter "
                          "than section 4.2's 2 RMSS)"})
                .fragile = ack.ids != Ids::RUN_ON;
        }
        else if (answered.offloaded && answered.bytes > 2 * terms.smss)
        {
            findings.Hide(Clause::ACK_EVERY_SECOND,
                          "offload handed the receiver several segments as one");
        }
        else if (full > 0 && view.fullSegments > 1)
        {
            findings.Pass(Clause::ACK_EVERY_SECOND);
        }
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_ACK_COUNT_H
