// SPDX-License-Identifier: GPL-2.0-only

// One run of the benchmark. It brings flows up to their window, measures a stretch of the steady
// state, and prints one line of JSON. bench.py does the rest.

#include "tcp-rfc5681-udp-floor.h"

#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <ctime>
#include <iostream>
#include <list>
#include <malloc.h>
#include <utility>

#if __has_include(<valgrind/callgrind.h>)
#include <valgrind/callgrind.h>
#else
#define CALLGRIND_START_INSTRUMENTATION
#define CALLGRIND_STOP_INSTRUMENTATION
#endif

namespace ns3::rfc5681::bench
{
namespace
{

constexpr double RTT = 0.1;

struct Setup
{
    std::string tcp{"Reno"};
    uint32_t window{100};
    uint32_t flows{1};
    uint32_t segments{20000};
    uint32_t write{SEGMENT};
    uint32_t connections{0};
    bool open{false};
    bool loss{false};
    bool ipv6{false};
};

/// Drops every second packet until it has dropped `left`.
class AlternateLoss : public ErrorModel
{
  public:
    uint32_t left{0};

  private:
    bool DoCorrupt(Ptr<Packet> /* packet */) override
    {
        m_odd = !m_odd;
        const bool drop = m_odd && left > 0;
        left -= drop ? 1 : 0;
        return drop;
    }

    void DoReset() override
    {
    }

    bool m_odd{false};
};

void
ChooseTcp(const Setup& setup, const NodeContainer& nodes)
{
    // The receiver's window is what holds each flow at its size.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(SEGMENT));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize",
                       UintegerValue(setup.window * SEGMENT + SEGMENT / 2));
    Config::SetDefault("ns3::TcpSocket::SndBufSize",
                       UintegerValue(uint64_t{2} * setup.window * SEGMENT));
    Config::SetDefault("ns3::TcpCubic::HyStart", BooleanValue(false));
    Config::SetDefault("ns3::TcpRfc9438::HyStart", StringValue("Off"));
    Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
    if (setup.tcp.rfind("ns3::", 0) == 0)
    {
        Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue(setup.tcp));
    }
    else if (setup.tcp != "udp")
    {
        TcpRfc5681Helper tcp;
        tcp.SetAttribute(setup.tcp == "Modern" ? "Preset" : "Recovery", StringValue(setup.tcp));
        tcp.Install(nodes);
    }
}

class Network
{
  public:
    explicit Network(const Setup& setup)
    {
        m_nodes.Create(2);
        ChooseTcp(setup, m_nodes);
        InternetStackHelper().Install(m_nodes);
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
        link.SetDeviceAttribute("Mtu", UintegerValue(1520));
        link.SetChannelAttribute("Delay", TimeValue(Seconds(RTT / 2)));
        link.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue("1000000p"));
        const NetDeviceContainer devices = link.Install(m_nodes);
        m_target4 = Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(devices).GetAddress(1);
        if (setup.ipv6)
        {
            m_target6 =
                Ipv6AddressHelper("2001:db8::", Ipv6Prefix(64)).Assign(devices).GetAddress(1, 1);
        }
        TrafficControlHelper().Uninstall(devices);
        devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
    }

    void AddFlow(const Setup& setup, uint16_t port)
    {
        const Address any =
            setup.ipv6 ? Address(Inet6SocketAddress(port)) : Address(InetSocketAddress(port));
        const Address target = setup.ipv6 ? Address(Inet6SocketAddress(m_target6, port))
                                          : Address(InetSocketAddress(m_target4, port));
        if (setup.tcp == "udp")
        {
            m_floors.emplace_back(m_nodes.Get(0), m_nodes.Get(1), any, target, setup.window);
            Simulator::ScheduleWithContext(0, Seconds(RTT), &UdpFloor::Start, &m_floors.back());
            return;
        }
        m_sinks.push_back(DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::TcpSocketFactory", any).Install(m_nodes.Get(1)).Get(0)));
        BulkSendHelper source("ns3::TcpSocketFactory", target);
        source.SetAttribute("SendSize", UintegerValue(setup.write));
        source.Install(m_nodes.Get(0)).Start(Seconds(RTT));
    }

    /// Opens connections in turn, 100 each second. Each sends one segment, and may close.
    void AddShortConnections(uint32_t count, bool close)
    {
        m_close = close;
        m_listener = Socket::CreateSocket(m_nodes.Get(1), TcpSocketFactory::GetTypeId());
        m_listener->Bind(InetSocketAddress(80));
        m_listener->Listen();
        m_listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&Network::OnAccept, this));
        Simulator::ScheduleWithContext(0, Seconds(RTT), &Network::Connect, this, count);
    }

    uint32_t Completed() const
    {
        return m_completed;
    }

    /// Simulates one round trip. \return the segments delivered in it
    double Step()
    {
        Simulator::Stop(Seconds(RTT));
        Simulator::Run();
        NS_ABORT_MSG_IF(Simulator::Now() > Hours(1),
                        "the flows stalled, or never reached their window");
        uint64_t bytes = 0;
        for (const UdpFloor& floor : m_floors)
        {
            bytes += floor.Delivered();
        }
        for (const Ptr<PacketSink>& sink : m_sinks)
        {
            bytes += sink->GetTotalRx();
        }
        return static_cast<double>(bytes - std::exchange(m_bytes, bytes)) / SEGMENT;
    }

    /// \return the packets sent so far, both ways
    double Packets() const
    {
        double sent = 0;
        for (const Ptr<Node>& node : {m_nodes.Get(0), m_nodes.Get(1)})
        {
            sent += DynamicCast<PointToPointNetDevice>(node->GetDevice(1))
                        ->GetQueue()
                        ->GetTotalReceivedPackets();
        }
        return sent;
    }

    Ptr<AlternateLoss> loss{CreateObject<AlternateLoss>()};

  private:
    void Connect(uint32_t left)
    {
        const Ptr<Socket> socket =
            Socket::CreateSocket(m_nodes.Get(0), TcpSocketFactory::GetTypeId());
        socket->Connect(InetSocketAddress(m_target4, 80));
        socket->Send(Create<Packet>(SEGMENT));
        if (m_close)
        {
            socket->Close();
        }
        if (left > 1)
        {
            Simulator::Schedule(MilliSeconds(10), &Network::Connect, this, left - 1);
        }
    }

    void OnAccept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&Network::OnData, this));
        socket->SetCloseCallbacks(MakeCallback(&Network::OnPeerClosed, this),
                                  MakeNullCallback<void, Ptr<Socket>>());
    }

    void OnData(Ptr<Socket> socket)
    {
        m_completed += socket->Recv()->GetSize() == SEGMENT ? 1 : 0;
    }

    void OnPeerClosed(Ptr<Socket> socket)
    {
        socket->Close();
    }

    NodeContainer m_nodes;
    Ptr<Socket> m_listener;
    uint32_t m_completed{0};
    bool m_close{true};
    Ipv4Address m_target4;
    Ipv6Address m_target6;
    std::list<UdpFloor> m_floors;
    std::vector<Ptr<PacketSink>> m_sinks;
    uint64_t m_bytes{0};
};

