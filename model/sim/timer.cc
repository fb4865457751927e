// SPDX-License-Identifier: GPL-2.0-only

#include "timer.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::rfc5681
{

DeadlineTimer::DeadlineTimer(std::function<void()> onExpiry)
    : m_onExpiry(std::move(onExpiry))
{
}

DeadlineTimer::~DeadlineTimer()
{
    Cancel();
}

void
DeadlineTimer::Set(const Deadline& deadline)
{
    m_deadline = deadline;
    if (deadline && (m_events.empty() || *deadline < m_events.back().first))
    {
        const Time now = Simulator::Now();
        const Time at = Max(*deadline, now);
        if (m_events.empty() || at < m_events.back().first)
        {
            m_events.emplace_back(at, Simulator::Schedule(at - now, &DeadlineTimer::Fire, this));
        }
    }
}

void
DeadlineTimer::Cancel()
{
    m_deadline.reset();
    for (auto& [at, event] : std::exchange(m_events, {}))
    {
        event.Cancel();
    }
}

void
DeadlineTimer::Fire()
{
    const bool due = m_deadline && *m_deadline <= m_events.back().first;
    m_events.pop_back();
    const Deadline deadline = std::exchange(m_deadline, std::nullopt);
    due ? m_onExpiry() : Set(deadline);
}

} // namespace ns3::rfc5681
