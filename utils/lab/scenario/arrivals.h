// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_ARRIVALS_H
#define TCP_RFC5681_LAB_ARRIVALS_H

#include "frame.h"

#include "ns3/tcp-header.h"

#include <map>

namespace ns3::rfc5681::lab
{

/// The bytes of one connection that have reached its receiver, in any order.
class Arrivals
{
  public:
    /// Takes each segment that arrives, from the SYN on. Returns how much of it is new.
    uint32_t Add(const TcpFields& segment)
    {
        if ((segment.flags & TcpHeader::SYN) != 0 && m_inOrder == 0)
        {
            m_origin = segment.sequence + 1;
        }
        const int64_t begin =
            m_inOrder + (segment.sequence - (m_origin + static_cast<int32_t>(m_inOrder)));
        const int64_t end = begin + segment.payload;
        if (segment.payload == 0 || end <= m_inOrder)
        {
            return 0;
        }
        if (begin == m_inOrder && m_islands.empty())
        {
            m_inOrder = end;
            return segment.payload;
        }
        return Merge(std::max(begin, m_inOrder), end);
    }

  private:
    uint32_t Merge(int64_t begin, int64_t end)
    {
        int64_t known = 0;
        for (auto island = m_islands.lower_bound(begin);
             island != m_islands.end() && island->second <= end;
             island = m_islands.erase(island))
        {
            known += island->first - island->second;
            begin = std::min(begin, island->second);
            end = std::max(end, island->first);
        }
        if (begin == m_inOrder)
        {
            m_inOrder = end;
        }
        else
        {
            m_islands.emplace(end, begin);
        }
        return static_cast<uint32_t>(end - begin - known);
    }

    SequenceNumber32 m_origin;
    int64_t m_inOrder{0};
    std::map<int64_t, int64_t> m_islands; //!< From the end of each to its beginning.
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_ARRIVALS_H
