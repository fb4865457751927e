// SPDX-License-Identifier: GPL-2.0-only

// Packets as bytes. This shares no code with the socket or with ns-3's headers, so it can write
// what they would refuse and does not inherit their misreadings.

#ifndef TCP_RFC5681_SCRIPT_WIRE_H
#define TCP_RFC5681_SCRIPT_WIRE_H

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace ns3::rfc5681::test::script
{

using Bytes = std::vector<uint8_t>;
using Field = std::optional<int64_t>;
using Block = std::pair<int64_t, int64_t>;

/// A TCP segment. A flag or an option is on the wire if its field has a value.
struct WireSegment
{
    Field seq;
    Field ack; //!< Also stands for the ACK flag.
    Field win;
    Field syn;
    Field fin;
    Field rst;
    Field psh;
    Field ece;
    Field cwr;
    Field ect; //!< ECT(0) in the IP header.
    Field ce;  //!< CE in the IP header.
    Field mss;
    Field ws;
    Field sackOk;
    Field tsVal;
    Field tsEcr;
    Field dataOffset; //!< Written in place of the true one.
    std::vector<Block> sack;
    Bytes rawOptions; //!< Written after the other options.
    int64_t length = 0;
    Bytes payload;
};

/// One of the two ends: 10.0.0.1 or 2001:db8::1, port 5001, and the same with 2.
struct End
{
    bool ipv6;
    uint8_t number;

    Bytes Address() const;
    uint16_t Port() const;
    End Other() const;
};

/// The bytes that every test's stream has from `offset` on.
Bytes Content(int64_t offset, int64_t length);

/// An IP packet that takes `segment` to `to`.
Bytes Encode(const WireSegment& segment, End to);

/// "Fragmentation needed" or "packet too big" about the segment that `to` sent at `seq`.
Bytes EncodeTooBig(int64_t mtu, int64_t seq, End to);

/// The segment in an IP packet, if it holds one.
std::optional<WireSegment> Decode(const Bytes& packet);

} // namespace ns3::rfc5681::test::script

#endif // TCP_RFC5681_SCRIPT_WIRE_H
