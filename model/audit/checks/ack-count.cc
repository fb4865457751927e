// SPDX-License-Identifier: GPL-2.0-only

// How many ACKs the receiver sends: at least one for two full-sized segments, and at most one for
// each segment.

#include "check.h"

namespace ns3::rfc5681::audit
{
namespace
{

class AckCountCheck : public Copyable<AckCountCheck, ReceiverCheck>
{
  public:
    void OnArrived(const Arrived&, const ReceiverView&, const Ledger&) override
    {
    }

    void OnAnswered(const Answered& answered,
                    const ReceiverView& view,
                    const Ledger& ledger,
                    std::vector<Breach>& suspects) override
    {
        const Stamp& at = answered.segment.at;
        if (answered.inOrder > 0)
        {
            JudgeCoverage(answered, view, ledger, suspects);
        }
        if (answered.surplus)
        {
            suspects.push_back(
                {Clause::ONE_ACK_PER_SEGMENT, {}, at, at, 1, 2, ACKS, "sent for one segment"});
            suspects.back().fragile = true;
        }
        else if (answered.counted)
        {
            ledger.findings.Pass(Clause::ONE_ACK_PER_SEGMENT);
        }
    }

  private:
    static void JudgeCoverage(const Answered& answered,
                              const ReceiverView& view,
                              const Ledger& ledger,
                              std::vector<Breach>& suspects)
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
            suspects.push_back({Clause::ACK_EVERY_SECOND,
                                answered.first,
                                ack.at,
                                ack.at,
                                2,
                                std::max(full, terms.Segments(answered.bytes)),
                                SEGMENTS,
                                "under one ACK (counted by the sender's SMSS, which is stricter "
                                "than section 4.2's 2 RMSS)"});
            suspects.back().fragile = ack.ids != Ids::RUN_ON;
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

} // namespace

std::unique_ptr<ReceiverCheck>
MakeAckCountCheck()
{
    return std::make_unique<AckCountCheck>();
}

} // namespace ns3::rfc5681::audit
