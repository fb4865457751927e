// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-link.h"

namespace ns3::rfc5681::audit
{
namespace
{

using Offset = std::optional<uint32_t>; // Small enough for one register.

Offset
AfterPpp(View frame, std::size_t at)
{
    // ns-3 writes the protocol alone; others put HDLC's address and control before it.
    at += frame.U16(at) == 0xff03 ? 2 : 0;
    const uint16_t protocol = frame.U16(at);
    return protocol == 0x21 || protocol == 0x57 ? Offset(at + 2) : std::nullopt;
}

Offset
AfterEtherType(View frame, uint16_t type, std::size_t at)
{
    while (type == 0x8100 || type == 0x88a8 || type == 0x9100) // VLAN tags
    {
        type = frame.U16(at + 2);
        at += 4;
    }
    if (type <= 1500 && frame.U32(at) == 0xaaaa0300) // LLC and SNAP
    {
        type = frame.U16(at + 6);
        at += 8;
    }
    if (type == 0x8864) // PPPoE
    {
        return AfterPpp(frame, at + 6);
    }
    return type == 0x0800 || type == 0x86dd ? Offset(at) : std::nullopt;
}

Offset
AfterFamily(View frame)
{
    // The family is in either byte order, and each system has its own number for IPv6.
    const int family = frame.U8(0) | frame.U8(3);
    const bool ip =
        family == 2 || family == 10 || family == 23 || family == 24 || family == 28 || family == 30;
    return ip ? Offset(4) : std::nullopt;
}

using Finder = Offset (*)(View);

Finder
FinderFor(uint32_t linkType)
{
    switch (linkType)
    {
    case 1: // Ethernet
        return [](View frame) { return AfterEtherType(frame, frame.U16(12), 14); };
    case 113: // Linux cooked
        return [](View frame) { return AfterEtherType(frame, frame.U16(14), 16); };
    case 276: // Linux cooked, version 2
        return [](View frame) { return AfterEtherType(frame, frame.U16(0), 20); };
    case 0:   // NULL
    case 108: // LOOP
        return AfterFamily;
    case 9:  // PPP
    case 50: // PPP in HDLC framing
        return [](View frame) { return AfterPpp(frame, 0); };
    case 12: // raw IP, under all its numbers
    case 14:
    case 101:
    case 228:
    case 229:
        return [](View) { return Offset(0); };
    default:
        return nullptr;
    }
}

} // namespace

bool
IsKnownLink(uint32_t linkType)
{
    return FinderFor(linkType) != nullptr;
}

std::optional<uint32_t>
FindIp(uint32_t linkType, View frame)
{
    const Finder find = FinderFor(linkType);
    return find != nullptr ? find(frame) : std::nullopt;
}

} // namespace ns3::rfc5681::audit
