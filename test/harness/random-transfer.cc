// SPDX-License-Identifier: GPL-2.0-only

#include "random-transfer.h"

#include "bottleneck.h"
#include "suite.h"
#include "talker.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-rfc5681-helper.h"

#include <array>
#include <cstdlib>
#include <iostream>
#include <utility>

namespace ns3::rfc5681::test
{
namespace
{

/// Draws by remainder, since the standard distributions differ between libraries.
struct Dice
{
    uint64_t Below(uint64_t bound)
    {
        return engine() % bound;
    }

    template <typename T>
    T Pick(std::initializer_list<T> choices)
    {
        return choices.begin()[Below(choices.size())];
    }

    std::mt19937_64 engine;
};

/// Gives a node this TCP with random settings. \return its SegmentSize
uint32_t
InstallAtRandom(Ptr<Node> node, Dice& dice, const std::string& standard, Draw draw)
{
    TcpRfc5681Helper tcp;
    const auto set = [&](const char* name, std::initializer_list<const char*> choices) {
        tcp.SetAttribute(name, StringValue(dice.Pick(choices)));
    };
    const auto smss = dice.Pick<uint32_t>({88, 536, 1000, 1095, 1096, 1448, 2191, 8948});
    tcp.SetAttribute("SegmentSize", StringValue(std::to_string(smss)));
    tcp.SetAttribute("Standard", StringValue(standard));
    set("SndBufSize", {"700", "8000", "131072", "131072", "4000000"});
    set("RcvBufSize", {"300", "3000", "20000", "131072", "131072", "4000000"});
    if (draw == Draw::CONFORMING || draw == Draw::DEPARTING)
    {
        set("Recovery", {"Reno", "NewReno", "Sack"});
        set("Avoidance", {"ByStandard", "ByteCounting", "Equation3"});
    }
    set("Sack", {"true", "true", "true", "false"});
    set("Timestamp", {"true", "true", "false"});
    set("WindowScaling", {"true", "true", "false"});
    set("TcpNoDelay", {"true", "false"});
    set("UseEcn", {"Off", "On", "On", "AcceptOnly"});
    set("DelAckTimeout", {"40ms", "200ms", "500ms"});
    // At 8% loss each way, the default of six retries does run out now and then.
    set("DataRetries", {"30"});
    set("ConnCount", {"30"});
    if (draw == Draw::DEPARTING)
    {
        set("InitialWindow", {"ByStandard", "Rfc2581", "Rfc2414", "Rfc6928"});
        set("InitialCwnd", {"1", "10", "10"});
        set("InitialSlowStartThreshold", {"5000", "4294967295", "4294967295"});
        if (dice.Below(2) == 0)
        {
            set("SlowStart", {"ByteCounting", "PerAck"});
        }
        else
        {
            set("SlowStartLimit", {"1", "2"});
        }
        set("GrowOnlyWhenLimited", {"false", "true"});
        set("InflationCap", {"true", "false"});
        set("IdleRestart", {"true", "false"});
        set("LimitedTransmit", {"true", "true", "false"});
        set("ReTxThreshold", {"3", "3", "5"});
        set("DelAckCount", {"1", "2", "4"});
        set("MinRto", {"1s", "200ms", "1ms"});
        set("PersistTimeout", {"0s", "0s", "300ms"});
        set("EnablePacing", {"false", "true"});
        set("PaceInitialWindow", {"false", "true"});
    }
    if (draw == Draw::MODERN || draw == Draw::ANYTHING)
    {
        set("EnablePacing", {"false", "true"});
    }
    if (draw == Draw::MODERN)
    {
        set("Preset", {"Modern"});
        tcp.SetCongestionOps(dice.Pick({"ns3::TcpRfc9438", "ns3::TcpRfc9438", "ns3::TcpRfc5681"}));
    }
    if (draw == Draw::ANYTHING)
    {
        set("Preset", {"Rfc5681", "Rfc2581", "Modern", "Linux", "Linux"});
        const std::string algorithm = dice.Pick(
            {"TcpRfc5681", "TcpRfc5681", "TcpRfc9438", "TcpRfc9438", "TcpBbr", "TcpDctcp"});
        tcp.SetCongestionOps("ns3::" + algorithm);
        const char* tahoe = algorithm == "TcpBbr" ? "Rack" : "Tahoe";
        set("Recovery", {"Reno", "NewReno", "Sack", "Rack", "Rack", tahoe});
        for (const char* name : {"Dsack",
                                 "SackOnData",
                                 "SackFin",
                                 "Frto",
                                 "Eifel",
                                 "DsackUndo",
                                 "Paws",
                                 "RandomIsn",
                                 "KeepAlive",
                                 "LossProbe",
                                 "ReduceTwice",
                                 "IgnoreDuplicatesAfterTimeout"})
        {
            set(name, {"true", "true", "false"});
        }
        set("KeepAliveTime", {"2s"});
        set("KeepAliveCount", {"30"});
    }
    tcp.Install(node);
    return smss;
}

void
Randomise(Talker& talker, Dice& dice, uint32_t smss)
{
    talker.random.seed(dice.engine());
    talker.toWrite = dice.Below(8) == 0 ? dice.Below(3) : dice.Below(120 * smss);
    talker.largestWrite = dice.Pick<uint32_t>({smss / 4, smss, 3 * smss, 100000});
    talker.randomWrites = dice.Below(2) == 0;
    talker.pause = MilliSeconds(dice.Pick({0, 0, 0, 30, 2500}));
    talker.readDelay = MilliSeconds(dice.Pick({0, 0, 0, 20, 1500}));
    talker.largestRead = dice.Pick<uint32_t>({smss / 2, 5 * smss, UINT32_MAX});
    // Closing with data unread is a reset, by design.
    talker.ending = talker.readDelay.IsZero() && dice.Below(2) == 0
                        ? Talker::CLOSE_AFTER_WRITING
                        : Talker::SHUTDOWN_AFTER_WRITING;
}

/// Makes each direction drop up to 8%, and duplicate, delay and mark some more.
void
AddFaults(Link& link, Dice& dice, bool spareHandshake)
{
    const std::array loss{dice.Pick({0U, 1U, 3U, 8U}), dice.Pick({0U, 1U, 3U, 8U})};
    const auto duplication = dice.Pick({0U, 0U, 1U, 5U});
    const auto reordering = dice.Pick({0U, 0U, 2U, 10U});
    const auto marking = dice.Pick({0U, 2U, 20U});
    const auto lateness = dice.Pick({3000U, 60000U, 1500000U});
    link.onCrossing = [=, &dice](Crossing& crossing) {
        if (spareHandshake && (crossing.tcp.GetFlags() & TcpHeader::SYN) != 0)
        {
            return;
        }
        crossing.mark = dice.Below(100) < marking;
        if (dice.Below(100) < reordering)
        {
            crossing.extraDelays[0] = MicroSeconds(dice.Below(lateness));
        }
        if (dice.Below(100) < duplication)
        {
            crossing.extraDelays.push_back(MicroSeconds(dice.Below(lateness)));
        }
        if (dice.Below(100) < loss.at(crossing.from))
        {
            crossing.extraDelays.clear();
        }
    };
}

void
CheckStreams(const std::array<Talker, 2>& ends, uint64_t seed)
{
    for (std::size_t i = 0; i < 2; ++i)
    {
        const Talker& end = ends.at(i);
        CHECK_MSG(end.read == ends.at(1 - i).toWrite && end.wrongBytes == 0 && end.errors == 0,
                  "seed " << seed << ": end " << i << " read " << end.read << " of "
                          << ends.at(1 - i).toWrite << " bytes, " << end.wrongBytes
                          << " of them wrong, and saw " << end.errors << " errors");
    }
}

/// \return whether anything failed, even what the auditor lets pass as Linux's practice
bool
HasFailure(const TcpRfc5681AuditReport& report)
{
    const auto anyFails = [](const auto& findings) {
        return std::any_of(findings.begin(), findings.end(), [](const auto& finding) {
            return finding.verdict == TcpRfc5681AuditReport::FAIL;
        });
    };
    return std::any_of(report.flows.begin(), report.flows.end(), [&](const auto& flow) {
        return anyFails(flow.clauses) || anyFails(flow.requirements);
    });
}

void
CheckReport(const TcpRfc5681AuditReport& report, uint64_t seed)
{
    if (HasFailure(report))
    {
        std::ostringstream text;
        report.Print(text);
        Fail("seed " + std::to_string(seed) + ": " + text.str(), __FILE__, __LINE__);
    }
}

void
RunToTheEnd(std::array<Talker, 2>& ends, const Link& link)
{
    ends[1].Listen(link);
    ends[0].Connect(link);
    Simulator::Stop(Hours(100));
    Simulator::Run();
}

} // namespace

uint64_t
RandomTransfer(uint64_t seed, Draw draw)
{
    Dice dice{std::mt19937_64(seed)};
    const Time delay = MilliSeconds(dice.Pick({1, 20, 50, 300}));
    const DataRate rate(dice.Pick({"1Mbps", "10Mbps", "1Gbps"}));
    Link link(delay, rate, dice.Below(3) == 0);
    const std::string standard =
        draw == Draw::MODERN ? "Rfc5681" : dice.Pick({"Rfc5681", "Rfc5681", "Rfc2581"});
    const uint32_t first = InstallAtRandom(link.nodes.Get(0), dice, standard, draw);
    const uint32_t smss = std::min(first, InstallAtRandom(link.nodes.Get(1), dice, standard, draw));
    std::array<Talker, 2> ends;
    for (Talker& end : ends)
    {
        Randomise(end, dice, smss);
    }
    if (Talker& end = ends.at(dice.Below(2));
        end.ending == Talker::CLOSE_AFTER_WRITING && dice.Below(2) == 0)
    {
        end.ending = Talker::CLOSE_AFTER_PEER;
    }
    AddFaults(link, dice, false);
    TcpRfc5681AuditHelper audit;
    audit.SetStandard(draw == Draw::MODERN ? "Modern" : standard);
    if (draw == Draw::CONFORMING || draw == Draw::MODERN)
    {
        audit.Install(link.nodes);
    }
    RunToTheEnd(ends, link);

    CheckReport(audit.GetReport(), seed);

    CheckStreams(ends, seed);
    ends[1].listener->Close();
    CHECK_MSG(ends[0].normalCloses == 1 && ends[1].normalCloses == 1 &&
                  CountSockets(link.nodes.Get(0)) == 0 && CountSockets(link.nodes.Get(1)) == 0,
              "seed " << seed << ": the connection did not close at both ends");
    return link.Digest();
}

uint64_t
RandomBottleneck(uint64_t seed, Reach& reach)
{
    Dice dice{std::mt19937_64(seed)};
    Bottleneck flow("ns3::TcpRfc5681",
                    {dice.Pick({1000., 5000.}),
                     dice.Pick({0.01, 0.03, 0.1}),
                     dice.Pick({20., 100., 400., 3000.})});
    Config::SetDefault("ns3::TcpSocket::SndBufSize", StringValue("4000000"));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", StringValue("4000000"));
    Config::SetDefault("ns3::TcpSocket::DataRetries", StringValue("30"));
    Config::SetDefault("ns3::TcpSocketBase::Timestamp", StringValue(dice.Pick({"true", "false"})));
    Config::SetDefault("ns3::TcpRfc5681::Avoidance",
                       StringValue(dice.Pick({"ByStandard", "Equation3"})));
    const std::string recovery = dice.Pick({"Tahoe", "Reno", "Reno", "NewReno", "Sack", "Rack"});
    flow.Install(0, {"Recovery", recovery});
    flow.Install(1, {"Recovery", recovery});
    // Now and then, for a stretch of up to 1,000 segments, every second to tenth is lost.
    uint64_t left = 0;
    uint64_t gap = 2;
    flow.loses = [&] {
        if (left == 0 && dice.Below(1500) == 0)
        {
            left = 1 + dice.Below(dice.Pick({10, 100, 1000}));
            gap = 2 + dice.Below(9);
        }
        return left > 0 && --left % gap == 0;
    };
    bool cut = false;
    flow.client.onSocket = [&] {
        flow.client.socket->TraceConnectWithoutContext(
            "Decision",
            Sink<const TcpRfc5681Decision&>::Of([&](const TcpRfc5681Decision& d) {
                reach.largestFlight =
                    std::max(reach.largestFlight, d.flightSize / Bottleneck::SMSS);
                reach.avoidanceInGoBackN +=
                    d.cause == "avoidance" && d.flightSize > 10 * d.cwnd ? 1 : 0;
                reach.overflowsInSlowStart +=
                    d.ssthresh < UINT32_MAX && !std::exchange(cut, true) && flow.overflows > 0 ? 1
                                                                                               : 0;
            }));
    };
    flow.client.toWrite = 4000 * Bottleneck::SMSS;
    TcpRfc5681AuditHelper audit;
    audit.SetStandard(recovery == "Rack" ? "Modern" : "Rfc5681");
    if (recovery != "Tahoe")
    {
        audit.Install(flow.link.nodes);
    }
    flow.Run(10000);
    CheckReport(audit.GetReport(), seed);
    CHECK_MSG(flow.server.read == flow.client.toWrite, "seed " << seed << ": it stalled");
    return flow.link.Digest();
}

// Avoids the stock socket's own faults: it never closes, its window never fills, its handshake
// gets through, and data flows one way.
void
RandomTransferWithStock(uint64_t seed, uint32_t ourNode, uint32_t sender)
{
    Dice dice{std::mt19937_64(seed)};
    Link link(MilliSeconds(dice.Pick({5, 50})), DataRate("10Mbps"), dice.Below(3) == 0);
    Config::SetDefault("ns3::TcpSocket::SegmentSize", StringValue("1000"));
    Config::SetDefault("ns3::TcpSocket::DataRetries", StringValue("30"));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", StringValue("4000000"));
    TcpRfc5681Helper tcp;
    if (seed % 2 == 0)
    {
        tcp.SetAttribute("Preset", StringValue(dice.Pick({"Modern", "Linux"})));
    }
    else
    {
        tcp.SetAttribute("Recovery", StringValue(dice.Pick({"Reno", "NewReno", "Sack"})));
    }
    tcp.SetAttribute("Timestamp", StringValue(dice.Pick({"true", "false"})));
    tcp.Install(link.nodes.Get(ourNode));

    std::array<Talker, 2> ends;
    ends[0].ending = ends[1].ending = Talker::STAY_OPEN;
    ends.at(sender).toWrite = 1000 * (1 + dice.Below(150));
    AddFaults(link, dice, true);
    RunToTheEnd(ends, link);
    CheckStreams(ends, seed);
}

void
ForEachSeed(uint64_t last, const std::function<uint64_t(uint64_t)>& run)
{
    uint64_t first = 1;
    const char* chosen = std::getenv("TCP_RFC5681_SEEDS");
    if (chosen != nullptr)
    {
        char dash = 0;
        std::istringstream text(chosen);
        CHECK_MSG(text >> first >> dash >> last && first <= last,
                  "TCP_RFC5681_SEEDS is not FIRST-LAST");
    }
    for (uint64_t seed = first; seed <= last; ++seed)
    {
        const uint64_t digest = run(seed);
        if (chosen != nullptr)
        {
            std::cout << "seed " << seed << " digest " << digest << std::endl;
        }
    }
}

} // namespace ns3::rfc5681::test
