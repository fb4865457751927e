// SPDX-License-Identifier: GPL-2.0-only

#include "ip-path.h"

#include "../base/messages.h"

#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"

namespace ns3::rfc5681
{

constexpr uint8_t TCP = 6;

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
    const auto mssOf = [this](const auto& route) {
        return route ? MssFor(route->GetOutputDevice()->GetMtu()) : std::nullopt;
    };
    return IsIpv4() ? mssOf(Route4(nullptr, boundDevice)) : mssOf(Route6(nullptr, boundDevice));
}

Ptr<Ipv4Route>
IpPath::Route4(const Ptr<Packet>& packet, const Ptr<NetDevice>& boundDevice) const
{
    Socket::SocketErrno ignored = Socket::ERROR_NOTERROR;
    return m_ipv4->GetRoutingProtocol()->RouteOutput(packet, m_header4, boundDevice, ignored);
}

Ptr<Ipv6Route>
IpPath::Route6(Ptr<Packet> packet, Ptr<NetDevice> boundDevice) const
{
    Socket::SocketErrno ignored = Socket::ERROR_NOTERROR;
    return m_ipv6->GetRoutingProtocol()->RouteOutput(packet, *m_header6, boundDevice, ignored);
}

template <typename Route>
void
IpPath::CheckMtu(uint32_t tcpLength, const Route& route)
{
    if (tcpLength <= m_longest || !route)
    {
        return;
    }
    m_longest = tcpLength;
    const uint32_t mtu = route->GetOutputDevice()->GetMtu();
    if (tcpLength + IpHeaderSize() > mtu)
    {
        WarnOnce("mtu",
                 "SegmentSize gives packets of " + std::to_string(tcpLength + IpHeaderSize()) +
                     " bytes, but the device's MTU is " + std::to_string(mtu) +
                     ", so IP fragments them. Lower SegmentSize.");
    }
}

void
IpPath::Send(const Ptr<Packet>& packet,
             FlatHeader& header,
             const Ptr<NetDevice>& boundDevice,
             bool opening)
{
    const uint32_t length = packet->GetSize() + header.GetSerializedSize();
    if (m_checksums.IsOn(opening))
    {
        header.EnableChecksum(m_tuple.PseudoHeaderSum(length));
    }
    packet->AddHeader(header);

    // Without a route IP drops the packet and traces that, and the timers do the rest.
    if (IsIpv4())
    {
        const Ptr<Ipv4Route> route = Route4(packet, boundDevice);
        CheckMtu(length, route);
        const Ipv4Address source = m_header4.GetSource();
        const Ipv4Address destination = m_header4.GetDestination();
        m_straightToIpv4 ? m_ipv4->Send(packet, source, destination, TCP, route)
                         : m_tcp->GetDownTarget()(packet, source, destination, TCP, route);
    }
    else
    {
        const Ptr<Ipv6Route> route = Route6(packet, boundDevice);
        CheckMtu(length, route);
        m_tcp->GetDownTarget6()(packet,
                                m_header6->GetSource(),
                                m_header6->GetDestination(),
                                TCP,
                                route);
    }
}

} // namespace ns3::rfc5681
