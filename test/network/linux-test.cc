// SPDX-License-Identifier: GPL-2.0-only

// The preset Linux against runs that were recorded on Linux (test/linux/README.md), and CUBIC
// against RFC 9438's table. TCP_RFC5681_LINUX=table prints a line for each run, stock ns-3's
// included; a name such as cubic-tail-3 prints that run's ACKs and segments.

#include "../harness/linux-path.h"
#include "../harness/suite.h"

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <set>
#include <tuple>

namespace ns3::rfc5681::test
{
namespace
{

std::string
Wanted()
{
    const char* text = std::getenv("TCP_RFC5681_LINUX");
    return text != nullptr ? text : "";
}

/// \return how a run differs from Linux's, or nothing. A cell with "?" varied on Linux itself.
std::string
Differences(const TableRow& row, const PathResult& run)
{
    std::string text;
    const auto compare = [&](const std::string& column, const std::string& value, auto agrees) {
        if (row.at(column) != "?" && !agrees(row.at(column)))
        {
            text += " " + column + " " + value + " (Linux " + row.at(column) + ")";
        }
    };
    const auto equal = [&](const std::string& column, const std::string& value) {
        compare(column, value, [&](const std::string& theirs) { return theirs == value; });
    };
    equal("resent", FormatNumbers(run.resent));
    equal("timeouts", std::to_string(run.timeouts));
    equal("dsacks", std::to_string(run.dsacks));
    compare("ssthresh", run.ssthresh, [&](const std::string& theirs) {
        return row.at("hystart_exit") != "0" || theirs == run.ssthresh ||
               std::abs(std::stod(theirs) - std::stod(run.ssthresh)) <= 1;
    });
    compare("total_rtts", std::to_string(run.totalRtts), [&](const std::string& theirs) {
        return std::abs(std::stod(theirs) - run.totalRtts) <= 0.5;
    });
    return text;
}

PathResult
RunAlone(const TableRow& row, Contender contender)
{
    PathResult result;
    CHECK(RunIsolated([&] { result = RunScenario(row, contender); }).empty());
    return result;
}

/// \param explained the runs that are known to differ; test/linux/README.md says why
void
CompareWithLinux(const std::string& table, const std::set<std::string>& explained)
{
    for (const TableRow& row : ReadTable(table))
    {
        const std::string name = row.at("cc") + "-" + row.at("scenario");
        const PathResult run = RunAlone(row, Contender::LINUX_PRESET);
        const std::string differences = Differences(row, run);
        CHECK_MSG(differences.empty() == (explained.count(name) == 0),
                  name << (differences.empty() ? " no longer differs" : ":" + differences));
        if (Wanted() == name)
        {
            std::cout << run.acks << differences << std::endl;
        }
        if (Wanted() == "table")
        {
            const PathResult stock = RunAlone(row, Contender::STOCK);
            std::cout << row.at("cc") << '\t' << row.at("scenario") << '\t' << row.at("resent")
                      << '\t' << row.at("timeouts") << '\t' << row.at("total_rtts");
            for (const PathResult* each : {&run, &stock})
            {
                std::cout << '\t' << (Differences(row, *each).empty() ? "same" : "differs") << '\t'
                          << FormatNumbers(each->resent) << '\t' << each->timeouts << '\t'
                          << each->totalRtts;
            }
            std::cout << '\n';
        }
    }
}

/// \return how many rows of writes.tsv differ, and how
std::pair<uint32_t, std::string>
CompareWrites(const std::map<std::string, std::string>& settings = {})
{
    std::pair<uint32_t, std::string> found;
    for (const TableRow& row : ReadTable("linux/writes.tsv"))
    {
        PathResult run;
        CHECK(RunIsolated([&] { run = RunWrites(row, settings); }).empty());
        std::string text;
        for (const auto& [column, value, margin] :
             {std::tuple{"packets", 1.0 * run.packets, 0.03 * run.packets},
              std::tuple{"ssthresh", std::stod(run.ssthresh), 1.0},
              std::tuple{"cwnd", 1.0 * run.cwnd, 1.0},
              std::tuple{"total_rtts", run.totalRtts, 0.5}})
        {
            const double theirs = std::stod(row.at(column));
            if (value != theirs && std::abs(value - theirs) > margin)
            {
                text += std::string(" ") + column + " " + std::to_string(value) + " (Linux " +
                        row.at(column) + ")";
            }
        }
        found.first += text.empty() ? 0 : 1;
        found.second += text.empty() ? "" : "\n" + row.at("cc") + "-" + row.at("scenario") + text;
    }
    return found;
}

void
CheckRate(const LongFlow& flow, double expected, double tolerance)
{
    const double rate = SegmentsEachRtt(flow);
    CHECK_MSG(std::abs(rate / expected - 1) <= tolerance,
              rate << " segments each round trip, expected " << expected);
    if (!Wanted().empty())
    {
        std::cout << rate << " segments each round trip, against " << expected << std::endl;
    }
}

/// Compares a flow of series.tsv from 15 s to its end.
void
CompareSeries(const std::string& cc, uint32_t dropEvery)
{
    std::map<double, double> acked;
    for (const TableRow& row : ReadTable("linux/series.tsv"))
    {
        if (row.at("cc") == cc && row.at("drop_every") == std::to_string(dropEvery))
        {
            acked[std::stod(row.at("s"))] = std::stod(row.at("acked"));
        }
    }
    const auto [end, total] = *acked.rbegin();
    CheckRate({Contender::LINUX_PRESET, cc, 40, dropEvery, 15, end},
              (total - acked.at(15)) / (end - 15) / 10,
              0.05);
}

void
AddCases(Suite& suite)
{
    suite.Add("the preset repeats all 92 runs with an ACK for each segment",
              [] { CompareWithLinux("linux/results.tsv", {}); });
    suite.Add("the preset repeats the runs with delayed ACKs or mixed faults, except eight", [] {
        CompareWithLinux("linux/more-results.tsv",
                         {"reno-delayed-tail-3",
                          "reno-delayed-tail-10",
                          "cubic-delayed-tail-10",
                          "reno-mixed-20",
                          "cubic-mixed-20",
                          "cubic-mixed-23",
                          "reno-mixed-50",
                          "cubic-mixed-50"});
    });
    suite.Add("the preset repeats the runs with small or rare writes", [] {
        const auto [count, differences] = CompareWrites();
        CHECK_MSG(count == 0, differences);
    });
    suite.Add("those runs tell WindowRule and IdleRule from the RFCs'", [] {
        CHECK(CompareWrites({{"WindowRule", "Rfc"}}).first > 0);
        CHECK(CompareWrites({{"IdleRule", "Rfc"}}).first > 0);
    });
    suite.AddLong("long flow: CUBIC delivers as Linux does at a loss of 1 in 10,000",
                  [] { CompareSeries("cubic", 10000); });
    suite.AddLong("long flow: CUBIC delivers as Linux does at a loss of 1 in 1,000",
                  [] { CompareSeries("cubic", 1000); });
    suite.AddLong("long flow: Reno delivers as Linux does at a loss of 1 in 1,000",
                  [] { CompareSeries("reno", 1000); });
    // The table is of the steady state, which takes a dozen losses to reach from the first one.
    suite.AddLong(
        "long flow: [cubic-growth] Modern has the window of RFC 9438's Table 1 at 1 in 10,000",
        [] {
            CheckRate({Contender::MODERN_PRESET, "cubic", 200, 10000, 50, 105}, 187, 0.1);
        });
    suite.AddLong(
        "long flow: [cubic-growth] Modern has the window of that table at 1 in 100,000",
        [] {
            CheckRate({Contender::MODERN_PRESET, "cubic", 1000, 100000, 50, 107}, 1054, 0.1);
        });
}

const Suite LINUX("linux", AddCases);

} // namespace

} // namespace ns3::rfc5681::test
