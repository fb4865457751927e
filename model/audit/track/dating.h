// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_DATING_H
#define TCP_RFC5681_AUDIT_TRACK_DATING_H

#include "../base/packet.h"

#include <algorithm>
#include <utility>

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
        bool foreign = false;      ///< The other host cannot have sent the echo.
        bool echoesUnseen = false; ///< For the first time.
    };

    /// `peer` dates the other host.
    Date Take(const Headers& headers, Nanos now, const Dating& peer)
    {
        if (!m_started)
        {
            m_started = true;
            m_opened = (headers.flags & SYN) != 0;
            m_newest = headers.tsVal;
            m_newestSince = m_start = now;
        }
        const int64_t ticks = m_ticks + static_cast<int32_t>(headers.tsVal - m_newest);
        if (ticks > m_ticks)
        {
            // Once the span is long, another look every so often is enough.
            const bool due = m_ticks < 4096 || (ticks ^ m_ticks) >= 1024;
            m_ticks = std::min(ticks, int64_t{1} << 40);
            m_newest = headers.tsVal;
            m_newestSince = now;
            if (due)
            {
                LearnTick(now);
            }
        }
        // The two clocks may drift apart by a thousandth.
        const auto since = [&](const Anchor& anchor, int sign) {
            const Nanos span =
                std::clamp<int64_t>(ticks - anchor.ticks + sign, -(1 << 30), 1 << 30) * m_tick;
            return anchor.time == LONG_AGO ? LONG_AGO : anchor.time + span + sign * span / 1024;
        };

        Date date;
        bool echoes = peer.m_started && (headers.flags & ACK) != 0;
        // An echo lies between the peer's first timestamp and what its clock shows now. The capture
        // may lack its first SYNs, or a long time before.
        const int64_t ahead = static_cast<int32_t>(headers.tsEcr - peer.m_newest);
        if (echoes && ahead != 0 && headers.tsEcr != 0)
        {
            const Nanos tick = std::min(peer.m_tick, MILLISECOND);
            m_foreign =
                m_foreign || (ahead > 0 ? ahead * tick > now - peer.m_newestSince + 10 * SECOND
                                        : (peer.m_ticks + ahead) * tick <
                                              (peer.m_opened ? -120 : -3600) * SECOND);
        }
        date.foreign = m_foreign;
        echoes = echoes && !m_foreign;
        date.echoesUnseen = echoes && headers.tsEcr != 0 && IsNewer(headers.tsEcr, peer.m_newest) &&
                            std::exchange(m_unseenEcho, headers.tsEcr) != headers.tsEcr;
        date.earliest = std::min(since(m_notBefore, -1), now);
        if (echoes && headers.tsEcr == peer.m_newest && peer.m_newestSince > date.earliest)
        {
            date.earliest = peer.m_newestSince;
            m_notBefore = {date.earliest, ticks};
        }
        const Nanos latest = since(m_notAfter, 1);
        if (latest == LONG_AGO || now < latest - m_tick)
        {
            m_notAfter = {now, ticks};
        }
        else
        {
            date.lag = std::max<Nanos>(0, now - std::max(latest, date.earliest));
        }
        return date;
    }

  private:
    /// A time at which the host's clock had a given value.
    struct Anchor
    {
        Nanos time = LONG_AGO;
        int64_t ticks = 0;
    };

    void LearnTick(Nanos now)
    {
        // Queues blur short spans. Too short a tick is the safe error: it proves less.
        constexpr int64_t enough = 100;
        const Nanos span = now - m_start;
        if (m_ticks < enough ||
            (m_tick == MILLISECOND && m_longestTick < 2 * m_tick && m_ticks < 2 * span / m_tick))
        {
            return;
        }
        m_longestTick = std::min(m_longestTick, span / m_ticks);
        const bool microseconds = m_ticks > (span + 5 * SECOND) / MILLISECOND * 2;
        Nanos tick = microseconds || m_tick < MILLISECOND ? MILLISECOND / 1000 : MILLISECOND;
        for (const Nanos usual : {4, 10, 100, 500})
        {
            tick = usual * MILLISECOND * 9 / 10 <= m_longestTick ? usual * MILLISECOND : tick;
        }
        if (tick != m_tick)
        {
            m_tick = tick;
            m_notBefore = m_notAfter = {};
        }
    }

    bool m_started = false;
    bool m_opened = false;  ///< The first timestamp was its SYN's.
    bool m_foreign = false; ///< One of its echoes has been impossible.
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
