// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BUSY_HOSTS_H
#define TCP_RFC5681_AUDIT_BUSY_HOSTS_H

#include "tcp-rfc5681-audit-packet.h"

namespace ns3::rfc5681::audit
{

/// Remembers which hosts have lately sent data, since a capture point that lies beyond a host's
/// queue sees one connection's packets held up by another's. Hosts that share a slot displace each
/// other.
class BusyHosts
{
  public:
    /// Returns whether the packet's source has just sent data on another connection.
    bool Take(const Headers& headers, uint64_t connection)
    {
        constexpr Nanos lately = 250 * MILLISECOND;
        const Address& address = headers.source.address;
        const std::size_t last = address.v6 ? 15 : 3;
        Host& host =
            m_hosts[(address.octets[last] + 37U * address.octets[last - 1]) % m_hosts.size()];
        if (headers.length > 0 && !(host.address == address))
        {
            host = {address, connection};
        }
        if (headers.length > 0)
        {
            host.otherTime = host.connection == connection ? host.otherTime : host.time;
            host.connection = connection;
            host.time = headers.at.time;
        }
        const Nanos sent = host.connection == connection ? host.otherTime : host.time;
        return sent > headers.at.time - lately && sent < headers.at.time + lately &&
               host.address == address;
    }

  private:
    struct Host
    {
        Address address;
        uint64_t connection = 0; ///< The last to send data.
        Nanos time = INT64_MIN;
        Nanos otherTime = INT64_MIN; ///< Of the last data on any other.
    };

    std::array<Host, 256> m_hosts{};
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BUSY_HOSTS_H
