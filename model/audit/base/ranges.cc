// SPDX-License-Identifier: GPL-2.0-only

#include "ranges.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

std::ptrdiff_t
Ranges::Find(Seq seq) const
{
    return std::partition_point(m_runs.begin(),
                                m_runs.end(),
                                [seq](const Run& run) { return run.end < seq; }) -
           m_runs.begin();
}

Bytes
Ranges::Add(Seq begin, Seq end)
{
    if (begin >= end)
    {
        return 0;
    }
    const Bytes before = m_total;
    const auto first = m_runs.begin() + Find(begin);
    auto last = first;
    for (; last != m_runs.end() && last->begin <= end; ++last)
    {
        begin = std::min(begin, last->begin);
        end = std::max(end, last->end);
        m_total -= last->end - last->begin;
    }
    m_total += end - begin;
    if (first == last)
    {
        m_runs.insert(first, {begin, end});
    }
    else
    {
        *first = {begin, end};
        m_runs.erase(first + 1, last);
    }
    return m_total - before;
}

void
Ranges::Remove(Seq begin, Seq end)
{
    const auto first = m_runs.begin() + Find(begin + 1);
    auto last = first;
    for (; begin < end && last != m_runs.end() && last->begin < end; ++last)
    {
        m_total -= last->end - last->begin;
    }
    if (first == last)
    {
        return;
    }
    const Run left{first->begin, begin};
    const Run right{end, (last - 1)->end};
    m_runs.erase(first, last);
    Add(left.begin, left.end);
    Add(right.begin, right.end);
}

Seq
Ranges::EndOfRun(Seq seq) const
{
    const auto run = m_runs.begin() + Find(seq);
    return run != m_runs.end() && run->begin <= seq ? run->end : seq;
}

bool
Ranges::Contains(Seq seq) const
{
    return EndOfRun(seq) > seq;
}

} // namespace ns3::rfc5681::audit
