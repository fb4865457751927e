// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_AUDIT_FILE_H
#define TCP_RFC5681_AUDIT_AUDIT_FILE_H

#include "../../model/audit/base/skips.h"
#include "../../model/audit/track/tracker.h"

namespace ns3::rfc5681::audit
{

/// What reading one capture gave, besides its flows.
struct FileSummary
{
    std::string name;
    uint64_t frames = 0;
    Skips skipped{};
    std::vector<std::string> warnings;
    std::string error; ///< Why it could not be read, or empty.
};

/// Audits one capture. `flows` counts the flows of all files.
FileSummary AuditFile(const std::string& path,
                      const Options& options,
                      const Tracker::Sink& sink,
                      uint64_t& flows);

/// Such as "3 not IP, 2 encrypted", or an empty string.
std::string FormatSkips(const Skips& skipped);

/// The name with its control characters replaced, for a terminal.
std::string Printable(const std::string& name);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_AUDIT_FILE_H
