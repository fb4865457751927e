// SPDX-License-Identifier: GPL-2.0-only

// Simulates seeded random paths for test/audit/survey.py. Each path is a client, a router and a
// server. It writes a pcap file at each of the four interfaces, the audit helper's report, and
// how many timeouts the TCP says that it had.
//
// Usage: tcp-rfc5681-audit-survey FOLDER FIRST-SEED LAST-SEED rfc5681|rfc2581|modern

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/csma-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/traffic-control-module.h"

#include <fstream>
#include <random>

namespace
{

using namespace ns3;

class Path
{
  public:
    Path(const std::string& folder, uint64_t seed, const std::string& standard)
        : m_prefix(folder + "/" + std::to_string(seed) + "-"),
          m_engine(seed),
          m_standard(standard),
          m_faulty(seed % 5 == 0 && standard == "rfc5681"),
          m_shortRto(seed > 5000)
    {
        RngSeedManager::SetRun(seed);
        m_v6 = OneIn(6);
        m_smss = Pick({536U, 1000U, 1400U});
        m_nodes.Create(3);
    }

    void Run()
    {
        InstallTcp();
        Connect(0, {"client", "router-in"});
        Connect(1, {"router-out", "server"});
        if (!m_v6)
        {
            Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        }
        const bool twoWay = OneIn(3);
        for (uint16_t port = 5000, end = port + Pick({1, 1, 1, 2, 4}); port < end; ++port)
        {
            AddTransfer(port, twoWay);
        }
        for (const uint32_t host : {0, 2})
        {
            if (OneIn(4))
            {
                AddBursts(host);
            }
        }
        TcpRfc5681AuditHelper audit;
        audit.SetStandard(m_standard);
        audit.Install(m_nodes.Get(0));
        audit.Install(m_nodes.Get(2));
        Simulator::Stop(Seconds(120));
        Simulator::Run();
        std::ofstream report(m_prefix + "helper.json");
        audit.GetReport().WriteJson(report);
        std::ofstream(m_prefix + "timeouts") << m_timeouts;
        Simulator::Destroy();
    }

  private:
    // Draws by remainder, since the standard distributions differ between libraries.
    bool OneIn(uint64_t count)
    {
        return m_engine() % count == 0;
    }

    template <typename T>
    T Pick(std::initializer_list<T> choices)
    {
        return choices.begin()[m_engine() % choices.size()];
    }

    void InstallTcp()
    {
        Config::SetDefault("ns3::PcapFileWrapper::CaptureSize", UintegerValue(140));
        Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
        InternetStackHelper stack;
        stack.Install(m_nodes);
        stack.AssignStreams(m_nodes, 100);
        TcpRfc5681Helper tcp;
        const auto set = [&](const char* name, std::initializer_list<const char*> choices) {
            tcp.SetAttribute(name, StringValue(Pick(choices)));
        };
        tcp.SetAttribute("SegmentSize", UintegerValue(m_smss));
        if (m_standard == "modern")
        {
            set("Preset", {"Modern", "Linux"});
            set("EnablePacing", {"false", "true"});
        }
        else
        {
            tcp.SetAttribute("Preset",
                             StringValue(m_standard == "rfc2581" ? "Rfc2581" : "Rfc5681"));
            set("Recovery", {"Reno", "NewReno", "Sack", "Sack"});
        }
        if (m_shortRto && OneIn(2))
        {
            set("MinRto", {"1ms", "10ms", "50ms", "200ms"});
        }
        set("Timestamp", {"true", "true", "false"});
        set("RcvBufSize", {"20000", "131072", "1000000"});
        set("DelAckTimeout", {"40ms", "200ms"});
        const std::array<std::array<const char*, 2>, 5> faults{{{"InitialWindow", "Rfc6928"},
                                                                {"InitialWindow", "Rfc6928"},
                                                                {"SlowStartLimit", "2"},
                                                                {"DelAckCount", "4"},
                                                                {"ReTxThreshold", "6"}}};
        const auto [name, value] = faults.at(m_engine() % faults.size());
        if (m_faulty)
        {
            tcp.SetAttribute(name, StringValue(value));
        }
        tcp.Install(m_nodes);
    }

