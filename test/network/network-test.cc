// SPDX-License-Identifier: GPL-2.0-only

// What the rest of ns-3 expects of a TCP's packets: tags, IP fields, routes, monitors and marks.

#include "../harness/transfer.h"

#include "ns3/flow-id-tag.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/tcp-socket-state.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <array>

namespace ns3::rfc5681::test
{
namespace
{

constexpr uint32_t BYTES = 1000000;

/// Nodes with a stack, and point-to-point links to add between them.
struct Network
{
    explicit Network(uint32_t count)
    {
        Config::SetDefault("ns3::TcpSocket::SegmentSize", StringValue("1400"));
        Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", StringValue("false"));
        nodes.Create(count);
        InternetStackHelper().Install(nodes);
        wire.SetDeviceAttribute("DataRate", StringValue("4Mbps"));
        wire.SetChannelAttribute("Delay", StringValue("10ms"));
    }

    Ipv4InterfaceContainer Number(const NetDeviceContainer& devices)
    {
        addresses.NewNetwork();
        return addresses.Assign(devices);
    }

    /// Sends BYTES from the first node to the last, and checks that they arrive.
    void Run(const Address& server, const std::function<void(Ptr<Socket>)>& beforeConnect = {})
    {
        const auto sink = DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::TcpSocketFactory", listenOn.IsInvalid() ? server : listenOn)
                .Install(nodes.Get(nodes.GetN() - 1))
                .Get(0));
        const Ptr<Socket> socket =
            Socket::CreateSocket(nodes.Get(0), TcpSocketFactory::GetTypeId());
        socket->SetAttribute("SndBufSize", StringValue(std::to_string(BYTES)));
        if (beforeConnect)
        {
            beforeConnect(socket);
        }
        After(Seconds(0.1), [=] {
            socket->Connect(server);
            socket->Send(Create<Packet>(BYTES));
        });
        Simulator::Stop(Seconds(30));
        Simulator::Run();
        CHECK_EQ(sink->GetTotalRx(), BYTES);
    }

    NodeContainer nodes;
    Address listenOn; //!< If not the server's own address.
    PointToPointHelper wire;
    Ipv4AddressHelper addresses{"10.0.0.0", "255.255.255.0"};
};

uint32_t
BytesSent(Ptr<NetDevice> device)
{
    return DynamicCast<PointToPointNetDevice>(device)->GetQueue()->GetTotalReceivedBytes();
}

/// Two links between two nodes. The server's address lies on the first.
void
TwoPaths(bool bind)
{
    Network net(2);
    TcpRfc5681Helper().Install(net.nodes);
    const NetDeviceContainer first = net.wire.Install(net.nodes);
    const NetDeviceContainer second = net.wire.Install(net.nodes);
    const Ipv4Address server = net.Number(first).GetAddress(1);
    const Ipv4InterfaceContainer other = net.Number(second);
    const Ptr<Ipv4StaticRouting> routes =
        Ipv4StaticRoutingHelper().GetStaticRouting(other.Get(0).first);
    if (bind)
    {
        routes->SetDefaultRoute(other.GetAddress(1), other.Get(0).second);
        net.Run(InetSocketAddress(server, 80),
                [&](Ptr<Socket> socket) { socket->BindToNetDevice(second.Get(0)); });
        CHECK(BytesSent(first.Get(0)) == 0 && BytesSent(second.Get(0)) > BYTES);
        return;
    }
    uint32_t sentByThen = 0;
    After(Seconds(1), [&] {
        routes->AddHostRouteTo(server, other.GetAddress(1), other.Get(0).second);
        sentByThen = BytesSent(first.Get(0));
    });
    net.Run(InetSocketAddress(server, 80));
    CHECK(sentByThen > 0 && BytesSent(first.Get(0)) == sentByThen && BytesSent(second.Get(0)) > 0);
}

void
MarksCauseNoLoss(const std::string& queue, uint32_t stockNode)
{
    Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue("On"));
    Config::SetDefault(queue + "::UseEcn", StringValue("true"));
    Config::SetDefault(queue + "::MaxSize", StringValue("1000p"));
    Config::SetDefault("ns3::RedQueueDisc::UseHardDrop", StringValue("false"));
    Config::SetDefault("ns3::RedQueueDisc::QW", StringValue("0.1"));
    Network net(2);
    for (uint32_t node = 0; node < 2; ++node)
    {
        if (node != stockNode)
        {
            TcpRfc5681Helper().Install(net.nodes.Get(node));
        }
    }
    net.wire.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue("1p"));
    const NetDeviceContainer devices = net.wire.Install(net.nodes);
    TrafficControlHelper control;
    control.SetRootQueueDisc(queue);
    const Ptr<QueueDisc> disc = control.Install(devices).Get(0);
    uint32_t reductions = 0;
    net.Run(InetSocketAddress(net.Number(devices).GetAddress(1), 80), [&](Ptr<Socket> socket) {
        socket->TraceConnectWithoutContext(
            "CongState",
            Sink<TcpSocketState::TcpCongState_t, TcpSocketState::TcpCongState_t>::Of(
                [&](auto, auto state) {
                    reductions += state == TcpSocketState::CA_CWR ? 1 : 0;
                    CHECK(state == TcpSocketState::CA_CWR || state == TcpSocketState::CA_OPEN);
                }));
    });
    CHECK_EQ(disc->GetStats().nTotalDroppedPackets, 0);
    CHECK(reductions > 1 && reductions <= disc->GetStats().nTotalMarkedPackets);
}

