// SPDX-License-Identifier: GPL-2.0-only

#include "range-set.h"

#include <algorithm>

namespace ns3::rfc5681
{

void
RangeSet::Add(Range range)
{
    auto next = m_ranges.upper_bound(range.begin);
    const bool touches = next != m_ranges.begin() && std::prev(next)->second >= range.begin;
    Seq& end =
        (touches ? std::prev(next) : m_ranges.emplace_hint(next, range.begin, range.end))->second;
    end = std::max(end, range.end);
    while (next != m_ranges.end() && next->first <= end)
    {
        end = std::max(end, next->second);
        next = m_ranges.erase(next);
    }
}

void
RangeSet::DropBelow(Seq seq)
{
    while (!m_ranges.empty() && m_ranges.begin()->first < seq)
    {
        const Seq end = m_ranges.begin()->second;
        m_ranges.erase(m_ranges.begin());
        if (end > seq)
        {
            m_ranges.emplace(seq, end);
        }
    }
}

Range
RangeSet::FirstGap(Range within) const
{
    const auto next = m_ranges.upper_bound(within.begin);
    if (next != m_ranges.begin())
    {
        within.begin = std::max(within.begin, std::prev(next)->second);
    }
    if (next != m_ranges.end())
    {
        within.end = std::min(within.end, next->first);
    }
    return within;
}

Range
RangeSet::Find(Seq seq) const
{
    auto found = m_ranges.upper_bound(seq);
    if (found == m_ranges.begin() || (--found)->second <= seq)
    {
        return {};
    }
    return {found->first, found->second};
}

} // namespace ns3::rfc5681
