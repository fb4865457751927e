// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_IP_PATH_H
#define TCP_RFC5681_IP_PATH_H

#include "codec.h"
#include "four-tuple.h"

#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/tcp-l4-protocol.h"

#include <memory>

namespace ns3::rfc5681
{

/// The way down to IPv4 or IPv6 for one pair of socket addresses. The route is looked up for
/// every packet, since ns-3 does not say when it changes.
class IpPath
{
  public:
    /// \param local,remote InetSocketAddress or Inet6SocketAddress, which may be IPv4-mapped
    IpPath(Ptr<TcpL4Protocol> tcp, const Address& local, const Address& remote);

    const Address& Local() const
    {
        return m_local;
    }

    const Address& Remote() const
    {
        return m_remote;
    }

    const FourTuple& Tuple() const
    {
        return m_tuple;
    }

    bool IsIpv4() const
    {
        return static_cast<bool>(m_ipv4);
    }

    /// \return the TCP payload and options that fit a path MTU that ICMP reported, or nothing if
    /// the report is not to be believed
    std::optional<uint32_t> MssFor(uint32_t mtu) const;

    /// \return the same for the MTU of the device that leads to the peer, if one does
    std::optional<uint32_t> DeviceMss(Ptr<NetDevice> boundDevice) const;

    /// \return the same for the device that the last packet took
    std::optional<uint32_t> LastDeviceMss() const;

    /// \return this end's address as routing would choose it, or else sets `error`
    std::optional<Address> FindSource(Ptr<NetDevice> boundDevice, Socket::SocketErrno& error) const;

    /// \return whether the packet fitted the MTU of its device
    bool Send(const Ptr<Packet>& packet, FlatHeader& header, const Ptr<NetDevice>& boundDevice);

  private:
    uint32_t IpHeaderSize() const;
    Ptr<Ipv4Route> Route4(const Ptr<Packet>& packet, const Ptr<NetDevice>& boundDevice) const;
    Ptr<Ipv6Route> Route6(Ptr<Packet> packet, Ptr<NetDevice> boundDevice) const;

    Ptr<TcpL4Protocol> m_tcp;
    Ptr<Ipv4> m_ipv4;
    Ptr<Ipv6> m_ipv6;
    Address m_local;
    Address m_remote;
    FourTuple m_tuple;
    Ipv4Header m_header4; //!< What routing is asked about.
    std::unique_ptr<Ipv6Header> m_header6;
    bool m_straightToIpv4{false}; //!< Whether nothing, such as DSR, stands between TCP and IPv4.
    uint32_t m_lastMtu{0};
    mutable Socket::SocketErrno m_routingError{Socket::ERROR_NOROUTETOHOST};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_IP_PATH_H
