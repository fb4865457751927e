// SPDX-License-Identifier: GPL-2.0-only

// Scripted drops and full queues, against what ns-2.35 did on the same path (test/ns2/README.md).

#include "../harness/bottleneck.h"
#include "../harness/linux-path.h"
#include "../harness/suite.h"
#include "../harness/talker.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-rfc5681-helper.h"

#include <fstream>
#include <map>
#include <set>

namespace ns3::rfc5681::test
{
namespace
{

constexpr double RTT = 0.1;

struct Row
{
    std::string variant;
    std::string drops;
    uint32_t timeouts{0};
    std::string resent;
    double delivered{0};
};

std::vector<Row>
ReadRows()
{
    std::ifstream file(DataPath("ns2/drops.tsv"));
    std::string header;
    std::getline(file, header);
    std::vector<Row> rows;
    for (Row row; file >> row.variant >> row.drops >> row.timeouts >> row.resent >> row.delivered;)
    {
        rows.push_back(row);
    }
    CHECK_EQ(rows.size(), 27);
    return rows;
}

TcpRfc5681Helper
LikeNs2(const std::string& variant, bool delayedAcks)
{
    const std::map<std::string, std::string> recoveries{{"Reno", "Reno"},
                                                        {"Newreno", "NewReno"},
                                                        {"Sack1", "Sack"},
                                                        {"Tahoe", "Tahoe"}};
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("Recovery", StringValue(recoveries.at(variant)));
    tcp.SetAttribute("Sack", StringValue(variant == "Sack1" ? "true" : "false"));
    tcp.SetAttribute("SegmentSize", StringValue("1000"));
    tcp.SetAttribute("DelAckCount", StringValue(delayedAcks ? "2" : "1"));
    tcp.SetAttribute("Timestamp", StringValue("false"));
    tcp.SetAttribute("SndBufSize", StringValue("10000000"));
    tcp.SetAttribute("RcvBufSize", StringValue("10000000"));
    return tcp;
}

Row
Simulate(const std::string& variant, const std::string& drops)
{
    Link link(Seconds(RTT / 2), DataRate("10Mbps"));
    TcpRfc5681Helper tcp = LikeNs2(variant, false);
    if (variant == "Reno")
    {
        tcp.SetAttribute("IgnoreDuplicatesAfterTimeout", StringValue("false")); // ns-2's bugFix_
    }
    tcp.Install(link.nodes);

    Row result{variant, drops, 0, "", 0};
    std::set<std::string> seen;
    link.onCrossing = [&](Crossing& crossing) {
        const std::string number =
            std::to_string(crossing.tcp.GetSequenceNumber().GetValue() / 1000);
        if (crossing.length > 0 && !seen.insert(number).second)
        {
            result.resent += (result.resent.empty() ? "" : ",") + number;
        }
        else if (crossing.length > 0 &&
                 ("," + drops + ",").find("," + number + ",") != std::string::npos)
        {
            crossing.extraDelays.clear();
        }
    };
    Talker sender;
    Talker receiver;
    sender.toWrite = 200000;
    sender.ending = receiver.ending = Talker::STAY_OPEN;
    receiver.Listen(link);
    sender.Connect(link);
    sender.socket->TraceConnectWithoutContext(
        "Decision",
        Sink<const TcpRfc5681Decision&>::Of([&](const TcpRfc5681Decision& decision) {
            result.timeouts +=
                decision.cause == "timeout" || decision.cause == "repeat-timeout" ? 1 : 0;
        }));
    Simulator::Run();
    CHECK_EQ(receiver.read, sender.toWrite);
    result.resent = result.resent.empty() ? "none" : result.resent;
    result.delivered = receiver.lastRead.GetSeconds();
    return result;
}

std::vector<Row>
ReadTahoeRows()
{
    std::vector<Row> rows;
    for (const TableRow& row : ReadTable("ns2/drops-tahoe.tsv"))
    {
        rows.push_back({row.at("variant"),
                        row.at("drops"),
                        static_cast<uint32_t>(std::stoul(row.at("timeouts"))),
                        row.at("retransmitted"),
                        std::stod(row.at("delivered_s"))});
    }
    return rows;
}

void
CompareWithNs2(const std::string& variant)
{
    for (const Row& ns2 : variant == "Tahoe" ? ReadTahoeRows() : ReadRows())
    {
        if (ns2.variant != variant)
        {
            continue;
        }
        const Row ours = Simulate(ns2.variant, ns2.drops);
        const double tolerance = ns2.timeouts > 0 ? 2 * RTT : RTT;
        CHECK_MSG(ours.resent == ns2.resent && ours.timeouts == ns2.timeouts &&
                      std::abs(ours.delivered - ns2.delivered) <= tolerance,
                  "drops " << ns2.drops << ": resent " << ours.resent << ", " << ours.timeouts
                           << " timeouts, delivered at " << ours.delivered << "; ns-2 has "
                           << ns2.resent << ", " << ns2.timeouts << ", " << ns2.delivered);
    }
}

void
CompareGoodputs(const std::string& variant)
{
    for (const TableRow& row : ReadTable("ns2/bottleneck.tsv"))
    {
        if (row.at("variant") != variant)
        {
            continue;
        }
        const auto number = [&row](const char* column) { return std::stod(row.at(column)); };
        // ns-2's packets have 1040 bytes, and its limit counts the one that is being sent.
        const Bottleneck::Path path{number("mbps") * 1e6 / 8320,
                                    number("rtt_ms") / 1000,
                                    number("queue") - 0.999};
        Bottleneck flow("ns3::TcpRfc5681", path);
        TcpRfc5681Helper tcp = LikeNs2(variant, number("delack") > 0);
        tcp.SetAttribute("Avoidance", StringValue("Equation3")); // As ns-2 has it.
        tcp.Install(flow.link.nodes);
        flow.Run(number("seconds"));
        const double ratio =
            static_cast<double>(flow.server.read) / 1000 / number("segments_acked");
        const std::string name = variant + " " + row.at("delack") + " " + row.at("mbps") + " " +
                                 row.at("rtt_ms") + " " + row.at("queue");
        // test/ns2/README.md explains these two.
        const bool explained = name == "Newreno 0 10 200 120" || name == "Sack1 0 10 200 120";
        CHECK_MSG(explained ? ratio > 0.6 && ratio < 0.9 : std::abs(ratio - 1) <= 0.1,
                  name << ": " << ratio << " of ns-2's goodput");
    }
}

void
AddCases(Suite& suite)
{
    for (const std::string variant : {"Tahoe", "Reno", "Newreno", "Sack1"})
    {
        suite.Add(variant + " resends, times out and delivers as in ns-2",
                  [=] { CompareWithNs2(variant); });
    }
    for (const std::string variant : {"Tahoe", "Reno", "Newreno", "Sack1"})
    {
        suite.AddLong(variant + " has ns-2's goodput through drop-tail queues, start-up included",
                      [=] { CompareGoodputs(variant); });
    }
}

const Suite NS2("ns2", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
