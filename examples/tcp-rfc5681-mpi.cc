// SPDX-License-Identifier: GPL-2.0-only

// One simulation on two MPI ranks. Flows share a drop-tail bottleneck, which is also the cut:
//
//     senders --- router ====== router --- receivers
//     |-- first rank --|        |--- last rank ---|
//
// `mpirun -np 1` and `mpirun -np 2` print the same line for each flow.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mpi-interface.h"
#include "ns3/point-to-point-module.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/tcp-rfc5681-trace-helper.h"
#include "ns3/traffic-control-helper.h"

#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using namespace ns3;

namespace
{

/// Joins two nodes through plain drop-tail queues, and returns the address of the second.
Ipv4Address
Join(Ptr<Node> a, Ptr<Node> b, const std::string& rate, Time delay, Ipv4AddressHelper& addresses)
{
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue(rate));
    link.SetChannelAttribute("Delay", TimeValue(delay));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("20p"));
    const NetDeviceContainer devices = link.Install(a, b);
    const Ipv4Address second = addresses.Assign(devices).GetAddress(1);
    addresses.NewNetwork();
    // Assign() has put a queue disc in front of each device.
    TrafficControlHelper().Uninstall(devices);
    return second;
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t flows = 4;
    Time duration = Seconds(10);
    std::string trace;
    std::string audit;
    CommandLine cmd(__FILE__);
    cmd.AddValue("flows", "Number of flows", flows);
    cmd.AddValue("duration", "Simulated time", duration);
    cmd.AddValue("trace", "Prefix of the CSV traces; empty for none", trace);
    cmd.AddValue("audit", "Prefix of the auditor's JSON reports; empty for none", audit);
    cmd.Parse(argc, argv);

    GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::DistributedSimulatorImpl"));
    MpiInterface::Enable(&argc, &argv);
    NS_ABORT_MSG_IF(MpiInterface::GetSize() > 2, "This example runs on one or two ranks");
    const uint32_t rank = MpiInterface::GetSystemId();
    const uint32_t lastRank = MpiInterface::GetSize() - 1;

    // Every rank builds the whole network. The last node of each side is its router.
    NodeContainer left;
    NodeContainer right;
    left.Create(flows + 1, 0);
    right.Create(flows + 1, lastRank);
    InternetStackHelper().InstallAll();
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("SegmentSize", UintegerValue(1448));
    tcp.InstallAll();

    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    Join(left.Get(flows), right.Get(flows), "5Mbps", MilliSeconds(20), addresses);
    std::vector<Ptr<PacketSink>> sinks;
    for (uint32_t i = 0; i < flows; ++i)
    {
        // Unequal delays keep packets from arriving at the same instant. Ranks may order such
        // events differently.
        const Time delay = NanoSeconds(1000003 + 700001 * static_cast<uint64_t>(i));
        Join(left.Get(flows), left.Get(i), "100Mbps", delay, addresses);
        const InetSocketAddress server(
            Join(right.Get(flows), right.Get(i), "100Mbps", delay, addresses),
            5000);

        // A rank runs only the applications of its own nodes.
        if (rank == 0)
        {
            BulkSendHelper("ns3::TcpSocketFactory", server).Install(left.Get(i));
        }
        if (rank == lastRank)
        {
            const PacketSinkHelper sink("ns3::TcpSocketFactory", server);
            sinks.push_back(DynamicCast<PacketSink>(sink.Install(right.Get(i)).Get(0)));
        }
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    TcpRfc5681TraceHelper tracer;
    if (!trace.empty())
    {
        tracer.Install(NodeContainer(left, right), trace);
    }
    TcpRfc5681AuditHelper auditor;
    if (!audit.empty())
    {
        auditor.InstallAll();
    }

    Simulator::Stop(duration);
    Simulator::Run();
    for (std::size_t i = 0; i < sinks.size(); ++i)
    {
        std::cout << "flow " << i << ": " << sinks[i]->GetTotalRx() << " bytes\n";
    }
    if (!audit.empty())
    {
        // A rank judges the ends that it runs.
        std::ofstream file(audit + "-rank" + std::to_string(rank) + ".json");
        auditor.GetReport().WriteJson(file);
        NS_ABORT_MSG_UNLESS(file.flush(), "Cannot write the report under the prefix " << audit);
    }
    Simulator::Destroy();
    MpiInterface::Disable();
    return 0;
}
