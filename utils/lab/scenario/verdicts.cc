// SPDX-License-Identifier: GPL-2.0-only

#include "verdicts.h"

#include "records.h"

#include <algorithm>
#include <sstream>

namespace ns3::rfc5681::lab
{

void
PrintVerdicts(const TcpRfc5681AuditReport& report)
{
    for (const TcpRfc5681Clause& clause : TcpRfc5681Clause::All())
    {
        const char* level = clause.level == TcpRfc5681Clause::MUST ? "MUST" : "SHOULD";
        Print("clause", clause.id, clause.section, level, clause.summary);
    }
    std::ostringstream json;
    report.WriteJson(json);
    std::string line = json.str();
    std::replace(line.begin(), line.end(), '\n', ' ');
    Print("audit", line);
}

} // namespace ns3::rfc5681::lab
