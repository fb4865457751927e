// SPDX-License-Identifier: GPL-2.0-only

// Watches all that each host sends. A capture point lies behind the host's own queue, so a packet
// may be much older than its time says. But a link does not rest while its queue holds anything:
// after a silence, whatever comes was sent since. On a shared medium only a silence of all hosts
// proves that.

#ifndef TCP_RFC5681_AUDIT_TRACK_HOST_LINKS_H
#define TCP_RFC5681_AUDIT_TRACK_HOST_LINKS_H

#include "../base/segment.h"

#include <vector>

namespace ns3::rfc5681::audit
{

constexpr Nanos LATELY = 250 * MILLISECOND;

class HostLinks
{
  public:
    /// What the link was doing before a packet.
    struct Wait
    {
        Nanos awake = 0;             ///< For how long the host has sent without a silence.
        Nanos anyAwake = 0;          ///< The same for all hosts together.
        Nanos train = 0;             ///< For how long the host has sent back to back.
        Nanos sinceBulk = -LONG_AGO; ///< Since its last large packet.
        bool shared = false;         ///< It has just sent other traffic.
        uint16_t segments = 0;       ///< A running count of its TCP segments.
    };

    /// `connection` tells TCP connections apart, and is zero for other traffic.
    Wait Take(const Headers& headers, uint64_t connection)
    {
        constexpr std::size_t slots = 4096;
        constexpr uint32_t bulk = 200;
        const Address& address = headers.source.address;
        if (m_hosts.empty())
        {
            m_hosts.resize(slots);
        }
        Host& host = m_hosts[address.Hash(0) % slots];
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

  private:
    struct Link
    {
        Nanos last = LONG_AGO;
        double lastLength = 0;
        double pace = 125000; ///< The least time that a byte has taken, in ns; at first, 64 kb/s.
        Nanos awakeSince = 0;
        Nanos busySince = 0;

        void Take(Nanos now, double length)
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
    };

    struct Host
    {
        Address address;
        Link link{};
        Nanos lastBulk = LONG_AGO;
        uint64_t connection = 0; ///< The last to send data.
        Nanos dataTime = LONG_AGO;
        Nanos otherTime = LONG_AGO; ///< Of the last data on any other.
        uint16_t segments = 0;
    };

    std::vector<Host> m_hosts; ///< Those that share a slot displace each other.
    Link m_medium;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_HOST_LINKS_H
