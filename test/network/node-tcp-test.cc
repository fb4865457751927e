// SPDX-License-Identifier: GPL-2.0-only

// The node's table of connections: malformed headers, checksums, ports, TIME-WAIT and initial
// sequence numbers.

#include "../../model/sim/codec.h"
#include "../harness/transfer.h"

#include "ns3/boolean.h"
#include "ns3/global-value.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"

#include <algorithm>

namespace ns3::rfc5681::test
{
namespace
{

using OnSocket = Sink<Ptr<Socket>>;

Ptr<Socket>
NewSocket(const Link& link, uint32_t node)
{
    return Socket::CreateSocket(link.nodes.Get(node), TcpSocketFactory::GetTypeId());
}

/// Sends bytes from node 0 to node 1 as if they were a TCP segment.
void
Inject(const Link& link, const std::vector<uint8_t>& bytes)
{
    link.nodes.Get(0)->GetObject<Ipv4>()->Send(Create<Packet>(bytes.data(), bytes.size()),
                                               "192.0.2.1",
                                               "192.0.2.2",
                                               6,
                                               nullptr);
}

/// \return a header from port 49153 to `port` whose other bytes are random, options most of all
std::vector<uint8_t>
RandomHeader(std::mt19937& random, uint16_t port)
{
    std::vector<uint8_t> bytes(random() % 8 == 0 ? random() % 20 : 20 + random() % 50);
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        // Small numbers are the kinds and the lengths of real options.
        bytes[i] = static_cast<uint8_t>(i >= 20 && random() % 4 > 0 ? random() % 12 : random());
    }
    const std::vector<uint8_t> ports{0xc0, 0x01, uint8_t(port >> 8U), uint8_t(port)};
    std::copy_n(ports.begin(), std::min(ports.size(), bytes.size()), bytes.begin());
    return bytes;
}

/// What the parser accepts can be written again, and then reads the same and is well formed.
void
FuzzParser()
{
    std::mt19937 random(1);
    uint32_t malformed = 0;
    for (int i = 0; i < 20000; ++i)
    {
        const std::vector<uint8_t> bytes = RandomHeader(random, 80);
        const auto header = ParseHeader(*Create<Packet>(bytes.data(), bytes.size()));
        if (!header)
        {
            continue;
        }
        malformed += header->wellFormed ? 0 : 1;
        CHECK_EQ(header->size + header->segment.length, bytes.size());
        Packet again;
        again.AddHeader(FlatHeader(header->segment));
        const Segment& first = header->segment;
        const ParsedHeader second = ParseHeader(again).value();
        CHECK(second.wellFormed && second.segment.mss == first.mss &&
              second.segment.windowScale == first.windowScale &&
              second.segment.sackCount == first.sackCount &&
              second.segment.timestamps.has_value() == first.timestamps.has_value());
    }
    CHECK(malformed > 1000);
}

/// Random headers go to a connection, a listener and a closed port, while a transfer runs.
void
FuzzNode()
{
    Transfer t;
    t.tcp.SetAttribute("Preset", StringValue("Modern"));
    t.tcp.Install(t.link.nodes);
    const Ptr<Socket> listener = NewSocket(t.link, 1);
    listener->Bind(InetSocketAddress(81));
    listener->Listen();
    uint32_t seen = 0;
    t.server.onSocket = [&] {
        t.server.socket->TraceConnectWithoutContext(
            "Rx",
            Sink<Ptr<const Packet>, const TcpHeader&, Ptr<const TcpSocketBase>>::Of(
                [&seen](auto, auto&, auto) { ++seen; }));
    };
    // Past the link, whose own reading of headers would not survive them.
    After(MilliSeconds(200), [&t] {
        std::mt19937 random(2);
        const Ptr<Ipv4> ip = t.link.nodes.Get(1)->GetObject<Ipv4>();
        Ipv4Header header;
        header.SetSource("192.0.2.1");
        header.SetDestination("192.0.2.2");
        for (int i = 0; i < 6000; ++i)
        {
            const auto bytes =
                RandomHeader(random, std::array{Link::PORT, uint16_t{81}, uint16_t{82}}[i % 3]);
            ip->GetProtocol(6)->Receive(Create<Packet>(bytes.data(), bytes.size()),
                                        header,
                                        ip->GetObject<Ipv4L3Protocol>()->GetInterface(1));
        }
    });
    t.Run();
    CHECK(seen > 500);
}

void
ChecksumsAreChecked()
{
    // Turned on in the middle of the run, while no packet is on its way.
    After(Seconds(0.9), [] { GlobalValue::Bind("ChecksumEnabled", BooleanValue(true)); });
    Transfer t;
    t.tcp.Install(t.link.nodes);
    t.server.toWrite = t.client.toWrite = 0;
    t.client.ending = Talker::STAY_OPEN;
    // The first byte of the stream, with a checksum of zero. Had it been taken, it would be read.
    After(Seconds(1), [&t] {
        Inject(t.link,
               {0xc0, 1, 0x13, 0x88, 0, 0, 0, 1, 0, 0, 0, 1, 0x50, 0x10, 9, 9, 0, 0, 0, 0, 7});
    });
    t.Run();
    CHECK(std::any_of(t.crossings.begin(), t.crossings.end(), [](const Crossing& crossing) {
        return crossing.length == 1;
    }));
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(false));
}

