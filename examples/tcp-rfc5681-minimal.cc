// SPDX-License-Identifier: GPL-2.0-only

// The smallest useful script: one bulk transfer over one link, with the RFC 5681 TCP at both ends.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/tcp-rfc5681-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(2);
    InternetStackHelper().Install(nodes);
    TcpRfc5681Helper tcp;
    tcp.Install(nodes);

    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("2Mbps"));
    link.SetChannelAttribute("Delay", StringValue("20ms"));
    auto hosts = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(link.Install(nodes));

    InetSocketAddress server(hosts.GetAddress(1), 5000);
    BulkSendHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(0));
    auto sink = PacketSinkHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(1)).Get(0);

    Simulator::Stop(Seconds(10));
    Simulator::Run();
    std::cout << "Received " << DynamicCast<PacketSink>(sink)->GetTotalRx() << " bytes in 10 s\n";
    Simulator::Destroy();
    return 0;
}
