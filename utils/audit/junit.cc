// SPDX-License-Identifier: GPL-2.0-only

#include "output.h"

namespace ns3::rfc5681::audit
{
namespace
{

std::string
Escape(std::string_view text)
{
    std::string escaped;
    for (const char c : text)
    {
        const std::size_t special = std::string_view("&<>\"").find(c);
        constexpr std::array<const char*, 4> entities{"&amp;", "&lt;", "&gt;", "&quot;"};
        escaped += special < entities.size() ? entities.at(special) : std::string(1, c);
    }
    return escaped;
}

std::string
Attribute(const std::string& name, std::string_view value)
{
    return " " + name + "=\"" + Escape(value) + '"';
}

std::string
Property(const std::string& name, std::string_view value)
{
    return "      <property" + Attribute("name", name) + Attribute("value", value) + "/>\n";
}

std::string
Outcome(const Report::Finding& finding)
{
    if (finding.verdict == Report::PASS)
    {
        return finding.reliedOn.empty() ? ""
                                        : "<system-out>by " + finding.reliedOn + "</system-out>";
    }
    if (finding.verdict != Report::FAIL)
    {
        return "<skipped" +
               Attribute("message",
                         std::string(Report::GetName(finding.verdict)) +
                             (finding.reason.empty() ? "" : ": " + finding.reason)) +
               "/>";
    }
    std::string lines;
    for (const Report::Evidence& evidence : finding.evidence)
    {
        lines += Escape(FormatEvidence(evidence)) + "\n";
    }
    if (finding.tolerated)
    {
        return "<skipped" +
               Attribute("message", "Linux's practice: " + finding.evidence.at(0).practice) + ">" +
               lines + "</skipped>";
    }
    const TcpRfc5681Requirement& row = finding.GetRequirement();
    return "<failure" + Attribute("type", LevelName(row)) + Attribute("message", row.summary) +
           ">" + lines + "</failure>";
}

} // namespace

std::string
JunitOpening(const Skips& skipped)
{
    std::string text =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"tcp-rfc5681-audit\"";
    for (std::size_t why = 0; why < skipped.size(); ++why)
    {
        if (skipped[why] > 0)
        {
            text += Attribute("skipped-frames-" + std::string(SKIP_NAMES[why].key),
                              std::to_string(skipped[why]));
        }
    }
    return text + ">\n";
}

std::string
FormatJunit(const Report::Flow& flow, const std::string& file)
{
    const std::string name = flow.sender + " > " + flow.receiver;
    std::array<int, 4> counts{};
    std::string cases;
    const Report::Findings findings = AllFindings(flow);
    for (const Report::Finding& finding : findings)
    {
        ++counts.at(finding.tolerated ? Report::NOT_EXERCISED : finding.verdict);
        cases += "    <testcase" + Attribute("classname", name) +
                 Attribute("name", finding.GetRequirement().id) + ">" + Outcome(finding) +
                 "</testcase>\n";
    }
    std::string properties = Property("schema", "1") + Property("file", file) +
                             Property("standard", flow.standard) +
                             Property("vantage", flow.vantage);
    for (const std::string_view assumption : ASSUMPTIONS)
    {
        properties += Property("assumed", assumption);
    }
    for (const std::string& assumption : flow.assumptions)
    {
        properties += Property("assumed", assumption);
    }
    if (flow.algorithm)
    {
        properties += Property("algorithm", FormatAlgorithm(*flow.algorithm));
    }
    for (const CountName& count : COUNT_NAMES)
    {
        if (const std::optional<uint64_t>& value = flow.counts.*count.member)
        {
            properties += Property(std::string(count.name), std::to_string(*value));
        }
    }
    return "  <testsuite" + Attribute("name", name) +
           Attribute("tests", std::to_string(findings.size())) +
           Attribute("failures", std::to_string(counts[Report::FAIL])) + Attribute("errors", "0") +
           Attribute(
               "skipped",
               std::to_string(counts[Report::NOT_EXERCISED] + counts[Report::NOT_OBSERVABLE])) +
           ">\n    <properties>\n" + properties + "    </properties>\n" + cases +
           "  </testsuite>\n";
}

std::string
FormatJunitError(const std::string& file, const std::string& cause)
{
    return "  <testsuite" + Attribute("name", file) +
           R"( tests="1" failures="0" errors="1" skipped="0">)" + "\n    <testcase" +
           Attribute("classname", file) + Attribute("name", "read") + "><error" +
           Attribute("message", cause) + "/></testcase>\n  </testsuite>\n";
}

} // namespace ns3::rfc5681::audit