/// A server that closes each connection when its peer does.
Ptr<Socket>
ListenAndClose(const Link& link, uint32_t& accepted)
{
    const Ptr<Socket> listener = NewSocket(link, 1);
    listener->Bind(link.AnyAddress());
    listener->Listen();
    listener->ShutdownSend();
    listener->SetAcceptCallback(
        MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
        Sink<Ptr<Socket>, const Address&>::Of([&accepted](auto, auto&) { ++accepted; }));
    return listener;
}

/// \return a socket on node 0 that has connected and will close at once
Ptr<Socket>
ConnectAndClose(const Link& link, uint16_t port = 0)
{
    const Ptr<Socket> socket = NewSocket(link, 0);
    CHECK_EQ(socket->Bind(InetSocketAddress(port)), 0);
    CHECK_EQ(socket->Connect(link.Server()), 0);
    socket->ShutdownSend();
    return socket;
}

void
RunFor(const Time& time)
{
    Simulator::Stop(time);
    Simulator::Run();
}

void
PortInTimeWaitIsInUse(uint32_t others)
{
    Transfer t;
    t.tcp.Install(t.link.nodes);
    uint32_t accepted = 0;
    ListenAndClose(t.link, accepted);
    for (uint32_t i = 0; i < others; ++i)
    {
        ConnectAndClose(t.link);
    }
    RunFor(Seconds(1));
    const Ptr<Socket> first = ConnectAndClose(t.link, 7000);
    std::vector<TcpSocket::TcpStates_t> states;
    first->TraceConnectWithoutContext(
        "State",
        Sink<TcpSocket::TcpStates_t, TcpSocket::TcpStates_t>::Of(
            [&states](auto, auto state) { states.push_back(state); }));
    RunFor(Seconds(1));
    CHECK_EQ(states.back(), TcpSocket::TIME_WAIT);
    CHECK_EQ(CountSockets(t.link.nodes.Get(0)), others + 1);
    Address name;
    CHECK(first->GetPeerName(name) == 0 && name == t.link.Server());

    const Ptr<Socket> second = NewSocket(t.link, 0);
    CHECK_EQ(second->Bind(InetSocketAddress(7000)), 0);
    CHECK(second->Connect(t.link.Server()) == -1 && second->GetErrno() == Socket::ERROR_ADDRINUSE);
    RunFor(Seconds(241));
    CHECK_EQ(states.back(), TcpSocket::CLOSED);
    CHECK_EQ(second->Connect(t.link.Server()), 0);
    RunFor(Seconds(1));
    CHECK_EQ(accepted, others + 2);
}

/// The client's end of a connection vanishes, and it connects again from the same port.
/// \param timeWait whether the server has closed first, or else still holds the connection open
/// \return how long the second connection took to open, or zero
Time
Reconnect(const std::string& preset, bool timeWait)
{
    Transfer t;
    t.tcp.SetAttribute("Preset", StringValue(preset));
    t.tcp.Install(t.link.nodes);
    t.link.onCrossing = [](Crossing& crossing) {
        if ((crossing.tcp.GetFlags() & TcpHeader::RST) != 0 && Simulator::Now() < Seconds(5))
        {
            crossing.extraDelays.clear();
        }
    };
    const Ptr<Socket> listener = NewSocket(t.link, 1);
    listener->Bind(t.link.AnyAddress());
    listener->Listen();
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                Sink<Ptr<Socket>, const Address&>::Of([=](auto socket, auto&) {
                                    timeWait ? socket->Close() : socket->Send(Create<Packet>(1));
                                }));
    Time opened;
    for (const Time& start : {Seconds(0), Seconds(5)})
    {
        RunFor(start - Simulator::Now());
        const Ptr<Socket> socket = NewSocket(t.link, 0);
        CHECK_EQ(socket->Bind(InetSocketAddress(7000)), 0);
        socket->SetConnectCallback(OnSocket::Of([&](auto) { opened = Simulator::Now(); }),
                                   MakeNullCallback<void, Ptr<Socket>>());
        CHECK_EQ(socket->Connect(t.link.Server()), 0);
        RunFor(start.IsZero() ? Seconds(1) : Seconds(300));
        socket->Close(); // With data unread that is a reset, which the link loses.
    }
    return Max(opened - Seconds(5), Time());
}

