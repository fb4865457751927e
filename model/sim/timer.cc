// SPDX-License-Identifier: GPL-2.0-only

#include "timer.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::rfc5681
{

DeadlineTimer::DeadlineTimer(std::function<void(std::size_t)> onExpiry)
    : m_onExpiry(std::move(onExpiry))
{
}

DeadlineTimer::~DeadlineTimer()
{
    Cancel();
}

void
DeadlineTimer::Set(std::size_t kind, const Deadline& deadline)
{
    Lane& lane = m_lanes[kind];
    if (deadline && (!lane.eventAt || *deadline < *lane.eventAt))
    {
        if (lane.eventAt)
        {
            lane.event.Cancel();
        }
        const Time now = Simulator::Now();
        lane.eventAt = Max(*deadline, now);
        lane.event = Simulator::Schedule(*lane.eventAt - now, &DeadlineTimer::Fire, this, kind);
    }
    lane.deadline = deadline;
}

void
DeadlineTimer::Cancel()
{
    for (Lane& lane : m_lanes)
    {
        if (lane.eventAt)
        {
            lane.event.Cancel();
        }
        lane.eventAt.reset();
        lane.deadline.reset();
    }
}

void
DeadlineTimer::Fire(std::size_t kind)
{
    Lane& lane = m_lanes[kind];
    const bool due = lane.deadline && *lane.deadline <= *lane.eventAt;
    lane.eventAt.reset();
    const Deadline deadline = std::exchange(lane.deadline, std::nullopt);
    if (due)
    {
        m_onExpiry(kind);
    }
    else
    {
        Set(kind, deadline);
    }
}

} // namespace ns3::rfc5681
