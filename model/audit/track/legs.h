// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_LEGS_H
#define TCP_RFC5681_AUDIT_TRACK_LEGS_H

#include "../base/packet.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

/// A hash of the fields that stay the same as a segment is forwarded.
inline uint64_t
Digest(const Headers& headers)
{
    uint64_t digest = Mix(1, uint64_t{headers.seq} << 32 | headers.ack);
    digest = Mix(digest,
                 uint64_t{headers.length} << 40 | uint64_t{headers.flags & 0xffU} << 32 |
                     uint64_t{headers.window} << 16 | headers.ipId);
    digest = Mix(digest, uint64_t{headers.tsVal} << 32 | headers.tsEcr);
    return Mix(digest, uint64_t{headers.blocks[0][0]} << 32 | headers.blocks[0][1]);
}

/// A capture on several interfaces of a router or a bridge holds each packet once for each leg of
/// its way, with a queue in between. This keeps one leg of one host's packets: the nearest to the
/// host.
class Legs
{
  public:
    bool routed = false; ///< A repeat had a lower TTL, so the capture was taken on a router.

    /// Whether the packet is on a leg that repeats another.
    bool IsRepeat(const Headers& headers)
    {
        const auto end = m_legs.begin() + static_cast<std::ptrdiff_t>(m_count);
        auto leg = m_legs.begin();
        while (leg != end && leg->id != headers.leg)
        {
            ++leg;
        }
        if (leg == m_legs.end())
        {
            return false;
        }
        if (leg == end)
        {
            *leg = {headers.leg, headers.ttl, false, Digest(headers), 0, 0};
            ++m_count;
        }
        // Sampling ever more rarely leaves the sample time to come through a long queue.
        const bool due = (leg->packets & (leg->packets + 1)) == 0;
        ++leg->packets;
        for (auto other = m_legs.begin(); other != end && m_count > 1 && !leg->repeats; ++other)
        {
            const uint64_t digest = Digest(headers);
            if (other != leg && (other->first == digest || other->later == digest))
            {
                routed = routed || other->ttl != leg->ttl;
                (other->ttl < leg->ttl ? other : leg)->repeats = true;
                return true;
            }
        }
        leg->later = due ? Digest(headers) : leg->later;
        return leg->repeats;
    }

  private:
    struct Leg
    {
        uint32_t id = 0;
        uint8_t ttl = 0;
        bool repeats = false;
        uint64_t first = 0; ///< Digests of its first packet and of a later one.
        uint64_t later = 0;
        uint64_t packets = 0;
    };

    std::array<Leg, 4> m_legs{};
    std::size_t m_count = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_LEGS_H
