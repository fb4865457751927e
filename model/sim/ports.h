// SPDX-License-Identifier: GPL-2.0-only

// ns-3 scans its list of endpoints for each port that it tries, so this TCP keeps its connections
// out of that list, and counts their ports here. It still asks ns-3 for each ephemeral port, and
// hands the endpoint back at once. So the two TCPs of a node take their ports from one sequence.

#ifndef TCP_RFC5681_PORTS_H
#define TCP_RFC5681_PORTS_H

#include "ns3/tcp-l4-protocol.h"

#include <array>
#include <optional>
#include <unordered_map>

namespace ns3::rfc5681
{

/// The local ports that this TCP's sockets hold on one node.
class Ports
{
  public:
    /// \return an ephemeral port that nothing holds, if one is left
    std::optional<uint16_t> FindFree(TcpL4Protocol& stock, bool ipv4) const;

    /// \param local InetSocketAddress or Inet6SocketAddress
    void Hold(const Address& local);
    void Release(const Address& local);

  private:
    /// For IPv6 and for IPv4, how many sockets hold each ephemeral port.
    std::array<std::unordered_map<uint16_t, uint32_t>, 2> m_holders;
};

/// \return the port of an InetSocketAddress or Inet6SocketAddress
uint16_t PortOf(const Address& address);

/// \return the same kind of address with another port
Address WithPort(const Address& address, uint16_t port);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PORTS_H
