// SPDX-License-Identifier: GPL-2.0-only

// A script that knows nothing of this module, with an option for each habit of real scripts that
// could mislead a tool which watches it. Each client has its own link to one server, and sends to
// it or fetches from it. The script prints what it measures itself.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <iterator>

using namespace ns3;

namespace
{

struct Habits
{
    uint32_t clients{1};
    uint32_t bytes{100000};
    std::string rate{"10Mbps"};
    double loss{0};
    std::string drops;
    double stop{0};
    double late{0};
    bool ipv6{false};
    bool fetch{false};
    std::string meddle;
} g_habits;

uint64_t g_received = 0;
Time g_lastRead;

void
OnRead(Ptr<const Packet> packet, const Address& /* from */)
{
    g_received += packet->GetSize();
    g_lastRead = Simulator::Now();
}

void
OnFetched(Ptr<Socket> socket)
{
    while (socket->GetRxAvailable() > 0)
    {
        OnRead(socket->Recv(), {});
    }
}

void
Send(Ptr<Socket> socket)
{
    socket->Send(Create<Packet>(g_habits.bytes));
    socket->Close();
}

void
Serve(Ptr<Socket> socket, const Address& /* from */)
{
    Simulator::ScheduleNow(&Send, socket);
}

void
Open(Ptr<Node> node, Address server)
{
    const Ptr<Socket> socket =
        g_habits.meddle == "socket"
            ? node->GetObject<TcpL4Protocol>()->CreateSocket(TcpVegas::GetTypeId())
            : Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    if (g_habits.meddle == "algorithm")
    {
        DynamicCast<TcpSocketBase>(socket)->SetCongestionControlAlgorithm(CreateObject<TcpVegas>());
    }
    if (g_habits.meddle == "attribute")
    {
        socket->SetAttribute("InitialCwnd", UintegerValue(3));
    }
    if (g_habits.fetch)
    {
        socket->SetRecvCallback(MakeCallback(&OnFetched));
    }
    else
    {
        socket->SetConnectCallback(MakeCallback(&Send), MakeNullCallback<void, Ptr<Socket>>());
    }
    socket->Connect(server);
}

Ptr<ErrorModel>
MakeLosses()
{
    if (g_habits.drops.empty())
    {
        return CreateObjectWithAttributes<RateErrorModel>("ErrorRate",
                                                          DoubleValue(g_habits.loss),
                                                          "ErrorUnit",
                                                          StringValue("ERROR_UNIT_PACKET"));
    }
    std::replace(g_habits.drops.begin(), g_habits.drops.end(), ',', ' ');
    std::istringstream numbers(g_habits.drops);
    const auto model = CreateObject<ReceiveListErrorModel>();
    model->SetList({std::istream_iterator<uint32_t>(numbers), {}});
    return model;
}

void
AddClient(Ptr<Node> server, uint32_t number, Ptr<ErrorModel> losses)
{
    const auto node = CreateObject<Node>();
    InternetStackHelper().Install(node);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue(g_habits.rate));
    link.SetChannelAttribute("Delay", StringValue("10ms"));
    const NetDeviceContainer devices = link.Install(node, server);
    devices.Get(g_habits.fetch ? 0 : 1)->SetAttribute("ReceiveErrorModel", PointerValue(losses));
    Address address;
    if (g_habits.ipv6)
    {
        Ipv6AddressHelper helper(("2001:db8:" + std::to_string(number) + "::").c_str(), 64);
        address = Inet6SocketAddress(helper.Assign(devices).GetAddress(1, 1), 80);
    }
    else
    {
        Ipv4AddressHelper helper(("10.0." + std::to_string(number) + ".0").c_str(), "/24");
        address = InetSocketAddress(helper.Assign(devices).GetAddress(1), 80);
    }
    const Time start = Seconds(2 + g_habits.late * (number - 1));
    if (g_habits.fetch || !g_habits.meddle.empty())
    {
        Simulator::Schedule(start, &Open, node, address);
        return;
    }
    BulkSendHelper source("ns3::TcpSocketFactory", address);
    source.SetAttribute("MaxBytes", UintegerValue(g_habits.bytes));
    source.SetAttribute("SendSize", UintegerValue(1000));
    source.Install(node).Start(start);
}

void
Simulate()
{
    const Ptr<ErrorModel> losses = MakeLosses();
    const auto server = CreateObject<Node>();
    InternetStackHelper().Install(server);
    for (uint32_t number = 1; number <= g_habits.clients; ++number)
    {
        AddClient(server, number, losses);
    }
    const Address any = g_habits.ipv6 ? Address(Inet6SocketAddress(Ipv6Address::GetAny(), 80))
                                      : InetSocketAddress(Ipv4Address::GetAny(), 80);
    if (g_habits.fetch)
    {
        const Ptr<Socket> listener = Socket::CreateSocket(server, TcpSocketFactory::GetTypeId());
        listener->Bind(any);
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&Serve));
    }
    else
    {
        const auto sink = PacketSinkHelper("ns3::TcpSocketFactory", any).Install(server).Get(0);
        sink->TraceConnectWithoutContext("Rx", MakeCallback(&OnRead));
    }
    if (g_habits.stop > 0)
    {
        Simulator::Stop(Seconds(g_habits.stop));
    }
    g_received = 0;
    Simulator::Run();
    std::cout.precision(12);
    std::cout << "received = " << g_received << "\nlast read = " << g_lastRead.GetSeconds()
              << "\nended = " << Simulator::Now().GetSeconds()
              << "\nevents = " << Simulator::GetEventCount()
              << "\nrandom = " << CreateObject<UniformRandomVariable>()->GetValue() << std::endl;
}

} // namespace

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1000));
    uint32_t simulations = 1;
    uint32_t run = 0;
    bool destroy = true;
    std::string read;
    std::string write;
    CommandLine line;
    line.AddValue("clients", "how many there are", g_habits.clients);
    line.AddValue("bytes", "the size of each transfer, or 0 for no end", g_habits.bytes);
    line.AddValue("rate", "of each link", g_habits.rate);
    line.AddValue("loss", "the share of packets that is lost at random", g_habits.loss);
    line.AddValue("drops", "the packets that are lost, counting the SYN as 0", g_habits.drops);
    line.AddValue("stop", "the time of Simulator::Stop(), if there is one", g_habits.stop);
    line.AddValue("late", "the time between the clients' starts", g_habits.late);
    line.AddValue("ipv6", "use IPv6", g_habits.ipv6);
    line.AddValue("fetch", "the server sends", g_habits.fetch);
    line.AddValue("meddle", "choose a client's socket, algorithm or attribute", g_habits.meddle);
    line.AddValue("simulations", "how many to run, each with one more client", simulations);
    line.AddValue("run", "fix the run number", run);
    line.AddValue("destroy", "call Simulator::Destroy()", destroy);
    line.AddValue("read", "a file that holds the size of each transfer", read);
    line.AddValue("write", "a file to which the run number is added", write);
    line.Parse(argc, argv);
    if (run > 0)
    {
        RngSeedManager::SetRun(run);
    }
    NS_ABORT_MSG_IF(!read.empty() && !(std::ifstream(read) >> g_habits.bytes),
                    "cannot read " << read);
    if (!write.empty())
    {
        NS_ABORT_MSG_IF(!(std::ofstream(write, std::ios::app) << RngSeedManager::GetRun() << '\n'),
                        "cannot write " << write);
    }
    for (uint32_t i = 0; i < simulations; ++i, ++g_habits.clients)
    {
        Simulate();
        if (destroy)
        {
            Simulator::Destroy();
        }
    }
    return 0;
}
