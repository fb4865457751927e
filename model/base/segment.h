// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SEGMENT_H
#define TCP_RFC5681_SEGMENT_H

#include "ns3/tcp-header.h"

#include <array>
#include <cstdint>
#include <optional>

namespace ns3::rfc5681
{

/// The ECN field of an IP header (RFC 3168 section 5).
enum class Codepoint : uint8_t
{
    NOT_ECT,
    ECT1,
    ECT0,
    CE,
};

/// A TCP header as plain values. This is all that the socket sees of the wire format.
struct Segment
{
    static constexpr uint32_t BASE_SIZE = 20;
    static constexpr uint32_t TIMESTAMPS_SIZE = 12; //!< With padding.
    static constexpr std::size_t MAX_SACK_BLOCKS = 4;

    struct Timestamps
    {
        uint32_t value;
        uint32_t echo;
    };

    struct SackBlock
    {
        uint32_t left;
        uint32_t right;
    };

    uint16_t sourcePort{0};
    uint16_t destinationPort{0};
    uint32_t seq{0};
    uint32_t ack{0};
    uint8_t flags{0};
    Codepoint ecn{Codepoint::NOT_ECT}; //!< Of the IP packet that carries it.
    uint16_t window{0};
    uint32_t length{0}; //!< Of the payload.

    std::optional<uint16_t> mss;
    std::optional<uint8_t> windowScale;
    std::optional<Timestamps> timestamps;
    bool sackPermitted{false};
    std::size_t sackCount{0};
    std::array<SackBlock, MAX_SACK_BLOCKS> sack{};

    /// \return the option space that so many SACK blocks take, with padding
    static uint32_t SackSize(std::size_t blocks)
    {
        return 4 + 8 * static_cast<uint32_t>(blocks);
    }

    bool Has(TcpHeader::Flags_t flag) const
    {
        return (flags & flag) != 0;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SEGMENT_H
