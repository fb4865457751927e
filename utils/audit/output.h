// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OUTPUT_H
#define TCP_RFC5681_AUDIT_OUTPUT_H

#include "../../model/audit/report/formats.h"
#include "audit-file.h"
#include "spool.h"

namespace ns3::rfc5681::audit
{

/// Collects the report on all files in one format. A file that cannot be read adds no flows.
class Output
{
  public:
    /// `format` is "text", "json" or "junit". `nameFiles`: text names each flow's file.
    Output(std::string format, TextStyle style, bool nameFiles);

    const FileSummary& Audit(const std::string& path, const Options& options);
    void Print(std::ostream& os);

    bool BreaksMust() const
    {
        return m_totals.flows[0] > 0;
    }

  private:
    std::string m_format;
    TextStyle m_style;
    bool m_nameFiles;
    std::vector<FileSummary> m_files;
    std::array<Spool, RANKS> m_spools; ///< Only text uses more than the first.
    Totals m_totals;
    uint64_t m_flows = 0;
};

// JUnit, which junit.cc has. Each `file` must be UTF-8 with no control characters.
std::string JunitOpening(const Skips& skipped);
std::string FormatJunit(const Report::Flow& flow, const std::string& file);
std::string FormatJunitError(const std::string& file, const std::string& cause);
constexpr const char* JUNIT_CLOSING = "</testsuites>\n";

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OUTPUT_H
