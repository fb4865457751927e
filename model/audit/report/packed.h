// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_REPORT_PACKED_H
#define TCP_RFC5681_AUDIT_REPORT_PACKED_H

#include "formats.h"

#include <map>

namespace ns3::rfc5681::audit
{

/// Finished flows, stored in a few hundred bytes each. A simulation may close millions.
class PackedFlows
{
  public:
    void Add(const Report::Flow& flow);
    std::vector<Report::Flow> Unpack() const;

  private:
    class Writer;
    class Reader;

    std::vector<std::string> m_flows;
    std::vector<std::string> m_texts; ///< Reasons and messages, which flows have in common.
    std::map<std::string, uint64_t> m_textIndex;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_REPORT_PACKED_H
