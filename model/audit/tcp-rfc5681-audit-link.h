// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_LINK_H
#define TCP_RFC5681_AUDIT_LINK_H

#include "tcp-rfc5681-audit-view.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// Whether FindIp() knows this LINKTYPE_ or DLT_ number.
bool IsKnownLink(uint32_t linkType);

/// The offset of the IP header in a frame, unless it carries something else.
std::optional<uint32_t> FindIp(uint32_t linkType, View frame);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_LINK_H
