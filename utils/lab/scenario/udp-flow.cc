// SPDX-License-Identifier: GPL-2.0-only

#include "udp-flow.h"

#include "meter.h"

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/udp-socket-factory.h"

#include <cstring>

namespace ns3::rfc5681::lab
{

UdpFlow::UdpFlow(const Record& run, const Record& flow, std::size_t index, Network& network)
    : Flow(run, flow, index, network),
      m_datagram(std::max<std::size_t>(flow.Count("sizes"), sizeof(Stamp))),
      m_interval(Seconds(8 * flow.Number("sizes") / flow.Number("rate"))),
      m_on(flow.Duration("on")),
      m_off(flow.Duration("off"))
{
    const Hosts& hosts = AddHosts(UdpL4Protocol::GetTypeId());
    m_sink = Socket::CreateSocket(hosts.receiver.GetNode(), UdpSocketFactory::GetTypeId());
    m_sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
    m_sink->SetRecvCallback(MakeCallback(&UdpFlow::OnData, this));
    m_source = Socket::CreateSocket(hosts.sender.GetNode(), UdpSocketFactory::GetTypeId());
    m_source->Connect(InetSocketAddress(hosts.receiver.GetAddress(), PORT));
    Simulator::ScheduleWithContext(hosts.sender.GetId(), DrawStart(), &UdpFlow::Send, this);
}

void
UdpFlow::PrintSample()
{
    lab::PrintSample(m_index, m_deliveries.TakeSample(), nullptr);
}

void
UdpFlow::Finish()
{
    // What was sent after the last arrival may still be on its way, unless it is long overdue.
    const Time patience = Max(Seconds(1), 2 * m_longestDelay);
    const bool silent = Simulator::Now() - patience >= m_stop;
    const uint64_t recent = silent ? 0 : patience.GetTimeStep() / m_interval.GetTimeStep();
    const uint64_t resolved = m_sent - std::min(m_sent - m_lastReceived, recent);
    Print("total", m_index, "segments", m_sent);
    Print("total", m_index, "datagrams", resolved);
    Print("total", m_index, "datagrams_lost", resolved - m_received);
    m_delays.PrintAs("delays", m_index);
    Flow::Finish();
}

void
UdpFlow::Send()
{
    if (HasStopped())
    {
        return;
    }
    const Time now = Simulator::Now();
    const Stamp stamp{now.GetNanoSeconds(), now >= m_warmup ? ++m_sent : 0};
    std::memcpy(m_datagram.data(), &stamp, sizeof(stamp));
    m_source->Send(Create<Packet>(m_datagram.data(), m_datagram.size()));

    Time wait = m_interval;
    if (m_off.IsStrictlyPositive())
    {
        for (m_spent += m_interval; m_spent >= m_on; m_spent -= m_on)
        {
            wait += m_off;
        }
    }
    Simulator::Schedule(wait, &UdpFlow::Send, this);
}

void
UdpFlow::OnData(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        m_deliveries.Add(packet->GetSize(), Simulator::Now().GetTimeStep());
        Stamp stamp{};
        packet->CopyData(reinterpret_cast<uint8_t*>(&stamp), sizeof(stamp));
        if (stamp.number > 0)
        {
            const Time delay = Simulator::Now() - NanoSeconds(stamp.sent);
            ++m_received;
            m_lastReceived = stamp.number;
            m_longestDelay = Max(m_longestDelay, delay);
            m_delays.Add(delay.GetSeconds());
        }
    }
}

} // namespace ns3::rfc5681::lab
