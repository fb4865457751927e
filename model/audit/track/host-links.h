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
    Wait Take(const Headers& headers, uint64_t connection);

  private:
    struct Link
    {
        Nanos last = LONG_AGO;
        double lastLength = 0;
        double pace = 125000; ///< The least time that a byte has taken, in ns; at first, 64 kb/s.
        Nanos awakeSince = 0;
        Nanos busySince = 0;

        void Take(Nanos now, double length);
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
