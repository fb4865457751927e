// SPDX-License-Identifier: GPL-2.0-only

// The dumbbell of bench.py as a user would write it, with ns-3's helpers and no measuring but the
// bytes received. The lab's cost is compared with this program's.

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    bool stock = false;
    uint32_t flows = 1;
    Time duration = Seconds(10);
    CommandLine line;
    line.AddValue("stock", "use ns-3's NewReno", stock);
    line.AddValue("flows", "bulk flows", flows);
    line.AddValue("duration", "simulated time", duration);
    line.Parse(argc, argv);
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1000000));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1000000));

    NodeContainer routers;
    NodeContainer hosts;
    routers.Create(2);
    hosts.Create(2 * flows);
    InternetStackHelper().InstallAll();
    if (!stock)
    {
        TcpRfc5681Helper tcp;
        tcp.SetAttribute("Recovery", StringValue("Sack"));
        tcp.Install(hosts);
    }

    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    const auto join = [&](Ptr<Node> a, Ptr<Node> b, const char* rate, const char* delay) {
        const bool bottleneck = b == routers.Get(1);
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue(rate));
        link.SetChannelAttribute("Delay", StringValue(delay));
        link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue(bottleneck ? "1p" : "9999p"));
        const NetDeviceContainer devices = link.Install(a, b);
        TrafficControlHelper queue;
        if (bottleneck)
        {
            queue.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("50p"));
            queue.Install(devices);
        }
        const Ipv4Address address = addresses.Assign(devices).GetAddress(1);
        addresses.NewNetwork();
        if (!bottleneck)
        {
            // Assign() has added FqCoDel.
            queue.Uninstall(devices);
        }
        return address;
    };
    join(routers.Get(0), routers.Get(1), "10Mbps", "10ms");
    ApplicationContainer sinks;
    for (uint32_t i = 0; i < flows; ++i)
    {
        join(routers.Get(0), hosts.Get(2 * i), "1Gbps", "10ms");
        const InetSocketAddress to(join(routers.Get(1), hosts.Get(2 * i + 1), "1Gbps", "0ms"), 80);
        sinks.Add(PacketSinkHelper("ns3::TcpSocketFactory", to).Install(hosts.Get(2 * i + 1)));
        BulkSendHelper source("ns3::TcpSocketFactory", to);
        source.SetAttribute("SendSize", UintegerValue(1448));
        source.Install(hosts.Get(2 * i));
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    Simulator::Stop(duration);
    Simulator::Run();

    uint64_t received = 0;
    for (uint32_t i = 0; i < flows; ++i)
    {
        received += DynamicCast<PacketSink>(sinks.Get(i))->GetTotalRx();
    }
    std::cout << received << '\n';
    Simulator::Destroy();
    return 0;
}
