// SPDX-License-Identifier: GPL-2.0-only

#include "dumbbell.h"

#include "streams.h"
#include "tcp-choice.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/ipv4-static-routing-helper.h"

namespace ns3::rfc5681::lab
{
namespace
{

constexpr uint64_t ACCESS_SPEEDUP = 100;

// The helpers would add a queue disc and a short device queue that nobody asked for.
uint32_t
AddInterface(Ptr<Node> node, Ptr<PointToPointChannel> channel, uint64_t rate, Ipv4Address address)
{
    const auto queue = CreateObject<DropTailQueue<Packet>>();
    queue->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, UINT32_MAX / 2));
    const auto device = CreateObject<PointToPointNetDevice>();
    device->SetAddress(Mac48Address::Allocate());
    device->SetDataRate(DataRate(rate));
    device->SetMtu(UINT16_MAX);
    device->SetQueue(queue);
    node->AddDevice(device);
    device->Attach(channel);

    const auto ip = node->GetObject<Ipv4>();
    const uint32_t interface = ip->AddInterface(device);
    ip->AddAddress(interface, Ipv4InterfaceAddress(address, Ipv4Mask("/30")));
    ip->SetUp(interface);
    return interface;
}

void
SetDefaultRoute(Ptr<Node> node, Ipv4Address gateway, uint32_t interface)
{
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(node->GetObject<Ipv4>())
        ->SetDefaultRoute(gateway, interface);
}

} // namespace

Dumbbell::Dumbbell(const Record& run, const Record& queue)
    : m_rate(run.Count("rate")),
      m_delay(run.Duration("delay")),
      m_left(CreateNode()),
      m_right(CreateNode()),
      m_nextNetwork(Ipv4Address("10.0.0.0").Get())
{
    const auto channel = CreateObject<PointToPointChannel>();
    SetDefaultRoute(m_left, Link(m_left, m_right, channel, m_rate, m_delay), 1);
    const Time warmup = run.Duration("warmup");
    m_forward = std::make_unique<Bottleneck>(queue, channel->GetDevice(0), QUEUE_STREAM, warmup);
    m_reverse =
        std::make_unique<Bottleneck>(queue, channel->GetDevice(1), QUEUE_STREAM + 1, warmup);
}

Ipv4Address
Dumbbell::Attach(const Record& flow,
                 Ptr<Node> sender,
                 Ptr<Node> receiver,
                 Ptr<PointToPointChannel> lastHop)
{
    const bool reverse = flow.Count("reverse") != 0;
    const uint64_t rate = ACCESS_SPEEDUP * m_rate;
    const Time delay = Seconds(flow.Number("rtt") / 2) - m_delay;
    Link(reverse ? m_right : m_left, sender, CreateObject<PointToPointChannel>(), rate, delay);
    return Link(reverse ? m_left : m_right, receiver, lastHop, rate, Time());
}

Bottleneck&
Dumbbell::Forward()
{
    return *m_forward;
}

Ipv4Address
Dumbbell::Link(Ptr<Node> a,
               Ptr<Node> b,
               Ptr<PointToPointChannel> channel,
               uint64_t rate,
               const Time& delay)
{
    const Ipv4Address first(m_nextNetwork + 1);
    const Ipv4Address second(m_nextNetwork + 2);
    m_nextNetwork += 4;
    channel->SetAttribute("Delay", TimeValue(delay));
    AddInterface(a, channel, rate, first);
    SetDefaultRoute(b, first, AddInterface(b, channel, rate, second));
    return second;
}

} // namespace ns3::rfc5681::lab
