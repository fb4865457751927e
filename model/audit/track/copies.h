// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_COPIES_H
#define TCP_RFC5681_AUDIT_TRACK_COPIES_H

#include "../base/packet.h"

namespace ns3::rfc5681::audit
{

/// Finds one host's packets that were seen a moment ago: the network or the capture repeated them.
class Copies
{
  public:
    /// Whether the packet is a copy of a recent one. `answered`: the other host has sent something
    /// since this host's last packet. `peerDoubled`: the other host's packets all come twice.
    bool IsCopy(const Headers& headers, Nanos now, bool answered, bool peerDoubled);

    /// Whether the capture seems to hold all of this host's packets twice.
    bool IsDoubled() const
    {
        return m_doubling > 0;
    }

    /// Whether the last packet was the first copy of its original.
    bool WasSecond() const
    {
        return m_second;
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
    bool m_second = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_COPIES_H
