// SPDX-License-Identifier: GPL-2.0-only

#include "wifi.h"

#include "../base/packet.h"

namespace ns3::rfc5681::audit
{
namespace
{

// Of the second byte of the frame control field.
constexpr uint8_t RETRIED = 0x08;
constexpr uint8_t PROTECTED = 0x40;
constexpr uint8_t ORDERED = 0x80;

// Of radiotap's flags.
constexpr uint8_t PADDED = 0x20;
constexpr uint8_t BAD_FCS = 0x40;

std::size_t
RoundUp(std::size_t size, std::size_t multiple)
{
    return (size + multiple - 1) / multiple * multiple;
}

uint8_t
RadiotapFlags(View radiotap)
{
    // The fields follow the last bitmap. Only the aligned 64-bit timer can come before the flags.
    std::size_t at = 8;
    while ((radiotap.U8(at - 1) & 0x80) != 0)
    {
        at += 4;
    }
    at = (radiotap.U8(4) & 1) != 0 ? RoundUp(at, 8) + 8 : at;
    return (radiotap.U8(4) & 2) != 0 ? radiotap.U8(at) : 0;
}

/// Without radiotap, ns-3 leaves the delimiter of an A-MPDU in front of each frame.
bool
HasDelimiter(View frame, std::size_t wireLength)
{
    const std::size_t length = (frame.U8(0) | frame.U8(1) << 8) & 0x3fff;
    return frame.U8(3) == 0x4e && length + 4 <= wireLength && wireLength < length + 8;
}

void
SplitAggregate(View body, std::size_t length, std::vector<Wifi::Unit>& units)
{
    constexpr std::size_t headerBytes = 14;
    for (std::size_t at = 0; at + headerBytes < std::min(body.size, length);)
    {
        const std::size_t size = body.U16(at + 12);
        units.push_back({body.From(at + headerBytes).First(size), size});
        at = RoundUp(at + headerBytes + size, 4);
    }
}

} // namespace

Wifi::Frame
Wifi::Open(View frame, std::size_t wireLength, bool radiotap)
{
    const std::size_t start =
        radiotap ? frame.U8(2) | frame.U8(3) << 8 : (HasDelimiter(frame, wireLength) ? 4 : 0);
    const uint8_t flags = radiotap ? RadiotapFlags(frame.First(start)) : 0;
    const View mac = frame.From(start);
    const bool qos = (mac.U8(0) & 0x80) != 0;
    const uint32_t hop = mac.U8(1) & 3;
    const std::size_t qosAt = hop == 3 ? 30 : 24;
    const std::size_t headerBytes =
        RoundUp(qosAt + (qos ? 2 : 0) + (qos && (mac.U8(1) & ORDERED) != 0 ? 4 : 0),
                (flags & PADDED) != 0 ? 4 : 1);
    const View body = mac.From(headerBytes);
    if (mac.size < 2 || (flags & BAD_FCS) != 0)
    {
        return {MALFORMED, hop, {}};
    }
    if ((mac.U8(0) & 0x4f) != 0x08) // management, control, or data without a body
    {
        return {NOT_IP, hop, {}};
    }
    if ((mac.U8(1) & PROTECTED) != 0)
    {
        return {ENCRYPTED, hop, {}};
    }
    if (body.size == 0 || wireLength <= start + headerBytes)
    {
        return {MALFORMED, hop, {}};
    }
    if (WasSeen(mac, body) && (mac.U8(1) & RETRIED) != 0)
    {
        return {RETRY, hop, {}};
    }
    if ((mac.U8(22) & 15) != 0) // The first fragment had the headers, and with them the length.
    {
        return {NOT_IP, hop, {}};
    }

    Frame opened{std::nullopt, hop, {}};
    const std::size_t length = wireLength - start - headerBytes;
    if (qos && (mac.U8(qosAt) & 0x80) != 0)
    {
        SplitAggregate(body, length, opened.units);
    }
    else
    {
        opened.units.push_back({body, length});
    }
    opened.skip = opened.units.empty() ? std::optional(MALFORMED) : std::nullopt;
    return opened;
}

bool
Wifi::WasSeen(View mac, View body)
{
    // Sequence numbers wrap at 4096, so the start of the body is part of the digest.
    uint64_t digest = Mix(1, mac.U16(22));
    for (std::size_t at = 4; at < 16; at += 4)
    {
        digest = Mix(digest, mac.U32(at));
    }
    for (std::size_t at = 0; at < 80; at += 4)
    {
        digest = Mix(digest, body.U32(at));
    }
    m_recent.resize(1 << 16);
    uint64_t& slot = m_recent[digest % m_recent.size()];
    const bool seen = slot == digest;
    slot = digest;
    return seen;
}

} // namespace ns3::rfc5681::audit
