// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_HOST_LINKS_H
#define TCP_RFC5681_AUDIT_TRACK_HOST_LINKS_H

#include "../base/packet.h"

#include <vector>

namespace ns3::rfc5681::audit
{

/// Watches all that each host sends. A capture point lies behind the host's own queue, so a packet
/// may be much older than its time says. But a link does not rest while its queue holds anything:
/// after a silence, whatever comes was sent since. Hosts that share a slot displace each other.
class HostLinks
{
  public:
    /// What the link was doing before a packet.
    struct Wait
    {
        Nanos mayHaveWaited = 0;     ///< Since the last silence that proves an empty queue.
        Nanos behindOthers = 0;      ///< Since the link began to send back to back.
        Nanos sinceBulk = -LONG_AGO; ///< Since the last large packet.
        bool shared = false;         ///< The host has just sent other traffic.
        uint16_t segments = 0;       ///< A running count of the host's TCP segments.
    };

    /// `connection` tells TCP connections apart, and is zero for other traffic.
    Wait Take(const Headers& headers, uint64_t connection);

  private:
    struct Host
    {
        Address address;
        Nanos last = LONG_AGO;
        int64_t lastLength = 0;
        double pace = 125000; ///< The least time that a byte has taken, in ns; at first, 64 kb/s.
        Nanos awakeSince = 0;
        Nanos busySince = 0;
        Nanos lastBulk = LONG_AGO;
        uint64_t connection = 0; ///< The last to send data.
        Nanos dataTime = LONG_AGO;
        Nanos otherTime = LONG_AGO; ///< Of the last data on any other.
        uint16_t segments = 0;
    };

    std::vector<Host> m_hosts;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_HOST_LINKS_H
