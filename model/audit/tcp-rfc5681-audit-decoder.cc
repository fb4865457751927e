// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-decoder.h"

#include "tcp-rfc5681-audit-link.h"
#include "tcp-rfc5681-audit-transport.h"

namespace ns3::rfc5681::audit
{

bool
Decoder::Decode(uint32_t linkType, View frame, std::size_t wireLength, Headers& headers)
{
    const std::optional<uint32_t> offset = FindIp(linkType, frame);
    if (!offset || *offset >= wireLength)
    {
        return false;
    }
    const View ip = frame.From(*offset);
    const int version = ip.U8(0) >> 4;
    Payload payload;
    if (!(version == 4 && ReadIpv4(ip, wireLength - *offset, headers, payload)) &&
        !(version == 6 && ReadIpv6(ip, wireLength - *offset, headers, payload)))
    {
        return false;
    }
    payload.bytes = payload.bytes.First(payload.length);
    if (payload.more || payload.offset > 0)
    {
        return payload.protocol == PROTOCOL_TCP && Reassemble(payload, headers);
    }
    const bool decoded = DecodeTransport(payload.protocol, payload.bytes, payload.length, headers);
    m_unreadable += !decoded && payload.protocol == PROTOCOL_TCP ? 1 : 0;
    return decoded;
}

bool
Decoder::ReadIpv4(View ip, std::size_t wireLength, Headers& headers, Payload& payload)
{
    const std::size_t headerBytes = std::size_t{4} * (ip.U8(0) & 15);
    // Offload leaves the length for the card to fill in.
    const std::size_t length = ip.U16(2) != 0 ? ip.U16(2) : wireLength;
    if (headerBytes < 20 || length < headerBytes)
    {
        return false;
    }
    ReadAddress(ip.From(12), false, headers.source.address);
    ReadAddress(ip.From(16), false, headers.destination.address);
    headers.ipId = ip.U16(4);
    payload = {ip.U8(9),
               ip.From(headerBytes),
               length - headerBytes,
               ip.U16(4),
               std::size_t{8} * (ip.U16(6) & 0x1fff),
               (ip.U16(6) & 0x2000) != 0};
    return true;
}

bool
Decoder::ReadIpv6(View ip, std::size_t wireLength, Headers& headers, Payload& payload)
{
    constexpr uint8_t fragment = 44;
    constexpr uint8_t authentication = 51;
    const std::size_t length = ip.U16(4) != 0 ? 40 + ip.U16(4) : wireLength;
    std::size_t at = 40;
    uint8_t next = ip.U8(6);
    while (at < ip.size && payload.offset == 0 &&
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
    if (length < at)
    {
        return false;
    }
    ReadAddress(ip.From(8), true, headers.source.address);
    ReadAddress(ip.From(24), true, headers.destination.address);
    payload.protocol = next;
    payload.bytes = ip.From(at);
    payload.length = length - at;
    return true;
}

bool
Decoder::Reassemble(const Payload& fragment, Headers& headers)
{
    constexpr std::size_t maxDatagrams = 256;
    constexpr Nanos lifetime = 30 * SECOND;
    auto datagram =
        std::find_if(m_datagrams.begin(), m_datagrams.end(), [&](const Datagram& other) {
            return other.id == fragment.id && other.source == headers.source.address &&
                   other.destination == headers.destination.address &&
                   headers.at.time - other.time < lifetime;
        });
    if (datagram == m_datagrams.end())
    {
        m_datagrams.resize(std::min(m_datagrams.size(), maxDatagrams - 1));
        datagram = m_datagrams.emplace(m_datagrams.begin());
        datagram->source = headers.source.address;
        datagram->destination = headers.destination.address;
        datagram->id = fragment.id;
        datagram->time = headers.at.time;
    }
    const auto begin = static_cast<Seq>(fragment.offset);
    datagram->seen.Add(begin, begin + static_cast<Seq>(fragment.length));
    if (fragment.offset < datagram->head.size())
    {
        const View part = fragment.bytes.First(datagram->head.size() - fragment.offset);
        std::copy_n(part.data, part.size, datagram->head.begin() + begin);
        datagram->headSeen.Add(begin, begin + static_cast<Seq>(part.size));
    }
    if (!fragment.more)
    {
        datagram->length = fragment.offset + fragment.length;
    }
    if (datagram->length == 0 || datagram->seen.EndOfRun(0) < static_cast<Seq>(datagram->length))
    {
        return false;
    }
    const View head{datagram->head.data(),
                    static_cast<std::size_t>(datagram->headSeen.EndOfRun(0))};
    const bool decoded = DecodeTransport(PROTOCOL_TCP, head, datagram->length, headers);
    m_unreadable += decoded ? 0 : 1;
    m_datagrams.erase(datagram);
    return decoded;
}

} // namespace ns3::rfc5681::audit
