// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-report.h"

#include "report/formats.h"

#include <algorithm>
#include <ostream>

namespace ns3
{

std::size_t
TcpRfc5681AuditReport::Flow::CountFailed(TcpRfc5681Clause::Level level) const
{
    const auto fails = [level](const Finding& finding) {
        return finding.verdict == FAIL && !finding.tolerated &&
               finding.GetRequirement().level == level;
    };
    return std::count_if(clauses.begin(), clauses.end(), fails) +
           std::count_if(requirements.begin(), requirements.end(), fails);
}

std::string_view
TcpRfc5681AuditReport::GetName(Verdict verdict)
{
    constexpr std::array<std::string_view, 4> names{"pass",
                                                    "fail",
                                                    "not-exercised",
                                                    "not-observable"};
    return names.at(verdict);
}

std::size_t
TcpRfc5681AuditReport::CountFailed(TcpRfc5681Clause::Level level) const
{
    std::size_t count = 0;
    for (const Flow& flow : flows)
    {
        count += flow.CountFailed(level);
    }
    return count;
}

void
TcpRfc5681AuditReport::Print(std::ostream& os) const
{
    using namespace rfc5681::audit;
    std::array<std::string, RANKS> text;
    Totals totals;
    for (const Flow& flow : flows)
    {
        text.at(Rank(flow)) += FormatText(flow, {});
        totals.Add(flow);
    }
    for (const std::string& part : text)
    {
        os << part;
    }
    os << FormatTotals(totals);
}

void
TcpRfc5681AuditReport::WriteJson(std::ostream& os) const
{
    using namespace rfc5681::audit;
    os << JsonOpening("");
    const char* separator = "\n";
    for (const Flow& flow : flows)
    {
        os << separator << FormatJson(flow, "");
        separator = ",\n";
    }
    os << JSON_CLOSING;
}

} // namespace ns3
