// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_TUNNEL_H
#define TCP_RFC5681_AUDIT_DECODE_TUNNEL_H

#include "../base/view.h"
#include "layer.h"

namespace ns3::rfc5681::audit
{

/// Whether an IP payload of this protocol may hold a tunnel.
bool MayBeTunnel(uint8_t protocol);

/// What the tunnel in an IP payload carries: GTP-U, VXLAN, GRE, ERSPAN, IP in IP, or MPLS.
Layer OpenTunnel(uint8_t protocol, View payload);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_TUNNEL_H
