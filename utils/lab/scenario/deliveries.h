// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_DELIVERIES_H
#define TCP_RFC5681_LAB_DELIVERIES_H

#include "frame.h"
#include "records.h"

#include <utility>

namespace ns3::rfc5681::lab
{

/// The payload that reached the receivers of one flow, by when it arrived.
class Deliveries
{
  public:
    explicit Deliveries(const Record& run)
        : m_warmup(run.Duration("warmup").GetTimeStep()),
          m_halfway((m_warmup + run.Duration("duration").GetTimeStep()) / 2),
          m_overlapBegin(run.Duration("overlap_begin").GetTimeStep()),
          m_overlapEnd(run.Duration("overlap_end").GetTimeStep())
    {
    }

    void Add(uint64_t bytes, Ticks now)
    {
        m_inSample += bytes;
        if (now >= m_warmup)
        {
            m_measured += bytes;
            m_byHalfway += now < m_halfway ? bytes : 0;
            m_inOverlap += now >= m_overlapBegin && now < m_overlapEnd ? bytes : 0;
        }
    }

    /// The bytes since the last call.
    uint64_t TakeSample()
    {
        return std::exchange(m_inSample, 0);
    }

    void PrintTotals(std::size_t flow) const
    {
        Print("total", flow, "delivered", m_measured);
        Print("total", flow, "delivered_by_halfway", m_byHalfway);
        Print("total", flow, "delivered_in_overlap", m_inOverlap);
    }

  private:
    Ticks m_warmup;
    Ticks m_halfway;
    Ticks m_overlapBegin; //!< From here
    Ticks m_overlapEnd;   //!< to here, all flows are running.
    uint64_t m_measured{0};
    uint64_t m_byHalfway{0};
    uint64_t m_inOverlap{0};
    uint64_t m_inSample{0};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_DELIVERIES_H
