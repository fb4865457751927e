// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_IP_H
#define TCP_RFC5681_AUDIT_DECODE_IP_H

#include "../base/packet.h"
#include "../base/view.h"

namespace ns3::rfc5681::audit
{

/// What an IP packet carries.
struct Payload
{
    uint8_t protocol = 0;
    View bytes;
    std::size_t length = 0; ///< On the wire.
    uint32_t id = 0;
    std::size_t offset = 0; ///< Of a fragment.
    bool more = false;      ///< Fragments follow.
};

/// Fills in what an IPv4 or IPv6 header says. Returns false if it is neither, or malformed.
bool ReadIp(View ip, std::size_t wireLength, Headers& headers, Payload& payload);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_IP_H
