// SPDX-License-Identifier: GPL-2.0-only

#include "host-links.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr Nanos LATELY = 250 * MILLISECOND;

} // namespace

void
HostLinks::Link::Take(Nanos now, double length)
{
    constexpr double framing = 40;
    // A packet may be stamped as it starts or as it ends, so either length may set the gap.
    const double shorter = std::min(lastLength, length);
    const auto gap = static_cast<double>(std::max<Nanos>(0, now - last));
    const bool setBack = now < last - LATELY;
    pace = gap < pace * shorter && !setBack ? gap / shorter : pace;
    const double packetTime = pace * (std::max(lastLength, length) + framing);
    awakeSince = gap <= 2 * packetTime + STALL ? std::min(awakeSince, now) : now;
    busySince = gap <= 1.25 * packetTime ? std::min(busySince, now) : now;
    last = now;
    lastLength = length;
}

HostLinks::Wait
HostLinks::Take(const Headers& headers, uint64_t connection)
{
    constexpr std::size_t slots = 4096;
    constexpr uint32_t bulk = 200;
    const Address& address = headers.source.address;
    std::array<uint64_t, 2> words{};
    std::memcpy(words.data(), address.octets.data(), sizeof(words));
    if (m_hosts.empty())
    {
        m_hosts.resize(slots);
    }
    Host& host = m_hosts[Mix(Mix(0, words[0]), words[1]) % slots];
    const Nanos now = headers.at.time;
    if (!(host.address == address))
    {
        host = {address};
    }
    else if (now < host.link.last - LATELY)
    {
        host.lastBulk = host.dataTime = host.otherTime = LONG_AGO; // The clock was set back.
    }
    host.link.Take(now, headers.ipLength);
    m_medium.pace = host.link.pace;
    m_medium.Take(now, headers.ipLength);

    if (headers.length > 0 || (connection == 0 && headers.ipLength >= bulk))
    {
        host.otherTime = host.connection == connection ? host.otherTime : host.dataTime;
        host.connection = connection;
        host.dataTime = now;
    }
    host.segments += connection != 0 ? 1 : 0;
    const Nanos other = host.connection == connection ? host.otherTime : host.dataTime;
    const Wait wait{now - host.link.awakeSince,
                    now - m_medium.awakeSince,
                    now - host.link.busySince,
                    now - host.lastBulk,
                    other > now - LATELY,
                    host.segments};
    host.lastBulk = headers.ipLength >= bulk ? now : host.lastBulk;
    return wait;
}

} // namespace ns3::rfc5681::audit
