// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "streams.h"

#include "ns3/simulator.h"

#include <utility>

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
      m_network(network),
      m_halfway(Seconds((run.Number("warmup") + run.Number("duration")) / 2)),
      m_overlapBegin(run.Duration("overlap_begin")),
      m_overlapEnd(run.Duration("overlap_end"))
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
    Print("total", m_index, "delivered", m_delivered);
    Print("total", m_index, "delivered_by_halfway", m_deliveredByHalfway);
    Print("total", m_index, "delivered_in_overlap", m_deliveredInOverlap);
    if (m_atSender)
    {
        m_atSender->Close();
        m_atReceiver->Close();
    }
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

void
Flow::CountDelivered(uint64_t bytes)
{
    const Time now = Simulator::Now();
    m_deliveredInSample += bytes;
    if (now >= m_warmup)
    {
        m_delivered += bytes;
        m_deliveredByHalfway += now < m_halfway ? bytes : 0;
        m_deliveredInOverlap += now >= m_overlapBegin && now < m_overlapEnd ? bytes : 0;
    }
}

void
Flow::PrintSampleWith(const Time& rtt, uint32_t cwnd)
{
    Print("sample",
          m_index,
          Simulator::Now().GetSeconds(),
          std::exchange(m_deliveredInSample, 0),
          HasStopped() ? 0 : rtt.GetMicroSeconds(),
          HasStopped() ? 0 : cwnd);
}

} // namespace ns3::rfc5681::lab
