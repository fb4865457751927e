// SPDX-License-Identifier: GPL-2.0-only

#include "way.h"

#include "faults.h"
#include "host.h"
#include "link.h"

namespace ns3::rfc5681::lab
{

Way::Way(uint64_t accessRate,
         Ticks entryDelay,
         std::vector<Link*> links,
         Ticks exitDelay,
         Pipe& delivery)
    : m_entry(accessRate),
      m_entryDelay(entryDelay),
      m_links(std::move(links)),
      m_exitDelay(exitDelay),
      m_delivery(delivery),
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
Way::DelayAtRandom(Ticks most, uint64_t seed, uint64_t flow)
{
    m_delayPerDraw = static_cast<double>(most) / std::minstd_rand::max();
    std::seed_seq seeds{seed, flow};
    m_random.seed(seeds);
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
    if (m_delayPerDraw > 0)
    {
        const auto delay = static_cast<Ticks>(m_delayPerDraw * static_cast<double>(m_random()));
        // A tick apart, since ties at a queue may be broken either way.
        sent = m_lastEntry = std::max(m_lastEntry + 1, sent + delay);
    }
    if (const Ticks arrival = sent + m_entryDelay; arrival < m_unplugged)
    {
        Forward(frame, arrival, now);
    }
}

void
Way::Forward(Frame& frame, Ticks arrival, Ticks now)
{
    if (frame.hops < m_links.size())
    {
        m_links[frame.hops++]->Expect(frame, arrival, now);
        return;
    }
    const Ticks start = m_exit.Start(arrival);
    const Ticks delivery = m_exit.Send(frame.size, start) + m_exitDelay;
    const std::optional<Ticks> lateBy =
        m_exitFaults != nullptr ? m_exitFaults->CarryData(frame, start, now) : 0;
    if (lateBy == 0)
    {
        m_delivery.Put(frame, *frame.to, delivery, now);
    }
    else if (lateBy)
    {
        frame.Reach(*frame.to, delivery + *lateBy, now);
    }
}

} // namespace ns3::rfc5681::lab
