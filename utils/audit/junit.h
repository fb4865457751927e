// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_JUNIT_H
#define TCP_RFC5681_AUDIT_JUNIT_H

#include "../../model/audit/base/skips.h"
#include "../../model/audit/report/formats.h"

namespace ns3::rfc5681::audit
{

/// `skipped` is the sum over all files.
std::string JunitOpening(const Skips& skipped);

constexpr const char* JUNIT_CLOSING = "</testsuites>\n";

/// A suite with a case for each clause. `file` must be UTF-8 with no control characters.
std::string FormatJunit(const Report::Flow& flow, const std::string& file);

/// A suite with one error, for a file that could not be read.
std::string FormatJunitError(const std::string& file, const std::string& cause);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_JUNIT_H
