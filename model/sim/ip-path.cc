// SPDX-License-Identifier: GPL-2.0-only

#include "ip-path.h"

#include "../base/messages.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"
#include "ns3/node.h"

namespace ns3::rfc5681
{
namespace
{

constexpr uint8_t TCP = 6;

Inet6SocketAddress
AsIpv6(const Address& address)
{
    if (Inet6SocketAddress::IsMatchingType(address))
    {
        return Inet6SocketAddress::ConvertFrom(address);
    }
    const InetSocketAddress v4 = InetSocketAddress::ConvertFrom(address);
    return {Ipv6Address::MakeIpv4MappedAddress(v4.GetIpv4()), v4.GetPort()};
}

} // namespace

IpPath::IpPath(Ptr<TcpL4Protocol> tcp, const Address& local, const Address& remote)
    : m_tcp(tcp),
      m_local6(AsIpv6(local).GetIpv6()),
      m_remote6(AsIpv6(remote).GetIpv6()),
      m_localPort(AsIpv6(local).GetPort()),
      m_remotePort(AsIpv6(remote).GetPort())
{
    if (m_remote6.IsIpv4MappedAddress())
    {
        m_ipv4 = tcp->GetObject<Ipv4>();
        m_local4 = m_local6.GetIpv4MappedAddress();
        m_remote4 = m_remote6.GetIpv4MappedAddress();
    }
    else
    {
        m_ipv6 = tcp->GetObject<Ipv6>();
    }
}

Segment
IpPath::NewSegment() const
{
    Segment segment;
    segment.sourcePort = m_localPort;
    segment.destinationPort = m_remotePort;
    return segment;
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

uint32_t
IpPath::PseudoHeaderSum(uint32_t tcpLength) const
{
    // ns-3 sums words with the low byte first.
    uint32_t sum = (TCP << 8U) + ((tcpLength & 0xffU) << 8U) + (tcpLength >> 8U);
    for (const Ipv6Address& address : {m_local6, m_remote6})
    {
        std::array<uint8_t, 16> bytes{};
        address.Serialize(bytes.data());
        for (std::size_t i = IsIpv4() ? 12 : 0; i < bytes.size(); i += 2)
        {
            sum += bytes[i] + (bytes[i + 1] << 8U);
        }
    }
    return sum;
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
IpPath::Send(Ptr<Packet> packet, FlatHeader& header, Ptr<NetDevice> boundDevice)
{
    const uint32_t length = packet->GetSize() + header.GetSerializedSize();
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum(PseudoHeaderSum(length));
    }
    packet->AddHeader(header);

    // Without a route IP drops the packet and traces that, and the timers do the rest.
    Socket::SocketErrno ignored = Socket::ERROR_NOTERROR;
    if (IsIpv4())
    {
        Ipv4Header ip;
        ip.SetSource(m_local4);
        ip.SetDestination(m_remote4);
        ip.SetProtocol(TCP);
        const Ptr<Ipv4Route> route =
            m_ipv4->GetRoutingProtocol()->RouteOutput(packet, ip, boundDevice, ignored);
        CheckMtu(length, route);
        m_tcp->GetDownTarget()(packet, m_local4, m_remote4, TCP, route);
    }
    else
    {
        Ipv6Header ip;
        ip.SetSource(m_local6);
        ip.SetDestination(m_remote6);
        ip.SetNextHeader(TCP);
        const Ptr<Ipv6Route> route =
            m_ipv6->GetRoutingProtocol()->RouteOutput(packet, ip, boundDevice, ignored);
        CheckMtu(length, route);
        m_tcp->GetDownTarget6()(packet, m_local6, m_remote6, TCP, route);
    }
}

} // namespace ns3::rfc5681
