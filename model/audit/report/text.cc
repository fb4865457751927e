// SPDX-License-Identifier: GPL-2.0-only

#include "formats.h"

#include <algorithm>
#include <cmath>
#include <map>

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
ListEvidence(const std::vector<Report::Evidence>& evidence, const TextStyle& style)
{
    std::string text;
    for (std::size_t i = 0; i < evidence.size() && (style.verbose || i < 2); ++i)
    {
        text += "    " + FormatEvidence(evidence[i]) + "\n";
    }
    return text;
}

std::string
FormatFailure(const Report::Finding& finding, const TextStyle& style)
{
    const TcpRfc5681Requirement& row = finding.GetRequirement();
    const std::string id(row.id);
    const std::string label =
        finding.tolerated
            ? "Linux's practice, not counted: " + id
            : Paint("fail " + id, row.level == TcpRfc5681Requirement::MUST ? 0 : 1, style);
    return "  " + label + " (" + LevelName(row) + ", " +
           (row.rfc == 5681 ? "" : "RFC " + std::to_string(row.rfc) + " ") + "section " +
           std::string(row.section) + "): " + std::to_string(finding.failures) + " of " +
           std::to_string(finding.checks) + " checks\n" + ListEvidence(finding.evidence, style);
}

std::string
FormatCounts(const Report::Counts& counts)
{
    std::string text;
    for (const CountName& count : COUNT_NAMES)
    {
        const std::optional<uint64_t>& value = counts.*count.member;
        text += (text.empty() ? "  counts: " : ", ") + std::string(count.name) + " " +
                (value ? std::to_string(*value) : "?");
    }
    return text + "\n";
}

/// Why the other clauses have no verdict.
std::string
FormatUnjudged(const Report::Flow& flow, int unexercised, int unobservable)
{
    const std::string reason = MainReason(flow);
    const Report::Findings findings = AllFindings(flow);
    const auto hidden =
        std::count_if(findings.begin(), findings.end(), [&](const Report::Finding& finding) {
            return finding.verdict == Report::NOT_OBSERVABLE && finding.reason == reason;
        });
    std::array<std::pair<std::ptrdiff_t, std::string>, 3> causes{
        {{hidden, "because " + reason},
         {unexercised, "never arose"},
         {unobservable - hidden, "for other reasons"}}};
    if (unexercised > hidden)
    {
        std::swap(causes[0], causes[1]);
    }
    std::string text;
    for (const auto& [count, cause] : causes)
    {
        if (count > 0)
        {
            text += (text.empty() ? "  not judged: " : "; ") + std::to_string(count) + " " + cause;
        }
    }
    return text.empty() ? text : text + "\n";
}

} // namespace

Report::Findings
AllFindings(const Report::Flow& flow)
{
    Report::Findings::Rows rows = flow.clauses.GetRows();
    rows.insert(rows.end(), flow.requirements.GetRows().begin(), flow.requirements.GetRows().end());
    return Report::Findings(std::move(rows));
}

std::string
MainReason(const Report::Flow& flow)
{
    std::map<std::string_view, int> counts;
    std::string_view commonest;
    for (const Report::Finding& finding : flow.clauses)
    {
        if (finding.verdict == Report::NOT_OBSERVABLE &&
            ++counts[finding.reason] > counts[commonest])
        {
            commonest = finding.reason;
        }
    }
    return std::string(commonest);
}

bool
IsJudged(const Report::Flow& flow)
{
    return std::any_of(flow.clauses.begin(),
                       flow.clauses.end(),
                       [](const Report::Finding& finding) { return finding.checks > 0; });
}

void
Totals::Add(const Report::Flow& flow)
{
    const std::size_t rank = Rank(flow);
    ++flows.at(rank);
    const auto isPermitted = [](const Report::Finding& finding) {
        return std::none_of(finding.evidence.begin(),
                            finding.evidence.end(),
                            [](const Report::Evidence& evidence) {
                                return evidence.permittedBy.empty() && evidence.practice.empty();
                            });
    };
    const Report::Findings findings = AllFindings(flow);
    permitted +=
        rank < RANKS - 1 && std::all_of(findings.begin(), findings.end(), isPermitted) ? 1 : 0;
}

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
    if (!evidence.practice.empty())
    {
        return text + "; Linux's practice: " + evidence.practice;
    }
    return evidence.permittedBy.empty() ? text : text + "; " + evidence.permittedBy + " permits it";
}

std::string
FormatAlgorithm(const Report::Algorithm& algorithm)
{
    return OTHER_ALGORITHM + (algorithm.name.empty() ? "" : "; it looks like " + algorithm.name) +
           ": " + algorithm.sign;
}

std::string
FormatText(const Report::Flow& flow, const TextStyle& style)
{
    std::array<int, 4> counts{};
    std::string failures;
    std::string others;
    int tolerated = 0;
    const Report::Findings findings = AllFindings(flow);
    for (const Report::Finding& finding : findings)
    {
        ++(finding.tolerated ? tolerated : counts.at(finding.verdict));
        if (finding.verdict == Report::FAIL)
        {
            failures += FormatFailure(finding, style);
        }
        else if (style.verbose || !finding.reliedOn.empty())
        {
            others += "  " + std::string(Report::GetName(finding.verdict)) + " " +
                      std::string(finding.GetRequirement().id) +
                      (finding.reason.empty() ? "" : ": " + finding.reason) +
                      (finding.reliedOn.empty() ? "" : ": by " + finding.reliedOn) + "\n";
        }
    }
    if (flow.algorithm)
    {
        failures += "  " + FormatAlgorithm(*flow.algorithm) + "\n" +
                    ListEvidence(flow.algorithm->evidence, style);
    }
    constexpr std::array<const char*, RANKS> labels{"FAIL", "WARN", "ok  "};
    const std::size_t rank = Rank(flow);
    const int judged = counts[Report::PASS] + counts[Report::FAIL] + tolerated;
    std::string text = (judged > 0 ? Paint(labels.at(rank), rank, style) : "?   ") + " " +
                       (style.file.empty() ? "" : style.file + ": ") + flow.sender + " > " +
                       flow.receiver + ": ";
    for (const auto verdict :
         {Report::FAIL, Report::PASS, Report::NOT_EXERCISED, Report::NOT_OBSERVABLE})
    {
        text += (verdict == Report::FAIL ? "" : ", ") + std::to_string(counts.at(verdict)) + " " +
                std::string(Report::GetName(verdict));
    }
    text += (tolerated > 0 ? ", " + std::to_string(tolerated) + " Linux's practice" : "") +
            " (judged " + std::to_string(judged) + " of " + std::to_string(findings.size()) +
            ")\n" + failures + others +
            FormatUnjudged(flow, counts[Report::NOT_EXERCISED], counts[Report::NOT_OBSERVABLE]) +
            FormatCounts(flow.counts);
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
                       std::to_string(totals.flows[1]) + " only a SHOULD.\n";
    if (totals.permitted > 0)
    {
        const bool all = totals.permitted == totals.flows[0] + totals.flows[1];
        text += (all ? "Every failure is"
                     : "In " + std::to_string(totals.permitted) + " of them every failure is") +
                " permitted by a later RFC or is Linux's practice. To accept those, use --standard "
                "modern, or SetStandard(\"Modern\") in a simulation.\n";
    }
    text += "Assumed throughout:\n";
    for (const std::string_view assumption : ASSUMPTIONS)
    {
        text += "  " + std::string(assumption) + "\n";
    }
    return text;
}

} // namespace ns3::rfc5681::audit
