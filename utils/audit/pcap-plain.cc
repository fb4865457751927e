// SPDX-License-Identifier: GPL-2.0-only

// Reads today's pcap format, version 2.4, in large blocks. libpcap makes two calls to the C library
// for each record, which takes a seventh of an audit's time. It still reads the older variants.

#include "capture.h"

#include <cstring>
#include <memory>
#include <utility>
#include <vector>

namespace ns3::rfc5681::audit
{
namespace
{

constexpr uint32_t MICROSECONDS = 0xa1b2c3d4;
constexpr uint32_t NANOSECONDS = 0xa1b23c4d;
constexpr std::size_t FILE_HEADER = 24;
constexpr std::size_t RECORD_HEADER = 16;
constexpr uint32_t LONGEST_RECORD = 1 << 18;

uint32_t
Word(const uint8_t* at, bool bigEndian)
{
    return bigEndian ? View{at, 4}.U32(0)
                     : uint32_t{at[3]} << 24 | uint32_t{at[2]} << 16 | uint32_t{at[1]} << 8 | at[0];
}

class Blocks
{
  public:
    explicit Blocks(FILE* stream)
        : m_stream(stream, std::fclose),
          m_bytes(LONGEST_RECORD + RECORD_HEADER)
    {
    }

    /// The next `count` bytes, which stay unread, or null if the file ends before them.
    const uint8_t* Peek(std::size_t count)
    {
        if (Left() < count)
        {
            std::memmove(m_bytes.data(), m_bytes.data() + m_at, Left());
            m_end -= std::exchange(m_at, 0);
            const std::size_t wanted = std::max<std::size_t>(count, 1 << 16) - m_end;
            m_end += std::fread(m_bytes.data() + m_end, 1, wanted, m_stream.get());
        }
        return Left() < count ? nullptr : m_bytes.data() + m_at;
    }

    void Skip(std::size_t count)
    {
        m_at += count;
    }

    std::size_t Left() const
    {
        return m_end - m_at;
    }

  private:
    std::unique_ptr<FILE, int (*)(FILE*)> m_stream;
    std::vector<uint8_t> m_bytes;
    std::size_t m_at = 0;
    std::size_t m_end = 0;
};

} // namespace

bool
IsPlainPcap(View start)
{
    const bool bigEndian = start.U8(0) == 0xa1;
    const uint32_t magic = start.size < 8 ? 0 : Word(start.data, bigEndian);
    return (magic == MICROSECONDS || magic == NANOSECONDS) &&
           start.U32(4) == (bigEndian ? 0x00020004 : 0x02000400);
}

bool
ReadPlainPcap(FILE* stream, RecordSink& sink)
{
    Blocks blocks(stream);
    const uint8_t* header = blocks.Peek(FILE_HEADER);
    if (header == nullptr)
    {
        throw InputError("not a pcap or pcapng capture (its header is cut short)");
    }
    const bool bigEndian = header[0] == 0xa1;
    const uint32_t tick = Word(header, bigEndian) == MICROSECONDS ? 1000 : 1;
    const uint32_t linkType = Word(header + 20, bigEndian) & 0xffff; // The rest is about the FCS.
    blocks.Skip(FILE_HEADER);
    for (uint64_t frame = 1; (header = blocks.Peek(RECORD_HEADER)) != nullptr; ++frame)
    {
        const uint32_t captured = Word(header + 8, bigEndian);
        const uint32_t wireLength = Word(header + 12, bigEndian);
        CheckLengths(frame, captured, wireLength);
        if (captured > LONGEST_RECORD)
        {
            throw InputError("frame " + std::to_string(frame) + " has an impossible length: " +
                             std::to_string(captured) + " bytes captured");
        }
        if ((header = blocks.Peek(RECORD_HEADER + captured)) == nullptr)
        {
            return false;
        }
        sink.OnRecord({linkType,
                       Word(header, bigEndian),
                       Word(header + 4, bigEndian) * tick,
                       {header + RECORD_HEADER, captured},
                       wireLength});
        blocks.Skip(RECORD_HEADER + captured);
    }
    return blocks.Left() == 0;
}

} // namespace ns3::rfc5681::audit
