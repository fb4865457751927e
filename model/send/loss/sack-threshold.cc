// SPDX-License-Identifier: GPL-2.0-only

#include "sack-threshold.h"

namespace ns3::rfc5681
{

Losses
SackThreshold::OnAck(const AckEvent& ack)
{
    Losses losses = Count(ack.sacked > 0, ack);
    if (!losses.duplicate)
    {
        return losses;
    }
    // Section 5 steps 1 and 2
    const Seq edge = m_log.Sacks().FindLossEdge(m_space.Smss(), m_space.settings.dupThresh).seq;
    losses.found = losses.found || (m_space.phase != Phase::RECOVERY && edge > m_log.Una());
    if (losses.found)
    {
        MarkHead();
        m_markedEnd = std::max(m_markedEnd, m_log.Head()->bytes.end);
    }
    if (edge > m_markedEnd)
    {
        m_log.MarkLost(Range{m_markedEnd, edge});
        m_markedEnd = edge;
    }
    return losses;
}

void
SackThreshold::OnGoBack()
{
    DuplicateCounter::OnGoBack();
    m_markedEnd = m_log.Max();
}

} // namespace ns3::rfc5681
