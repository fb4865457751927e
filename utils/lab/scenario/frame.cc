// SPDX-License-Identifier: GPL-2.0-only

#include "frame.h"

#include "host.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{

Frame::Frame(const Ptr<Packet>& contents, uint8_t transport)
    : packet(contents),
      size(packet->GetSize() + IP_BYTES + PPP_BYTES),
      protocol(transport)
{
    // Every packet comes through here, and ns-3's parser would be much of a run's cost.
    std::array<uint8_t, 14> bytes{};
    packet->CopyData(bytes.data(), bytes.size());
    const auto two = [&](int at) { return static_cast<uint16_t>(bytes[at] << 8U | bytes[at + 1]); };
    const auto four = [&](int at) { return uint32_t{two(at)} << 16U | two(at + 2); };
    if (protocol != ICMP)
    {
        sourcePort = two(0);
        destinationPort = two(2);
    }
    if (protocol == TCP)
    {
        sequence = four(4);
        ack = four(8);
        payload = size - IP_BYTES - PPP_BYTES - 4U * (bytes[12] >> 4U);
        flags = bytes[13];
    }
}

Ptr<Frame>
Frame::Clone() const
{
    const auto copy = Create<Frame>(*this);
    copy->packet = packet->Copy();
    return copy;
}

Ipv4Header
Frame::IpHeader() const
{
    Ipv4Header ip;
    ip.SetSource(source);
    ip.SetDestination(to->GetAddress());
    ip.SetProtocol(protocol);
    ip.SetTos(tos);
    ip.SetIdentification(identification);
    ip.SetPayloadSize(size - IP_BYTES - PPP_BYTES);
    // A path of n links has n + 1 routers.
    ip.SetTtl(hops == 0 ? 64 : std::max(63 - static_cast<int>(hops), 1));
    return ip;
}

void
Frame::Reach(Destination& destination, Ticks arrival, Ticks now)
{
    m_destination = &destination;
    m_arrival = arrival;
    Ref(); // The scheduler lets go of it after the event.
    Schedule(now);
}

void
Frame::Schedule(Ticks now)
{
    Simulator::ScheduleWithContext(to->GetId(),
                                   Time(m_arrival - now),
                                   static_cast<EventImpl*>(this));
}

void
Frame::Notify()
{
    const Ticks now = m_arrival;
    if (m_next != nullptr)
    {
        m_next->Schedule(now);
        // With many packets in flight, those that come next have left the processor's cache.
        if (const Frame* later = m_next->m_next)
        {
            Prefetch(PeekPointer(later->packet));
            Prefetch(later->to);
            Prefetch(later->m_next);
        }
    }
    else if (m_pipe != nullptr)
    {
        m_pipe->m_last = nullptr;
    }
    m_destination->Receive(*this, now);
}

void
Pipe::Put(Frame& frame, Destination& destination, Ticks arrival, Ticks now)
{
    if (m_last == nullptr || arrival < m_last->m_arrival)
    {
        frame.Reach(destination, arrival, now);
        if (m_last != nullptr)
        {
            return;
        }
    }
    else
    {
        frame.m_destination = &destination;
        frame.m_arrival = arrival;
        frame.Ref();
        m_last->m_next = &frame;
    }
    frame.m_pipe = this;
    m_last = &frame;
}

} // namespace ns3::rfc5681::lab
