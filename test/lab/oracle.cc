// SPDX-License-Identifier: GPL-2.0-only

// A chain of routers with bulk flows, as a user would script it: point-to-point devices, IP and
// ns-3's applications. It shares no code with the lab, whose packets must be the same as its own.

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/pie-queue-disc.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/red-queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <sstream>

using namespace ns3;

namespace
{

void
Shut(Ptr<NetDeviceQueue> gate, Ptr<const Packet> /*packet*/)
{
    gate->Stop();
}

void
Open(Ptr<NetDeviceQueue> gate, Ptr<const Packet> /*packet*/)
{
    Simulator::ScheduleNow(&NetDeviceQueue::Wake, gate);
}

/// The device's own queue would add to the disc's, so it gets a packet only when it is idle.
void
AddDisc(Ptr<NetDevice> device, const std::string& type, const std::string& limit, int64_t stream)
{
    const auto flowControl = CreateObject<NetDeviceQueueInterface>();
    device->AggregateObject(flowControl);
    const Ptr<NetDeviceQueue> gate = flowControl->GetTxQueue(0);
    device->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&Shut, gate));
    device->TraceConnectWithoutContext("PhyTxEnd", MakeBoundCallback(&Open, gate));
    TrafficControlHelper helper;
    helper.SetRootQueueDisc(type, "MaxSize", StringValue(limit));
    const Ptr<QueueDisc> disc = helper.Install(device).Get(0);
    if (const auto red = DynamicCast<RedQueueDisc>(disc))
    {
        red->AssignStreams(stream);
    }
    if (const auto pie = DynamicCast<PieQueueDisc>(disc))
    {
        pie->AssignStreams(stream);
    }
    if (const auto fair = DynamicCast<FqCoDelQueueDisc>(disc))
    {
        fair->SetQuantum(1502);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    bool stock = false;
    uint32_t hops = 1;
    std::string disc;
    std::string limit;
    std::string flows;
    Time duration;
    CommandLine line;
    line.AddValue("stock", "use ns-3's own socket", stock);
    line.AddValue("hops", "links of 2 Mb/s and 5 ms between routers", hops);
    line.AddValue("disc", "their queue disc; without one the device's queue drops the tail", disc);
    line.AddValue("limit", "the limit of their queues", limit);
    line.AddValue("flows", "for each: its two routers, its sender's delay, and its start", flows);
    line.AddValue("duration", "simulated time", duration);
    line.Parse(argc, argv);

    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    // PointToPointHelper's devices would get FqCoDel from Assign().
    std::string queue = limit;
    const auto join = [&](Ptr<Node> a, Ptr<Node> b, const char* rate, const std::string& delay) {
        const auto channel = CreateObject<PointToPointChannel>();
        channel->SetAttribute("Delay", StringValue(delay));
        NetDeviceContainer devices;
        for (const Ptr<Node>& node : {a, b})
        {
            const auto device = CreateObject<PointToPointNetDevice>();
            device->SetAddress(Mac48Address::Allocate());
            device->SetDataRate(DataRate(rate));
            device->SetQueue(CreateObject<DropTailQueue<Packet>>());
            device->GetQueue()->SetMaxSize(QueueSize(queue));
            node->AddDevice(device);
            device->Attach(channel);
            devices.Add(device);
        }
        const Ipv4Address address = addresses.Assign(devices).GetAddress(1);
        addresses.NewNetwork();
        return std::pair(devices, address);
    };

    NodeContainer routers;
    routers.Create(hops + 1);
    stack.Install(routers);
    for (uint32_t i = 0; i < hops; ++i)
    {
        const auto devices = join(routers.Get(i), routers.Get(i + 1), "2Mbps", "5ms").first;
        for (uint32_t end = 0; end < 2 && !disc.empty(); ++end)
        {
            AddDisc(devices.Get(end), disc, limit, 100 + 2 * i + end);
        }
    }

    queue = "100000p";
    std::replace(flows.begin(), flows.end(), ',', ' ');
    std::istringstream words(flows);
    uint32_t from = 0;
    uint32_t to = 0;
    std::string delay;
    std::string start;
    for (int number = 1; words >> from >> to >> delay >> start; ++number)
    {
        NodeContainer hosts;
        hosts.Create(2);
        stack.Install(hosts);
        if (!stock)
        {
            TcpRfc5681Helper().Install(hosts);
        }
        const auto first = join(routers.Get(from), hosts.Get(0), "17Mbps", delay).first;
        const auto [last, address] = join(routers.Get(to), hosts.Get(1), "17Mbps", "0s");
        const std::string name = "flow-" + std::to_string(number);
        PointToPointHelper().EnablePcap(name + "-sender.pcap", first.Get(1), false, true);
        PointToPointHelper().EnablePcap(name + "-receiver.pcap", last.Get(1), false, true);

        const InetSocketAddress sink(address, 5000);
        PacketSinkHelper("ns3::TcpSocketFactory", sink).Install(hosts.Get(1));
        BulkSendHelper source("ns3::TcpSocketFactory", sink);
        source.SetAttribute("SendSize", UintegerValue(1448));
        source.Install(hosts.Get(0)).Start(Time(start));
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
