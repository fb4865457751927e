// SPDX-License-Identifier: GPL-2.0-only

#include "network.h"

#include "tcp-choice.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/point-to-point-net-device.h"

namespace ns3::rfc5681::lab
{
namespace
{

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

Ptr<Ipv4StaticRouting>
RoutingOf(Ptr<Node> node)
{
    return Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>());
}

} // namespace

// Fair queues hash the addresses, so stored results depend on the order in which they are given.
Network::Network()
    : m_nextNetwork(Ipv4Address("10.0.0.0").Get())
{
}

void
Network::AddLink(const Record& link, Time warmup)
{
    const auto router = [&](const char* key) {
        Ptr<Node>& node = m_routers[link.Count(key)];
        node = node ? node : CreateNode();
        ++m_linksAt[node];
        return node;
    };
    const Ptr<Node> from = router("from");
    const Ptr<Node> to = router("to");
    const auto channel = CreateObject<Link>();
    m_delays.push_back(link.Duration("delay"));
    for (const End& end : Join(from, to, channel, link.Count("rate"), m_delays.back()))
    {
        m_ends.push_back(end);
    }
    channel->Configure(link, m_links.size(), warmup);
    m_links.push_back(channel);
}

Ipv4Address
Network::Attach(const Record& flow,
                Ptr<Node> sender,
                Ptr<Node> receiver,
                Ptr<PointToPointChannel> lastHop)
{
    const std::vector<double> numbers = flow.Numbers("path");
    const std::vector<std::size_t> path(numbers.begin(), numbers.end());
    Time delay = Seconds(flow.Number("rtt") / 2);
    for (const std::size_t direction : path)
    {
        delay -= m_delays.at(direction / 2);
    }
    const auto attach = [&](std::size_t end, Ptr<Node> host, auto channel, const Time& time) {
        const auto [router, own] =
            Join(m_ends[end].node, host, channel, flow.Count("access"), time);
        RoutingOf(host)->SetDefaultRoute(router.address, own.interface);
        return own.address;
    };
    const Ipv4Address source =
        attach(path.front(), sender, CreateObject<PointToPointChannel>(), Max(delay, Time()));
    const Ipv4Address destination = attach(path.back() ^ 1U, receiver, lastHop, Time());
    for (const std::size_t direction : path)
    {
        Route(direction, destination);
        Route(direction ^ 1U, source);
    }
    return destination;
}

const std::vector<Ptr<Link>>&
Network::Links() const
{
    return m_links;
}

std::array<Network::End, 2>
Network::Join(Ptr<Node> a,
              Ptr<Node> b,
              Ptr<PointToPointChannel> channel,
              uint64_t rate,
              const Time& delay)
{
    const Ipv4Address first(m_nextNetwork + 1);
    const Ipv4Address second(m_nextNetwork + 2);
    m_nextNetwork += 4;
    channel->SetAttribute("Delay", TimeValue(delay));
    return {End{a, AddInterface(a, channel, rate, first), first},
            End{b, AddInterface(b, channel, rate, second), second}};
}

void
Network::Route(std::size_t end, Ipv4Address host)
{
    // ns-3 reads a router's whole table for each packet, so one with no choice gets one route.
    const End& here = m_ends[end];
    const Ipv4Address next = m_ends[end ^ 1U].address;
    if (m_linksAt[here.node] > 1)
    {
        RoutingOf(here.node)->AddHostRouteTo(host, next, here.interface);
    }
    else if (m_routedByDefault.insert(here.node).second)
    {
        RoutingOf(here.node)->SetDefaultRoute(next, here.interface);
    }
}

} // namespace ns3::rfc5681::lab