    /// Joins node `left` to the next, and captures at both ends of the link.
    void Connect(uint32_t left, const std::array<const char*, 2>& names)
    {
        const NodeContainer ends(m_nodes.Get(left), m_nodes.Get(left + 1));
        const StringValue rate(Pick({"1Mbps", "5Mbps", "10Mbps", "100Mbps"}));
        const StringValue queue(Pick({"5p", "20p", "100p"}));
        m_rates.at(left) = DataRate(rate.Get());
        PointToPointHelper pointToPoint;
        CsmaHelper csma;
        NetDeviceContainer devices;
        const bool shared = OneIn(4);
        if (shared)
        {
            csma.SetChannelAttribute("DataRate", rate);
            csma.SetChannelAttribute("Delay", StringValue(Pick({"6us", "100us", "2ms"})));
            csma.SetQueue("ns3::DropTailQueue", "MaxSize", queue);
            devices = csma.Install(ends);
            csma.AssignStreams(devices, 10 + 10 * left);
        }
        else
        {
            pointToPoint.SetDeviceAttribute("DataRate", rate);
            pointToPoint.SetChannelAttribute("Delay",
                                             StringValue(Pick({"100us", "2ms", "10ms", "40ms"})));
            pointToPoint.SetQueue("ns3::DropTailQueue", "MaxSize", queue);
            devices = pointToPoint.Install(ends);
        }
        TrafficControlHelper control;
        control.SetRootQueueDisc(Pick({"ns3::FqCoDelQueueDisc",
                                       "ns3::FqCoDelQueueDisc",
                                       "ns3::CoDelQueueDisc",
                                       "ns3::FifoQueueDisc"}));
        control.Install(devices);
        Address(left, devices);
        if (OneIn(4))
        {
            control.Uninstall(devices);
        }
        const double loss = Pick({0.0, 0.0, 0.0, 0.01, 0.03});
        for (uint32_t i = 0; i < 2; ++i)
        {
            const auto errors = CreateObject<RateErrorModel>();
            errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
            errors->SetRate(i == 1 || OneIn(2) ? loss : 0);
            errors->AssignStreams(2 * left + i);
            devices.Get(i)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
            PcapHelperForDevice& pcap =
                shared ? static_cast<PcapHelperForDevice&>(csma) : pointToPoint;
            pcap.EnablePcap(m_prefix + names.at(i) + ".pcap", devices.Get(i), false, true);
        }
    }

    void Address(uint32_t left, const NetDeviceContainer& devices)
    {
        const std::string net = std::to_string(left + 1);
        if (m_v6)
        {
            Ipv6AddressHelper addresses(("2001:db8:" + net + "::").c_str(), Ipv6Prefix(64));
            Ipv6InterfaceContainer interfaces = addresses.Assign(devices);
            interfaces.SetForwarding(1 - left, true);
            interfaces.SetDefaultRouteInAllNodes(1 - left);
            m_hostsV6.at(left) = interfaces.GetAddress(left, 1);
        }
        else
        {
            Ipv4AddressHelper addresses(("10.0." + net + ".0").c_str(), "255.255.255.0");
            m_hosts.at(left) = addresses.Assign(devices).GetAddress(left);
        }
    }

    /// `host` is 0 for the client and 1 for the server.
    ns3::Address At(uint32_t host, uint16_t port) const
    {
        return m_v6 ? ns3::Address(Inet6SocketAddress(m_hostsV6.at(host), port))
                    : ns3::Address(InetSocketAddress(m_hosts.at(host), port));
    }

    static void Drain(Ptr<Socket> socket)
    {
        while (socket->Recv())
        {
        }
    }

    static void Write(uint32_t bytes, Ptr<Socket> socket)
    {
        socket->SetRecvCallback(MakeCallback(&Drain));
        if (bytes > 0)
        {
            socket->Send(Create<Packet>(bytes));
        }
    }

