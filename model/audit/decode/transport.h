// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_TRANSPORT_H
#define TCP_RFC5681_AUDIT_DECODE_TRANSPORT_H

#include "../base/packet.h"
#include "../base/view.h"

namespace ns3::rfc5681::audit
{

constexpr uint8_t PROTOCOL_TCP = 6;

/// The address that starts at `bytes`.
void ReadAddress(View bytes, bool v6, Address& address);

/// Completes `headers`, whose addresses are set, from an IP payload of `length` bytes, of which
/// `payload` was captured. Returns false unless it is TCP, or ICMP about too large a TCP segment.
bool DecodeTransport(uint8_t protocol, View payload, std::size_t length, Headers& headers);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_TRANSPORT_H
