// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_IP_PATH_H
#define TCP_RFC5681_IP_PATH_H

#include "codec.h"

#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/tcp-l4-protocol.h"

namespace ns3::rfc5681
{

/// The way down to IPv4 or IPv6 for one pair of socket addresses. The route is looked up for
/// every packet, since ns-3 does not say when it changes.
class IpPath
{
  public:
    /// \param local,remote InetSocketAddress or Inet6SocketAddress, which may be IPv4-mapped
    IpPath(Ptr<TcpL4Protocol> tcp, const Address& local, const Address& remote);

    bool IsIpv4() const
    {
        return static_cast<bool>(m_ipv4);
    }

    /// \return the peer's address, IPv4-mapped if need be
    const Ipv6Address& Destination() const
    {
        return m_remote6;
    }

    /// \return a segment with the ports filled in
    Segment NewSegment() const;

    /// \return the TCP payload and options that fit a path MTU that ICMP reported, or nothing if
    /// the report is not to be believed
    std::optional<uint32_t> MssFor(uint32_t mtu) const;

    void Send(Ptr<Packet> packet, FlatHeader& header, Ptr<NetDevice> boundDevice);

  private:
    uint32_t IpHeaderSize() const;
    uint32_t PseudoHeaderSum(uint32_t tcpLength) const;
    template <typename Route>
    void CheckMtu(uint32_t tcpLength, const Route& route);

    Ptr<TcpL4Protocol> m_tcp;
    Ptr<Ipv4> m_ipv4;
    Ptr<Ipv6> m_ipv6;
    Ipv4Address m_local4;
    Ipv4Address m_remote4;
    Ipv6Address m_local6;
    Ipv6Address m_remote6;
    uint16_t m_localPort;
    uint16_t m_remotePort;
    uint32_t m_longest{0}; //!< The longest segment checked against an MTU so far.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_IP_PATH_H
