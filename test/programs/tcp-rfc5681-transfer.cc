// SPDX-License-Identifier: GPL-2.0-only

// One lossy transfer, for the tests that need a process of their own: those of messages, of
// process-wide switches such as metadata checking, and of what other tools make of the packets.

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config-store.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/tcp-rfc5681-trace-helper.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <sstream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string attributes;
    std::string algorithm;
    std::string files;
    Time interval;
    Time stop = Seconds(60);
    bool install = true;
    bool ipv6 = false;
    bool checkMetadata = false;
    CommandLine line;
    line.AddValue("set", "the helper's attributes, as Name:value,Name:value", attributes);
    line.AddValue("algorithm", "for SetCongestionOps()", algorithm);
    line.AddValue("files", "prefix of pcap, ASCII and CSV traces", files);
    line.AddValue("interval", "between the CSV trace's samples", interval);
    line.AddValue("install", "whether to install the helper", install);
    line.AddValue("ipv6", "use IPv6", ipv6);
    line.AddValue("checkMetadata",
                  "check each header against the packet's metadata",
                  checkMetadata);
    line.AddValue("stop", "when the run ends", stop);
    line.Parse(argc, argv);
    ConfigStore().ConfigureDefaults();
    if (checkMetadata)
    {
        Packet::EnableChecking();
    }

    NodeContainer nodes;
    nodes.Create(2);
    InternetStackHelper().Install(nodes);
    TcpRfc5681Helper tcp;
    std::istringstream list(attributes);
    for (std::string name, value; std::getline(list, name, ':') && std::getline(list, value, ',');)
    {
        tcp.SetAttribute(name, StringValue(value));
    }
    if (!algorithm.empty())
    {
        tcp.SetCongestionOps(algorithm);
    }
    if (install)
    {
        tcp.Install(nodes);
        tcp.PrintSettings(std::cout);
    }

    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    link.SetChannelAttribute("Delay", StringValue("10ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    const auto loss = CreateObject<ReceiveListErrorModel>();
    loss->SetList({40, 42, 44, 46, 90});
    devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
    const Address server =
        ipv6 ? Address(Inet6SocketAddress(
                   Ipv6AddressHelper("2001:db8::", Ipv6Prefix(64)).Assign(devices).GetAddress(1, 1),
                   80))
             : Address(InetSocketAddress(
                   Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(devices).GetAddress(1),
                   80));
    if (!files.empty())
    {
        link.EnablePcapAll(files);
        link.EnableAsciiAll(AsciiTraceHelper().CreateFileStream(files + ".tr"));
        TcpRfc5681TraceHelper trace;
        trace.SetInterval(interval);
        trace.Install(nodes, files);
    }

    // Two connections, so that a message that should come once has the chance to come twice.
    ApplicationContainer sink =
        PacketSinkHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(1));
    sink.Start(Seconds(2));
    BulkSendHelper source("ns3::TcpSocketFactory", server);
    source.SetAttribute("MaxBytes", UintegerValue(100001));
    source.Install(nodes.Get(0)).Start(Seconds(3));
    source.Install(nodes.Get(0)).Start(Seconds(30));
    Simulator::Stop(stop);
    Simulator::Run();
    std::cout << "received = " << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() << '\n';
    Simulator::Destroy();
    return 0;
}