    static void Count(uint64_t* timeouts, const TcpRfc5681Decision& decision)
    {
        *timeouts += decision.cause == "timeout" || decision.cause == "repeat-timeout" ? 1 : 0;
    }

    static void Answer(Path* path, uint32_t bytes, Ptr<Socket> socket, const ns3::Address&)
    {
        socket->TraceConnectWithoutContext("Decision",
                                           MakeBoundCallback(&Count, &path->m_timeouts));
        Write(bytes, socket);
    }

    static void Open(Ptr<Socket> socket, ns3::Address server)
    {
        socket->Connect(server);
    }

    void AddTransfer(uint16_t port, bool twoWay)
    {
        const auto make = [this](uint32_t node) {
            Ptr<Socket> socket =
                Socket::CreateSocket(m_nodes.Get(node), TcpSocketFactory::GetTypeId());
            socket->SetAttribute("SndBufSize", UintegerValue(1000000));
            return socket;
        };
        const uint32_t bytes = m_smss * Pick({30, 100, 250});
        const Ptr<Socket> listener = make(2);
        listener->Bind(At(1, port));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const ns3::Address&>(),
                                    MakeBoundCallback(&Answer, this, twoWay ? bytes : 0));
        const Ptr<Socket> client = make(0);
        client->TraceConnectWithoutContext("Decision", MakeBoundCallback(&Count, &m_timeouts));
        client->SetConnectCallback(MakeBoundCallback(&Write, bytes),
                                   MakeNullCallback<void, Ptr<Socket>>());
        Simulator::Schedule(MilliSeconds(1000 + m_engine() % 300), &Open, client, At(1, port));
    }

    /// UDP from an end host, at up to three times its link's rate.
    void AddBursts(uint32_t node)
    {
        const uint32_t host = node / 2;
        const uint64_t rate =
            std::min<uint64_t>(m_rates.at(host).GetBitRate() * Pick({1, 3, 6}) / 2, 30000000);
        OnOffHelper bursts("ns3::UdpSocketFactory", At(1 - host, 9));
        bursts.SetConstantRate(DataRate(rate), 1200);
        bursts.SetAttribute("OnTime",
                            StringValue(rate > 5000000
                                            ? "ns3::ConstantRandomVariable[Constant=0.05]"
                                            : "ns3::ConstantRandomVariable[Constant=0.4]"));
        bursts.SetAttribute("OffTime", StringValue("ns3::ConstantRandomVariable[Constant=0.7]"));
        ApplicationContainer source = bursts.Install(m_nodes.Get(node));
        source.Start(MilliSeconds(200 + m_engine() % 600));
        source.Stop(Seconds(5));
        PacketSinkHelper("ns3::UdpSocketFactory", At(1 - host, 9)).Install(m_nodes.Get(2 - node));
    }

    std::string m_prefix;
    std::mt19937_64 m_engine;
    std::string m_standard; ///< It chooses the TCP's presets too.
    bool m_faulty;          ///< Its TCP breaks a clause.
    bool m_shortRto; ///< It may draw a short minimum RTO. Tests name seeds below those that do.
    uint64_t m_timeouts = 0;
    bool m_v6 = false;
    uint32_t m_smss = 0;
    NodeContainer m_nodes;
    std::array<DataRate, 2> m_rates;
    std::array<Ipv4Address, 2> m_hosts;
    std::array<Ipv6Address, 2> m_hostsV6;
};

} // namespace

int
main(int argc, char* argv[])
{
    NS_ABORT_MSG_IF(argc != 5,
                    "Usage: tcp-rfc5681-audit-survey FOLDER FIRST-SEED LAST-SEED STANDARD");
    for (uint64_t seed = std::stoull(argv[2]); seed <= std::stoull(argv[3]); ++seed)
    {
        Path(argv[1], seed, argv[4]).Run();
        Ipv4AddressGenerator::Reset();
        Ipv6AddressGenerator::Reset();
    }
    return 0;
}