void
PortsRunOut()
{
    Transfer t;
    t.tcp.Install(t.link.nodes);
    std::vector<Ptr<Socket>> sockets;
    std::set<Address> names;
    for (Address name; sockets.size() < 16384; names.insert(name))
    {
        sockets.push_back(NewSocket(t.link, 0));
        CHECK(sockets.back()->Bind() == 0 && sockets.back()->GetSockName(name) == 0);
    }
    CHECK_EQ(names.size(), 16384);
    const Ptr<Socket> last = NewSocket(t.link, 0);
    CHECK(last->Connect(t.link.Server()) == -1 && last->GetErrno() == Socket::ERROR_ADDRNOTAVAIL);
    sockets.at(77)->Close();
    CHECK_EQ(last->Connect(t.link.Server()), 0);
}

void
PortsAreShared()
{
    Transfer t;
    t.tcp.Install(t.link.nodes);
    uint32_t accepted = 0;
    ListenAndClose(t.link, accepted);
    const Ptr<TcpL4Protocol> stock = t.link.nodes.Get(0)->GetObject<TcpL4Protocol>();
    for (int i = 0; i < 3; ++i)
    {
        CHECK_EQ(NewSocket(t.link, 0)->Connect(t.link.Server()), 0);
        CHECK_EQ(stock->CreateSocket()->Connect(t.link.Server()), 0);
    }
    RunFor(Seconds(1));
    CHECK_EQ(accepted, 6);
    const Ptr<Socket> clash = NewSocket(t.link, 0);
    CHECK_EQ(clash->Bind(InetSocketAddress(49154)), 0);
    CHECK(clash->Connect(t.link.Server()) == -1 && clash->GetErrno() == Socket::ERROR_ADDRINUSE);
}

/// \return the number of the client's SYN, for a connection that opens at a time in a run
uint32_t
FirstNumber(uint64_t run, const Time& start)
{
    uint32_t number = 0;
    const uint64_t before = RngSeedManager::GetRun();
    const std::vector<Failure> failures = RunIsolated([&] {
        RngSeedManager::SetRun(run);
        Transfer t;
        t.tcp.SetAttribute("RandomIsn", BooleanValue(true));
        t.tcp.Install(t.link.nodes);
        const uint64_t streams = RngSeedManager::GetNextStreamIndex();
        RunFor(start);
        t.Run();
        number = t.crossings.at(0).tcp.GetSequenceNumber().GetValue();
        CHECK_EQ(RngSeedManager::GetNextStreamIndex(), streams + 1);
    });
    CHECK(failures.empty());
    RngSeedManager::SetRun(before);
    return number;
}

void
AddCases(Suite& suite)
{
    suite.Add("the header parser survives random bytes", FuzzParser);
    suite.Add("a connection, a listener and a closed port survive random headers", FuzzNode);
    suite.Add("a segment with a wrong checksum is dropped", ChecksumsAreChecked);
    suite.Add("a socket in TIME-WAIT stays in SocketList, and Connect() refuses its ports",
              [] { PortInTimeWaitIsInUse(40); });
    for (const std::string preset : {"Rfc5681", "Modern"})
    {
        suite.Add(preset + ": a client reconnects while the server holds the old connection", [=] {
            const Time took = Reconnect(preset, false);
            CHECK_MSG(took > Seconds(0.2) && took < Seconds(0.21), "it took " << took); // Two SYNs
        });
        suite.Add(preset + ": a server in TIME-WAIT accepts a new connection at once", [=] {
            const Time took = Reconnect(preset, true);
            CHECK_MSG(took > Time() && took < Seconds(0.2), "it took " << took);
        });
    }
    suite.Add("ports run out at 16,384, and come back as sockets close", PortsRunOut);
    suite.Add("a stock socket on the same node gets a port of its own", PortsAreShared);
    suite.Add("initial sequence numbers follow the run and a clock of 4 us, and take no stream",
              [] {
                  CHECK_EQ(FirstNumber(3, Time()), FirstNumber(3, Time()));
                  CHECK(FirstNumber(3, Time()) != FirstNumber(4, Time()));
                  CHECK_EQ(FirstNumber(3, Seconds(1)) - FirstNumber(3, Time()), 250000);
              });
}

const Suite NODE_TCP("node-tcp", AddCases);

} // namespace

} // namespace ns3::rfc5681::test
