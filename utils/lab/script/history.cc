// SPDX-License-Identifier: GPL-2.0-only

#include "history.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr Ticks MOST_SAMPLES = 300;
/// Eight doublings make it 100 ms.
constexpr uint64_t SHORTEST_NANOSECONDS = 390625;

} // namespace

History::History(const Record& run, Ptr<Object> algorithm)
    : m_fixed(run.Duration("sample").IsStrictlyPositive()),
      m_interval(m_fixed ? run.Duration("sample").GetTimeStep() : IntervalFor(0)),
      m_lastEvent(Simulator::Now().GetTimeStep()),
      m_watches(Watch::AllOf(run))
{
    for (Watch& watch : m_watches)
    {
        watch.Follow(algorithm);
    }
}

Ticks
History::IntervalFor(Ticks length)
{
    Ticks interval = std::max<Ticks>(NanoSeconds(SHORTEST_NANOSECONDS).GetTimeStep(), 1);
    while (length > MOST_SAMPLES * interval)
    {
        interval *= 2;
    }
    return interval;
}

void
History::Advance(Ticks now, uint64_t arrived, SenderTotals& sender)
{
    if (now / m_interval != m_lastEvent / m_interval)
    {
        m_entries.push_back({m_lastEvent, arrived, StateOf(sender), {}});
        for (const Watch& watch : m_watches)
        {
            m_entries.back().watched.push_back(watch.Read());
        }
        // The margin keeps the interval no longer than the one that the whole run will need.
        if (!m_fixed && m_entries.size() > 2 * MOST_SAMPLES)
        {
            Thin();
        }
    }
    m_lastEvent = now;
}

void
History::Thin()
{
    m_interval *= 2;
    const auto together = [this](const Entry& one, const Entry& other) {
        return one.time / m_interval == other.time / m_interval;
    };
    m_entries.erase(m_entries.begin(),
                    std::unique(m_entries.rbegin(), m_entries.rend(), together).base());
}

void
History::Print(std::size_t flow, Ticks begin, Ticks end, const Grid& grid) const
{
    Entry known{};
    Ticks time = std::min(begin, grid.end - grid.interval / 2 - 1) / grid.interval * grid.interval;
    if (time > 0)
    {
        PrintSample(flow, Time(time), 0, known.state);
    }
    for (auto next = m_entries.begin(); time <= end && time < grid.end;)
    {
        time = grid.After(time);
        const Ticks until = time == grid.end ? (time / m_interval + 1) * m_interval : time;
        const uint64_t before = known.arrived;
        for (; next != m_entries.end() && next->time < until; ++next)
        {
            known = *next;
        }
        PrintSample(flow, Time(time), known.arrived - before, known.state);
        auto watch = m_watches.begin();
        for (const std::optional<double>& value : known.watched)
        {
            (watch++)->PrintSample(flow, Time(time), value);
        }
    }
    for (const Watch& watch : m_watches)
    {
        watch.PrintInitial(flow);
    }
}

} // namespace ns3::rfc5681::lab
