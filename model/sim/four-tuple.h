// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_FOUR_TUPLE_H
#define TCP_RFC5681_FOUR_TUPLE_H

#include "ns3/address.h"
#include "ns3/ipv4-address.h"
#include "ns3/ipv6-address.h"

#include <array>

namespace ns3::rfc5681
{

/// What names a connection on a node. An IPv4 address is the same here as its mapped form.
class FourTuple
{
  public:
    struct Hash
    {
        std::size_t operator()(const FourTuple& tuple) const;
    };

    FourTuple(Ipv4Address local, uint16_t localPort, Ipv4Address remote, uint16_t remotePort);
    FourTuple(const Ipv6Address& local,
              uint16_t localPort,
              const Ipv6Address& remote,
              uint16_t remotePort);

    /// \param local,remote InetSocketAddress or Inet6SocketAddress
    static FourTuple Of(const Address& local, const Address& remote);

    bool operator==(const FourTuple& other) const
    {
        // Comparing the arrays would call memcmp.
        return m_ports == other.m_ports && m_halves[3] == other.m_halves[3] &&
               m_halves[1] == other.m_halves[1] && m_halves[2] == other.m_halves[2] &&
               m_halves[0] == other.m_halves[0];
    }

    bool IsIpv4() const;
    /// \return the peer's address, IPv4-mapped if need be
    Ipv6Address Remote() const;

    uint16_t LocalPort() const
    {
        return m_ports >> 16U;
    }

    uint16_t RemotePort() const
    {
        return m_ports & 0xffffU;
    }

    /// \return the sum of the checksum's pseudo-header, in 16-bit words as on the wire
    uint32_t PseudoHeaderSum(uint32_t tcpLength) const;

    /// RFC 6528: a clock of 4 microseconds, plus an offset that depends on the addresses, the ports
    /// and a secret. The simulation's seed and run number stand in for the secret.
    uint32_t InitialSequenceNumber() const;

  private:
    std::array<uint64_t, 4> m_halves; //!< Of the local and the remote address, high half first.
    uint32_t m_ports;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_FOUR_TUPLE_H
