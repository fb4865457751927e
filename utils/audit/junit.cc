// SPDX-License-Identifier: GPL-2.0-only

#include "junit.h"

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
        return "";
    }
    if (finding.verdict != Report::FAIL)
    {
        return "<skipped" +
               Attribute("message",
                         std::string(Report::GetName(finding.verdict)) +
                             (finding.reason.empty() ? "" : ": " + finding.reason)) +
               "/>";
    }
    const TcpRfc5681Clause& clause = TcpRfc5681Clause::Get(finding.clause);
    std::string text = "<failure" + Attribute("type", LevelName(clause.level)) +
                       Attribute("message", clause.summary) + ">";
    for (const Report::Evidence& evidence : finding.evidence)
    {
        text += Escape(FormatEvidence(evidence)) + "\n";
    }
    return text + "</failure>";
}

} // namespace

std::string
FormatJunit(const Report::Flow& flow, const std::string& file)
{
    const std::string name = flow.sender + " > " + flow.receiver;
    std::array<int, 4> counts{};
    std::string cases;
    for (const Report::Finding& finding : flow.clauses)
    {
        ++counts.at(finding.verdict);
        cases += "    <testcase" + Attribute("classname", name) +
                 Attribute("name", TcpRfc5681Clause::Get(finding.clause).id) + ">" +
                 Outcome(finding) + "</testcase>\n";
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
    return "  <testsuite" + Attribute("name", name) +
           Attribute("tests", std::to_string(flow.clauses.size())) +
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
