// SPDX-License-Identifier: GPL-2.0-only

// Ordinary situations with default settings, each of which once gave a wrong result in silence.

#include "../harness/bottleneck.h"
#include "../harness/transfer.h"

#include "ns3/ipv4.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/tcp-bbr.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-option-winscale.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681::test
{
namespace
{

double
Goodput(const std::string& algorithm,
        const std::pair<std::string, std::string>& setting,
        const Bottleneck::Path& path,
        double seconds)
{
    Bottleneck flow(algorithm, path);
    flow.Install(0, setting);
    flow.Install(1, setting);
    return flow.Run(seconds);
}

/// \return a digest of the packets of a lossy transfer, and how many random streams it took
std::pair<uint64_t, uint64_t>
Fingerprint(const std::function<void()>& before, const std::function<void(Transfer&)>& after)
{
    std::pair<uint64_t, uint64_t> result;
    const auto failures = RunIsolated([&] {
        const uint64_t streams = RngSeedManager::GetNextStreamIndex();
        before();
        Transfer t;
        after(t);
        t.drops = {20, 22, 24, 70};
        t.Run();
        result = {t.link.Digest() + Simulator::GetEventCount(),
                  RngSeedManager::GetNextStreamIndex() - streams};
    });
    CHECK(failures.empty());
    return result;
}

void
AddChoices(Suite& suite)
{
    static const auto nothing = [](auto&...) {};
    suite.Add("SocketType = ns3::TcpRfc5681 sends the helper's packets", [] {
        const auto helper = Fingerprint(nothing, [](Transfer& t) { t.tcp.Install(t.link.nodes); });
        const StringValue name("ns3::TcpRfc5681");
        CHECK(helper ==
              Fingerprint([&] { Config::SetDefault("ns3::TcpL4Protocol::SocketType", name); },
                          nothing));
        CHECK(helper == Fingerprint(nothing, [&](Transfer&) {
                  Config::Set("/NodeList/*/$ns3::TcpL4Protocol/SocketType", name);
              }));
        CHECK(helper != Fingerprint(nothing, nothing));
    });
    suite.Add("a program that does not name it has the same packets, events and random streams",
              [] {
                  const auto off = [] {
                      Config::SetDefault("ns3::Node::TcpRfc5681", StringValue("Off"));
                  };
                  CHECK(Fingerprint(off, nothing) == Fingerprint(nothing, nothing));
                  Transfer t;
                  t.Run();
                  CHECK_EQ(t.client.socket->GetInstanceTypeId().GetName(), "ns3::TcpSocketBase");
                  CHECK(DynamicCast<TcpL4Protocol>(
                      t.link.nodes.Get(0)->GetObject<Ipv4>()->GetProtocol(6)));
              });
    suite.Add("through the plain helper, CUBIC gets a recovery that suits it", [] {
        const Bottleneck::Path path{860, 0.1, 40};
        const double stock = Bottleneck("ns3::TcpCubic", path).Run(20);
        const double here = Goodput("ns3::TcpCubic", {"Preset", "Rfc5681"}, path, 20);
        CHECK_MSG(here > 0.9 * stock, here << " against " << stock);
    });
}

void
AddSegments(Suite& suite)
{
    for (const bool ipv6 : {false, true})
    {
        suite.Add(std::string("a segment is cut to fit the MTU, over IPv") + (ipv6 ? "6" : "4"),
                  [=] {
                      Transfer t(ipv6);
                      t.tcp.SetAttribute("SegmentSize", StringValue("1460"));
                      t.tcp.Install(t.link.nodes);
                      t.link.devices.Get(0)->SetMtu(1500);
                      t.client.largestWrite = 20000;
                      After(Seconds(0.45), [&t] { t.link.devices.Get(0)->SetMtu(1400); });
                      t.client.toWrite = 300000;
                      t.Run();
                      // RFC 9293 section 3.7.1: 20 or 40 bytes of IP, 20 of TCP and 12 of
                      // timestamps.
                      const uint32_t headers = ipv6 ? 72 : 52;
                      std::map<uint32_t, uint32_t> sizes;
                      for (const Crossing& crossing : t.crossings)
                      {
                          ++sizes[crossing.length];
                      }
                      CHECK_EQ(sizes.rbegin()->first, 1500 - headers);
                      CHECK(sizes[1400 - headers] > 150);
                  });
    }
    suite.Add("the buffer objects give the sizes of what is queued, in flight and held", [] {
        Transfer t;
        t.tcp.SetAttribute("Recovery", StringValue("Sack"));
        t.tcp.Install(t.link.nodes);
        t.drops = {2};
        t.server.ending = Talker::STAY_OPEN;
        t.server.readDelay = Seconds(5);
        // Of the first four segments, two are acknowledged, one is lost and one is SACKed.
        After(MilliSeconds(205), [&t] {
            const Ptr<TcpTxBuffer> out = DynamicCast<TcpSocketBase>(t.client.socket)->GetTxBuffer();
            const Ptr<TcpRxBuffer> in = DynamicCast<TcpSocketBase>(t.server.socket)->GetRxBuffer();
            CHECK_EQ(out->Size(), 98000);
            CHECK_EQ(out->Available(), t.client.socket->GetTxAvailable());
            CHECK_EQ(out->GetSacked(), 1000);
            CHECK_EQ(in->Size(), 3000);
            CHECK_EQ(in->Available(), 2000);
        });
        t.Run();
    });
}

double g_fastestSample = 0;

class WatchedBbr : public TcpBbr
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::TcpRfc5681TestBbr").SetParent<TcpBbr>().AddConstructor<WatchedBbr>();
        return tid;
    }

    void CongControl(Ptr<TcpSocketState> tcb,
                     const TcpRateOps::TcpRateConnection& totals,
                     const TcpRateOps::TcpRateSample& sample) override
    {
        g_fastestSample = std::max<double>(g_fastestSample, sample.m_deliveryRate.GetBitRate());
        TcpBbr::CongControl(tcb, totals, sample);
    }
};

