// SPDX-License-Identifier: GPL-2.0-only

#include "host-links.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

HostLinks::Wait
HostLinks::Take(const Headers& headers, uint64_t connection)
{
    constexpr std::size_t slots = 4096;
    constexpr uint32_t bulk = 200;
    constexpr Nanos lately = 250 * MILLISECOND;
    constexpr Nanos stall =
        20 * MILLISECOND; // A driver or a shared medium may hold a link so long.

    const Address& address = headers.source.address;
    std::array<uint64_t, 2> words{};
    std::memcpy(words.data(), address.octets.data(), sizeof(words));
    if (m_hosts.empty())
    {
        m_hosts.resize(slots);
    }
    Host& host = m_hosts[Mix(Mix(0, words[0]), words[1]) % slots];
    const Nanos now = headers.at.time;
    if (!(host.address == address) || now < host.last - lately)
    {
        // When the clock is set back, only the link's speed still holds.
        const double pace = host.address == address ? host.pace : Host().pace;
        host = {};
        host.pace = pace;
        host.address = address;
    }

    const Nanos gap = std::max<Nanos>(0, now - host.last);
    const auto length = static_cast<double>(host.lastLength);
    if (static_cast<double>(gap) < host.pace * length)
    {
        host.pace = static_cast<double>(gap) / length;
    }
    const auto packetTime = static_cast<Nanos>(host.pace * length);
    host.awakeSince = gap <= 2 * packetTime + stall ? std::min(host.awakeSince, now) : now;
    host.busySince = gap <= packetTime * 5 / 4 ? std::min(host.busySince, now) : now;
    if (headers.length > 0 || (connection == 0 && headers.ipLength >= bulk))
    {
        host.otherTime = host.connection == connection ? host.otherTime : host.dataTime;
        host.connection = connection;
        host.dataTime = now;
    }
    host.segments += connection != 0 ? 1 : 0;
    const Nanos other = host.connection == connection ? host.otherTime : host.dataTime;
    const Wait wait{now - host.awakeSince,
                    now - host.busySince,
                    now - host.lastBulk,
                    other > now - lately,
                    host.segments};
    host.last = now;
    host.lastLength = headers.ipLength;
    host.lastBulk = headers.ipLength >= bulk ? now : host.lastBulk;
    return wait;
}

} // namespace ns3::rfc5681::audit
