// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RANGE_SET_H
#define TCP_RFC5681_RANGE_SET_H

#include "range.h"

#include <map>

namespace ns3::rfc5681
{

/// A set of bytes, kept as ranges that do not touch. Each call is logarithmic, amortised.
class RangeSet
{
  public:
    using Map = std::map<Seq, Seq>; //!< End by begin.

    void Add(Range range);

    /// Forgets everything below `seq`.
    void DropBelow(Seq seq);

    /// \return the first run of bytes in `within` that the set lacks, or an empty range
    Range FirstGap(Range within) const;

    /// \return the range that holds `seq`, or an empty one
    Range Find(Seq seq) const;

    const Map& Ranges() const
    {
        return m_ranges;
    }

    bool Empty() const
    {
        return m_ranges.empty();
    }

    /// \return the end of the highest range; the set must not be empty
    Seq End() const
    {
        return m_ranges.rbegin()->second;
    }

  private:
    Map m_ranges;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RANGE_SET_H
