// SPDX-License-Identifier: GPL-2.0-only

#include "script-wire.h"

#include <array>
#include <cstddef>

namespace ns3::rfc5681::test::script
{
namespace
{

constexpr uint8_t ICMP = 1;
constexpr uint8_t TCP = 6;
constexpr uint8_t ICMPV6 = 58;
constexpr uint8_t ECT0 = 2;
constexpr uint8_t CE = 3;

enum OptionKind
{
    END_OF_LIST = 0,
    NO_OPERATION = 1,
    MSS = 2,
    WINDOW_SCALE = 3,
    SACK_PERMITTED = 4,
    SACK = 5,
    TIMESTAMPS = 8,
};

constexpr std::array<std::pair<Field WireSegment::*, uint8_t>, 7> FLAGS{
    {{&WireSegment::fin, 0x01},
     {&WireSegment::syn, 0x02},
     {&WireSegment::rst, 0x04},
     {&WireSegment::psh, 0x08},
     {&WireSegment::ack, 0x10},
     {&WireSegment::ece, 0x40},
     {&WireSegment::cwr, 0x80}}};

void
Put(Bytes& out, int64_t value, int size)
{
    while (size-- > 0)
    {
        out.push_back(static_cast<uint8_t>(static_cast<uint64_t>(value) >> (8 * size)));
    }
}

void
Append(Bytes& out, const Bytes& more)
{
    out.insert(out.end(), more.begin(), more.end());
}

int64_t
Get(const Bytes& in, size_t at, size_t size)
{
    int64_t value = 0;
    for (size_t i = 0; i < size; ++i)
    {
        value = value * 256 + in.at(at + i);
    }
    return value;
}

Bytes
InIp(const Bytes& body, uint8_t protocol, uint8_t ecn, End to)
{
    const auto size = static_cast<int64_t>(body.size());
    Bytes packet;
    if (to.ipv6)
    {
        Put(packet, 0x60000000 | ecn << 20, 4);
        Put(packet, size, 2);
        Append(packet, {protocol, 64});
    }
    else
    {
        Append(packet, {0x45, ecn});
        Put(packet, 20 + size, 2);
        Append(packet, {0, 0, 0, 0, 64, protocol, 0, 0});
    }
    Append(packet, to.Other().Address());
    Append(packet, to.Address());
    Append(packet, body);
    return packet;
}

Bytes
EncodeOptions(const WireSegment& segment)
{
    Bytes out;
    if (segment.mss)
    {
        Append(out, {MSS, 4});
        Put(out, *segment.mss, 2);
    }
    if (segment.ws)
    {
        Append(out, {WINDOW_SCALE, 3, static_cast<uint8_t>(*segment.ws)});
    }
    if (segment.sackOk)
    {
        Append(out, {SACK_PERMITTED, 2});
    }
    if (segment.tsVal)
    {
        Append(out, {TIMESTAMPS, 10});
        Put(out, *segment.tsVal, 4);
        Put(out, segment.tsEcr.value_or(0), 4);
    }
    if (!segment.sack.empty())
    {
        Append(out, {SACK, static_cast<uint8_t>(2 + 8 * segment.sack.size())});
        for (const Block& block : segment.sack)
        {
            Put(out, block.first, 4);
            Put(out, block.second, 4);
        }
    }
    Append(out, segment.rawOptions);
    out.resize((out.size() + 3) / 4 * 4, END_OF_LIST);
    return out;
}

void
DecodeOption(const Bytes& in, size_t at, WireSegment& segment)
{
    switch (in.at(at))
    {
    case MSS:
        segment.mss = Get(in, at + 2, 2);
        break;
    case WINDOW_SCALE:
        segment.ws = Get(in, at + 2, 1);
        break;
    case SACK_PERMITTED:
        segment.sackOk = 1;
        break;
    case TIMESTAMPS:
        segment.tsVal = Get(in, at + 2, 4);
        segment.tsEcr = Get(in, at + 6, 4);
        break;
    case SACK:
        for (size_t edge = at + 2; edge < at + in.at(at + 1); edge += 8)
        {
            segment.sack.emplace_back(Get(in, edge, 4), Get(in, edge + 4, 4));
        }
        break;
    default:
        break;
    }
}

} // namespace

Bytes
End::Address() const
{
    return ipv6 ? Bytes{0x20, 0x01, 0x0d, 0xb8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, number}
                : Bytes{10, 0, 0, number};
}

uint16_t
End::Port() const
{
    return 5000 + number;
}

End
End::Other() const
{
    return {ipv6, static_cast<uint8_t>(3 - number)};
}

Bytes
Content(int64_t offset, int64_t length)
{
    // The period is prime, so data that is misplaced by a round number of bytes differs.
    constexpr int64_t PERIOD = 251;
    Bytes bytes(length);
    uint8_t* data = bytes.data();
    for (int64_t i = 0; i < length; ++i)
    {
        data[i] = static_cast<uint8_t>((offset + i) % PERIOD);
    }
    return bytes;
}

Bytes
Encode(const WireSegment& segment, End to)
{
    const Bytes options = EncodeOptions(segment);
    int64_t flags = 0;
    for (const auto& [field, bit] : FLAGS)
    {
        flags |= segment.*field ? bit : 0;
    }
    Bytes out;
    Put(out, to.Other().Port(), 2);
    Put(out, to.Port(), 2);
    Put(out, segment.seq.value_or(0), 4);
    Put(out, segment.ack.value_or(0), 4);
    Put(out, segment.dataOffset.value_or(5 + options.size() / 4) * 16, 1);
    Put(out, flags, 1);
    Put(out, segment.win.value_or(0), 2);
    Put(out, 0, 4); // ns-3 reads no checksum by default
    Append(out, options);
    Append(out, segment.payload);
    const uint8_t notMarked = segment.ect ? ECT0 : 0;
    return InIp(out, TCP, segment.ce ? CE : notMarked, to);
}

Bytes
EncodeTooBig(int64_t mtu, int64_t seq, End to)
{
    WireSegment quoted;
    quoted.seq = seq;
    Bytes out = to.ipv6 ? Bytes{2, 0, 0, 0} : Bytes{3, 4, 0, 0};
    Put(out, mtu, 4);
    Append(out, Encode(quoted, to.Other()));
    return InIp(out, to.ipv6 ? ICMPV6 : ICMP, 0, to);
}

std::optional<WireSegment>
Decode(const Bytes& packet)
{
    const bool ipv6 = packet.at(0) >> 4 == 6;
    if (packet.at(ipv6 ? 6 : 9) != TCP)
    {
        return std::nullopt;
    }
    WireSegment segment;
    const int ecn = (packet.at(1) >> (ipv6 ? 4 : 0)) & 3;
    if (ecn != 0)
    {
        (ecn == ECT0 ? segment.ect : segment.ce) = 1;
    }
    const size_t tcp = ipv6 ? 40 : 20;
    for (const auto& [field, bit] : FLAGS)
    {
        if ((packet.at(tcp + 13) & bit) != 0)
        {
            segment.*field = 1;
        }
    }
    segment.seq = Get(packet, tcp + 4, 4);
    if (segment.ack)
    {
        segment.ack = Get(packet, tcp + 8, 4);
    }
    segment.win = Get(packet, tcp + 14, 2);
    const size_t data = tcp + size_t{4} * (packet.at(tcp + 12) >> 4);
    for (size_t at = tcp + 20; at < data && packet.at(at) != END_OF_LIST;)
    {
        DecodeOption(packet, at, segment);
        at += packet.at(at) == NO_OPERATION || packet.at(at + 1) == 0 ? 1 : packet.at(at + 1);
    }
    segment.payload.assign(packet.begin() + static_cast<std::ptrdiff_t>(data), packet.end());
    segment.length = static_cast<int64_t>(segment.payload.size());
    return segment;
}

} // namespace ns3::rfc5681::test::script
