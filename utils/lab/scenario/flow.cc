// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "streams.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{

Flow::Hosts::Hosts(TypeId transport, Network& network)
    : sender(transport, network.NewAddress()),
      receiver(transport, network.NewAddress())
{
}

Flow::Flow(const Record& run, const Record& flow, std::size_t index, Network& network)
    : m_record(flow),
      m_index(index),
      m_warmup(run.Duration("warmup")),
      m_stop(flow.Text("stop").empty() ? Time::Max() : flow.Duration("stop")),
      m_forward(network.MakeWay(flow, false)),
      m_back(network.MakeWay(flow, true)),
      m_deliveries(run),
      m_network(network)
{
}

Flow::Hosts&
Flow::AddHosts(TypeId transport)
{
    Hosts& hosts = m_hosts.emplace_back(transport, m_network);
    hosts.sender.Connect(m_forward, hosts.receiver);
    hosts.receiver.Connect(m_back, hosts.sender);
    if (m_atSender)
    {
        CaptureAt(hosts);
    }
    return hosts;
}

NodeContainer
Flow::ShowToIp()
{
    Hosts& hosts = m_hosts.front();
    hosts.sender.ShowToIp();
    hosts.receiver.ShowToIp();
    return {hosts.sender.GetNode(), hosts.receiver.GetNode()};
}

void
Flow::CaptureTo(const std::string& folder)
{
    const std::string name = folder + "/flow-" + std::to_string(m_index + 1);
    m_atSender.emplace(name + "-sender.pcap");
    m_atReceiver.emplace(name + "-receiver.pcap");
    CaptureAt(m_hosts.front());
}

void
Flow::CaptureAt(Hosts& hosts)
{
    hosts.sender.SetCapture(&*m_atSender);
    hosts.receiver.SetCapture(&*m_atReceiver);
}

void
Flow::PrintSettings()
{
}

void
Flow::Finish()
{
    m_deliveries.PrintTotals(m_index);
    if (m_atSender)
    {
        m_atSender->Close();
        m_atReceiver->Close();
        m_atSender.reset();
        m_atReceiver.reset();
        for (Hosts& hosts : m_hosts)
        {
            hosts.sender.SetCapture(nullptr);
            hosts.receiver.SetCapture(nullptr);
        }
    }
}

bool
Flow::IsAwaited() const
{
    return false;
}

void
Flow::PrintUnfinished() const
{
}

Time
Flow::DrawStart() const
{
    const double most = m_record.Number("jitter");
    const double jitter = most > 0 ? CreateStream(m_index, START_TIME)->GetValue() * most : 0;
    return m_record.Duration("start") + Seconds(jitter);
}

bool
Flow::HasStopped() const
{
    return Simulator::Now() >= m_stop;
}

} // namespace ns3::rfc5681::lab
