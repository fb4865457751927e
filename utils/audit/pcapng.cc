// SPDX-License-Identifier: GPL-2.0-only

// libpcap refuses a pcapng file whose interfaces differ in link type or snapshot length, which is
// what merging captures or listening on several interfaces gives. So this format is read here.

#include "capture.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

namespace ns3::rfc5681::audit
{
namespace
{

constexpr uint32_t SECTION_HEADER = 0x0a0d0d0a;
constexpr uint32_t INTERFACE = 1;
constexpr uint32_t OLD_PACKET = 2;
constexpr uint32_t SIMPLE_PACKET = 3;
constexpr uint32_t STATISTICS = 5;
constexpr uint32_t PACKET = 6;
constexpr uint32_t LONGEST_BLOCK = 1 << 24;
constexpr uint32_t LONGEST_CAPTURE = 1 << 20;

class Reader
{
  public:
    Reader(FILE* stream, Decoder& decoder)
        : m_stream(stream, std::fclose),
          m_decoder(decoder)
    {
    }

    bool Run()
    {
        // Every block has at least its type and its length twice.
        for (std::size_t got = Fill(0, 12); got > 0; got = Fill(0, 12))
        {
            const bool whole = got == 12 && TakeBlock();
            if (!whole && !m_opened)
            {
                throw InputError("not a pcap or pcapng capture (its header is cut short)");
            }
            if (!whole)
            {
                return false;
            }
            m_opened = true;
        }
        return true;
    }

  private:
    struct Interface
    {
        uint32_t linkType;
        uint64_t ticksPerSecond = 1000000;
        uint64_t offset = 0; ///< Seconds.
    };

    std::size_t Fill(std::size_t from, std::size_t to)
    {
        m_block.resize(to);
        const std::size_t got = std::fread(m_block.data() + from, 1, to - from, m_stream.get());
        m_block.resize(from + got);
        return got;
    }

    uint64_t Number(std::size_t at, std::size_t size) const
    {
        uint64_t value = 0;
        for (std::size_t i = 0; i < size && at + size <= m_block.size(); ++i)
        {
            value = value << 8 | m_block[m_bigEndian ? at + i : at + size - 1 - i];
        }
        return value;
    }

    uint32_t Word(std::size_t at) const
    {
        return static_cast<uint32_t>(Number(at, 4));
    }

    [[noreturn]] void Refuse(const std::string& cause) const
    {
        throw InputError("the block after frame " + std::to_string(m_decoder.frames) + " " + cause);
    }

    bool TakeBlock()
    {
        const uint32_t type = Word(0);
        if (type == SECTION_HEADER)
        {
            m_bigEndian = m_block[8] == 0x1a;
            if (Word(8) != 0x1a2b3c4d)
            {
                throw InputError("not a pcap or pcapng capture (its byte-order mark is wrong)");
            }
            m_interfaces.clear();
        }
        const uint32_t length = Word(4);
        const bool packet = type == PACKET || type == OLD_PACKET;
        if (length < (packet ? 32 : 12) || length % 4 != 0 ||
            length > (packet ? LONGEST_CAPTURE : LONGEST_BLOCK))
        {
            Refuse("has an impossible length: " + std::to_string(length) + " bytes");
        }
        if (Fill(12, length) != length - 12)
        {
            // No options are this long, so the length is wrong and the file is not merely cut.
            if (packet && m_block.size() >= 28 && length - 32 > uint64_t{Word(20)} + 4096)
            {
                Refuse("has an impossible length: " + std::to_string(length) + " bytes");
            }
            return false;
        }
        if (Word(length - 4) != length)
        {
            Refuse("has an impossible length: its two copies differ");
        }
        if (type == INTERFACE)
        {
            TakeInterface();
        }
        else if (packet)
        {
            TakePacket(type);
        }
        else if (type == STATISTICS)
        {
            TakeStatistics();
        }
        else if (type == SIMPLE_PACKET)
        {
            Refuse("holds a packet without a time");
        }
        return true;
    }

    /// Where the value of an option starts, or zero. `at` is where the block's options do.
    std::size_t FindOption(std::size_t at, uint64_t code) const
    {
        for (; at + 8 <= m_block.size() && Number(at, 2) != 0;
             at += 4 + (Number(at + 2, 2) + 3) / 4 * 4)
        {
            if (Number(at, 2) == code)
            {
                return at + 4;
            }
        }
        return 0;
    }

    /// The value of an option of 64 bits, or zero.
    uint64_t Option(std::size_t at, uint64_t code) const
    {
        const std::size_t value = FindOption(at, code);
        return value == 0 ? 0 : Number(value, 8);
    }

    void TakeStatistics()
    {
        constexpr uint64_t byInterface = 5;
        constexpr uint64_t bySystem = 7;
        const uint64_t drops = std::max(Option(20, byInterface), Option(20, bySystem));
        m_decoder.unplacedDrops = std::clamp<uint64_t>(drops, m_decoder.unplacedDrops, UINT32_MAX);
    }

    void TakeInterface()
    {
        constexpr uint64_t resolution = 9;
        constexpr uint64_t offset = 14;
        Interface added{static_cast<uint32_t>(Number(8, 2))};
        if (const std::size_t at = FindOption(16, resolution))
        {
            const bool binary = (m_block[at] & 0x80) != 0;
            const int exponent = m_block[at] & 0x7f;
            if (exponent > (binary ? 63 : 19))
            {
                Refuse("has an impossible time resolution");
            }
            added.ticksPerSecond = 1;
            for (int i = 0; i < exponent; ++i)
            {
                added.ticksPerSecond *= binary ? 2 : 10;
            }
        }
        added.offset = Option(16, offset);
        m_interfaces.push_back(added);
    }

    void TakePacket(uint32_t type)
    {
        constexpr uint64_t dropCount = 4;
        const auto index = static_cast<uint32_t>(Number(8, type == PACKET ? 4 : 2));
        const uint32_t captured = Word(20);
        if (index >= m_interfaces.size())
        {
            Refuse("names an interface that the file does not describe");
        }
        if (captured > m_block.size() - 32)
        {
            Refuse("has an impossible length: " + std::to_string(captured) + " bytes captured");
        }
        CheckLengths(m_decoder.frames + 1, captured, Word(24));
        const Interface& from = m_interfaces[index];
        const uint64_t ticks = uint64_t{Word(12)} << 32 | Word(16);
        const double fraction = static_cast<double>(ticks % from.ticksPerSecond) /
                                static_cast<double>(from.ticksPerSecond);
        // The old block writes all ones where it does not know.
        const uint64_t drops = type == PACKET
                                   ? Option(28 + (std::size_t{captured} + 3) / 4 * 4, dropCount)
                                   : Number(10, 2) % UINT16_MAX;
        m_decoder.Decode({from.linkType,
                          ticks / from.ticksPerSecond + from.offset,
                          static_cast<uint32_t>(std::llround(fraction * SECOND)),
                          {m_block.data() + 28, captured},
                          Word(24),
                          index,
                          drops});
    }

    std::unique_ptr<FILE, int (*)(FILE*)> m_stream;
    Decoder& m_decoder;
    std::vector<uint8_t> m_block;
    std::vector<Interface> m_interfaces;
    bool m_bigEndian = false;
    bool m_opened = false;
};

} // namespace

bool
ReadPcapng(FILE* stream, Decoder& decoder)
{
    return Reader(stream, decoder).Run();
}

} // namespace ns3::rfc5681::audit
