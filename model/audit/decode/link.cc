// SPDX-License-Identifier: GPL-2.0-only

#include "layer.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr uint32_t COOKED = 113;
constexpr uint32_t COOKED_V2 = 276;

Layer
AfterMpls(View frame, std::size_t at)
{
    while (at < frame.size && (frame.U8(at + 2) & 1) == 0)
    {
        at += 4;
    }
    // The stack does not name its payload. A first nibble of zero is a pseudowire's control word.
    at += 4;
    const int nibble = frame.U8(at) >> 4;
    if (nibble == 4 || nibble == 6)
    {
        return Layer::At(Layer::IP, at);
    }
    // Many Ethernet addresses begin with zero too, so the place of the EtherType decides.
    const auto isType = [&](std::size_t where) {
        const uint16_t type = frame.U16(where);
        return type == 0x0800 || type == 0x86dd || type == 0x8100;
    };
    const bool controlWord = nibble == 0 && !isType(at + 12);
    return Layer::At(Layer::ETHERNET, controlWord ? at + 4 : at);
}

Layer
AfterPpp(View frame, std::size_t at)
{
    // ns-3 writes the protocol alone; others put HDLC's address and control before it.
    at += frame.U16(at) == 0xff03 ? 2 : 0;
    const uint16_t protocol = frame.U16(at);
    if (protocol == 0x0281)
    {
        return AfterMpls(frame, at + 2);
    }
    return protocol == 0x21 || protocol == 0x57 ? Layer::At(Layer::IP, at + 2)
                                                : Layer::None(NOT_IP);
}

Layer
AfterFamily(View frame)
{
    // The family is in either byte order, and each system has its own number for IPv6.
    const int family = frame.U8(0) | frame.U8(3);
    const bool ip =
        family == 2 || family == 10 || family == 23 || family == 24 || family == 28 || family == 30;
    return ip ? Layer::At(Layer::IP, 4) : Layer::None(NOT_IP);
}

Layer
AfterNflog(View frame)
{
    constexpr unsigned payload = 9;
    // Attributes are in the byte order of the host that wrote them, and every type is below 256.
    const bool bigEndian = frame.U8(6) == 0;
    const auto read = [&](std::size_t at) -> unsigned {
        return bigEndian ? frame.U16(at) : frame.U8(at) | frame.U8(at + 1) << 8;
    };
    for (std::size_t at = 4; read(at) >= 4; at += (read(at) + 3) / 4 * std::size_t{4})
    {
        if (read(at + 2) == payload)
        {
            return Layer::At(Layer::IP, at + 4);
        }
    }
    return Layer::None(MALFORMED);
}

} // namespace

Layer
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
    switch (type)
    {
    case 0x0800:
    case 0x86dd:
        return Layer::At(Layer::IP, at);
    case 0x8864: // PPPoE
        return AfterPpp(frame, at + 6);
    case ETHER_TYPE_MPLS:
    case 0x8848:
        return AfterMpls(frame, at);
    case 0x88e5: // MACsec
        return Layer::None(ENCRYPTED);
    default:
        return Layer::None(at > frame.size ? MALFORMED : NOT_IP);
    }
}

Layer
OpenEthernet(View frame)
{
    return AfterEtherType(frame, frame.U16(12), 14);
}

Layer
OpenLink(uint32_t linkType, View frame)
{
    switch (linkType)
    {
    case 1:
        return OpenEthernet(frame);
    case COOKED:
        return AfterEtherType(frame, frame.U16(14), 16);
    case COOKED_V2:
        return AfterEtherType(frame, frame.U16(0), 20);
    case 0:   // NULL
    case 108: // LOOP
        return AfterFamily(frame);
    case 9:  // PPP
    case 50: // PPP in HDLC framing
        return AfterPpp(frame, 0);
    case 12: // raw IP, under all its numbers
    case 14:
    case 101:
    case 228:
    case 229:
        return Layer::At(Layer::IP, 0);
    case 105:
        return Layer::At(Layer::WIFI, 0);
    case 127:
        return Layer::At(Layer::RADIOTAP, 0);
    case 239:
        return AfterNflog(frame);
    default:
        return Layer::None(UNKNOWN_LINK);
    }
}

uint32_t
InterfaceOf(uint32_t linkType, View frame)
{
    if (linkType == COOKED_V2)
    {
        return frame.U32(4) << 8 | frame.U8(10);
    }
    return linkType == COOKED ? frame.U16(0) : 0;
}

} // namespace ns3::rfc5681::audit
