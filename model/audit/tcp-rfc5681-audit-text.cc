// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-formats.h"

#include <algorithm>
#include <cmath>

namespace ns3::rfc5681::audit
{
namespace
{

std::string
Paint(const std::string& text, std::size_t rank, const TextStyle& style)
{
    constexpr std::array<const char*, RANKS> colours{"\033[1;31m", "\033[33m", "\033[32m"};
    return style.colour ? colours.at(rank) + text + "\033[0m" : text;
}

std::string
FormatFailure(const Report::Finding& finding, const TextStyle& style)
{
    const TcpRfc5681Clause& clause = TcpRfc5681Clause::Get(finding.clause);
    std::string text = "  " +
                       Paint("fail " + std::string(clause.id),
                             clause.level == TcpRfc5681Clause::MUST ? 0 : 1,
                             style) +
                       " (" + LevelName(clause.level) + ", section " + std::string(clause.section) +
                       "): " + std::to_string(finding.failures) + " of " +
                       std::to_string(finding.checks) + " checks\n";
    const std::size_t shown =
        style.verbose ? finding.evidence.size() : std::min<std::size_t>(finding.evidence.size(), 2);
    for (std::size_t i = 0; i < shown; ++i)
    {
        text += "    " + FormatEvidence(finding.evidence[i]) + "\n";
    }
    return text;
}

} // namespace

std::size_t
Rank(const Report::Flow& flow)
{
    if (flow.CountFailed(TcpRfc5681Clause::MUST) > 0)
    {
        return 0;
    }
    return flow.CountFailed(TcpRfc5681Clause::SHOULD) > 0 ? 1 : 2;
}

std::string
FormatNumber(double value)
{
    constexpr uint64_t million = 1000000;
    const double size = std::min(std::abs(value), 1e12);
    const auto millionths = static_cast<uint64_t>(std::llround(size * million));
    std::string text =
        (value < 0 && millionths > 0 ? "-" : "") + std::to_string(millionths / million);
    if (millionths % million != 0)
    {
        text += "." + std::to_string(million + millionths % million).substr(1);
        text.erase(text.find_last_not_of('0') + 1);
    }
    return text;
}

std::string
FormatEvidence(const Report::Evidence& evidence)
{
    std::string text = "frame " + std::to_string(evidence.frame) + " at " +
                       FormatNumber(evidence.time) + " s: " + evidence.message + ": " +
                       FormatNumber(evidence.seen) + " " + evidence.unit + ", allowed " +
                       FormatNumber(evidence.allowed);
    if (evidence.frames.size() > 1)
    {
        text += " (frames " + std::to_string(evidence.frames.front()) + " to " +
                std::to_string(evidence.frames.back()) + ")";
    }
    return evidence.permittedBy.empty() ? text : text + "; " + evidence.permittedBy + " permits it";
}

std::string
FormatText(const Report::Flow& flow, const TextStyle& style)
{
    std::array<int, 4> counts{};
    std::string failures;
    std::string others;
    for (const Report::Finding& finding : flow.clauses)
    {
        ++counts.at(finding.verdict);
        if (finding.verdict == Report::FAIL)
        {
            failures += FormatFailure(finding, style);
        }
        else if (style.verbose)
        {
            others += "  " + std::string(Report::GetName(finding.verdict)) + " " +
                      std::string(TcpRfc5681Clause::Get(finding.clause).id) +
                      (finding.reason.empty() ? "" : ": " + finding.reason) + "\n";
        }
    }
    constexpr std::array<const char*, RANKS> labels{"FAIL", "WARN", "ok  "};
    const std::size_t rank = Rank(flow);
    const bool judged = counts[Report::PASS] + counts[Report::FAIL] > 0;
    std::string text = (judged ? Paint(labels.at(rank), rank, style) : "?   ") + " " +
                       (style.file.empty() ? "" : style.file + ": ") + flow.sender + " > " +
                       flow.receiver + ": ";
    for (const auto verdict :
         {Report::FAIL, Report::PASS, Report::NOT_EXERCISED, Report::NOT_OBSERVABLE})
    {
        text += (verdict == Report::FAIL ? "" : ", ") + std::to_string(counts.at(verdict)) + " " +
                std::string(Report::GetName(verdict));
    }
    text += "\n" + failures + others;
    for (const std::string& assumption : flow.assumptions)
    {
        text += "  assumed: " + assumption + "\n";
    }
    return text;
}

std::string
FormatTotals(const Totals& totals)
{
    const uint64_t flows = totals.flows[0] + totals.flows[1] + totals.flows[2];
    if (flows == 0)
    {
        return "No TCP data was seen, so nothing was judged.\n";
    }
    std::string text = "\n" + std::to_string(flows) + (flows == 1 ? " flow: " : " flows: ") +
                       std::to_string(totals.flows[0]) + " broke a MUST, " +
                       std::to_string(totals.flows[1]) + " only a SHOULD.\nAssumed throughout:\n";
    for (const std::string_view assumption : ASSUMPTIONS)
    {
        text += "  " + std::string(assumption) + "\n";
    }
    return text;
}

} // namespace ns3::rfc5681::audit
