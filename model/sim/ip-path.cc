// SPDX-License-Identifier: GPL-2.0-only

#include "ip-path.h"

#include "stock/private-fields.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"

namespace ns3::rfc5681
{

constexpr uint8_t TCP = 6;

/// \return the MTU of a route's device, or zero
template <typename Route>
static uint32_t
MtuOf(const Ptr<Route>& route)
{
    const Ptr<NetDevice> device = route ? route->GetOutputDevice() : nullptr;
    return device ? device->GetMtu() : 0;
}

IpPath::IpPath(Ptr<TcpL4Protocol> tcp, const Address& local, const Address& remote)
    : m_tcp(tcp),
      m_local(local),
      m_remote(remote),
      m_tuple(FourTuple::Of(local, remote))
{
    const Ipv6Address source = FourTuple::Of(remote, local).Remote();
    if (m_tuple.IsIpv4())
    {
        m_ipv4 = tcp->GetObject<Ipv4>();
        m_header4.SetSource(source.GetIpv4MappedAddress());
        m_header4.SetDestination(m_tuple.Remote().GetIpv4MappedAddress());
        m_header4.SetProtocol(TCP);
        m_straightToIpv4 = tcp->GetDownTarget().IsEqual(MakeCallback(&Ipv4::Send, m_ipv4));
    }
    else
    {
        m_ipv6 = tcp->GetObject<Ipv6>();
        m_header6 = std::make_unique<Ipv6Header>();
        m_header6->SetSource(source);
        m_header6->SetDestination(m_tuple.Remote());
        m_header6->SetNextHeader(TCP);
    }
}

uint32_t
IpPath::IpHeaderSize() const
{
    return IsIpv4() ? 20 : 40;
}

std::optional<uint32_t>
IpPath::MssFor(uint32_t mtu) const
{
    if (IsIpv4() && mtu == 0)
    {
        mtu = 576; // A router from before RFC 1191 names no MTU (its section 5).
    }
    if (mtu < (IsIpv4() ? 68U : 1280U))
    {
        return std::nullopt;
    }
    return mtu - IpHeaderSize() - Segment::BASE_SIZE;
}

std::optional<uint32_t>
IpPath::DeviceMss(Ptr<NetDevice> boundDevice) const
{
    const uint32_t mtu =
        IsIpv4() ? MtuOf(Route4(nullptr, boundDevice)) : MtuOf(Route6(nullptr, boundDevice));
    return mtu > 0 ? MssFor(mtu) : std::nullopt;
}

std::optional<uint32_t>
IpPath::LastDeviceMss() const
{
    return m_lastMtu > 0 ? MssFor(m_lastMtu) : std::nullopt;
}

std::optional<Address>
IpPath::FindSource(Ptr<NetDevice> boundDevice, Socket::SocketErrno& error) const
{
    if (const Ptr<Ipv4Route> route = IsIpv4() ? Route4(nullptr, boundDevice) : nullptr)
    {
        return InetSocketAddress(route->GetSource(), m_tuple.LocalPort());
    }
    if (const Ptr<Ipv6Route> route = m_ipv6 ? Route6(nullptr, boundDevice) : nullptr)
    {
        return Inet6SocketAddress(route->GetSource(), m_tuple.LocalPort());
    }
    error = m_routingError;
    return std::nullopt;
}

Ptr<Ipv4Route>
IpPath::Route4(const Ptr<Packet>& packet, const Ptr<NetDevice>& boundDevice) const
{
    return m_ipv4->GetRoutingProtocol()->RouteOutput(packet,
                                                     m_header4,
                                                     boundDevice,
                                                     m_routingError);
}

Ptr<Ipv6Route>
IpPath::Route6(Ptr<Packet> packet, Ptr<NetDevice> boundDevice) const
{
    return m_ipv6->GetRoutingProtocol()->RouteOutput(packet,
                                                     *m_header6,
                                                     boundDevice,
                                                     m_routingError);
}

bool
IpPath::Send(const Ptr<Packet>& packet, FlatHeader& header, const Ptr<NetDevice>& boundDevice)
{
    const uint32_t length = packet->GetSize() + header.GetSerializedSize();
    if (ChecksumEnabled())
    {
        header.EnableChecksum(m_tuple.PseudoHeaderSum(length));
    }
    packet->AddHeader(header);

    // Without a route IP drops the packet and traces that, and the timers do the rest.
    if (IsIpv4())
    {
        const Ptr<Ipv4Route> route = Route4(packet, boundDevice);
        m_lastMtu = MtuOf(route);
        const Ipv4Address source = m_header4.GetSource();
        const Ipv4Address destination = m_header4.GetDestination();
        m_straightToIpv4 ? m_ipv4->Send(packet, source, destination, TCP, route)
                         : m_tcp->GetDownTarget()(packet, source, destination, TCP, route);
    }
    else
    {
        const Ptr<Ipv6Route> route = Route6(packet, boundDevice);
        m_lastMtu = MtuOf(route);
        m_tcp->GetDownTarget6()(packet,
                                m_header6->GetSource(),
                                m_header6->GetDestination(),
                                TCP,
                                route);
    }
    return m_lastMtu == 0 || length + IpHeaderSize() <= m_lastMtu;
}

} // namespace ns3::rfc5681
