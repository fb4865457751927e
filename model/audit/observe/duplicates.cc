// SPDX-License-Identifier: GPL-2.0-only

#include "duplicates.h"

namespace ns3::rfc5681::audit
{

Duplicates::Kind
Duplicates::OnAck(const Segment& segment,
                  Seq una,
                  bool outstanding,
                  bool newSack,
                  const Terms& terms)
{
    m_acceptable =
        !segment.copy && !segment.outdated && segment.seq >= m_peerHigh && segment.ack >= una;
    m_peerHigh = std::max(m_peerHigh, segment.Reach());
    const bool advances = segment.ack > una;
    const bool repeats = outstanding && segment.ack == una;
    const bool sameWindow = segment.window == m_window;
    if (advances)
    {
        m_counts = {};
        m_beforeTimeout = 0;
        m_advancedAt = segment.now;
    }

    if (segment.ids == Ids::SKIP)
    {
        m_counts.missed += segment.skipped;
    }

    // What the last new ACK released may be outstanding, yet still short of the capture point.
    const bool queued = !terms.exact && segment.ack == una && segment.now - m_advancedAt < STALL;
    const bool plain = segment.IsPureAck() && (sameWindow || m_otherWindow) &&
                       (repeats || queued || (outstanding && !advances && !m_unaCertain));
    const bool reports = newSack || (outstanding && segment.blocksCut);
    m_last = OTHER;
    if (plain || reports)
    {
        ++m_counts.possible;
        m_last = terms.sack && !reports ? STALE : DUPLICATE;
        m_counts.stale += m_last == STALE && outstanding ? 1 : 0;
    }
    else if (repeats && !segment.copy)
    {
        ++m_counts.lookalikes;
        m_last = LOOKALIKE;
    }

    if (m_acceptable && m_unaCertain && repeats && plain && sameWindow && !m_otherWindow)
    {
        ++m_counts.certain;
        ++m_counts.inARow;
    }
    else
    {
        m_counts.inARow = 0;
    }
    m_counts.reporting += m_acceptable && newSack ? 1 : 0;

    if (m_acceptable)
    {
        m_unaCertain = true;
        m_window = segment.window;
        // TCPs differ on whether the unscaled window of a SYN is one to compare with.
        m_otherWindow = segment.Has(SYN);
    }
    else
    {
        m_unaCertain = m_unaCertain && !advances;
        m_otherWindow = m_otherWindow || !sameWindow;
    }
    return m_last;
}

} // namespace ns3::rfc5681::audit
