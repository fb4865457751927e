// SPDX-License-Identifier: GPL-2.0-only

#include "stock-peer.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/object-ptr-container.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-base.h"

#include <algorithm>

namespace ns3::rfc5681
{
namespace
{

bool
HasAddress(const Node& node, const Ipv6Address& address)
{
    if (address.IsIpv4MappedAddress())
    {
        const Ptr<Ipv4> ip = node.GetObject<Ipv4>();
        return ip && ip->GetInterfaceForAddress(address.GetIpv4MappedAddress()) >= 0;
    }
    const Ptr<Ipv6> ip = node.GetObject<Ipv6>();
    return ip && ip->GetInterfaceForAddress(address) >= 0;
}

bool
HasStockSocket(const Node& node, uint16_t port)
{
    ObjectPtrContainerValue sockets;
    if (const Ptr<TcpL4Protocol> tcp = node.GetObject<TcpL4Protocol>())
    {
        tcp->GetAttribute("SocketList", sockets);
    }
    const TypeId ours = TypeId::LookupByName("ns3::TcpRfc5681Socket");
    return std::any_of(sockets.Begin(), sockets.End(), [&](const auto& entry) {
        const Ptr<TcpSocketBase> socket = DynamicCast<TcpSocketBase>(entry.second);
        Address name;
        return socket->GetInstanceTypeId() != ours && socket->GetSockName(name) == 0 &&
               FourTuple::Of(name, name).LocalPort() == port;
    });
}

} // namespace

void
StockPeer::DropDsack(Segment& segment, const FourTuple& tuple)
{
    if (segment.sackCount == 0 || static_cast<int32_t>(segment.sack[0].right - segment.ack) > 0)
    {
        return;
    }
    if (!m_isStock)
    {
        m_isStock = std::any_of(NodeList::Begin(), NodeList::End(), [&](const Ptr<Node>& node) {
            return HasAddress(*node, tuple.Remote()) && HasStockSocket(*node, tuple.RemotePort());
        });
    }
    if (*m_isStock)
    {
        std::rotate(segment.sack.begin(), segment.sack.begin() + 1, segment.sack.end());
        --segment.sackCount;
    }
}

} // namespace ns3::rfc5681
