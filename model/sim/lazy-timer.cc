// SPDX-License-Identifier: GPL-2.0-only

#include "lazy-timer.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::rfc5681
{

LazyTimer::LazyTimer(std::function<void()> onExpiry)
    : m_onExpiry(std::move(onExpiry))
{
}

LazyTimer::~LazyTimer()
{
    Cancel();
}

void
LazyTimer::Set(const Deadline& deadline)
{
    if (deadline && (!m_eventAt || *deadline < *m_eventAt))
    {
        Cancel();
        m_eventAt = deadline;
        m_event = Simulator::Schedule(*deadline - Simulator::Now(), &LazyTimer::Fire, this);
    }
    m_deadline = deadline;
}

void
LazyTimer::Cancel()
{
    if (m_eventAt)
    {
        m_event.Cancel();
    }
    m_eventAt.reset();
    m_deadline.reset();
}

void
LazyTimer::Fire()
{
    const bool due = m_deadline == m_eventAt;
    m_eventAt.reset();
    const Deadline deadline = std::exchange(m_deadline, std::nullopt);
    if (due)
    {
        m_onExpiry();
    }
    else
    {
        Set(deadline);
    }
}

} // namespace ns3::rfc5681