void
PacketTooBigFromARouter()
{
    Network net(3);
    TcpRfc5681Helper().Install(net.nodes);
    Ipv6InterfaceContainer near = Ipv6AddressHelper("fd00:1::", Ipv6Prefix(64))
                                      .Assign(net.wire.Install(net.nodes.Get(0), net.nodes.Get(1)));
    net.wire.SetDeviceAttribute("Mtu", StringValue("1280"));
    const NetDeviceContainer narrow = net.wire.Install(net.nodes.Get(1), net.nodes.Get(2));
    narrow.Get(1)->SetMtu(1500); // Or the server's MSS would say it all.
    Ipv6InterfaceContainer far = Ipv6AddressHelper("fd00:2::", Ipv6Prefix(64)).Assign(narrow);
    near.SetForwarding(1, true);
    near.SetDefaultRouteInAllNodes(1);
    far.SetForwarding(0, true);
    far.SetDefaultRouteInAllNodes(0);
    std::vector<uint32_t> cwnd;
    const Inet6SocketAddress server(far.GetAddress(1, 1), 80);
    const Ptr<Socket> idle = Socket::CreateSocket(net.nodes.Get(0), TcpSocketFactory::GetTypeId());
    After(Seconds(0.01), [&] { idle->Connect(server); });
    net.Run(server, [&](Ptr<Socket> socket) {
        socket->TraceConnectWithoutContext(
            "CongestionWindow",
            Sink<uint32_t, uint32_t>::Of([&](auto, auto value) { cwnd.push_back(value); }));
    });
    constexpr uint32_t SMSS = 1280 - 40 - 32;
    CHECK(cwnd.at(0) == 3 * 1400 && cwnd.at(1) == 3 * SMSS);

    // A connection that sent nothing, and one that opens later, get no error of their own.
    const Ptr<Socket> later = Socket::CreateSocket(net.nodes.Get(0), TcpSocketFactory::GetTypeId());
    later->Connect(server);
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    for (const Ptr<Socket>& socket : {idle, later})
    {
        UintegerValue smss;
        socket->GetAttribute("SegmentSize", smss);
        CHECK_EQ(smss.Get(), SMSS);
    }
}

void
MappedListenerTakesEcn()
{
    Network net(2);
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("UseEcn", StringValue("On"));
    tcp.Install(net.nodes);
    const Ipv4Address server = net.Number(net.wire.Install(net.nodes)).GetAddress(1);
    net.listenOn = Inet6SocketAddress(80);
    TcpSocketState::EcnState_t last = TcpSocketState::ECN_DISABLED;
    net.Run(InetSocketAddress(server, 80), [&](Ptr<Socket> socket) {
        socket->TraceConnectWithoutContext(
            "EcnState",
            Sink<TcpSocketState::EcnState_t, TcpSocketState::EcnState_t>::Of(
                [&last](auto, auto state) { last = state; }));
    });
    CHECK(last == TcpSocketState::ECN_IDLE);
}

