// SPDX-License-Identifier: GPL-2.0-only

// The audit helper on ns-3's own TCP, whose defaults break known clauses.

#include "../harness/suite.h"
#include "../harness/talker.h"

#include "ns3/config.h"
#include "ns3/inet-socket-address.h"
#include "ns3/net-device.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-helper.h"

#include <array>

namespace ns3::rfc5681::test
{
namespace
{

using Clause = TcpRfc5681Clause;
using Report = TcpRfc5681AuditReport;

/// 40 segments of 1000 bytes from node 0 to node 1, with a round trip of 100 ms.
struct Transfer
{
    explicit Transfer(bool ipv6 = false)
        : link(MilliSeconds(50), DataRate("100Mbps"), ipv6)
    {
        ends[0].toWrite = 40000;
        ends[0].largestWrite = 40000;
        ends[0].ending = ends[1].ending = Talker::STAY_OPEN;
    }

    Report Run()
    {
        ends[1].Listen(link);
        ends[0].Connect(link);
        Simulator::Stop(Seconds(30));
        Simulator::Run();
        return audit.GetReport();
    }

    Link link;
    std::array<Talker, 2> ends;
    TcpRfc5681AuditHelper audit;
};

void
Configure(const char* initialWindow, const char* segmentSize = "1000")
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", StringValue(segmentSize));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", StringValue(initialWindow));
}

Report::Flow
OnlyFlow(const Report& report)
{
    CHECK_EQ(report.flows.size(), 1);
    return report.flows.empty() ? Report::Flow() : report.flows[0];
}

void
NamesAWindowOfTen(bool ipv6)
{
    Configure("10");
    Transfer transfer(ipv6);
    transfer.audit.InstallAll();
    transfer.audit.Install(transfer.link.nodes.Get(0));
    const Report::Flow flow = OnlyFlow(transfer.Run());
    CHECK_EQ(flow.vantage, "both");
    CHECK_EQ(flow.bytes, 40000);
    CHECK_EQ(flow.receiver.find(ipv6 ? "]:5000" : ":5000") != std::string::npos, true);
    CHECK_EQ(flow.clauses[Clause::ACK_DELAY].verdict, Report::PASS);
    const Report::Finding& finding = flow.clauses[Clause::INITIAL_WINDOW];
    CHECK_EQ(finding.evidence.size(), 1);
    for (const Report::Evidence& evidence : finding.evidence)
    {
        CHECK_EQ(evidence.allowed, 4000);
        CHECK_EQ(evidence.seen, 10000);
        CHECK_EQ(evidence.permittedBy, "RFC 6928");
    }

    std::ostringstream text;
    transfer.audit.Print(text);
    CHECK(text.str().find("fail initial-window (MUST") != std::string::npos);
    std::ostringstream json;
    transfer.audit.GetReport().WriteJson(json);
    CHECK(json.str().find(R"({"schema": 1, )") == 0);
    CHECK(json.str().find(R"("allowed": 4000, "seen": 10000)") != std::string::npos);
}

void
CountsFragmentsOnce(bool ipv6)
{
    Configure("2", "4000");
    Transfer transfer(ipv6);
    transfer.link.devices.Get(0)->SetMtu(1500);
    transfer.audit.InstallAll();
    const Report::Flow flow = OnlyFlow(transfer.Run());
    CHECK_EQ(flow.packets, 10);
    CHECK_EQ(flow.smss, 4000);
    CHECK_EQ(flow.clauses[Clause::INITIAL_WINDOW].verdict, Report::PASS);
    CHECK_EQ(flow.clauses[Clause::ACK_EVERY_SECOND].verdict, Report::PASS);
}

Report::Verdict
VerdictOn(const Report::Flow& flow, std::string_view id)
{
    for (const Report::Finding& finding : flow.requirements)
    {
        if (finding.GetRequirement().id == id)
        {
            return finding.verdict;
        }
    }
    CHECK_MSG(false, "the report has no " << id);
    return Report::NOT_EXERCISED;
}

void
CountsARecovery()
{
    Configure("4");
    Transfer transfer;
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("Recovery", StringValue("Sack"));
    tcp.Install(transfer.link.nodes);
    int segments = 0;
    transfer.link.onCrossing = [&segments](Crossing& crossing) {
        if (crossing.from == 0 && ++segments == 15)
        {
            crossing.extraDelays.clear();
        }
    };
    transfer.audit.SetStandard("Modern");
    transfer.audit.InstallAll();
    const Report::Flow flow = OnlyFlow(transfer.Run());
    CHECK_EQ(VerdictOn(flow, "sack-blocks"), Report::PASS);
    CHECK_EQ(VerdictOn(flow, "timer-backoff"), Report::NOT_EXERCISED);
    CHECK_EQ(flow.counts.retransmissions.value_or(99), 1);
    CHECK_EQ(flow.counts.recoveries.value_or(99), 1);
    CHECK_EQ(flow.counts.timeouts.value_or(99), 0);
}

