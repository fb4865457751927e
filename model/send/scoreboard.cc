// SPDX-License-Identifier: GPL-2.0-only

#include "scoreboard.h"

#include <algorithm>

namespace ns3::rfc5681
{

uint32_t
Scoreboard::CountUnsacked(Range range) const
{
    // The caller then merges or drops every range passed here, so the cost is amortised.
    uint32_t count = 0;
    for (Range gap = m_sacked.FirstGap(range); !gap.Empty();
         gap = m_sacked.FirstGap({gap.end, range.end}))
    {
        count += gap.Size();
    }
    return count;
}

void
Scoreboard::Advance(Seq una)
{
    if (m_resent > 0)
    {
        m_resent -= CountUnsacked({m_una, std::min(una, m_highRxt)});
    }
    m_una = una;
    m_highRxt = std::max(m_highRxt, una);
    m_sacked.DropBelow(una);
    if (!m_sacked.Empty() && m_sacked.Ranges().begin()->first == una)
    {
        Clear();
    }
}

bool
Scoreboard::Update(Range block, Seq highData)
{
    if (block.begin <= m_una || block.end > highData || m_sacked.FirstGap(block).Empty())
    {
        return false;
    }
    m_resent -= CountUnsacked({block.begin, std::min(block.end, m_highRxt)});
    m_sacked.Add(block);
    return true;
}

void
Scoreboard::Clear()
{
    m_sacked = {};
    ResetHighRxt();
}

void
Scoreboard::ResetHighRxt()
{
    m_highRxt = m_una;
    m_resent = 0;
}

void
Scoreboard::MarkResent(Range range)
{
    m_resent += range.Size();
    m_highRxt = std::max(m_highRxt, range.end);
}

Range
Scoreboard::NextHole() const
{
    return m_sacked.Empty() ? Range{} : m_sacked.FirstGap({m_highRxt, m_sacked.End()});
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

bool
Scoreboard::IsLost(Seq seq, uint32_t smss, uint32_t dupThresh) const
{
    return seq < FindLossEdge(smss, dupThresh).seq;
}

uint32_t
Scoreboard::Pipe(Seq highData, uint32_t smss, uint32_t dupThresh) const
{
    const LossEdge edge = FindLossEdge(smss, dupThresh);
    return static_cast<uint32_t>(highData - edge.seq - edge.sackedAbove) + m_resent;
}

} // namespace ns3::rfc5681
