// SPDX-License-Identifier: GPL-2.0-only

#include "bottleneck.h"

#include "ns3/config.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/node.h"
#include "ns3/red-queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

namespace ns3::rfc5681::lab
{

constexpr const char* MIN_BYTES = "ns3::CoDelQueueDisc::MinBytes";

Bottleneck::Bottleneck(const Record& queue, Ptr<NetDevice> device, int64_t stream, Time warmup)
    : m_type(TypeId::LookupByName(queue.Text("type"))),
      m_defaults({m_type}, queue.Attributes()),
      m_warmup(std::move(warmup))
{
    const auto flowControl = CreateObject<NetDeviceQueueInterface>();
    device->AggregateObject(flowControl);
    m_gate = flowControl->GetTxQueue(0);
    device->TraceConnectWithoutContext("PhyTxBegin",
                                       MakeCallback(&Bottleneck::OnTransmitBegin, this));
    device->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Bottleneck::OnTransmitEnd, this));

    const Defaults::Scope scope(m_defaults);
    const auto disc = ObjectFactory(m_type.GetName()).Create<QueueDisc>();
    if (const auto red = DynamicCast<RedQueueDisc>(disc))
    {
        red->AssignStreams(stream);
    }
    if (const auto fair = DynamicCast<FqCoDelQueueDisc>(disc))
    {
        // The quantum would be the device's MTU of 64 kB. Each flow's CoDel is made from defaults.
        m_quantum = queue.Count("packet");
        fair->SetQuantum(m_quantum);
        Config::SetDefault(MIN_BYTES, UintegerValue(m_quantum));
    }
    device->GetNode()->GetObject<TrafficControlLayer>()->SetRootQueueDiscOnDevice(device, disc);
    disc->TraceConnectWithoutContext("SojournTime", MakeCallback(&Bottleneck::OnDequeue, this));
    disc->TraceConnectWithoutContext("Drop", MakeCallback(&Bottleneck::OnDrop, this));
    disc->TraceConnectWithoutContext("Mark", MakeCallback(&Bottleneck::OnMark, this));
}

void
Bottleneck::PrintSettings()
{
    m_defaults.PrintAll("queue");
    if (m_quantum > 0)
    {
        Print("setting", "queue", "quantum", m_quantum);
        Print("setting", "queue", MIN_BYTES, m_quantum);
    }
}

void
Bottleneck::PrintTotals() const
{
    Print("link", "packets", m_packets);
    Print("link", "bytes", m_bytes);
    Print("link", "delay_sum", m_delaySum);
    Print("link", "longest_delay", m_longestDelay.GetSeconds());
    Print("link", "drops", m_drops);
    Print("link", "marks", m_marks);
}

void
Bottleneck::OnTransmitBegin(Ptr<const Packet> /*packet*/)
{
    m_gate->Stop();
}

void
Bottleneck::OnTransmitEnd(Ptr<const Packet> packet)
{
    // The device is not ready for the next packet until this call has returned.
    Simulator::ScheduleNow(&NetDeviceQueue::Wake, m_gate);
    if (IsMeasuring())
    {
        ++m_packets;
        m_bytes += packet->GetSize();
        m_delaySum += m_sojourn.GetSeconds();
        m_longestDelay = Max(m_longestDelay, m_sojourn);
    }
}

void
Bottleneck::OnDequeue(Time sojourn)
{
    m_sojourn = sojourn;
}

void
Bottleneck::OnDrop(Ptr<const QueueDiscItem> /*item*/)
{
    m_drops += IsMeasuring() ? 1 : 0;
}

void
Bottleneck::OnMark(Ptr<const QueueDiscItem> /*item*/, const char* /*reason*/)
{
    m_marks += IsMeasuring() ? 1 : 0;
}

bool
Bottleneck::IsMeasuring() const
{
    return Simulator::Now() >= m_warmup;
}

} // namespace ns3::rfc5681::lab
