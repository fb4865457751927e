// SPDX-License-Identifier: GPL-2.0-only

#include "link.h"

#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::rfc5681::lab
{

Link::Link(const Record& link, std::size_t number, Ticks warmup)
    : m_defaults({FindType(link.Text("type"), QueueDisc::GetTypeId(), "queue disc")},
                 link.GetAttributes()),
      m_number(number),
      m_wire(link, number),
      m_warmup(warmup)
{
    for (const double direction : link.Numbers("watch"))
    {
        m_watched = m_watched || static_cast<std::size_t>(direction) == number % 2;
    }
    const Defaults::Scope scope(m_defaults);
    m_disc = ObjectFactory(link.Text("type")).Create<QueueDisc>();
}

Ticks
Link::LeastDelay() const
{
    return m_wire.LeastDelay();
}

std::string
Link::Owner() const
{
    return "link " + std::to_string(m_number / 2);
}

void
Link::PrintSettings()
{
    // A disc may replace what it was given, as adaptive RED does with its thresholds.
    m_defaults.PrintAll(Owner(), m_defaults.ReadFrom(*m_disc));
}

void
Link::PrintSample()
{
    if (m_watched)
    {
        const uint32_t length = CatchUp(Simulator::Now().GetTimeStep());
        const Counts counts = std::exchange(m_sample, {});
        Print("queue",
              m_number,
              Simulator::Now().GetSeconds(),
              length,
              counts.packets,
              counts.bytes,
              static_cast<int64_t>(counts.delaySum * 1e6),
              counts.drops);
    }
}

void
Link::PrintTotals()
{
    if (m_watched)
    {
        CatchUp(Simulator::Now().GetTimeStep());
        Print("link", m_number, "packets", m_total.packets);
        Print("link", m_number, "bytes", m_total.bytes);
        Print("link", m_number, "delay_sum", m_total.delaySum);
        Print("link", m_number, "longest_delay", Time(m_longestDelay).GetSeconds());
        Print("link", m_number, "drops", m_total.drops);
        Print("link", m_number, "marks", m_marks);
        m_delays.PrintAs("queue_delays", m_number);
    }
}

Ticks
Link::Transmit(Frame& frame, Ticks arrival, Ticks ready, Ticks now)
{
    const Ticks start = m_wire.Start(ready);
    const Ticks sent = m_wire.Carry(frame, start, now);
    m_departures.push_back({sent, start - arrival, frame.size, m_wire.IsUp()});
    ++m_departing;
    m_departingBytes += frame.size - PPP_BYTES;
    return sent;
}

void
Link::Settle(Ticks now)
{
    for (; m_departing > 0 && m_departures.front().time < now; m_departures.pop_front())
    {
        const Departure& departure = m_departures.front();
        --m_departing;
        m_departingBytes -= departure.size - PPP_BYTES;
        if (m_watched && departure.carried)
        {
            CountCarried(departure);
        }
    }
}

uint32_t
Link::PacketsBehindWire() const
{
    return m_departing == 0 ? 0 : m_departing - 1;
}

uint64_t
Link::BytesBehindWire() const
{
    return m_departing == 0 ? 0 : m_departingBytes - (m_departures.front().size - PPP_BYTES);
}

void
Link::CountCarried(const Departure& departure)
{
    const double delay = static_cast<double>(departure.waited) * SECONDS_PER_TICK;
    const auto add = [&](Counts& counts) {
        ++counts.packets;
        counts.bytes += departure.size;
        counts.delaySum += delay;
    };
    add(m_sample);
    if (departure.time >= m_warmup)
    {
        add(m_total);
        m_longestDelay = std::max(m_longestDelay, departure.waited);
        m_delays.Add(delay);
    }
}

void
Link::CountDrop(Ticks now)
{
    ++m_sample.drops;
    m_total.drops += now >= m_warmup ? 1 : 0;
}

void
Link::CountMark(Ticks now)
{
    m_marks += now >= m_warmup ? 1 : 0;
}

} // namespace ns3::rfc5681::lab
