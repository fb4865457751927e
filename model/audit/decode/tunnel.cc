// SPDX-License-Identifier: GPL-2.0-only

#include "layer.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr uint8_t IPV4 = 4;
constexpr uint8_t UDP = 17;
constexpr uint8_t IPV6 = 41;
constexpr uint8_t GRE = 47;
constexpr uint8_t ESP = 50;
constexpr uint8_t MPLS = 137;
constexpr std::size_t UDP_BYTES = 8;

Layer
OpenGtp(View udp)
{
    const uint8_t flags = udp.U8(UDP_BYTES);
    const bool userData = flags >> 4 == 3 && udp.U8(UDP_BYTES + 1) == 0xff;
    if (!userData)
    {
        return Layer::None(NOT_TCP);
    }
    std::size_t at = UDP_BYTES + ((flags & 7) != 0 ? 12 : 8);
    // Each extension header starts with its length, and ends with the type of the next.
    while ((flags & 4) != 0 && udp.U8(at - 1) != 0)
    {
        if (udp.U8(at) == 0)
        {
            return Layer::None(MALFORMED);
        }
        at += std::size_t{4} * udp.U8(at);
    }
    return Layer::At(Layer::IP, at);
}

Layer
OpenUdp(View udp)
{
    const uint16_t port = udp.U16(2);
    if (port == 2152 || udp.U16(0) == 2152)
    {
        return OpenGtp(udp);
    }
    // Linux's default port for VXLAN is not the assigned one.
    if ((port == 4789 || port == 8472) && (udp.U8(UDP_BYTES) & 8) != 0)
    {
        return Layer::At(Layer::ETHERNET, UDP_BYTES + 8);
    }
    return port == 6635 ? AfterEtherType(udp, ETHER_TYPE_MPLS, UDP_BYTES) : Layer::None(NOT_TCP);
}

Layer
OpenGre(View gre)
{
    const uint16_t flags = gre.U16(0);
    const bool sequenced = (flags & 0x1000) != 0;
    if ((flags & 0x4007) != 0) // source routing, or a version other than 0
    {
        return Layer::None(NOT_TCP);
    }
    const std::size_t at =
        4 + ((flags & 0x8000) != 0 ? 4 : 0) + ((flags & 0x2000) != 0 ? 4 : 0) + (sequenced ? 4 : 0);
    switch (gre.U16(2))
    {
    case 0x6558:
        return Layer::At(Layer::ETHERNET, at);
    case 0x88be: // ERSPAN: type II has a sequence number and a header, type I neither
        return Layer::At(Layer::ETHERNET, at + (sequenced ? 8 : 0));
    case 0x22eb: // ERSPAN type III, whose last bit announces a further header
        return Layer::At(Layer::ETHERNET, at + ((gre.U8(at + 11) & 1) != 0 ? 20 : 12));
    default:
        return AfterEtherType(gre, gre.U16(2), at);
    }
}

} // namespace

bool
MayBeTunnel(uint8_t protocol)
{
    return protocol == UDP || protocol == GRE || protocol == IPV4 || protocol == IPV6 ||
           protocol == MPLS;
}

Layer
OpenTunnel(uint8_t protocol, View payload)
{
    switch (protocol)
    {
    case IPV4:
    case IPV6:
        return Layer::At(Layer::IP, 0);
    case UDP:
        return OpenUdp(payload);
    case GRE:
        return OpenGre(payload);
    case MPLS:
        return AfterEtherType(payload, ETHER_TYPE_MPLS, 0);
    default:
        return Layer::None(protocol == ESP ? ENCRYPTED : NOT_TCP);
    }
}

} // namespace ns3::rfc5681::audit
