// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_DATING_H
#define TCP_RFC5681_AUDIT_TRACK_DATING_H

#include "../base/packet.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

/// Dates one host's segments by their TCP timestamps. A segment was sent after the one that it
/// echoes and before it was seen, and the host's clock carries both limits forward to the next.
class Dating
{
  public:
    struct Date
    {
        Nanos earliest = LONG_AGO;
        Nanos lag = 0; ///< How much longer it took to get here than the host's quickest segment.
        bool echoesUnseen = false; ///< For the first time.
    };

    /// `peer` dates the other host.
    Date Take(const Headers& headers, Nanos now, const Dating& peer);

  private:
    /// A time at which the host's clock had a given value.
    struct Anchor
    {
        Nanos time = LONG_AGO;
        int64_t ticks = 0;
    };

    void LearnTick(Nanos now);

    bool m_started = false;
    uint32_t m_newest = 0;
    uint32_t m_unseenEcho = 0;
    Nanos m_newestSince = 0; ///< When it was first seen.
    int64_t m_ticks = 0;     ///< From the first timestamp to the newest.
    Nanos m_start = 0;
    Nanos m_tick = MILLISECOND;
    Nanos m_longestTick = 500 * MILLISECOND; ///< That the times seen allow.
    Anchor m_notBefore;
    Anchor m_notAfter;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_DATING_H
