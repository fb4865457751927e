// SPDX-License-Identifier: GPL-2.0-only

// Installing, and other algorithms on this socket.

#include "../harness/transfer.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::rfc5681::test
{
namespace
{

constexpr const char* OURS = "ns3::TcpRfc5681Socket";

Ptr<Socket>
NewSocket(Ptr<Node> node)
{
    return Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
}

std::string
TypeOf(Ptr<Socket> socket)
{
    return socket->GetInstanceTypeId().GetName();
}

/// A user's own algorithm. Like TcpNewReno from ns-3.47, it loses its attribute when forked.
class Quartering : public TcpCongestionOps
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpRfc5681TestOps")
                                .SetParent<TcpCongestionOps>()
                                .AddConstructor<Quartering>()
                                .AddAttribute("Divisor",
                                              "What a loss divides by.",
                                              UintegerValue(2),
                                              MakeUintegerAccessor(&Quartering::m_divisor),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    std::string GetName() const override
    {
        return "Quartering";
    }

    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t /* segmentsAcked */) override
    {
        tcb->m_cWnd = 20 * tcb->m_segmentSize;
    }

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t /* bytesInFlight */) override
    {
        return tcb->m_cWnd / m_divisor;
    }

    Ptr<TcpCongestionOps> Fork() override
    {
        return CreateObject<Quartering>();
    }

  private:
    uint32_t m_divisor{2};
};

void
AddInstallCases(Suite& suite)
{
    suite.Add("installing works before the stack, after it and twice, and leaves other nodes alone",
              [] {
                  NodeContainer nodes;
                  nodes.Create(3);
                  TcpRfc5681Helper tcp;
                  tcp.Install(nodes.Get(0));
                  InternetStackHelper().Install(nodes);
                  // A much-used object moves to the front of the node's aggregates.
                  for (int i = 0; i < 500; ++i)
                  {
                      NewSocket(nodes.Get(2));
                      nodes.Get(1)->GetObject<SocketFactory>(TcpSocketFactory::GetTypeId());
                  }
                  tcp.Install(nodes.Get(1));
                  tcp.SetAttribute("Recovery", StringValue("Sack"));
                  tcp.Install(nodes.Get(1));
                  CHECK_EQ(TypeOf(NewSocket(nodes.Get(0))), OURS);
                  CHECK_EQ(TypeOf(nodes.Get(1)->GetObject<TcpSocketFactory>()->CreateSocket()),
                           OURS);
                  CHECK_EQ(TypeOf(NewSocket(nodes.Get(2))), "ns3::TcpSocketBase");
                  for (const auto& [node, expected] : {std::pair{0, "Reno"}, std::pair{1, "Sack"}})
                  {
                      StringValue recovery;
                      NewSocket(nodes.Get(node))->GetAttribute("Recovery", recovery);
                      CHECK_EQ(recovery.Get(), expected);
                  }
              });
    for (const bool ipv6 : {false, true})
    {
        suite.Add(std::string("BulkSend, OnOff and PacketSink run on it over IPv") +
                      (ipv6 ? "6" : "4"),
                  [=] {
                      Transfer t(ipv6);
                      t.tcp.InstallAll();
                      t.drops = {20};
                      const auto sink = DynamicCast<PacketSink>(
                          PacketSinkHelper("ns3::TcpSocketFactory", t.link.AnyAddress())
                              .Install(t.link.nodes.Get(1))
                              .Get(0));
                      BulkSendHelper bulk("ns3::TcpSocketFactory", t.link.Server());
                      bulk.SetAttribute("MaxBytes", UintegerValue(300000));
                      bulk.Install(t.link.nodes.Get(0));
                      OnOffHelper onOff("ns3::TcpSocketFactory", t.link.Server());
                      onOff.SetAttribute("MaxBytes", UintegerValue(51200));
                      onOff.Install(t.link.nodes.Get(0));
                      Simulator::Stop(Seconds(1000));
                      Simulator::Run();
                      CHECK_EQ(sink->GetTotalRx(), 351200);
                      CHECK_EQ(TypeOf(sink->GetAcceptedSockets().front()), OURS);
                      CHECK_EQ(CountSockets(t.link.nodes.Get(0)), 0);
                      CHECK_EQ(CountSockets(t.link.nodes.Get(1)), 1);
                  });
    }
    suite.Add("TcpNoDelay takes effect at once on an open connection", [] {
        Transfer t;
        t.tcp.SetAttribute("TcpNoDelay", StringValue("false"));
        t.tcp.Install(t.link.nodes);
        t.client.toWrite = 1100;
        t.client.ending = Talker::STAY_OPEN;
        // Nagle would hold the last 100 bytes until the delayed ACK, at 400 ms.
        After(MilliSeconds(120),
              [&] { t.client.socket->SetAttribute("TcpNoDelay", StringValue("true")); });
        t.Run();
        CHECK_EQ(t.server.lastRead.GetMilliSeconds(), 170);
    });
    suite.Add("ShutdownRecv on a full buffer lets the peer finish", [] {
        Transfer t;
        t.tcp.SetAttribute("RcvBufSize", StringValue("8000"));
        t.tcp.Install(t.link.nodes);
        t.server.onSocket = [&] {
            t.server.socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
        };
        After(Seconds(2), [&] { t.server.socket->ShutdownRecv(); });
        t.server.Listen(t.link);
        t.client.Connect(t.link);
        Simulator::Stop(Seconds(10));
        Simulator::Run();
        CHECK_EQ(t.client.normalCloses, 1);
    });
    suite.Add("ConnectionRule: Linux delivers data after ShutdownRecv", [] {
        Transfer t;
        t.tcp.SetAttribute("ConnectionRule", StringValue("Linux"));
        t.tcp.Install(t.link.nodes);
        t.server.onSocket = [&] { t.server.socket->ShutdownRecv(); };
        t.Run();
        CHECK_EQ(t.server.read, t.client.toWrite);
    });
    suite.Add("on the receiver alone, its SACK blocks let a stock sender fast-retransmit", [] {
        Transfer t;
        t.tcp.Install(t.link.nodes.Get(1));
        t.drops = {30};
        t.Run();
        CHECK(t.server.lastRead < Seconds(1)); // The least RTO
    });
    suite.Add("[initial-window] as the SocketType of a stock socket, it starts with four segments",
              [] {
                  Config::SetDefault("ns3::Node::TcpRfc5681", StringValue("Off"));
                  Config::SetDefault("ns3::TcpL4Protocol::SocketType",
                                     StringValue("ns3::TcpRfc5681"));
                  Transfer t;
                  t.Run();
                  const auto firstAck =
                      std::find_if(t.crossings.begin(), t.crossings.end(), [](const Crossing& c) {
                          return c.tcp.GetAckNumber().GetValue() > 1;
                      });
                  CHECK_EQ(std::count_if(t.crossings.begin(),
                                         firstAck,
                                         [](const Crossing& c) { return c.length > 0; }),
                           4);
              });
}

