// SPDX-License-Identifier: GPL-2.0-only

#include "layer.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr int CONGESTION_EXPERIENCED = 3;

bool
ReadIpv4(View ip, std::size_t wireLength, Headers& headers, Payload& payload)
{
    const std::size_t headerBytes = std::size_t{4} * (ip.U8(0) & 15);
    // Offload leaves the length for the card to fill in.
    const std::size_t length = ip.U16(2) != 0 ? ip.U16(2) : wireLength;
    if (headerBytes < 20 || length < headerBytes || ip.size < 20)
    {
        return false;
    }
    ReadAddress(ip.From(12), false, headers.source.address);
    ReadAddress(ip.From(16), false, headers.destination.address);
    headers.ipId = ip.U16(4);
    headers.ipLength = static_cast<uint32_t>(length);
    headers.ttl = ip.U8(8);
    headers.marked = (ip.U8(1) & 3) == CONGESTION_EXPERIENCED;
    payload = {ip.U8(9),
               ip.From(headerBytes).First(length - headerBytes),
               length - headerBytes,
               ip.U16(4),
               std::size_t{8} * (ip.U16(6) & 0x1fff),
               (ip.U16(6) & 0x2000) != 0};
    return true;
}

bool
ReadIpv6(View ip, std::size_t wireLength, Headers& headers, Payload& payload)
{
    constexpr uint8_t fragment = 44;
    constexpr uint8_t authentication = 51;
    const std::size_t length = ip.U16(4) != 0 ? 40 + ip.U16(4) : wireLength;
    std::size_t at = 40;
    uint8_t next = ip.U8(6);
    while (at < ip.size && payload.offset == 0 && !payload.more &&
           (next == 0 || next == 43 || next == 60 || next == fragment || next == authentication))
    {
        const std::size_t units = ip.U8(at + 1);
        std::size_t size = next == authentication ? 4 * (units + 2) : 8 * (units + 1);
        if (next == fragment)
        {
            size = 8;
            payload.offset = ip.U16(at + 2) & 0xfff8;
            payload.more = (ip.U16(at + 2) & 1) != 0;
            payload.id = ip.U32(at + 4);
        }
        next = ip.U8(at);
        at += size;
    }
    if (length < at || ip.size < 40)
    {
        return false;
    }
    ReadAddress(ip.From(8), true, headers.source.address);
    ReadAddress(ip.From(24), true, headers.destination.address);
    headers.ipId = 0;
    headers.ipLength = static_cast<uint32_t>(length);
    headers.ttl = ip.U8(7);
    headers.marked = (ip.U8(1) >> 4 & 3) == CONGESTION_EXPERIENCED;
    payload.protocol = next;
    payload.length = length - at;
    payload.bytes = ip.From(at).First(payload.length);
    return true;
}

} // namespace

bool
ReadIp(View ip, std::size_t wireLength, Headers& headers, Payload& payload)
{
    const int version = ip.U8(0) >> 4;
    return version == 4 ? ReadIpv4(ip, wireLength, headers, payload)
                        : version == 6 && ReadIpv6(ip, wireLength, headers, payload);
}

} // namespace ns3::rfc5681::audit
