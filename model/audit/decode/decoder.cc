// SPDX-License-Identifier: GPL-2.0-only

#include "decoder.h"

namespace ns3::rfc5681::audit
{
namespace
{

void
AddToLeg(Headers& headers, uint64_t word)
{
    headers.leg = static_cast<uint32_t>(Mix(headers.leg, word));
}

} // namespace

void
Decoder::Decode(const Frame& frame)
{
    if (++frames == 1)
    {
        m_first = frame;
    }
    // Times count from the first frame, and are held to a range in which sums cannot overflow.
    constexpr int64_t limit = 2000000000;
    const int64_t seconds =
        std::clamp(static_cast<int64_t>(frame.seconds - m_first.seconds), -limit, limit);
    Headers headers({frames, seconds * SECOND + frame.nanoseconds - m_first.nanoseconds});
    headers.drops = drops += std::min<uint64_t>(frame.drops, UINT32_MAX);
    AddToLeg(headers, uint64_t{frame.interface} << 32 | InterfaceOf(frame.linkType, frame.bytes));
    const Layer layer = OpenLink(frame.linkType, frame.bytes);
    unknownLink = layer.why == UNKNOWN_LINK ? frame.linkType : unknownLink;
    Follow(layer, frame.bytes, frame.wireLength, headers, 0);
}

void
Decoder::Follow(Layer layer, View bytes, std::size_t length, Headers& headers, int depth)
{
    if (layer.kind == Layer::NOTHING)
    {
        ++m_skips[layer.why];
        return;
    }
    if (layer.offset >= length || depth > MAX_DEPTH)
    {
        ++m_skips[depth > MAX_DEPTH ? TOO_DEEP : MALFORMED];
        return;
    }
    bytes = bytes.From(layer.offset);
    length -= layer.offset;
    if (layer.kind == Layer::IP)
    {
        TakeIp(bytes, length, headers, depth);
    }
    else if (layer.kind == Layer::ETHERNET)
    {
        // Ethernet straight inside Ethernet is an MPLS pseudowire, and so a tunnel of its own.
        const Layer inner = OpenEthernet(bytes);
        Follow(inner, bytes, length, headers, inner.kind == Layer::ETHERNET ? depth + 1 : depth);
    }
    else
    {
        TakeWifi(bytes, length, layer.kind == Layer::RADIOTAP, headers);
    }
}

void
Decoder::TakeWifi(View bytes, std::size_t length, bool radiotap, const Headers& headers)
{
    const Wifi::Frame frame = m_wifi.Open(bytes, length, radiotap);
    if (frame.skip)
    {
        ++m_skips[*frame.skip];
    }
    for (const Wifi::Unit& unit : frame.units)
    {
        Headers own = headers;
        own.radio = true;
        AddToLeg(own, frame.hop);
        Follow(AfterEtherType(unit.bytes, 0, 0), unit.bytes, unit.length, own, 0);
    }
}

void
Decoder::TakeIp(View bytes, std::size_t length, Headers& headers, int depth)
{
    Payload payload;
    if (!ReadIp(bytes, length, headers, payload))
    {
        const int version = bytes.U8(0) >> 4;
        ++m_skips[version == 4 || version == 6 || bytes.size == 0 ? MALFORMED : NOT_IP];
        return;
    }
    AddToLeg(headers, headers.ttl);
    if (!payload.more && payload.offset == 0)
    {
        TakePayload(payload, headers, depth);
    }
    else if (payload.protocol != PROTOCOL_TCP && !MayBeTunnel(payload.protocol))
    {
        TakePayload({payload.protocol, {}, payload.length}, headers, depth);
    }
    else if (const std::optional<Fragments::Whole> whole = m_fragments.Add(payload, headers))
    {
        headers.ipLength = static_cast<uint32_t>(whole->length);
        TakePayload({payload.protocol, {whole->head.data(), whole->captured}, whole->length},
                    headers,
                    depth);
    }
}

void
Decoder::TakePayload(const Payload& payload, Headers& headers, int depth)
{
    if (DecodeTransport(payload.protocol, payload.bytes, payload.length, headers))
    {
        m_sink(headers, true);
        return;
    }
    const Layer inner = payload.protocol == PROTOCOL_TCP
                            ? Layer::None(MALFORMED)
                            : OpenTunnel(payload.protocol, payload.bytes);
    if (inner.kind == Layer::NOTHING)
    {
        m_sink(headers, false);
    }
    AddToLeg(headers, headers.destination.address.Hash(0));
    Follow(inner, payload.bytes, payload.length, headers, depth + 1);
}

Skips
Decoder::Skipped() const
{
    Skips skips = m_skips;
    skips[FRAGMENT] += m_fragments.unused;
    return skips;
}

} // namespace ns3::rfc5681::audit
