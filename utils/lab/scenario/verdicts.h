// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_VERDICTS_H
#define TCP_RFC5681_LAB_VERDICTS_H

#include "ns3/tcp-rfc5681-audit-report.h"

namespace ns3::rfc5681::lab
{

/// Prints the clause table, and the report as JSON on one line.
void PrintVerdicts(const TcpRfc5681AuditReport& report);

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_VERDICTS_H
