// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_CAUSES_H
#define TCP_RFC5681_AUDIT_OBSERVE_CAUSES_H

#include "sender-view.h"

namespace ns3::rfc5681::audit
{

/// Fills in why new data or a retransmission left.
void FindCause(Sent& sent, const SenderView& view, const Terms& terms);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_CAUSES_H