void
IpFieldsAndPriority(bool ipv6)
{
    Transfer t(ipv6);
    t.tcp.Install(t.link.nodes);
    t.drops = {5};
    uint32_t prioritised = 0;
    const auto onSent = [&](auto&, auto packet, auto) {
        SocketPriorityTag tag;
        prioritised += packet->PeekPacketTag(tag) && tag.GetPriority() == 5 ? 1 : 0;
    };
    // After Connect(), which in some releases takes the TOS from the address.
    After(MilliSeconds(10), [&] {
        t.client.socket->SetIpTos(0xb8);
        t.client.socket->SetIpv6Tclass(0xb8);
        t.client.socket->SetIpTtl(7);
        t.client.socket->SetIpv6HopLimit(7);
        t.client.socket->SetPriority(5);
        // Traffic control takes the tag off before the link could see it.
        Config::ConnectWithoutContext(
            std::string("/NodeList/0/$ns3::Ipv") + (ipv6 ? "6" : "4") + "L3Protocol/SendOutgoing",
            ipv6 ? CallbackBase(Sink<const Ipv6Header&, Ptr<const Packet>, uint32_t>::Of(onSent))
                 : CallbackBase(Sink<const Ipv4Header&, Ptr<const Packet>, uint32_t>::Of(onSent)));
    });
    t.Run();
    for (const Crossing& c : t.crossings)
    {
        const bool set = c.from == 0 && &c != t.crossings.data();
        CHECK((c.tos == 0xb8) == set && (c.ttl == 7) == set);
    }
    CHECK(prioritised > 100);
}

void
TagsTravelWithTheirBytes()
{
    Transfer t;
    t.tcp.Install(t.link.nodes);
    t.drops = {1};
    t.client.toWrite = 0;
    t.client.ending = Talker::STAY_OPEN;
    // Writes of 300 bytes, so that segments both join and split them.
    After(Seconds(1), [&] {
        for (uint32_t write = 0; write < 30; ++write)
        {
            const Ptr<Packet> packet = Create<Packet>(300);
            packet->AddByteTag(FlowIdTag(write));
            packet->AddPacketTag(FlowIdTag(write));
            t.client.socket->Send(packet);
        }
    });
    uint32_t offset = 0;
    uint32_t taggedBytes = 0;
    t.server.onSocket = [&] {
        t.server.socket->SetRecvCallback(Sink<Ptr<Socket>>::Of([&](auto socket) {
            const Ptr<Packet> packet = socket->Recv();
            for (ByteTagIterator each = packet->GetByteTagIterator(); each.HasNext();)
            {
                const ByteTagIterator::Item item = each.Next();
                FlowIdTag tag;
                item.GetTag(tag);
                CHECK(tag.GetFlowId() == (offset + item.GetStart()) / 300 &&
                      tag.GetFlowId() == (offset + item.GetEnd() - 1) / 300);
                taggedBytes += item.GetEnd() - item.GetStart();
            }
            offset += packet->GetSize();
        }));
    };
    t.Run();
    CHECK_EQ(taggedBytes, 9000);
    for (const Crossing& c : t.crossings)
    {
        FlowIdTag tag;
        CHECK(c.length == 0 ||
              (c.packet->PeekPacketTag(tag) &&
               tag.GetFlowId() == (c.tcp.GetSequenceNumber().GetValue() - 1) / 300));
    }
}

void
FlowMonitorCountsThePackets()
{
    Transfer t;
    t.tcp.Install(t.link.nodes);
    t.drops = {10, 50};
    FlowMonitorHelper helper;
    const Ptr<FlowMonitor> monitor = helper.InstallAll();
    t.Run();
    std::array<uint32_t, 2> sent{};
    for (const Crossing& c : t.crossings)
    {
        ++sent.at(c.from);
    }
    const FlowMonitor::FlowStatsContainer& flows = monitor->GetFlowStats();
    CHECK(flows.size() == 2 && flows.at(1).txPackets == sent[0] &&
          flows.at(1).rxPackets == sent[0] - 2 && flows.at(2).rxPackets == sent[1]);
}

void
AddCases(Suite& suite)
{
    suite.Add("a route that changes in mid-connection is followed at once",
              [] { TwoPaths(false); });
    suite.Add("BindToNetDevice chooses the link", [] { TwoPaths(true); });
    suite.Add("[path-mtu] an IPv6 router's packet too big lowers SMSS and cwnd",
              PacketTooBigFromARouter);
    suite.Add("an IPv6 listener takes IPv4 connections, with ECN", MappedListenerTakesEcn);
    suite.Add("TOS, TTL and priority reach IPv4", [] { IpFieldsAndPriority(false); });
    suite.Add("traffic class, hop limit and priority reach IPv6",
              [] { IpFieldsAndPriority(true); });
    suite.Add("byte and packet tags travel with their bytes", TagsTravelWithTheirBytes);
    suite.Add("FlowMonitor counts the packets", FlowMonitorCountsThePackets);
    for (const std::string queue : {"ns3::RedQueueDisc", "ns3::CoDelQueueDisc"})
    {
        for (const uint32_t stock : {0, 1, 2})
        {
            suite.Add("ECN works under " + queue +
                          std::array{" from a stock sender", " to a stock receiver", ""}.at(stock),
                      [=] { MarksCauseNoLoss(queue, stock); });
        }
    }
}

const Suite NETWORK("network", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
