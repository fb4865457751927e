// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_RANGES_H
#define TCP_RFC5681_AUDIT_BASE_RANGES_H

#include "segment.h"

#include <vector>

namespace ns3::rfc5681::audit
{

/// A set of sequence numbers.
class Ranges
{
  public:
    /// Returns how many were new.
    Bytes Add(Seq begin, Seq end);
    void Remove(Seq begin, Seq end);
    bool Contains(Seq seq) const;

    /// The first number from `seq` on that is not in the set.
    Seq EndOfRun(Seq seq) const;

    void RemoveBelow(Seq end)
    {
        if (!m_runs.empty() && m_runs.front().begin < end)
        {
            Remove(NO_SEQ, end);
        }
    }

    void Clear()
    {
        m_runs.clear();
        m_total = 0;
    }

    Bytes Total() const
    {
        return m_total;
    }

    /// Just past the highest number, or NO_SEQ.
    Seq End() const
    {
        return m_runs.empty() ? NO_SEQ : m_runs.back().end;
    }

    /// Whether its owner should give it up, to bound time and memory.
    bool IsCrowded() const
    {
        return m_runs.size() > 8192;
    }

  private:
    struct Run
    {
        Seq begin;
        Seq end;
    };

    /// Index of the first run that ends at `seq` or later.
    std::ptrdiff_t Find(Seq seq) const;

    std::vector<Run> m_runs; ///< Sorted; no two touch.
    Bytes m_total = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_RANGES_H
