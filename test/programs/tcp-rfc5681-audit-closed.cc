// SPDX-License-Identifier: GPL-2.0-only

// Opens and closes short two-way connections, one after another, so that utils/audit/bench.py can
// measure the memory that the audit helper keeps for each, and that GetReport() then needs.
//
// Usage: tcp-rfc5681-audit-closed CONNECTIONS plain|audit|report

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/tcp-socket-factory.h"

namespace
{

using namespace ns3;

void
Drain(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
    }
}

void
Talk(Ptr<Socket> socket)
{
    socket->SetRecvCallback(MakeCallback(&Drain));
    socket->Send(Create<Packet>(2000));
    socket->ShutdownSend();
}

void
Answer(Ptr<Socket> socket, const Address& /* from */)
{
    Talk(socket);
}

void
Open(Ptr<Node> client, InetSocketAddress server, int left)
{
    const Ptr<Socket> socket = Socket::CreateSocket(client, TcpSocketFactory::GetTypeId());
    socket->SetConnectCallback(MakeCallback(&Talk), MakeNullCallback<void, Ptr<Socket>>());
    socket->Connect(server);
    if (left > 1)
    {
        Simulator::Schedule(MilliSeconds(100), &Open, client, server, left - 1);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    NS_ABORT_MSG_IF(argc != 3, "Usage: tcp-rfc5681-audit-closed CONNECTIONS plain|audit|report");
    Config::SetDefault("ns3::TcpSocketBase::MaxSegLifetime", DoubleValue(1));
    const NodeContainer nodes(2);
    InternetStackHelper().Install(nodes);
    TcpRfc5681Helper().Install(nodes);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    link.SetChannelAttribute("Delay", StringValue("5ms"));
    const InetSocketAddress server(
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(link.Install(nodes)).GetAddress(1),
        80);
    const Ptr<Socket> listener = Socket::CreateSocket(nodes.Get(1), TcpSocketFactory::GetTypeId());
    listener->Bind(server);
    listener->Listen();
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeCallback(&Answer));
    TcpRfc5681AuditHelper audit;
    if (std::string(argv[2]) != "plain")
    {
        audit.Install(nodes);
    }
    Simulator::Schedule(Seconds(0), &Open, nodes.Get(0), server, std::stoi(argv[1]));
    Simulator::Run();
    if (std::string(argv[2]) == "report")
    {
        NS_ABORT_IF(audit.GetReport().flows.size() != 2 * std::stoull(argv[1]));
    }
    Simulator::Destroy();
    return 0;
}
