// SPDX-License-Identifier: GPL-2.0-only

#include "link.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6.h"
#include "ns3/object-ptr-container.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-l4-protocol.h"

#include <array>
#include <cmath>

namespace ns3::rfc5681::test
{
namespace
{

constexpr uint16_t IPV4 = 0x0800;
constexpr std::array ADDRESSES4{"192.0.2.1", "192.0.2.2"};
constexpr std::array ADDRESSES6{"2001:db8::1", "2001:db8::2"};

void
RunAction(const std::function<void()>& action)
{
    action();
}

/// Removes the IP header of a TCP packet. \return whether the packet held TCP
bool
ReadIp(Packet& packet, uint16_t protocol, Crossing& crossing)
{
    if (protocol == IPV4)
    {
        Ipv4Header ip;
        packet.RemoveHeader(ip);
        crossing.tos = ip.GetTos();
        crossing.ttl = ip.GetTtl();
        return ip.GetProtocol() == 6 && ip.GetFragmentOffset() == 0;
    }
    Ipv6Header ip;
    packet.RemoveHeader(ip);
    crossing.tos = ip.GetTrafficClass();
    crossing.ttl = ip.GetHopLimit();
    return ip.GetNextHeader() == 6;
}

template <typename IpHeader>
void
MarkCongestion(Packet& packet)
{
    IpHeader ip;
    packet.RemoveHeader(ip);
    ip.SetEcn(IpHeader::ECN_CE);
    packet.AddHeader(ip);
}

} // namespace

class Link::Channel : public SimpleChannel
{
  public:
    void Send(Ptr<Packet> packet,
              uint16_t protocol,
              Mac48Address /* to */,
              Mac48Address /* from */,
              Ptr<SimpleNetDevice> sender) override
    {
        link->Carry(sender == link->devices.Get(0) ? 0 : 1, packet, protocol);
    }

    Link* link{nullptr};
};

Link::Link(const Time& delay, DataRate rate, bool ipv6)
    : m_delay(delay),
      m_ipv6(ipv6)
{
    nodes.Create(2);
    Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
    InternetStackHelper stack;
    stack.SetIpv4StackInstall(!ipv6);
    stack.SetIpv6StackInstall(ipv6);
    stack.Install(nodes);
    // Fixed streams keep a case independent of the others.
    stack.AssignStreams(nodes, 0);

    const Ptr<Channel> channel = CreateObject<Channel>();
    channel->link = this;
    SimpleNetDeviceHelper wire;
    wire.SetNetDevicePointToPointMode(true);
    wire.SetDeviceAttribute("DataRate", DataRateValue(rate));
    wire.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue("1000000p"));
    devices = wire.Install(nodes, channel);

    // Addresses are assigned by hand, since the address helpers would add a queue disc.
    for (uint32_t i = 0; i < 2; ++i)
    {
        if (const Ptr<Ipv6> ip = nodes.Get(i)->GetObject<Ipv6>(); ipv6)
        {
            const uint32_t interface = ip->AddInterface(devices.Get(i));
            ip->AddAddress(interface, Ipv6InterfaceAddress(ADDRESSES6.at(i), Ipv6Prefix(64)));
            ip->SetUp(interface);
            // A router sends no solicitations, whose random times differ between releases of ns-3.
            ip->SetForwarding(interface, true);
            continue;
        }
        const Ptr<Ipv4> ip = nodes.Get(i)->GetObject<Ipv4>();
        const uint32_t interface = ip->AddInterface(devices.Get(i));
        ip->AddAddress(interface, Ipv4InterfaceAddress(ADDRESSES4.at(i), "/24"));
        ip->SetUp(interface);
    }
}

Link::~Link()
{
    Simulator::Destroy();
}

Address
Link::Server() const
{
    return m_ipv6 ? Address(Inet6SocketAddress(ADDRESSES6[1], PORT))
                  : Address(InetSocketAddress(ADDRESSES4[1], PORT));
}

Address
Link::AnyAddress() const
{
    return m_ipv6 ? Address(Inet6SocketAddress(PORT)) : Address(InetSocketAddress(PORT));
}

void
Link::Carry(std::size_t from, Ptr<Packet> packet, uint16_t protocol)
{
    Crossing crossing{from, {}, 0, 0, 0, packet};
    const Ptr<Packet> inside = packet->Copy();
    if (ReadIp(*inside, protocol, crossing))
    {
        // Releases round transmission times differently, by a nanosecond.
        std::array<uint8_t, 60> bytes{};
        inside->CopyData(bytes.data(), bytes.size());
        const uint32_t headerSize = inside->RemoveHeader(crossing.tcp);
        crossing.length = inside->GetSize();
        const auto mix = [this](uint64_t value) {
            m_digest = (m_digest ^ value) * 1099511628211ULL;
        };
        mix((Simulator::Now().GetNanoSeconds() + 400) / 800);
        mix(crossing.length << 8U | crossing.tos);
        std::for_each(bytes.begin(), bytes.begin() + headerSize, mix);
        if (onCrossing)
        {
            onCrossing(crossing);
        }
    }
    const auto receiver = DynamicCast<SimpleNetDevice>(devices.Get(1 - from));
    const Mac48Address to = Mac48Address::ConvertFrom(receiver->GetAddress());
    const Mac48Address sender = Mac48Address::ConvertFrom(devices.Get(from)->GetAddress());
    for (const Time& extra : crossing.extraDelays)
    {
        const Ptr<Packet> copy = packet->Copy();
        if (crossing.mark && (crossing.tos & 3U) != 0)
        {
            (protocol == IPV4 ? MarkCongestion<Ipv4Header> : MarkCongestion<Ipv6Header>)(*copy);
        }
        Simulator::ScheduleWithContext(receiver->GetNode()->GetId(),
                                       m_delay + extra,
                                       &SimpleNetDevice::Receive,
                                       receiver,
                                       copy,
                                       protocol,
                                       to,
                                       sender);
    }
}

void
After(const Time& delay, std::function<void()> action)
{
    Simulator::Schedule(delay, &RunAction, std::move(action));
}

std::size_t
CountSockets(Ptr<Node> node)
{
    ObjectPtrContainerValue sockets;
    node->GetObject<TcpL4Protocol>()->GetAttribute("SocketList", sockets);
    return sockets.GetN();
}

} // namespace ns3::rfc5681::test
