// SPDX-License-Identifier: GPL-2.0-only

// The scripted path on which Linux was recorded (test/linux/README.md), as a simulation.

#ifndef TCP_RFC5681_LINUX_PATH_H
#define TCP_RFC5681_LINUX_PATH_H

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace ns3::rfc5681::test
{

/// One line of a table with tabs, by the names of its columns.
using TableRow = std::map<std::string, std::string>;

/// \param name a file under test/
std::vector<TableRow> ReadTable(const std::string& name);

/// \return the numbers of a list such as "3,7-9", in their order; "-" has none
std::vector<uint32_t> ParseNumbers(const std::string& text);
std::string FormatNumbers(const std::vector<uint32_t>& numbers);

/// Whose sockets run at the two ends.
enum class Contender
{
    LINUX_PRESET,
    MODERN_PRESET,
    STOCK,
};

/// What a run did, in the units of results.tsv.
struct PathResult
{
    std::vector<uint32_t> resent;
    uint32_t packets{0}; //!< With data.
    uint32_t timeouts{0};
    uint32_t probes{0};
    uint32_t dsacks{0};
    std::string ssthresh; //!< In segments, or "inf".
    uint32_t cwnd{0};
    double totalRtts{0}; //!< Zero if the transfer did not end.
    std::string acks;    //!< A line for each ACK and each segment, to read beside acks.tsv.
};

/// Runs the scenario of a row of results.tsv.
PathResult RunScenario(const TableRow& row, Contender contender);

/// Runs a row of writes.tsv. \param settings attributes that differ from the preset's
PathResult RunWrites(const TableRow& row, const std::map<std::string, std::string>& settings = {});

/// An endless flow on that path, which loses segment 200 and then one in every `dropEvery`.
struct LongFlow
{
    Contender contender;
    std::string cc; //!< "reno" or "cubic".
    double mbps;
    uint32_t dropEvery;
    double from; //!< When the measurement starts, in seconds.
    double to;
};

/// \return the segments that it delivers in each round trip of 100 ms
double SegmentsEachRtt(const LongFlow& flow);

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_LINUX_PATH_H
