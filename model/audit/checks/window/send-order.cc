// SPDX-License-Identifier: GPL-2.0-only

#include "send-order.h"

namespace ns3::rfc5681::audit
{

void
SendOrder::Check(const Segment& segment,
                 const SenderView& view,
                 const Growth& growth,
                 const Ledger& ledger)
{
    // A run of back-to-back packets may have been sent all at once as it began. If that would have
    // been too much, and timestamps do not say otherwise, the packets prove nothing.
    const Train last = m_lastSend;
    m_lastSend = {LONG_AGO, view.flight.una + growth.window.Limit(), growth.Governing()};
    const auto follow = [&](Train& train, Nanos start) {
        if (segment.placed || start >= view.last.cueTime || last.edge == NO_SEQ)
        {
            train = {start, m_lastSend.edge, m_lastSend.rule};
        }
        else if (start != train.start)
        {
            train = {start, last.edge, last.rule};
        }
        return segment.end > train.edge && view.episode.phase == Episode::OPEN;
    };
    const bool unproven = follow(m_train, segment.train);
    if (unproven)
    {
        ledger.findings.Doubt(m_train.rule, QUEUE_HIDES_ORDER);
    }
    // Other hosts can break up such a run on a shared medium, and slow start's bursts are long.
    const bool shared = segment.sharesQueue && !segment.timestamps;
    const bool unprovenIfShared = follow(m_looseTrain, shared ? segment.earliest : segment.train);
    if ((unproven || unprovenIfShared) && m_lastSend.rule == Clause::SLOW_START_INCREASE)
    {
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, QUEUE_HIDES_ORDER);
    }
}

} // namespace ns3::rfc5681::audit
