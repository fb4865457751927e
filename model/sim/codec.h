// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CODEC_H
#define TCP_RFC5681_CODEC_H

#include "../base/segment.h"

#include "ns3/header.h"
#include "ns3/packet.h"

namespace ns3::rfc5681
{

/// A Segment as bytes. It reports TcpHeader's TypeId, so packet printing and metadata checks see
/// an ordinary TCP header, but it makes no object for each option.
class FlatHeader : public Header
{
  public:
    explicit FlatHeader(const Segment& segment);

    /// Makes Serialize() write a checksum. \param pseudoHeaderSum in words as on the wire
    void EnableChecksum(uint32_t pseudoHeaderSum);

    /// \return the same header for a trace sink
    TcpHeader ToTcpHeader() const;

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    std::array<uint8_t, 60> m_bytes{};
    uint32_t m_size{0};
    std::optional<uint32_t> m_pseudoHeaderSum;
};

/// A TCP header that was read from a packet.
struct ParsedHeader
{
    Segment segment;
    uint32_t size{0};
    bool wellFormed{true}; //!< Whether every option has a length that is right for its kind.
};

/// Reads the TCP header of a packet. An option of the wrong size is left out, and one whose length
/// is impossible ends the options.
/// \return the header, or nothing if its own length is impossible
std::optional<ParsedHeader> ParseHeader(const Packet& packet);

/// \param packet a TCP header and its payload
/// \param pseudoHeaderSum in words as on the wire
bool ChecksumIsRight(const Packet& packet, uint32_t pseudoHeaderSum);

/// Reads the TCP header as ParseHeader() does, and takes it off the packet.
/// \return the header, or nothing if its length is impossible
std::optional<Segment> RemoveSegmentHeader(Packet& packet);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CODEC_H
