// SPDX-License-Identifier: GPL-2.0-only

#include "way.h"

#include "faults.h"
#include "host.h"
#include "link.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{
namespace
{

void
Schedule(Frame& frame, Ticks delay)
{
    frame.Ref();
    Simulator::ScheduleWithContext(frame.to->GetId(), Time(delay), static_cast<EventImpl*>(&frame));
}

} // namespace

Way::Way(uint64_t accessRate, Ticks entryDelay, std::vector<Link*> links, Ticks exitDelay)
    : m_entry(accessRate),
      m_entryDelay(entryDelay),
      m_links(std::move(links)),
      m_exitDelay(exitDelay),
      m_exit(accessRate)
{
}

void
Way::SetFaults(Faults* atEntry, Faults* atExit)
{
    m_entryFaults = atEntry;
    m_exitFaults = atExit;
}

void
Way::UnplugAt(Ticks time)
{
    m_unplugged = time;
}

void
Way::Send(Frame& frame, Ticks now)
{
    const Ticks sent = m_entry.Send(frame.size, m_entry.Start(now));
    if (m_entryFaults != nullptr)
    {
        m_entryFaults->CarryAck(frame, sent, now);
    }
    else
    {
        Enter(frame, sent, now);
    }
}

void
Way::Enter(Frame& frame, Ticks sent, Ticks now)
{
    frame.way = this;
    if (const Ticks arrival = sent + m_entryDelay; arrival < m_unplugged)
    {
        Schedule(frame, arrival - now);
    }
}

void
Way::Forward(Frame& frame, Ticks arrival, Ticks now)
{
    if (frame.hops == m_links.size())
    {
        const Ticks start = m_exit.Start(arrival);
        arrival = m_exit.Send(frame.size, start) + m_exitDelay;
        if (m_exitFaults != nullptr)
        {
            const std::optional<Ticks> lateBy = m_exitFaults->CarryData(frame, start, now);
            if (!lateBy)
            {
                return;
            }
            arrival += *lateBy;
        }
    }
    Schedule(frame, arrival - now);
}

void
Way::OnArrival(Frame& frame)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    if (frame.hops < m_links.size())
    {
        m_links[frame.hops++]->Offer(frame, now);
    }
    else
    {
        frame.to->Receive(frame, now);
    }
}

} // namespace ns3::rfc5681::lab
