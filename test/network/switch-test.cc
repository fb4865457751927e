// SPDX-License-Identifier: GPL-2.0-only

// The attribute ns3::Node::TcpRfc5681, and who chooses the algorithm. test/socket/test_switch.py
// has what needs a process of its own.

#include "../harness/transfer.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator-impl.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-factory.h"

#include <algorithm>

namespace ns3::rfc5681::test
{
namespace
{

constexpr const char* SWITCH = "ns3::Node::TcpRfc5681";
constexpr const char* SOCKET_TYPE = "ns3::TcpL4Protocol::SocketType";

NodeContainer
MakeNodes(uint32_t count)
{
    NodeContainer nodes;
    nodes.Create(count);
    InternetStackHelper().Install(nodes);
    return nodes;
}

/// \return the preset and the algorithm of a node's next socket
std::string
TcpOf(Ptr<Node> node)
{
    const Ptr<Socket> socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    StringValue preset("stock");
    socket->GetAttributeFailSafe("Preset", preset);
    PointerValue algorithm;
    socket->GetAttribute("CongestionOps", algorithm);
    return preset.Get() + " " + algorithm.GetObject()->GetInstanceTypeId().GetName();
}

void
SetSocketType(Ptr<Node> node, const std::string& type)
{
    node->GetObject<TcpL4Protocol>()->SetAttribute("SocketType", StringValue(type));
}

void
AddChoiceCases(Suite& suite)
{
    suite.Add("a SocketType for one node wins over the preset, even if it is ns-3's default", [] {
        Config::SetDefault(SWITCH, StringValue("Modern"));
        const NodeContainer nodes = MakeNodes(3);
        SetSocketType(nodes.Get(0), "ns3::TcpCubic");
        SetSocketType(nodes.Get(1), "ns3::TcpNewReno");
        CHECK_EQ(TcpOf(nodes.Get(0)), "Modern ns3::TcpCubic");
        CHECK_EQ(TcpOf(nodes.Get(1)), "Modern ns3::TcpNewReno");
        CHECK_EQ(TcpOf(nodes.Get(2)), "Modern ns3::TcpRfc9438");
    });
    suite.Add("a default SocketType wins over the preset", [] {
        Config::SetDefault(SWITCH, StringValue("Rfc2581"));
        CHECK_EQ(TcpOf(MakeNodes(1).Get(0)), "Rfc2581 ns3::TcpRfc5681");
        for (const std::string type : {"ns3::TcpCubic", "ns3::TcpHighSpeed", "ns3::TcpBbr"})
        {
            Config::SetDefault(SOCKET_TYPE, StringValue(type));
            CHECK_EQ(TcpOf(MakeNodes(1).Get(0)), "Rfc2581 " + type);
        }
    });
    suite.Add("under an RFC's preset, ns-3's two Renos become the RFC's", [] {
        for (const std::string type : {"ns3::TcpNewReno", "ns3::TcpLinuxReno"})
        {
            Config::SetDefault(SOCKET_TYPE, StringValue(type));
            for (const std::string preset : {"Rfc5681", "Rfc2581", "Modern"})
            {
                Config::SetDefault(SWITCH, StringValue(preset));
                CHECK_EQ(TcpOf(MakeNodes(1).Get(0)),
                         preset + " " + (preset == "Modern" ? type : "ns3::TcpRfc5681"));
            }
        }
    });
    suite.Add("the SocketType ns3::TcpRfc5681 alone gives this TCP, unless the switch is Off", [] {
        const NodeContainer nodes = MakeNodes(3);
        const std::string stock = TcpOf(nodes.Get(0));
        SetSocketType(nodes.Get(0), "ns3::TcpRfc5681");
        SetSocketType(nodes.Get(1), "ns3::TcpRfc5681");
        nodes.Get(1)->SetAttribute("TcpRfc5681", StringValue("Off"));
        CHECK_EQ(TcpOf(nodes.Get(0)), "Rfc5681 ns3::TcpRfc5681");
        CHECK_EQ(TcpOf(nodes.Get(1)), "stock ns3::TcpRfc5681");
        CHECK(TcpOf(nodes.Get(2)) == stock && stock.rfind("stock", 0) == 0);
        SetSocketType(nodes.Get(0), "ns3::TcpVegas");
        CHECK_EQ(TcpOf(nodes.Get(0)), "stock ns3::TcpVegas");
    });
    suite.Add("TcpRfc5681Algorithm wins over SocketType and over a helper", [] {
        Config::SetDefault("ns3::Node::TcpRfc5681Algorithm", StringValue("TcpNewReno"));
        Config::SetDefault(SWITCH, StringValue("Rfc5681"));
        const NodeContainer nodes = MakeNodes(3);
        SetSocketType(nodes.Get(0), "ns3::TcpVegas");
        TcpRfc5681Helper tcp;
        tcp.SetCongestionOps("ns3::TcpBic");
        tcp.SetCongestionOpsAttribute("LowWnd", StringValue("20"));
        tcp.Install(nodes.Get(1));
        nodes.Get(2)->SetAttribute("TcpRfc5681", StringValue("Off"));
        CHECK_EQ(TcpOf(nodes.Get(0)), "Rfc5681 ns3::TcpNewReno");
        CHECK_EQ(TcpOf(nodes.Get(1)), "Rfc5681 ns3::TcpNewReno");
        CHECK_EQ(TcpOf(nodes.Get(2)), "stock ns3::TcpNewReno");
    });
    suite.Add("each node can be switched on and off by itself", [] {
        const NodeContainer nodes = MakeNodes(2);
        const std::string stock = TcpOf(nodes.Get(1));
        nodes.Get(0)->SetAttribute("TcpRfc5681", StringValue("Linux"));
        CHECK_EQ(TcpOf(nodes.Get(0)), "Linux ns3::TcpRfc9438");
        CHECK_EQ(TcpOf(nodes.Get(1)), stock);
        nodes.Get(0)->SetAttribute("TcpRfc5681", StringValue("Off"));
        CHECK_EQ(TcpOf(nodes.Get(0)), stock);
    });
    suite.Add("a helper wins on its nodes, before or after the stack, and ignores SocketType", [] {
        Config::SetDefault(SWITCH, StringValue("Linux"));
        Config::SetDefault(SOCKET_TYPE, StringValue("ns3::TcpVegas"));
        NodeContainer nodes;
        nodes.Create(3);
        TcpRfc5681Helper().Install(nodes.Get(0));
        InternetStackHelper().Install(nodes);
        TcpRfc5681Helper().Install(nodes.Get(1));
        Config::Set("/NodeList/*/TcpRfc5681", StringValue("Modern"));
        CHECK_EQ(TcpOf(nodes.Get(0)), "Rfc5681 ns3::TcpRfc5681");
        CHECK_EQ(TcpOf(nodes.Get(1)), "Rfc5681 ns3::TcpRfc5681");
        CHECK_EQ(TcpOf(nodes.Get(2)), "Modern ns3::TcpVegas");
    });
    suite.Add("after FollowSocketType() the helper's algorithm runs only where none is set", [] {
        const NodeContainer nodes = MakeNodes(3);
        SetSocketType(nodes.Get(0), "ns3::TcpVegas");
        TcpRfc5681Helper tcp;
        tcp.SetCongestionOps("ns3::TcpBic");
        tcp.FollowSocketType();
        tcp.Install(nodes);
        SetSocketType(nodes.Get(1), "ns3::TcpCubic");
        CHECK_EQ(TcpOf(nodes.Get(0)), "Rfc5681 ns3::TcpVegas");
        CHECK_EQ(TcpOf(nodes.Get(1)), "Rfc5681 ns3::TcpCubic");
        CHECK_EQ(TcpOf(nodes.Get(2)), "Rfc5681 ns3::TcpBic");
    });
}

/// \return the largest segment of a client that alone has set SegmentSize, to 1400
uint32_t
LargestSegment(bool byHelper)
{
    Config::SetDefault(SWITCH, StringValue("Modern"));
    Link link(MilliSeconds(5), DataRate("10Mbps"));
    if (byHelper)
    {
        TcpRfc5681Helper().Install(link.nodes);
    }
    uint32_t largest = 0;
    link.onCrossing = [&](const Crossing& crossing) {
        largest = std::max(largest, crossing.length);
    };
    Talker client;
    Talker server;
    client.toWrite = 10000;
    client.onSocket = [&] { client.socket->SetAttribute("SegmentSize", StringValue("1400")); };
    server.Listen(link);
    client.Connect(link);
    Simulator::Run();
    return largest;
}

void
AddRunCases(Suite& suite)
{
    suite.Add("an end without a SegmentSize advertises its device's MSS", [] {
        CHECK_EQ(LargestSegment(false), 1400);
        CHECK_EQ(LargestSegment(true), 1400);
    });
    suite.Add("a script can still ask for real time", [] {
        Simulator::Destroy();
        Config::SetDefault(SWITCH, StringValue("Modern"));
        Config::SetGlobal("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
        Transfer t;
        t.client.toWrite = 1000;
        t.server.Listen(t.link);
        t.client.Connect(t.link);
        Simulator::Stop(MilliSeconds(200));
        Simulator::Run();
        CHECK_EQ(Simulator::GetImplementation()->GetInstanceTypeId().GetName(),
                 "ns3::RealtimeSimulatorImpl");
        CHECK_EQ(t.server.socket->GetInstanceTypeId().GetName(), "ns3::TcpRfc5681Socket");
        CHECK_EQ(t.server.read, 1000);
    });
}

const Suite SWITCH_SUITE("switch", [](Suite& suite) {
    AddChoiceCases(suite);
    AddRunCases(suite);
});

} // namespace
} // namespace ns3::rfc5681::test
