// SPDX-License-Identifier: GPL-2.0-only

#include "scoreboard.h"

namespace ns3::rfc5681
{

bool
Scoreboard::Advance(Seq una)
{
    m_una = una;
    m_sacked.DropBelow(una);
    return m_sacked.Empty() || m_sacked.Ranges().begin()->first > una;
}

Range
Scoreboard::NextHole(Seq from) const
{
    return m_sacked.Empty() ? Range{} : m_sacked.FirstGap({from, m_sacked.End()});
}

Range
Scoreboard::LastUnsacked(Seq highData) const
{
    auto below = m_sacked.Ranges().rbegin();
    const auto none = m_sacked.Ranges().rend();
    Seq end = highData;
    if (below != none && below->second == highData)
    {
        end = below->first;
        ++below;
    }
    return {below == none ? m_una : below->second, end};
}

Scoreboard::LossEdge
Scoreboard::FindLossEdge(uint32_t smss, uint32_t dupThresh) const
{
    int64_t bytes = 0;
    uint32_t ranges = 0;
    for (auto range = m_sacked.Ranges().rbegin(); range != m_sacked.Ranges().rend(); ++range)
    {
        bytes += range->second - range->first;
        if (++ranges >= dupThresh || bytes > int64_t{dupThresh - 1} * smss)
        {
            return {range->first, bytes};
        }
    }
    return {m_una, bytes};
}

uint32_t
Scoreboard::FirstCopiesInPipe(Seq highData, uint32_t smss, uint32_t dupThresh) const
{
    const LossEdge edge = FindLossEdge(smss, dupThresh);
    return static_cast<uint32_t>(highData - edge.seq - edge.sackedAbove);
}

} // namespace ns3::rfc5681