double
HeapInUse()
{
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

void
RunShortConnections(const Setup& setup)
{
    Network network(setup);
    // Where they stay open, only the cost of the next few hundred counts.
    const uint32_t untimed = setup.open ? setup.connections : 0;
    const uint32_t timed = setup.open ? 300 : setup.connections;
    network.AddShortConnections(untimed + timed, !setup.open);
    while (network.Completed() < untimed)
    {
        network.Step();
    }
    const std::clock_t start = std::clock();
    while (network.Completed() < untimed + timed)
    {
        network.Step();
    }
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    std::cout << "{\"cpu_us\": " << 1e6 * seconds / timed << "}" << std::endl;
    Simulator::Destroy();
}

void
Run(const Setup& setup)
{
    Network network(setup);
    const double emptyHeap = HeapInUse();
    for (uint32_t i = 0; i < setup.flows; ++i)
    {
        network.AddFlow(setup, 5000 + i);
    }
    const double full = 1.0 * setup.window * setup.flows;
    for (int fullRounds = 0; fullRounds < 2;)
    {
        fullRounds += network.Step() >= 0.95 * full ? 1 : 0;
    }

    network.loss->left = setup.loss ? setup.window / 2 : 0;
    const uint64_t events = Simulator::GetEventCount();
    const double packets = network.Packets();
    const std::clock_t start = std::clock();
    double segments = 0;
    int rounds = 0;
    CALLGRIND_START_INSTRUMENTATION;
    for (; segments < setup.segments; ++rounds)
    {
        segments += network.Step();
    }
    CALLGRIND_STOP_INSTRUMENTATION;
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    // One event in each round is the one that stops it.
    std::cout << "{\"segments\": " << segments << ", \"cpu_us\": " << 1e6 * seconds / segments
              << ", \"events\": "
              << static_cast<double>(Simulator::GetEventCount() - events - rounds) / segments
              << ", \"packets\": " << (network.Packets() - packets) / segments
              << ", \"window\": " << segments / rounds / setup.flows
              << ", \"heap_per_flow\": " << (HeapInUse() - emptyHeap) / setup.flows << "}"
              << std::endl;
    Simulator::Destroy();
}

} // namespace
} // namespace ns3::rfc5681::bench

int
main(int argc, char* argv[])
{
    ns3::rfc5681::bench::Setup setup;
    ns3::CommandLine line;
    line.AddValue("tcp", "a Recovery or Modern for this module, a stock TypeId, or udp", setup.tcp);
    line.AddValue("window", "segments in flight for each flow", setup.window);
    line.AddValue("flows", "flows between the two hosts", setup.flows);
    line.AddValue("segments", "segments to measure over", setup.segments);
    line.AddValue("write", "bytes in each write", setup.write);
    line.AddValue("connections", "time so many short connections instead", setup.connections);
    line.AddValue("open", "leave those open, and time one more", setup.open);
    line.AddValue("loss", "lose every second segment of one window first", setup.loss);
    line.AddValue("ipv6", "use IPv6", setup.ipv6);
    line.Parse(argc, argv);
    (setup.connections > 0 ? ns3::rfc5681::bench::RunShortConnections
                           : ns3::rfc5681::bench::Run)(setup);
    return 0;
}
