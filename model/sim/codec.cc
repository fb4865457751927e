// SPDX-License-Identifier: GPL-2.0-only

#include "codec.h"

#include "ns3/tcp-option.h"

namespace ns3::rfc5681
{
namespace
{

constexpr uint32_t DATA_OFFSET_AT = 12;
constexpr uint32_t CHECKSUM_AT = 16;

uint16_t
Get16(const uint8_t* at)
{
    return static_cast<uint16_t>(at[0] << 8U | at[1]);
}

uint32_t
Get32(const uint8_t* at)
{
    return uint32_t{at[0]} << 24U | uint32_t{at[1]} << 16U | uint32_t{at[2]} << 8U | at[3];
}

/// Writes in network order and moves on. The compiler makes one store of it.
template <typename Word>
void
Put(uint8_t*& at, Word value)
{
    for (std::size_t i = 0; i < sizeof(Word); ++i)
    {
        at[i] = static_cast<uint8_t>(value >> 8 * (sizeof(Word) - 1 - i));
    }
    at += sizeof(Word);
}

/// \return the end of the options
uint8_t*
PutOptions(uint8_t* at, const Segment& segment)
{
    const auto open = [&at](uint32_t kind, std::size_t bodySize) {
        Put<uint16_t>(at, kind << 8U | (bodySize + 2));
    };
    if (segment.mss)
    {
        open(TcpOption::MSS, 2);
        Put<uint16_t>(at, *segment.mss);
    }
    if (segment.sackPermitted)
    {
        open(TcpOption::SACKPERMITTED, 0);
    }
    if (segment.timestamps)
    {
        open(TcpOption::TS, 8);
        Put<uint32_t>(at, segment.timestamps->value);
        Put<uint32_t>(at, segment.timestamps->echo);
    }
    if (segment.windowScale)
    {
        open(TcpOption::WINSCALE, 1);
        Put<uint8_t>(at, *segment.windowScale);
    }
    if (segment.sackCount > 0)
    {
        open(TcpOption::SACK, 8 * segment.sackCount);
        for (std::size_t i = 0; i < segment.sackCount; ++i)
        {
            Put<uint32_t>(at, segment.sack[i].left);
            Put<uint32_t>(at, segment.sack[i].right);
        }
    }
    return at;
}

/// \return false if the option is a known one of the wrong size
bool
ReadOption(uint8_t kind, const uint8_t* body, uint32_t size, Segment& segment)
{
    if (kind == TcpOption::TS && size == 8)
    {
        segment.timestamps = {Get32(body), Get32(body + 4)};
    }
    else if (kind == TcpOption::SACK && size % 8 == 0 && size > 0)
    {
        segment.sackCount = size / 8;
        for (std::size_t i = 0; i < segment.sackCount; ++i)
        {
            segment.sack[i] = {Get32(body + 8 * i), Get32(body + 8 * i + 4)};
        }
    }
    else if (kind == TcpOption::MSS && size == 2 && Get16(body) > 0)
    {
        segment.mss = Get16(body);
    }
    else if (kind == TcpOption::WINSCALE && size == 1)
    {
        segment.windowScale = body[0];
    }
    else if (kind == TcpOption::SACKPERMITTED && size == 0)
    {
        segment.sackPermitted = true;
    }
    else
    {
        return kind != TcpOption::TS && kind > TcpOption::SACK;
    }
    return true;
}

/// \return whether all of them are well formed
bool
ReadOptions(const uint8_t* at, const uint8_t* end, Segment& segment)
{
    bool wellFormed = true;
    while (at < end && at[0] != TcpOption::END)
    {
        if (at[0] == TcpOption::NOP)
        {
            ++at;
            continue;
        }
        if (end - at < 2 || at[1] < 2 || at[1] > end - at)
        {
            return false;
        }
        wellFormed = ReadOption(at[0], at + 2, at[1] - 2U, segment) && wellFormed;
        at += at[1];
    }
    return wellFormed;
}

/// \return the ones' complement sum of 16-bit words that `sum` adds up
uint16_t
Fold(uint64_t sum)
{
    while (sum > 0xffff)
    {
        sum = (sum & 0xffffU) + (sum >> 16U);
    }
    return static_cast<uint16_t>(sum);
}

} // namespace

FlatHeader::FlatHeader(const Segment& segment)
{
    uint8_t* at = m_bytes.data();
    Put<uint16_t>(at, segment.sourcePort);
    Put<uint16_t>(at, segment.destinationPort);
    Put<uint32_t>(at, segment.seq);
    Put<uint32_t>(at, segment.ack);
    Put<uint16_t>(at, segment.flags);
    Put<uint16_t>(at, segment.window);
    const uint8_t* end = PutOptions(&m_bytes[Segment::BASE_SIZE], segment);
    // Padding comes last, not as NOPs, of which the peer's TcpL4Protocol would make objects.
    m_size = static_cast<uint32_t>(end - m_bytes.data() + 3) / 4 * 4;
    m_bytes[DATA_OFFSET_AT] |= static_cast<uint8_t>(m_size / 4 << 4U);
}

void
FlatHeader::EnableChecksum(uint32_t pseudoHeaderSum)
{
    // ns-3 sums words with the low byte first.
    const uint16_t sum = Fold(pseudoHeaderSum);
    m_pseudoHeaderSum = static_cast<uint16_t>(sum << 8U | sum >> 8U);
}

TcpHeader
FlatHeader::ToTcpHeader() const
{
    Buffer buffer;
    buffer.AddAtStart(m_size);
    buffer.Begin().Write(m_bytes.data(), m_size);
    TcpHeader header;
    header.Deserialize(buffer.Begin());
    return header;
}

TypeId
FlatHeader::GetInstanceTypeId() const
{
    return TcpHeader::GetTypeId();
}

uint32_t
FlatHeader::GetSerializedSize() const
{
    return m_size;
}

void
FlatHeader::Serialize(Buffer::Iterator start) const
{
    Buffer::Iterator(start).Write(m_bytes.data(), m_size);
    if (m_pseudoHeaderSum)
    {
        const uint16_t checksum =
            Buffer::Iterator(start).CalculateIpChecksum(start.GetSize(), *m_pseudoHeaderSum);
        start.Next(CHECKSUM_AT);
        start.WriteU16(checksum);
    }
}

uint32_t
FlatHeader::Deserialize(Buffer::Iterator /* start */)
{
    NS_FATAL_ERROR("FlatHeader only writes: read with RemoveSegmentHeader()");
}

void
FlatHeader::Print(std::ostream& os) const
{
    ToTcpHeader().Print(os);
}

std::optional<ParsedHeader>
ParseHeader(const Packet& packet)
{
    // Most headers have just the timestamps. Reading on would spell out the payload's zeros.
    constexpr uint32_t USUAL = Segment::BASE_SIZE + Segment::TIMESTAMPS_SIZE;
    std::array<uint8_t, 60> bytes{};
    packet.CopyData(bytes.data(), USUAL);
    const uint32_t size = (bytes[DATA_OFFSET_AT] >> 4U) * 4U;
    std::optional<ParsedHeader> header;
    if (size < Segment::BASE_SIZE || size > packet.GetSize())
    {
        return header;
    }
    if (size > USUAL)
    {
        packet.CopyData(bytes.data(), size);
    }
    header.emplace().size = size;
    Segment& segment = header->segment;
    segment.sourcePort = Get16(bytes.data());
    segment.destinationPort = Get16(&bytes[2]);
    segment.seq = Get32(&bytes[4]);
    segment.ack = Get32(&bytes[8]);
    segment.flags = bytes[13];
    segment.window = Get16(&bytes[14]);
    segment.length = packet.GetSize() - size;
    header->wellFormed =
        ReadOptions(bytes.data() + Segment::BASE_SIZE, bytes.data() + size, segment);
    return header;
}

bool
ChecksumIsRight(const Packet& packet, uint32_t pseudoHeaderSum)
{
    std::vector<uint8_t> bytes(packet.GetSize() + 1);
    packet.CopyData(bytes.data(), packet.GetSize());
    uint64_t sum = pseudoHeaderSum;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
    {
        sum += Get16(&bytes[i]);
    }
    return Fold(sum) == 0xffff;
}

std::optional<Segment>
RemoveSegmentHeader(Packet& packet)
{
    const std::optional<ParsedHeader> header = ParseHeader(packet);
    if (!header)
    {
        return std::nullopt;
    }
    packet.RemoveAtStart(header->size);
    return header->segment;
}

} // namespace ns3::rfc5681
