// SPDX-License-Identifier: GPL-2.0-only

#include "listener.h"

#include "ports.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-end-point.h"
#include "ns3/ipv6-interface.h"

namespace ns3::rfc5681
{

Listener::Listener(Ptr<TcpL4Protocol> stock,
                   const Address& local,
                   Ptr<NetDevice> device,
                   Handler handler)
    : m_stock(stock),
      m_handler(std::move(handler))
{
    const auto adopt = [&](auto* endPoint, auto receive) {
        if (endPoint != nullptr)
        {
            endPoint->SetRxCallback(MakeCallback(receive, this));
            endPoint->SetDestroyCallback(MakeCallback(&Listener::Forget, this));
            endPoint->BindToNetDevice(device);
        }
        return endPoint;
    };
    if (InetSocketAddress::IsMatchingType(local))
    {
        const Ipv4Address ip = InetSocketAddress::ConvertFrom(local).GetIpv4();
        m_endPoint4 = adopt(stock->Allocate(device, ip, PortOf(local)),
                            &Listener::Receive<InetSocketAddress, Ipv4Header, Ipv4Interface>);
    }
    else
    {
        const Ipv6Address ip = Inet6SocketAddress::ConvertFrom(local).GetIpv6();
        m_endPoint6 = adopt(stock->Allocate6(device, ip, PortOf(local)),
                            &Listener::Receive<Inet6SocketAddress, Ipv6Header, Ipv6Interface>);
    }
}

Listener::~Listener()
{
    if (IsBound())
    {
        m_endPoint4 != nullptr ? m_stock->DeAllocate(m_endPoint4)
                               : m_stock->DeAllocate(m_endPoint6);
    }
}

void
Listener::Forget()
{
    m_endPoint4 = nullptr;
    m_endPoint6 = nullptr;
}

void
Listener::BindToNetDevice(Ptr<NetDevice> device)
{
    if (IsBound())
    {
        m_endPoint4 != nullptr ? m_endPoint4->BindToNetDevice(device)
                               : m_endPoint6->BindToNetDevice(device);
    }
}

template <typename SocketAddress, typename IpHeader, typename Interface>
void
Listener::Receive(Ptr<Packet> packet,
                  IpHeader ip,
                  uint16_t /* port */,
                  Ptr<Interface> /* interface */)
{
    if (const std::optional<ParsedHeader> header = ParseHeader(*packet))
    {
        const Handler handler = m_handler; // The application may close the socket, and so this.
        handler(*packet,
                *header,
                SocketAddress(ip.GetSource(), header->segment.sourcePort),
                SocketAddress(ip.GetDestination(), header->segment.destinationPort));
    }
}

} // namespace ns3::rfc5681
