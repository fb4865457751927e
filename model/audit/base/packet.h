// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_PACKET_H
#define TCP_RFC5681_AUDIT_BASE_PACKET_H

#include <array>
#include <cstdint>
#include <cstring>
#include <string>

namespace ns3::rfc5681::audit
{

using Nanos = int64_t;
constexpr Nanos MILLISECOND = 1000000;
constexpr Nanos SECOND = 1000 * MILLISECOND;
constexpr Nanos LONG_AGO = -(Nanos{1} << 61); ///< Earlier than any packet.

inline double
ToSeconds(Nanos time)
{
    return static_cast<double>(time) / SECOND;
}

/// Adds a word to a hash.
inline uint64_t
Mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15;
    return hash ^ hash >> 32;
}

/// Whether one TCP timestamp is newer than another.
inline bool
IsNewer(uint32_t timestamp, uint32_t other)
{
    return static_cast<int32_t>(timestamp - other) > 0;
}

/// An IP address. IPv4 fills the first four octets.
struct Address
{
    std::array<uint8_t, 16> octets{};
    bool v6 = false;

    bool operator==(const Address& other) const
    {
        // Unlike the array's own operator, this form is inlined.
        return std::memcmp(octets.data(), other.octets.data(), octets.size()) == 0 &&
               v6 == other.v6;
    }

    uint64_t Hash(uint64_t seed) const
    {
        std::array<uint64_t, 2> words{};
        std::memcpy(words.data(), octets.data(), sizeof(words));
        return Mix(Mix(seed, words[0]), words[1]);
    }
};

struct Endpoint
{
    Address address;
    uint16_t port = 0;

    bool operator==(const Endpoint& other) const
    {
        return port == other.port && address == other.address;
    }

    bool operator<(const Endpoint& other) const
    {
        return port != other.port ? port < other.port : address.octets < other.address.octets;
    }
};

/// Where a packet stands in the capture.
struct Stamp
{
    uint64_t frame = 0;
    Nanos time = 0;
};

enum Flag : uint16_t
{
    FIN = 0x01,
    SYN = 0x02,
    RST = 0x04,
    ACK = 0x10,
    ECE = 0x40,
    CWR = 0x80,
    AE = 0x100, ///< On a SYN it asks for accurate ECN, which gives ECE and CWR another meaning.
};

constexpr std::size_t MAX_BLOCKS = 4;

/// The headers of a TCP segment as they stand on the wire.
struct Headers
{
    // With a constructor GCC sets each member, instead of clearing all with an instruction that is
    // slow to start. That counts for what is made for each packet.
    explicit Headers(const Stamp& stamp = {})
        : at(stamp)
    {
    }

    Stamp at;
    uint64_t drops = 0; ///< How many packets the capturing program has admitted to dropping so far.
    uint32_t leg = 0;   ///< Tells apart the interfaces, hops and tunnels that one capture holds.
    uint32_t ipLength = 0;
    uint8_t ttl = 0;
    bool marked = false; ///< The IP header says Congestion Experienced.
    bool radio = false;  ///< Heard on an 802.11 channel.
    Endpoint source;
    Endpoint destination;
    uint32_t seq = 0;
    uint32_t ack = 0;
    uint32_t length = 0; ///< Of the payload.
    uint16_t window = 0;

    uint16_t ipId = 0; ///< Zero in IPv6.
    uint16_t flags = 0;
    uint8_t optionBytes = 0;
    bool optionsCut = false; ///< The capture ends inside the options.
    bool sackPermitted = false;
    bool timestamps = false;
    bool multipath = false; ///< It has an option of Multipath TCP (RFC 8684).
    int scale = -1;
    uint16_t mss = 0;
    uint32_t tsVal = 0;
    uint32_t tsEcr = 0;
    std::size_t blockCount = 0;
    std::array<std::array<uint32_t, 2>, MAX_BLOCKS> blocks{{{0, 0}}};
    uint32_t mtu = 0; ///< If set, this is an ICMP error that calls such a segment too large.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_PACKET_H
