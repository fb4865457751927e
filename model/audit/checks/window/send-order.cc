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
    const Train now{segment.train, view.flight.una + growth.window.Limit(), growth.Governing()};
    if (segment.placed || segment.train >= view.last.cueTime || m_lastSend.edge == NO_SEQ)
    {
        m_train = now;
    }
    else if (segment.train != m_train.start)
    {
        m_train = {segment.train, m_lastSend.edge, m_lastSend.rule};
    }
    m_lastSend = now;
    if (segment.end > m_train.edge && view.episode.phase == Episode::OPEN)
    {
        ledger.findings.Doubt(m_train.rule, QUEUE_HIDES_ORDER);
        if (now.rule == Clause::SLOW_START_INCREASE)
        {
            ledger.findings.Doubt(now.rule, QUEUE_HIDES_ORDER);
        }
    }
}

} // namespace ns3::rfc5681::audit
