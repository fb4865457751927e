// SPDX-License-Identifier: GPL-2.0-only

#include "layer.h"

namespace ns3::rfc5681::audit
{
namespace
{

void
ReadOption(View option, Headers& headers)
{
    const uint8_t kind = option.U8(0);
    if (kind == 2 && option.size == 4)
    {
        headers.mss = option.U16(2);
    }
    else if (kind == 3 && option.size == 3)
    {
        headers.scale = std::min<int>(option.U8(2), 14);
    }
    else if (kind == 4)
    {
        headers.sackPermitted = true;
    }
    else if (kind == 5)
    {
        for (std::size_t at = 2; at + 8 <= option.size && headers.blockCount < MAX_BLOCKS; at += 8)
        {
            headers.blocks[headers.blockCount++] = {option.U32(at), option.U32(at + 4)};
        }
    }
    else if (kind == 8 && option.size == 10)
    {
        headers.timestamps = true;
        headers.tsVal = option.U32(2);
        headers.tsEcr = option.U32(6);
    }
    headers.multipath = headers.multipath || kind == 30;
}

bool
DecodeTcp(View tcp, std::size_t length, Headers& headers)
{
    const std::size_t headerBytes = std::size_t{4} * (tcp.U8(12) >> 4);
    if (tcp.size < 16 || headerBytes < 20 || headerBytes > length)
    {
        return false;
    }
    headers.source.port = tcp.U16(0);
    headers.destination.port = tcp.U16(2);
    headers.seq = tcp.U32(4);
    headers.ack = tcp.U32(8);
    headers.flags = tcp.U16(12) & 0x1ff;
    headers.window = tcp.U16(14);

    headers.length = static_cast<uint32_t>(length - headerBytes);
    headers.optionBytes = static_cast<uint8_t>(headerBytes - 20);
    headers.optionsCut = headers.optionBytes > 0 && tcp.size < headerBytes;
    View rest = tcp.First(headerBytes).From(20);
    if (rest.size >= 12 && rest.U32(0) == 0x0101080a)
    {
        // Nearly every segment begins with two NOPs and a timestamp (RFC 7323, appendix A).
        ReadOption({rest.data + 2, 10}, headers);
        rest = rest.From(12);
    }
    while (rest.U8(0) != 0)
    {
        const bool padding = rest.U8(0) == 1;
        const std::size_t size = padding ? 1 : rest.U8(1);
        if (!padding)
        {
            if (size < 2 || size > rest.size)
            {
                break;
            }
            ReadOption(rest.First(size), headers);
        }
        rest = rest.From(size);
    }
    return true;
}

bool
DecodeTooLarge(View icmp, bool v6, Headers& headers)
{
    const View ip = icmp.From(8);
    const View tcp = ip.From(v6 ? 40 : 4 * (ip.U8(0) & 15));
    if (tcp.size < 4 || ip.U8(v6 ? 6 : 9) != PROTOCOL_TCP)
    {
        return false;
    }
    ReadAddress(ip.From(v6 ? 8 : 12), v6, headers.source.address);
    ReadAddress(ip.From(v6 ? 24 : 16), v6, headers.destination.address);
    headers.source.port = tcp.U16(0);
    headers.destination.port = tcp.U16(2);
    // Old routers name no MTU. The sender must then guess, and may keep nearly the old size.
    const uint32_t mtu = v6 ? icmp.U32(4) : icmp.U16(6);
    headers.mtu = mtu != 0 ? mtu : UINT16_MAX;
    return true;
}

} // namespace

void
ReadAddress(View bytes, bool v6, Address& address)
{
    // In whole words: reading back an address that was written piecemeal stalls the processor.
    std::array<uint64_t, 2> words{};
    if (v6 && bytes.size >= 16)
    {
        std::memcpy(words.data(), bytes.data, 16);
    }
    else if (bytes.size >= 4)
    {
        std::memcpy(words.data(), bytes.data, 4);
    }
    std::memcpy(address.octets.data(), words.data(), 16);
    address.v6 = v6;
}

bool
DecodeTransport(uint8_t protocol, View payload, std::size_t length, Headers& headers)
{
    if (protocol == PROTOCOL_TCP)
    {
        return DecodeTcp(payload, length, headers);
    }
    const bool v6 = headers.source.address.v6;
    const bool tooLarge =
        v6 ? protocol == 58 && payload.U8(0) == 2 : protocol == 1 && payload.U16(0) == 0x0304;
    return tooLarge && DecodeTooLarge(payload, v6, headers);
}

} // namespace ns3::rfc5681::audit
