// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_REPORT_FORMATS_H
#define TCP_RFC5681_AUDIT_REPORT_FORMATS_H

#include "../checks/findings.h"

#include <string>

// Reports are formatted a flow at a time, so that the command need not keep them in memory.

namespace ns3::rfc5681::audit
{

/// What every verdict rests on.
constexpr std::array<std::string_view, 4> ASSUMPTIONS{
    "the RTO may be as short as a round trip, until a timeout shows it to be longer",
    "idle means longer than RFC 6298's RTO from the samples seen, and than a timeout seen or 2.5 s",
    "without a handshake or an MSS option, SMSS is the largest segment seen",
    "no packet is missing unless other packets show it"};

constexpr const char* SERIES_HEADER =
    "schema,flow,frame,time,event,seq,length,ack,flight,allowed,rwnd\n";

/// The members of Counts, by their name in reports.
struct CountName
{
    std::string_view name;
    std::optional<uint64_t> Report::Counts::*member;
};

constexpr std::array<CountName, 5> COUNT_NAMES{
    {{"retransmissions", &Report::Counts::retransmissions},
     {"timeouts", &Report::Counts::timeouts},
     {"probes", &Report::Counts::probes},
     {"recoveries", &Report::Counts::recoveries},
     {"dsacks", &Report::Counts::dsacks}}};

/// A flow's clauses, and then its other requirements.
Report::Findings AllFindings(const Report::Flow& flow);

/// The commonest reason why a flow's clauses could not be judged, or an empty string.
std::string MainReason(const Report::Flow& flow);

/// Whether any clause has passed or failed.
bool IsJudged(const Report::Flow& flow);

/// Text lists flows that break a MUST, then those that break a SHOULD, then the rest.
constexpr std::size_t RANKS = 3;
std::size_t Rank(const Report::Flow& flow);

/// How many flows have each rank.
struct Totals
{
    std::array<uint64_t, RANKS> flows{};

    uint64_t permitted = 0; ///< Flows that fail, but only by what later RFCs permit.

    void Add(const Report::Flow& flow);
};

struct TextStyle
{
    bool colour = false;
    bool verbose = false; ///< List every clause, not only the failures.
    std::string file;     ///< Named on the flow's line, unless empty.
};

std::string FormatText(const Report::Flow& flow, const TextStyle& style);
std::string FormatTotals(const Totals& totals);
std::string FormatAlgorithm(const Report::Algorithm& algorithm);
std::string FormatEvidence(const Report::Evidence& evidence);

/// Decimal with at most six places, whatever the locale.
std::string FormatNumber(double value);

/// `members` is further JSON for the object: empty, or `"name": value, `.
std::string JsonOpening(const std::string& members);
std::string FormatJson(const Report::Flow& flow, const std::string& members);
constexpr std::string_view JSON_CLOSING = "\n]}\n";

inline const char*
LevelName(const TcpRfc5681Requirement& row)
{
    return row.level == TcpRfc5681Requirement::MUST ? "MUST" : "SHOULD";
}

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_REPORT_FORMATS_H
