// SPDX-License-Identifier: GPL-2.0-only

// The decoders of each layer, from the link up. Each has a file of its own.

#ifndef TCP_RFC5681_AUDIT_DECODE_LAYER_H
#define TCP_RFC5681_AUDIT_DECODE_LAYER_H

#include "../base/packet.h"
#include "../base/skips.h"
#include "../base/view.h"

namespace ns3::rfc5681::audit
{

/// What a header says of the bytes that follow it. Small enough for one register.
struct Layer
{
    enum Kind : uint8_t
    {
        IP,
        ETHERNET,
        WIFI,
        RADIOTAP,
        NOTHING,
    };

    Kind kind;
    Skip why; ///< If there is nothing.
    uint32_t offset;

    static Layer At(Kind kind, std::size_t offset)
    {
        return {kind, NOT_IP, static_cast<uint32_t>(offset)};
    }

    static Layer None(Skip why)
    {
        return {NOTHING, why, 0};
    }
};

constexpr uint16_t ETHER_TYPE_MPLS = 0x8847;

/// What a frame of this LINKTYPE_ or DLT_ number carries.
Layer OpenLink(uint32_t linkType, View frame);

Layer OpenEthernet(View frame);

/// What starts at `at`, after a header that named it by EtherType or by its length under LLC.
Layer AfterEtherType(View frame, uint16_t type, std::size_t at);

/// Which interface and direction a Linux cooked header names. Zero for other link types.
uint32_t InterfaceOf(uint32_t linkType, View frame);

/// Whether an IP payload of this protocol may hold a tunnel.
bool MayBeTunnel(uint8_t protocol);

/// What the tunnel in an IP payload carries: GTP-U, VXLAN, GRE, ERSPAN, IP in IP, or MPLS.
Layer OpenTunnel(uint8_t protocol, View payload);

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

constexpr uint8_t PROTOCOL_TCP = 6;

/// The address that starts at `bytes`.
void ReadAddress(View bytes, bool v6, Address& address);

/// Completes `headers`, whose addresses are set, from an IP payload of `length` bytes, of which
/// `payload` was captured. Returns false unless it is TCP, or ICMP about too large a TCP segment.
bool DecodeTransport(uint8_t protocol, View payload, std::size_t length, Headers& headers);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_LAYER_H
