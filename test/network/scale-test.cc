// SPDX-License-Identifier: GPL-2.0-only

// Very long transfers, and very many short ones.

#include "../harness/transfer.h"

#include "ns3/tcp-socket-factory.h"

#include <algorithm>

namespace ns3::rfc5681::test
{
namespace
{

void
PastFourGibibytes(const std::string& recovery)
{
    constexpr uint32_t SMSS = 60000;
    Link link(MilliSeconds(1), DataRate("100Gbps"));
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("Recovery", StringValue(recovery));
    tcp.SetAttribute("SegmentSize", StringValue(std::to_string(SMSS)));
    tcp.SetAttribute("SndBufSize", StringValue("6000000"));
    tcp.SetAttribute("RcvBufSize", StringValue("3000000"));
    tcp.Install(link.nodes);

    // Lose the segment that straddles the wrap.
    uint32_t straddlers = 0;
    uint64_t sent = 0;
    link.onCrossing = [&](Crossing& c) {
        sent += c.length;
        if (c.tcp.GetSequenceNumber().GetValue() > UINT32_MAX - c.length && straddlers++ == 0)
        {
            c.extraDelays.clear();
        }
    };
    Talker client;
    Talker server;
    client.toWrite = uint64_t{SMSS} * 73000;
    client.largestWrite = SMSS;
    client.realContent = server.realContent = false;
    std::vector<uint32_t> cwnd;
    Transfer::Record(client, "CongestionWindow", cwnd);
    server.Listen(link);
    client.Connect(link);
    Simulator::Run();
    CHECK_EQ(server.read, client.toWrite);
    CHECK_EQ(straddlers, 2);
    CHECK_EQ(sent, client.toWrite + SMSS);
    CHECK_EQ(*std::max_element(cwnd.begin(), cwnd.end()), 1U << 30U);
    CHECK_EQ(client.normalCloses + server.normalCloses, 2);
}

void
TenThousandConnections()
{
    constexpr uint32_t CONNECTIONS = 10000;
    Link link(MilliSeconds(1), DataRate("1Gbps"));
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("MaxSegLifetime", StringValue("0.05"));
    tcp.Install(link.nodes);

    std::vector<Ptr<Socket>> sockets;
    uint64_t received = 0;
    Talker server;
    server.Listen(link);
    server.listener->SetAcceptCallback(
        MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
        Sink<Ptr<Socket>, const Address&>::Of([&](auto accepted, auto&) {
            sockets.push_back(accepted);
            accepted->SetRecvCallback(Sink<Ptr<Socket>>::Of([&](auto socket) {
                received += socket->Recv()->GetSize();
                socket->Close();
            }));
        }));
    for (uint32_t i = 0; i < CONNECTIONS; ++i)
    {
        After(MilliSeconds(10 * i), [&] {
            sockets.push_back(
                Socket::CreateSocket(link.nodes.Get(0), TcpSocketFactory::GetTypeId()));
            sockets.back()->Connect(link.Server());
            sockets.back()->Send(Create<Packet>(100));
            sockets.back()->Close();
        });
    }
    Simulator::Run();
    server.listener->Close();

    CHECK_EQ(received, 100 * CONNECTIONS);
    CHECK_EQ(sockets.size(), 2 * CONNECTIONS);
    // An endpoint, the socket list or an event would each be one more holder.
    CHECK(std::all_of(sockets.begin(), sockets.end(), [](const Ptr<Socket>& socket) {
        return socket->GetReferenceCount() == 1;
    }));
    CHECK_EQ(CountSockets(link.nodes.Get(0)) + CountSockets(link.nodes.Get(1)), 0);
    // Nothing is scheduled past the last connection's SYN timer.
    CHECK(Simulator::Now() < MilliSeconds(10 * CONNECTIONS) + Seconds(3.1));
}

void
AddCases(Suite& suite)
{
    for (const std::string recovery : {"Reno", "Sack"})
    {
        suite.Add(recovery + " recovers a loss at the wrap of a transfer past 4 GiB",
                  [=] { PastFourGibibytes(recovery); });
    }
    suite.Add("ten thousand short connections leave nothing behind", TenThousandConnections);
}

const Suite SCALE("scale", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
