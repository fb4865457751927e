// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_ADVICE_H
#define TCP_RFC5681_AUDIT_ADVICE_H

#include "audit-file.h"

namespace ns3::rfc5681::audit
{

/// What to try with a file that holds no TCP segment that could be read.
std::string AdviseOnFrames(const FileSummary& file);

/// What to try with a file whose flows all lack verdicts.
std::string AdviseOnFlow(const Report::Flow& flow);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_ADVICE_H
