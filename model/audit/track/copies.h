// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_COPIES_H
#define TCP_RFC5681_AUDIT_TRACK_COPIES_H

#include "../base/packet.h"
#include "legs.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

/// Finds one host's packets that were seen a moment ago: the network or the capture repeated them.
class Copies
{
  public:
    bool second = false; ///< The last packet was the first copy of its original.

    /// Whether the packet is a copy of a recent one. `answered`: the other host has sent something
    /// since this host's last packet. `peerDoubled`: the other host's packets all come twice.
    bool IsCopy(const Headers& headers, Nanos now, bool answered, bool peerDoubled)
    {
        const uint64_t digest = Digest(headers);
        const bool carries = headers.length > 0 || (headers.flags & (SYN | FIN)) != 0;
        const std::size_t depth = m_lowBytes[digest & 0xff] > 0 ? std::min(m_count, DEPTH) : 0;
        for (std::size_t age = 1; age <= depth; ++age)
        {
            Seen& seen = m_seen[(m_count - age) % DEPTH];
            if (seen.digest != digest)
            {
                continue;
            }
            // Without an IP ID, a retransmission or a duplicate ACK can equal its forerunner in
            // full.
            const Nanos delay = now - seen.time;
            const bool tooSoon = carries ? delay < 50 * MILLISECOND &&
                                               (!answered || (headers.flags & SYN) != 0) && age == 1
                                         : delay < MILLISECOND / 10 && peerDoubled && !seen.copied;
            if (delay < 150 * MILLISECOND &&
                (m_idsVary || tooSoon || (IsDoubled() && !seen.copied)))
            {
                second = !seen.copied;
                seen.copied = true;
                m_doubling = std::min(m_doubling + 3, 12);
                return true;
            }
            break;
        }
        m_doubling = std::max(m_doubling - 1, -1);
        m_doubling -=
            m_doubling > 0 && m_count >= 2 && !m_seen[(m_count - 2) % DEPTH].copied ? 1 : 0;
        m_idsVary = m_count > 0 && headers.ipId != m_lastId;
        m_lastId = headers.ipId;
        Seen& slot = m_seen[m_count % DEPTH];
        m_lowBytes[slot.digest & 0xff] -= m_count++ < DEPTH ? 0 : 1;
        ++m_lowBytes[digest & 0xff];
        slot = {digest, now, false};
        return false;
    }

    /// Whether the capture seems to hold all of this host's packets twice.
    bool IsDoubled() const
    {
        return m_doubling > 0;
    }

  private:
    struct Seen
    {
        uint64_t digest = 0;
        Nanos time = 0;
        bool copied = false;
    };

    static constexpr std::size_t DEPTH = 16;

    std::array<Seen, DEPTH> m_seen{};
    std::array<uint8_t, 256> m_lowBytes{}; ///< How many digests end in each, to spare the search.
    std::size_t m_count = 0;
    int m_doubling = 0; ///< Rises with each copy and falls with each original.
    uint16_t m_lastId = 0;
    bool m_idsVary = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_COPIES_H
