// SPDX-License-Identifier: GPL-2.0-only

#include "dating.h"

#include <utility>

namespace ns3::rfc5681::audit
{

void
Dating::LearnTick(Nanos now)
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

Dating::Date
Dating::Take(const Headers& headers, Nanos now, const Dating& peer)
{
    if (!m_started)
    {
        m_started = true;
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
    const bool echoes = peer.m_started && (headers.flags & ACK) != 0;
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

} // namespace ns3::rfc5681::audit
