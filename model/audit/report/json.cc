// SPDX-License-Identifier: GPL-2.0-only

#include "formats.h"

namespace ns3::rfc5681::audit
{
namespace
{

std::string
Quote(std::string_view text)
{
    std::string quoted = "\"";
    for (const char c : text)
    {
        if (c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ')
        {
            quoted += {'\\', 'u', '0', '0', "012345"[c / 16], "0123456789abcdef"[c % 16]};
        }
        else
        {
            quoted += c;
        }
    }
    return quoted + '"';
}

std::string
QuoteOrNull(const std::string& text)
{
    return text.empty() ? "null" : Quote(text);
}

template <typename Items, typename Format>
std::string
List(const Items& items, Format format, const char* separator = ", ")
{
    std::string text = "[";
    for (const auto& item : items)
    {
        text += text.size() > 1 ? separator : "";
        text += format(item);
    }
    return text + "]";
}

std::string
EvidenceObject(const Report::Evidence& evidence)
{
    return "{\"frame\": " + std::to_string(evidence.frame) +
           ", \"time\": " + FormatNumber(evidence.time) + ", \"frames\": " +
           List(evidence.frames, [](uint64_t frame) { return std::to_string(frame); }) +
           ", \"times\": " + List(evidence.times, FormatNumber) +
           ", \"allowed\": " + FormatNumber(evidence.allowed) +
           ", \"seen\": " + FormatNumber(evidence.seen) + ", \"unit\": " + Quote(evidence.unit) +
           ", \"message\": " + Quote(evidence.message) +
           ", \"permitted_by\": " + QuoteOrNull(evidence.permittedBy) +
           ", \"linux_practice\": " + QuoteOrNull(evidence.practice) + "}";
}

std::string
ClauseObject(const Report::Finding& finding)
{
    const TcpRfc5681Requirement& clause = finding.GetRequirement();
    std::string text;
    text.reserve(320);
    text.append("{\"id\": \"").append(clause.id);
    text.append("\", \"rfc\": ").append(std::to_string(clause.rfc));
    text.append(", \"section\": \"").append(clause.section);
    text.append("\", \"level\": \"").append(LevelName(clause));
    text.append("\", \"verdict\": \"").append(Report::GetName(finding.verdict));
    text.append("\", \"checks\": ").append(std::to_string(finding.checks));
    text.append(", \"failures\": ").append(std::to_string(finding.failures));
    text.append(", \"reason\": ").append(QuoteOrNull(finding.reason));
    text.append(", \"relied_on\": ").append(QuoteOrNull(finding.reliedOn));
    text.append(", \"tolerated\": ").append(finding.tolerated ? "true" : "false");
    text.append(", \"evidence\": ").append(List(finding.evidence, EvidenceObject)).append("}");
    return text;
}

std::string
AlgorithmObject(const Report::Algorithm& algorithm)
{
    return "{\"name\": " + QuoteOrNull(algorithm.name) + ", \"sign\": " + Quote(algorithm.sign) +
           ", \"evidence\": " + List(algorithm.evidence, EvidenceObject) + "}";
}

std::string
CountsObject(const Report::Counts& counts)
{
    std::string text;
    for (const CountName& count : COUNT_NAMES)
    {
        const std::optional<uint64_t>& value = counts.*count.member;
        text += (text.empty() ? "{" : ", ") + Quote(count.name) + ": " +
                (value ? std::to_string(*value) : "null");
    }
    return text + "}";
}

} // namespace

std::string
JsonOpening(const std::string& members)
{
    return "{\"schema\": 1, " + members + "\"assumptions\": " + List(ASSUMPTIONS, Quote) +
           ", \"flows\": [";
}

std::string
FormatJson(const Report::Flow& flow, const std::string& members)
{
    return "{\"id\": " + std::to_string(flow.id) + ", " + members +
           "\"sender\": " + Quote(flow.sender) + ", \"receiver\": " + Quote(flow.receiver) +
           ", \"standard\": " + Quote(flow.standard) + ", \"vantage\": " + Quote(flow.vantage) +
           ", \"start\": " + FormatNumber(flow.start) +
           ", \"packets\": " + std::to_string(flow.packets) +
           ", \"bytes\": " + std::to_string(flow.bytes) +
           ", \"smss\": " + std::to_string(flow.smss) +
           ", \"assumptions\": " + List(flow.assumptions, Quote) +
           ", \"counts\": " + CountsObject(flow.counts) +
           ", \"algorithm\": " + (flow.algorithm ? AlgorithmObject(*flow.algorithm) : "null") +
           ", \"clauses\":\n " + List(flow.clauses, ClauseObject, ",\n  ") +
           ",\n \"requirements\": " + List(flow.requirements, ClauseObject, ",\n  ") + "}";
}

} // namespace ns3::rfc5681::audit