/// Loses each data segment, resent or not, with a probability.
void
LoseAtRandom(Bottleneck& flow, double probability)
{
    flow.loses = [probability, random = std::mt19937(3)]() mutable {
        return static_cast<double>(random()) < probability * UINT32_MAX;
    };
}

void
AddRates(Suite& suite)
{
    suite.Add("pacing goes beyond ns-3's default limit of four gigabits", [] {
        const double share =
            Goodput("ns3::TcpBbr", {"Preset", "Modern"}, {750000, 0.0002, 1000}, 0.02);
        CHECK_MSG(share > 0.8, "it uses " << share << " of 6 Gb/s");
    });
    suite.Add("without SACK, no rate sample counts a byte twice", [] {
        Config::SetDefault("ns3::TcpSocketBase::Sack", StringValue("false"));
        Bottleneck flow(WatchedBbr::GetTypeId().GetName(), {1250, 0.04, 100});
        flow.Install(0);
        flow.Install(1);
        LoseAtRandom(flow, 0.01);
        g_fastestSample = 0;
        flow.Run(6);
        CHECK_MSG(g_fastestSample > 9e6 && g_fastestSample < 10.5e6, g_fastestSample << " b/s");
    });
    suite.Add("later losses do not keep the timer from resending the oldest segment", [] {
        Bottleneck flow("ns3::TcpBbr", {860, 0.04, 100});
        Config::SetDefault("ns3::TcpSocket::RcvBufSize", StringValue("16000000"));
        Config::SetDefault("ns3::TcpSocket::SndBufSize", StringValue("16000000"));
        flow.Install(0, {"Recovery", "Sack"});
        flow.Install(1, {"Recovery", "Sack"});
        LoseAtRandom(flow, 0.03);
        Time moved;
        Time longest;
        flow.client.onSocket = [&] {
            flow.client.socket->TraceConnectWithoutContext(
                "HighestRxAck",
                Sink<SequenceNumber32, SequenceNumber32>::Of([&](auto, auto) {
                    longest = Max(longest, Now() - std::exchange(moved, Now()));
                }));
        };
        flow.Run(12);
        // A repair that is lost, one RTO of a second, and perhaps a backed-off one.
        longest = Max(longest, Now() - moved);
        CHECK_MSG(longest > Seconds(1) && longest < Seconds(3.5),
                  "SND.UNA stood for " << longest.As(Time::S));
    });
    suite.Add("ns-3's DCTCP answers loss as Reno does (RFC 8257 section 3.5)", [] {
        const Bottleneck::Path path{860, 0.04, 100, 0.01};
        const double reno = Goodput("ns3::TcpLinuxReno", {"Preset", "Modern"}, path, 20);
        const double dctcp = Goodput("ns3::TcpDctcp", {"Preset", "Modern"}, path, 20);
        CHECK_MSG(std::abs(dctcp / reno - 1) < 0.1, dctcp << " against " << reno);
    });
}

/// Writes a few segments in each quarter of a second. \return cwnd afterwards, in segments
double
Trickle(Transfer& t, uint32_t segments, uint32_t times, const uint32_t& cwnd)
{
    for (uint32_t i = 0; i < times; ++i)
    {
        t.client.socket->Send(Create<Packet>(1000 * segments));
        Simulator::Stop(Seconds(0.25));
        Simulator::Run();
    }
    return cwnd / 1000.0;
}

