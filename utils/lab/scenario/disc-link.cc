// SPDX-License-Identifier: GPL-2.0-only

#include "disc-link.h"

#include "ns3/cobalt-queue-disc.h"
#include "ns3/config.h"
#include "ns3/fq-cobalt-queue-disc.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/fq-pie-queue-disc.h"
#include "ns3/hash.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/pie-queue-disc.h"
#include "ns3/red-queue-disc.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr const char* MIN_BYTES = "ns3::CoDelQueueDisc::MinBytes";

/// What IP would give a queue disc, without the cost of writing and parsing headers.
class Item : public Ipv4QueueDiscItem
{
  public:
    Item(Frame& waiting, Ticks now)
        : Ipv4QueueDiscItem(waiting.packet, Address(), IPV4, waiting.IpHeader()),
          frame(&waiting),
          arrival(now)
    {
    }

    uint32_t GetSize() const override
    {
        return frame->size - PPP_BYTES;
    }

    void AddHeader() override
    {
    }

    /// The same fields in the same order as ns-3's, so the same flows share a fair queue's bucket.
    uint32_t Hash(uint32_t perturbation) const override
    {
        std::array<char, 17> key{};
        std::size_t size = 0;
        const auto put = [&](uint32_t value, int bytes) {
            while (bytes-- > 0)
            {
                key[size++] = static_cast<char>(value >> 8 * bytes);
            }
        };
        put(frame->source.Get(), 4);
        put(GetHeader().GetDestination().Get(), 4);
        put(frame->protocol, 1);
        put(frame->sourcePort, 2);
        put(frame->destinationPort, 2);
        put(perturbation, 4);
        return Hash32(key.data(), size);
    }

    const Ptr<Frame> frame;
    const Ticks arrival;
};

template <typename Random>
void
AssignStream(Ptr<QueueDisc> disc, int64_t stream)
{
    if (const auto random = DynamicCast<Random>(disc))
    {
        random->AssignStreams(stream);
    }
}

// The quantum would be the MTU of a device.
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

DiscLink::DiscLink(const Record& link, std::size_t number, Ticks warmup)
    : Link(link, number, warmup),
      m_fullPacket(link.Count("packet")),
      m_opportunity(static_cast<int64_t>(link.Count("opportunity")))
{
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

    const auto flowControl = CreateObject<NetDeviceQueueInterface>();
    // A disc may ask the device for its MTU, as the token bucket does.
    const auto device = CreateObject<SimpleNetDevice>();
    device->AggregateObject(flowControl);
    m_gate = flowControl->GetTxQueue(0);
    m_disc->SetNetDeviceQueueInterface(flowControl);
    m_disc->SetSendCallback([this](Ptr<QueueDiscItem> item) { OnDequeue(item); });
    m_disc->TraceConnectWithoutContext("Drop", MakeCallback(&DiscLink::OnDrop, this));
    m_disc->TraceConnectWithoutContext("Mark", MakeCallback(&DiscLink::OnMark, this));
    Simulator::ScheduleNow(&QueueDisc::Initialize, m_disc);
    if (std::vector<double> trace = link.Numbers("trace"); number % 2 == 0 && !trace.empty())
    {
        FollowTrace(std::move(trace));
    }
}

void
DiscLink::FollowTrace(std::vector<double> milliseconds)
{
    m_trace = std::move(milliseconds);
    m_gate->Stop();
    // A nanosecond later than the trace says, so that what arrives at that very time can leave.
    Simulator::Schedule(MilliSeconds(static_cast<int64_t>(m_trace.front())) + NanoSeconds(1),
                        &DiscLink::OnOpportunity,
                        this);
}

void
DiscLink::PrintSettings()
{
    Link::PrintSettings();
    if (m_hasQuantum)
    {
        Print("setting", Owner(), "quantum", m_fullPacket);
    }
    if (DynamicCast<FqCoDelQueueDisc>(m_disc))
    {
        Print("setting", Owner(), MIN_BYTES, m_fullPacket);
    }
}

uint32_t
DiscLink::CatchUp(Ticks now)
{
    Settle(now);
    return m_disc->GetNPackets();
}

void
DiscLink::Expect(Frame& frame, Ticks arrival, Ticks now)
{
    // Scheduled now, it comes before the end of a transmission at the same time, as at a device.
    frame.Reach(*this, arrival, now);
}

void
DiscLink::Receive(Frame& frame, Ticks now)
{
    m_disc->Enqueue(Create<Item>(frame, now));
    if (!m_sending)
    {
        m_disc->Run();
    }
}

void
DiscLink::OnDequeue(Ptr<QueueDiscItem> item)
{
    const auto& own = static_cast<const Item&>(*item);
    m_gate->Stop();
    m_sending = true;
    m_credit -= own.frame->size;
    own.frame->tos = own.GetHeader().GetTos();
    if (!m_trace.empty() && m_credit < 0)
    {
        m_partlySent = own.frame;
        m_partlySentArrival = own.arrival;
    }
    else
    {
        Send(*own.frame, own.arrival);
    }
}

void
DiscLink::Send(Frame& frame, Ticks arrival)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    Settle(now);
    Simulator::Schedule(Time(Transmit(frame, arrival, now, now) - now), &DiscLink::OnIdle, this);
}

void
DiscLink::OnIdle()
{
    m_sending = false;
    if (m_trace.empty() || m_credit > 0)
    {
        m_gate->Start();
        m_disc->Run();
    }
    if (!m_trace.empty() && !m_sending)
    {
        m_gate->Stop();
        m_credit = 0;
    }
}

void
DiscLink::OnOpportunity()
{
    const auto timeOf = [this](uint64_t n) {
        const uint64_t repeats = n / m_trace.size();
        return m_trace[n % m_trace.size()] + static_cast<double>(repeats) * m_trace.back();
    };
    const double now = timeOf(m_opportunities);
    for (; timeOf(m_opportunities) == now; ++m_opportunities)
    {
        m_credit += m_opportunity;
    }
    Simulator::Schedule(MilliSeconds(static_cast<int64_t>(timeOf(m_opportunities) - now)),
                        &DiscLink::OnOpportunity,
                        this);
    if (m_partlySent && m_credit >= 0)
    {
        Send(*std::exchange(m_partlySent, nullptr), m_partlySentArrival);
    }
    else if (!m_sending)
    {
        OnIdle();
    }
}

void
DiscLink::OnDrop(Ptr<const QueueDiscItem> /*item*/)
{
    CountDrop(Simulator::Now().GetTimeStep());
}

void
DiscLink::OnMark(Ptr<const QueueDiscItem> /*item*/, const char* /*reason*/)
{
    CountMark(Simulator::Now().GetTimeStep());
}

} // namespace ns3::rfc5681::lab
