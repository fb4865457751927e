// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_BARRIER_H
#define TCP_RFC5681_LAB_BARRIER_H

#include "records.h"

#include "ns3/callback.h"
#include "ns3/simulator.h"

#include <optional>

namespace ns3::rfc5681::lab
{

/// Incast: all members begin a transfer at once, and the next round waits for the slowest.
class Barrier
{
  public:
    /// Rounds are printed under the number of the first flow to join.
    Barrier(std::size_t flow, Time gap, Time warmup, Time end)
        : m_flow(flow),
          m_gap(std::move(gap)),
          m_warmup(std::move(warmup)),
          m_end(std::move(end))
    {
    }

    /// Returns how many joined before.
    int64_t Join(const Callback<void>& begin)
    {
        m_members.push_back(begin);
        return static_cast<int64_t>(m_members.size()) - 1;
    }

    /// A member has connected, or has finished its transfer.
    void Arrive()
    {
        if (++m_arrived < m_members.size())
        {
            return;
        }
        if (m_began && *m_began >= m_warmup && *m_began < m_end)
        {
            Print("round", m_flow, (Simulator::Now() - *m_began).GetSeconds());
        }
        Simulator::Schedule(m_began ? m_gap : Time(), &Barrier::Release, this);
    }

  private:
    void Release()
    {
        m_arrived = 0;
        m_began = Simulator::Now();
        for (const Callback<void>& begin : m_members)
        {
            begin();
        }
    }

    std::size_t m_flow;
    Time m_gap;
    Time m_warmup;
    Time m_end;
    std::vector<Callback<void>> m_members;
    std::size_t m_arrived{0};
    std::optional<Time> m_began;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_BARRIER_H