void
Begin(Transfer& t, uint32_t& cwnd)
{
    Config::SetDefault("ns3::TcpSocket::SndBufSize", StringValue("8000000"));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", StringValue("8000000"));
    t.tcp.Install(t.link.nodes);
    t.client.ending = t.server.ending = Talker::STAY_OPEN;
    t.client.realContent = t.server.realContent = false;
    t.client.toWrite = 0;
    t.server.Listen(t.link);
    t.client.Connect(t.link);
    t.client.socket->TraceConnectWithoutContext(
        "CongestionWindow",
        Sink<uint32_t, uint32_t>::Of([&cwnd](auto, auto value) { cwnd = value; }));
    Simulator::Stop(Seconds(0.25));
    Simulator::Run();
}

void
AddPauses(Suite& suite)
{
    for (const std::string name : {"ns3::TcpCubic", "ns3::TcpLinuxReno", "ns3::TcpRfc8257"})
    {
        suite.Add(name + " does not grow a window that the application leaves unused", [=] {
            Transfer t;
            uint32_t cwnd = 0;
            t.tcp.SetAttribute("Preset", StringValue("Modern"));
            t.tcp.SetCongestionOps(name);
            Begin(t, cwnd);
            CHECK_EQ(Trickle(t, 2, 40, cwnd), 10);
        });
    }
    for (const std::string name : {"ns3::TcpRfc9438", "ns3::TcpCubic"})
    {
        suite.Add("[cubic-growth] " + name + " does not leap after many pauses", [=] {
            Transfer t;
            t.tcp.SetCongestionOps(name);
            uint32_t cwnd = 0;
            t.tcp.SetAttribute("Preset", StringValue("Linux"));
            t.tcp.SetAttribute("RandomIsn", StringValue("false"));
            t.drops = {100};
            Begin(t, cwnd);
            Trickle(t, 600, 1, cwnd);
            while (t.server.read < 600000 && Now() < Seconds(10))
            {
                Simulator::Stop(MilliSeconds(10));
                Simulator::Run();
            }
            const double before = Trickle(t, 3, 160, cwnd);
            const double after = Trickle(t, 2000, 2, cwnd);
            // Linux 7.3 goes from 84 to 88 segments in four round trips.
            CHECK_MSG(before > 40 && after > before && after < 1.1 * before,
                      before << " to " << after);
        });
    }
    suite.Add("the preset Linux offers a stock sender more than its buffer at once", [] {
        Transfer t;
        t.tcp.SetAttribute("Preset", StringValue("Linux"));
        t.tcp.Install(t.link.nodes.Get(1));
        uint32_t least = UINT32_MAX;
        uint32_t shift = 0;
        t.link.onCrossing = [&](Crossing& crossing) {
            if (crossing.from == 1 && crossing.tcp.HasOption(TcpOption::WINSCALE))
            {
                shift = DynamicCast<const TcpOptionWinScale>(
                            crossing.tcp.GetOption(TcpOption::WINSCALE))
                            ->GetScale();
            }
            else if (crossing.from == 1)
            {
                least = std::min(least, uint32_t{crossing.tcp.GetWindowSize()} << shift);
            }
        };
        t.Run();
        CHECK_MSG(least > 131072 && least < UINT32_MAX, least);
    });
    for (const uint16_t mtu : {1500, 9000})
    {
        suite.Add("the preset Linux fills a long path with nothing set, at an MTU of " +
                      std::to_string(mtu),
                  [=] {
                      // ns-3's defaults of 536 bytes and 128 KiB would stop at 10 Mb/s.
                      Link link(MilliSeconds(50), DataRate("50Mbps"));
                      link.devices.Get(0)->SetMtu(mtu);
                      link.devices.Get(1)->SetMtu(mtu);
                      TcpRfc5681Helper tcp;
                      tcp.SetAttribute("Preset", StringValue("Linux"));
                      tcp.Install(link.nodes);
                      uint32_t largest = 0;
                      link.onCrossing = [&](Crossing& crossing) {
                          largest = std::max(largest, crossing.length);
                      };
                      Talker client;
                      Talker server;
                      client.largestWrite = 14480;
                      client.realContent = server.realContent = false;
                      server.Listen(link);
                      client.Connect(link);
                      // A pause before the data makes its first timestamp echo look like a long
                      // round trip.
                      client.toWrite = 0;
                      client.ending = Talker::STAY_OPEN;
                      After(Seconds(10), [&] {
                          client.toWrite = 1'000'000'000;
                          client.socket->Send(Create<Packet>(14480));
                      });
                      uint64_t before = 0;
                      After(Seconds(12), [&] { before = server.read; });
                      Simulator::Stop(Seconds(12.5));
                      Simulator::Run();
                      CHECK_EQ(largest, mtu - 52);
                      CHECK_MSG((server.read - before) * 8 / 0.5 > 45e6, server.read - before);
                  });
    }
}

const Suite DEFAULTS("defaults", [](Suite& suite) {
    AddChoices(suite);
    AddSegments(suite);
    AddRates(suite);
    AddPauses(suite);
});

} // namespace
} // namespace ns3::rfc5681::test