/// \return ssthresh after a loss, over cwnd before it
double
CutOf(const std::string& algorithm)
{
    Transfer t;
    t.tcp.SetCongestionOps(algorithm);
    t.tcp.SetAttribute("Recovery", StringValue("Sack"));
    t.tcp.Install(t.link.nodes);
    t.drops = {60};
    t.client.toWrite = 400000;
    double cwnd = 0;
    double cut = 0;
    t.client.onSocket = [&] {
        t.client.socket->TraceConnectWithoutContext(
            "CongestionWindow",
            Sink<uint32_t, uint32_t>::Of([&](auto, auto value) { cwnd = value; }));
        t.client.socket->TraceConnectWithoutContext(
            "CongState",
            Sink<TcpSocketState::TcpCongState_t, TcpSocketState::TcpCongState_t>::Of(
                [&](auto from, auto to) {
                    if (to == TcpSocketState::CA_RECOVERY)
                    {
                        cut = cwnd;
                    }
                    else if (from == TcpSocketState::CA_RECOVERY)
                    {
                        CHECK_MSG(cut >= 10000, algorithm << " grew only to " << cut);
                        cut = cwnd / cut;
                    }
                }));
    };
    t.Run();
    return cut;
}

void
AddAlgorithmCases(Suite& suite)
{
    suite.Add("Cubic cuts to 0.7 on this socket (RFC 9438), and LinuxReno to a half", [] {
        CHECK(std::abs(CutOf("ns3::TcpCubic") - 0.7) < 0.04);
        CHECK(std::abs(CutOf("ns3::TcpLinuxReno") - 0.5) < 0.02);
    });
    suite.Add(
        "[loss-window] the ACK that fills a hole after a timeout does not lift Cubic past ssthresh",
        [] {
            Transfer t;
            t.tcp.SetCongestionOps("ns3::TcpCubic");
            t.tcp.SetAttribute("Recovery", StringValue("Reno"));
            t.tcp.Install(t.link.nodes);
            t.client.toWrite = 300000;
            t.drops = {60, 62, 64, 66, 68, 70};
            uint32_t timeouts = 0;
            t.client.onSocket = [&] {
                t.client.socket->TraceConnectWithoutContext(
                    "Decision",
                    Sink<const TcpRfc5681Decision&>::Of([&](const TcpRfc5681Decision& d) {
                        timeouts += d.cause == "timeout" ? 1 : 0;
                        CHECK(timeouts == 0 || d.cause != "slow-start" ||
                              d.cwnd < d.ssthresh + 2000);
                    }));
            };
            t.Run();
            CHECK(timeouts > 0);
        });
    suite.Add("ns-3's loss-based and delay-based algorithms finish a lossy transfer", [] {
        for (const std::string name : {"NewReno",
                                       "HighSpeed",
                                       "Vegas",
                                       "Veno",
                                       "Bic",
                                       "Htcp",
                                       "Hybla",
                                       "Illinois",
                                       "Scalable",
                                       "Yeah",
                                       "Ledbat",
                                       "Lp"})
        {
            Transfer t;
            t.tcp.SetCongestionOps("ns3::Tcp" + name);
            t.tcp.Install(t.link.nodes);
            t.drops = {10, 50, 51, 52, 99};
            t.Run();
        }
    });
    suite.Add(
        "a user's algorithm keeps its attributes on an accepted socket, and sees no inflation",
        [] {
            Transfer t;
            t.tcp.SetCongestionOps(Quartering::GetTypeId().GetName());
            t.tcp.SetCongestionOpsAttribute("Divisor", UintegerValue(4));
            t.tcp.SetAttribute("Recovery", StringValue("Reno"));
            t.tcp.Install(t.link.nodes);
            t.client.toWrite = 0;
            t.server.toWrite = 100000;
            t.drops = {40, 41};
            std::vector<uint32_t> ssthresh;
            Transfer::Record(t.server, "SlowStartThreshold", ssthresh);
            t.Run();
            // Plain Reno needs a second reduction for the second loss, from the deflated 5000.
            CHECK(ssthresh == (std::vector<uint32_t>{UINT32_MAX, 5000, 1250}));
        });
}

const Suite HELPER("helper", [](Suite& suite) {
    AddInstallCases(suite);
    AddAlgorithmCases(suite);
});

} // namespace
} // namespace ns3::rfc5681::test
