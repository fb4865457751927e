// SPDX-License-Identifier: GPL-2.0-only

// A script that knows nothing of this module, for the tests of the switch and the launcher. Node 0
// sends to node 1, or fetches web pages from it. The script prints what each node's sockets are.
// Built with NS3_MPI, it runs the two nodes on two ranks.

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator-impl.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/three-gpp-http-helper.h"
#include "ns3/uinteger.h"

#ifdef NS3_MPI
#include "ns3/mpi-interface.h"
#endif

#include <algorithm>
#include <iostream>

using namespace ns3;

namespace
{

uint32_t g_largestFrame = 0;

void
NoteFrame(Ptr<const Packet> frame)
{
    g_largestFrame = std::max(g_largestFrame, frame->GetSize());
}

void
Describe(Ptr<Node> node)
{
    const Ptr<Socket> socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    PointerValue algorithm;
    socket->GetAttribute("CongestionOps", algorithm);
    UintegerValue retries;
    socket->GetAttribute("DataRetries", retries);
    const std::string id = std::to_string(node->GetId());
    std::cout << "socket" << id << " = " << socket->GetInstanceTypeId().GetName() << "\nalgorithm"
              << id << " = " << algorithm.GetObject()->GetInstanceTypeId().GetName() << "\nretries"
              << id << " = " << retries.Get() << '\n';
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string path;
    std::string type;
    bool http = false;
    bool early = false;
    CommandLine line;
    line.AddValue("early", "start an OnOff source before its sink", early);
    line.AddValue("nodes", "the nodes whose SocketType is set once they exist, as 0 or *", path);
    line.AddValue("type", "that SocketType, or without --nodes the default", type);
    line.AddValue("http", "run ns-3's HTTP client and server", http);
    line.Parse(argc, argv);
    if (path.empty() && !type.empty())
    {
        Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue(type));
    }

    uint32_t lastRank = 0;
#ifdef NS3_MPI
    Config::SetGlobal("SimulatorImplementationType", StringValue("ns3::DistributedSimulatorImpl"));
    MpiInterface::Enable(&argc, &argv);
    lastRank = MpiInterface::GetSize() - 1;
#endif

    NodeContainer nodes;
    nodes.Create(1);
    nodes.Create(1, lastRank);
    InternetStackHelper().Install(nodes);
    if (!path.empty())
    {
        Config::Set("/NodeList/" + path + "/$ns3::TcpL4Protocol/SocketType", StringValue(type));
    }
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    link.SetChannelAttribute("Delay", StringValue("5ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    const Ipv4Address server =
        Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(devices).GetAddress(1);
    devices.Get(http ? 1 : 0)->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&NoteFrame));

    Ptr<PacketSink> sink;
    if (http)
    {
        // The server draws its segment size. This makes it the larger of the two every time.
        Config::SetDefault("ns3::ThreeGppHttpVariables::HighMtuProbability", StringValue("1"));
        ThreeGppHttpServerHelper(server).Install(nodes.Get(1));
        ThreeGppHttpClientHelper(server).Install(nodes.Get(0));
    }
    else
    {
        const InetSocketAddress address(server, 80);
        sink = DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(1)).Get(0));
        BulkSendHelper source("ns3::TcpSocketFactory", address);
        source.SetAttribute("MaxBytes", UintegerValue(50000));
        if (early)
        {
            sink->SetStartTime(Seconds(0.1));
            OnOffHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(0));
        }
        else if (Simulator::GetSystemId() == 0)
        {
            source.Install(nodes.Get(0));
        }
    }
    Simulator::Stop(Seconds(0.5));
    Simulator::Run();

    if (Simulator::GetSystemId() == lastRank)
    {
        std::for_each(nodes.Begin(), nodes.End(), Describe);
        std::cout << "received = " << (sink ? sink->GetTotalRx() : 0)
                  << "\nlargest frame = " << g_largestFrame << "\nsimulator = "
                  << Simulator::GetImplementation()->GetInstanceTypeId().GetName() << '\n';
    }
    Simulator::Destroy();
#ifdef NS3_MPI
    MpiInterface::Disable();
#endif
    return 0;
}
