// SPDX-License-Identifier: GPL-2.0-only

#include "drop-tail-link.h"

#include "way.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{

/// How many frames ahead to ask for memory.
constexpr std::size_t AHEAD = 4;

DropTailLink::DropTailLink(const Record& link, std::size_t number, Ticks warmup)
    : Link(link, number, warmup),
      m_limit(m_disc->GetMaxSize().GetValue()),
      m_inBytes(m_disc->GetMaxSize().GetUnit() == QueueSizeUnit::BYTES),
      m_patience(LeastDelay())
{
}

void
DropTailLink::Expect(Frame& frame, Ticks arrival, Ticks now)
{
    frame.Ref();
    m_arrivals.push({arrival, m_expected++, &frame});
    WakeFor(arrival, now);
}

void
DropTailLink::WakeFor(Ticks arrival, Ticks now)
{
    if (arrival + m_patience < m_wake)
    {
        m_wake = arrival + m_patience;
        Simulator::Schedule(Time(m_wake - now), &DropTailLink::OnWake, this);
    }
}

void
DropTailLink::OnWake()
{
    // An earlier event may have taken this one's place.
    if (const Ticks now = Simulator::Now().GetTimeStep(); now == m_wake)
    {
        m_wake = NEVER;
        CatchUp(now);
        if (!m_arrivals.empty())
        {
            WakeFor(m_arrivals.top().time, now);
        }
    }
}

uint32_t
DropTailLink::CatchUp(Ticks now)
{
    m_due.clear();
    for (; !m_arrivals.empty() && m_arrivals.top().time <= now; m_arrivals.pop())
    {
        m_due.push_back(m_arrivals.top());
    }
    for (std::size_t i = 0; i < m_due.size(); ++i)
    {
        if (i + 2 * AHEAD < m_due.size())
        {
            Prefetch(m_due[i + 2 * AHEAD].frame);
            Prefetch(m_due[i + AHEAD].frame->way);
        }
        Take(*m_due[i].frame, m_due[i].time, now);
        m_due[i].frame->Unref();
    }
    Settle(now);
    return PacketsBehindWire();
}

void
DropTailLink::Take(Frame& frame, Ticks arrival, Ticks now)
{
    Settle(arrival);
    // A queue disc counts a packet without the link's header.
    const uint64_t size =
        m_inBytes ? BytesBehindWire() + frame.size - PPP_BYTES : PacketsBehindWire() + 1;
    if (size > m_limit)
    {
        CountDrop(arrival);
    }
    else
    {
        Transmit(frame, arrival, arrival, now);
    }
}

} // namespace ns3::rfc5681::lab
