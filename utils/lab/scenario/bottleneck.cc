// SPDX-License-Identifier: GPL-2.0-only

#include "bottleneck.h"

#include "streams.h"

#include "ns3/cobalt-queue-disc.h"
#include "ns3/config.h"
#include "ns3/fq-cobalt-queue-disc.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/fq-pie-queue-disc.h"
#include "ns3/node.h"
#include "ns3/pie-queue-disc.h"
#include "ns3/red-queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr const char* MIN_BYTES = "ns3::CoDelQueueDisc::MinBytes";

template <typename Random>
void
AssignStream(Ptr<QueueDisc> disc, int64_t stream)
{
    if (const auto random = DynamicCast<Random>(disc))
    {
        random->AssignStreams(stream);
    }
}

// The quantum would be the device's MTU of 64 kB.
template <typename Fair>
bool
SetQuantum(Ptr<QueueDisc> disc, uint32_t bytes)
{
    const auto fair = DynamicCast<Fair>(disc);
    if (fair)
    {
        fair->SetQuantum(bytes);
    }
    return static_cast<bool>(fair);
}

} // namespace

Bottleneck::Bottleneck(const Record& link, Ptr<NetDevice> device, std::size_t number)
    : m_number(number),
      m_type(FindType(link.Text("type"), QueueDisc::GetTypeId(), "queue disc")),
      m_defaults({m_type}, link.GetAttributes()),
      m_fullPacket(link.Count("packet"))
{
    const auto flowControl = CreateObject<NetDeviceQueueInterface>();
    device->AggregateObject(flowControl);
    m_gate = flowControl->GetTxQueue(0);
    device->TraceConnectWithoutContext("PhyTxBegin",
                                       MakeCallback(&Bottleneck::OnTransmitBegin, this));
    device->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Bottleneck::OnTransmitEnd, this));

    const Defaults::Scope scope(m_defaults);
    m_disc = ObjectFactory(m_type.GetName()).Create<QueueDisc>();
    const int64_t stream = QUEUE_STREAM + static_cast<int64_t>(number);
    AssignStream<RedQueueDisc>(m_disc, stream);
    AssignStream<PieQueueDisc>(m_disc, stream);
    AssignStream<CobaltQueueDisc>(m_disc, stream);
    m_hasQuantum = SetQuantum<FqCoDelQueueDisc>(m_disc, m_fullPacket) ||
                   SetQuantum<FqPieQueueDisc>(m_disc, m_fullPacket) ||
                   SetQuantum<FqCobaltQueueDisc>(m_disc, m_fullPacket);
    if (DynamicCast<FqCoDelQueueDisc>(m_disc))
    {
        // Each flow's CoDel is made later, from the defaults.
        Config::SetDefault(MIN_BYTES, UintegerValue(m_fullPacket));
    }
    device->GetNode()->GetObject<TrafficControlLayer>()->SetRootQueueDiscOnDevice(device, m_disc);
}

void
Bottleneck::Watch(Time warmup)
{
    m_watched = true;
    m_warmup = warmup;
    m_disc->TraceConnectWithoutContext("SojournTime", MakeCallback(&Bottleneck::OnDequeue, this));
    m_disc->TraceConnectWithoutContext("Drop", MakeCallback(&Bottleneck::OnDrop, this));
    m_disc->TraceConnectWithoutContext("Mark", MakeCallback(&Bottleneck::OnMark, this));
}

void
Bottleneck::FollowTrace(std::vector<double> milliseconds)
{
    m_trace = std::move(milliseconds);
    m_gate->Stop();
    // A nanosecond later than the trace says, so that the first finds the node initialised.
    Simulator::Schedule(MilliSeconds(static_cast<int64_t>(m_trace.front())) + NanoSeconds(1),
                        &Bottleneck::OnOpportunity,
                        this);
}

void
Bottleneck::SetUp(bool up)
{
    m_up = up;
}

void
Bottleneck::PrintSettings()
{
    // A disc may replace what it was given, as adaptive RED does with its thresholds.
    const std::string owner = "link " + std::to_string(m_number / 2);
    m_defaults.PrintAll(owner, m_defaults.ReadFrom(*m_disc));
    if (m_hasQuantum)
    {
        Print("setting", owner, "quantum", m_fullPacket);
    }
    if (DynamicCast<FqCoDelQueueDisc>(m_disc))
    {
        Print("setting", owner, MIN_BYTES, m_fullPacket);
    }
}

void
Bottleneck::PrintSample()
{
    if (m_watched)
    {
        const Counts counts = std::exchange(m_sample, {});
        Print("queue",
              m_number,
              Simulator::Now().GetSeconds(),
              m_disc->GetNPackets(),
              counts.packets,
              counts.bytes,
              static_cast<int64_t>(counts.delaySum * 1e6),
              counts.drops);
    }
}

void
Bottleneck::PrintTotals() const
{
    if (m_watched)
    {
        Print("link", m_number, "packets", m_total.packets);
        Print("link", m_number, "bytes", m_total.bytes);
        Print("link", m_number, "delay_sum", m_total.delaySum);
        Print("link", m_number, "longest_delay", m_longestDelay.GetSeconds());
        Print("link", m_number, "drops", m_total.drops);
        Print("link", m_number, "marks", m_marks);
        m_delays.PrintAs("queue_delays", m_number);
    }
}

void
Bottleneck::OnTransmitBegin(Ptr<const Packet> packet)
{
    m_gate->Stop();
    m_sending = true;
    m_credit -= packet->GetSize();
}

void
Bottleneck::OnTransmitEnd(Ptr<const Packet> packet)
{
    // The device is not ready for the next packet until this call has returned.
    if (m_trace.empty())
    {
        Simulator::ScheduleNow(&NetDeviceQueue::Wake, m_gate);
    }
    else
    {
        Simulator::ScheduleNow(&Bottleneck::SpendCredit, this);
    }
    if (m_watched && m_up)
    {
        OnCarried(packet);
    }
}

void
Bottleneck::OnCarried(Ptr<const Packet> packet)
{
    const double delay = m_sojourn.GetSeconds();
    const auto add = [&](Counts& counts) {
        ++counts.packets;
        counts.bytes += packet->GetSize();
        counts.delaySum += delay;
    };
    add(m_sample);
    if (IsMeasuring())
    {
        add(m_total);
        m_longestDelay = Max(m_longestDelay, m_sojourn);
        m_delays.Add(delay);
    }
}

void
Bottleneck::OnOpportunity()
{
    const auto timeOf = [this](uint64_t n) {
        const uint64_t repeats = n / m_trace.size();
        return m_trace[n % m_trace.size()] + static_cast<double>(repeats) * m_trace.back();
    };
    const double now = timeOf(m_opportunities);
    for (; timeOf(m_opportunities) == now; ++m_opportunities)
    {
        m_credit += m_fullPacket;
    }
    Simulator::Schedule(MilliSeconds(static_cast<int64_t>(timeOf(m_opportunities) - now)),
                        &Bottleneck::OnOpportunity,
                        this);
    if (!m_sending)
    {
        SpendCredit();
    }
}

void
Bottleneck::SpendCredit()
{
    m_sending = false;
    if (m_credit > 0)
    {
        m_gate->Start();
        m_disc->Run();
    }
    if (!m_sending)
    {
        m_gate->Stop();
        m_credit = std::min<int64_t>(m_credit, 0);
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
    ++m_sample.drops;
    m_total.drops += IsMeasuring() ? 1 : 0;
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