void
KeepsClosedFlows()
{
    // The tracker holds 256 closed connections as they are, and only the verdicts of older ones.
    constexpr std::size_t connections = 300;
    Configure("10");
    Transfer transfer;
    transfer.audit.InstallAll();
    std::vector<Talker> clients(connections);
    for (std::size_t i = 0; i < connections; ++i)
    {
        clients[i].toWrite = clients[i].largestWrite = 6000;
        clients[i].ending = Talker::CLOSE_AFTER_WRITING;
        Simulator::Schedule(MilliSeconds(10 * i),
                            &Talker::Connect,
                            &clients[i],
                            std::cref(transfer.link));
    }
    PacketSinkHelper("ns3::TcpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 5000))
        .Install(transfer.link.nodes.Get(1));
    Simulator::Stop(Seconds(30));
    Simulator::Run();
    const Report report = transfer.audit.GetReport();
    CHECK_EQ(report.flows.size(), connections);
    for (const Report::Flow& flow : report.flows)
    {
        const auto& evidence = flow.clauses[Clause::INITIAL_WINDOW].evidence;
        CHECK(flow.vantage == "both" && evidence.size() == 1 && evidence[0].seen == 6000);
    }
}

void
AddCases(Suite& suite)
{
    for (const bool ipv6 : {false, true})
    {
        const std::string over = ipv6 ? " over IPv6" : " over IPv4";
        suite.Add("an initial window of ten is named" + over, [=] { NamesAWindowOfTen(ipv6); });
        suite.Add("a fragmented segment counts once" + over, [=] { CountsFragmentsOnce(ipv6); });
    }
    suite.Add("each node shows only its own end's clauses", [] {
        Configure("10");
        Config::SetDefault("ns3::TcpSocket::DelAckCount", StringValue("4"));
        Transfer transfer;
        transfer.audit.Install(transfer.link.nodes.Get(1));
        const Report::Flow flow = OnlyFlow(transfer.Run());
        CHECK_EQ(flow.vantage, "receiver");
        CHECK_EQ(flow.clauses[Clause::INITIAL_WINDOW].verdict, Report::NOT_OBSERVABLE);
        CHECK_EQ(flow.clauses[Clause::ACK_EVERY_SECOND].verdict, Report::FAIL);
        CHECK_EQ(flow.CountFailed(Clause::MUST), 0);
        CHECK_EQ(flow.CountFailed(Clause::SHOULD), 1);
    });
    suite.Add("three segments are too many for RFC 2581", [] {
        Configure("3");
        Transfer transfer;
        TcpRfc5681AuditHelper older;
        older.SetStandard("Rfc2581");
        older.InstallAll();
        transfer.audit.InstallAll();
        CHECK_EQ(OnlyFlow(transfer.Run()).clauses[Clause::INITIAL_WINDOW].verdict, Report::PASS);
        CHECK_EQ(OnlyFlow(older.GetReport()).clauses[Clause::INITIAL_WINDOW].verdict, Report::FAIL);
    });
    suite.Add("the modern standard accepts ten segments, names RFC 6928 and does not stop the run",
              [] {
                  Configure("10");
                  Transfer transfer;
                  transfer.audit.SetStandard("Modern");
                  transfer.audit.SetStopOnFailure(true);
                  transfer.audit.InstallAll();
                  const Report::Flow flow = OnlyFlow(transfer.Run());
                  CHECK_EQ(flow.standard, "modern");
                  CHECK_EQ(flow.clauses[Clause::INITIAL_WINDOW].verdict, Report::PASS);
                  CHECK_EQ(flow.clauses[Clause::INITIAL_WINDOW].reliedOn, "RFC 6928");
                  CHECK_EQ(flow.CountFailed(Clause::MUST), 0);
                  CHECK_EQ(Simulator::Now(), Seconds(30));
              });
    suite.Add("the modern standard fails eleven segments", [] {
        Configure("11");
        Transfer transfer;
        transfer.audit.SetStandard("Modern");
        transfer.audit.InstallAll();
        CHECK_EQ(OnlyFlow(transfer.Run()).clauses[Clause::INITIAL_WINDOW].verdict, Report::FAIL);
    });
    suite.Add("both ends' requirements and the sender's counts are joined in one flow",
              CountsARecovery);
    suite.Add("JSON escapes what a script has put in a report", [] {
        Report report;
        report.flows.emplace_back().sender = "a\"b\\c\n";
        std::ostringstream json;
        report.WriteJson(json);
        CHECK(json.str().find(R"("sender": "a\u0022b\u005cc\u000a")") != std::string::npos);
    });
    suite.Add("closed connections keep their verdicts and evidence", KeepsClosedFlows);
    suite.Add("the run stops at the first broken MUST", [] {
        Configure("10");
        Transfer transfer;
        transfer.audit.SetStopOnFailure(true);
        transfer.audit.InstallAll();
        CHECK_EQ(transfer.Run().CountFailed(Clause::MUST), 1);
        CHECK(Simulator::Now() < MilliSeconds(150));
    });
    suite.Add("the run goes on after a broken SHOULD", [] {
        Configure("4");
        Config::SetDefault("ns3::TcpSocket::DelAckCount", StringValue("4"));
        Transfer transfer;
        transfer.ends[0].toWrite = 8000;
        transfer.audit.SetStopOnFailure(true);
        transfer.audit.Install(transfer.link.nodes.Get(1));
        CHECK_EQ(transfer.Run().CountFailed(Clause::SHOULD), 1);
        CHECK_EQ(Simulator::Now(), Seconds(30));
    });
    suite.Add("asking during the run changes nothing", [] {
        Configure("10");
        Transfer transfer;
        TcpRfc5681AuditHelper asked;
        asked.InstallAll();
        transfer.audit.InstallAll();
        transfer.link.onCrossing = [&asked](Crossing&) { asked.GetReport(); };
        std::ostringstream left;
        std::ostringstream right;
        transfer.Run().WriteJson(left);
        asked.GetReport().WriteJson(right);
        CHECK(left.str() == right.str());
    });
}

const Suite AUDIT_HELPER("audit-helper", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
