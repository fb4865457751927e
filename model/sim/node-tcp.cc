// SPDX-License-Identifier: GPL-2.0-only

#include "node-tcp.h"

#include "socket.h"

#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-interface.h"
#include "ns3/node.h"
#include "ns3/object-ptr-container.h"
#include "ns3/simulator.h"

namespace ns3::rfc5681
{

/// So many sockets stay in ns-3's lists through TIME-WAIT, so that the Config paths of an ordinary
/// script stay as they are.
constexpr uint32_t MOST_LISTED_IN_TIME_WAIT = 32;

TypeId
NodeTcp::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc5681NodeTcp").SetParent<Object>().SetGroupName("TcpRfc5681");
    return tid;
}

NodeTcp::NodeTcp() = default;
NodeTcp::~NodeTcp() = default;

Ptr<NodeTcp>
NodeTcp::Of(Ptr<TcpL4Protocol> stock)
{
    Ptr<NodeTcp> self = stock->GetObject<NodeTcp>();
    if (!self)
    {
        self = CreateObject<NodeTcp>();
        self->m_stock = stock;
        stock->AggregateObject(self);
    }
    // A node may get its second IP after its first socket, and TcpL4Protocol then goes in there.
    const auto insert = [&self](const auto& ip) {
        if (ip && ip->GetProtocol(self->GetProtocolNumber()) == self->m_stock)
        {
            ip->Remove(self->m_stock);
            ip->Insert(self);
        }
    };
    insert(stock->GetObject<Ipv4>());
    insert(stock->GetObject<Ipv6>());
    return self;
}

void
NodeTcp::DoDispose()
{
    m_connections.clear();
    m_stock = nullptr;
    IpL4Protocol::DoDispose();
}

void
NodeTcp::Add(const FourTuple& tuple, Ptr<TcpRfc5681Socket> socket)
{
    m_connections.emplace(tuple, socket);
}

void
NodeTcp::Remove(const FourTuple& tuple, const TcpRfc5681Socket* socket)
{
    for (auto [each, end] = m_connections.equal_range(tuple); each != end; ++each)
    {
        if (PeekPointer(each->second) == socket)
        {
            m_connections.erase(each);
            return;
        }
    }
}

bool
NodeTcp::IsTaken(const FourTuple& tuple, Ptr<NetDevice> device) const
{
    const auto sharesDevice = [&device](Socket& socket) {
        return !device || !socket.GetBoundNetDevice() || device == socket.GetBoundNetDevice();
    };
    const auto [begin, end] = m_connections.equal_range(tuple);
    if (std::any_of(begin, end, [&](const auto& entry) { return sharesDevice(*entry.second); }))
    {
        return true;
    }
    ObjectPtrContainerValue listed;
    m_stock->GetAttribute("SocketList", listed);
    return std::any_of(listed.Begin(), listed.End(), [&](const auto& entry) {
        const Ptr<Socket> socket = DynamicCast<Socket>(entry.second);
        Address local;
        Address remote;
        // Asking an unbound socket for its peer would set its errno.
        socket->GetSockName(local);
        return FourTuple::Of(local, local).LocalPort() == tuple.LocalPort() &&
               socket->GetPeerName(remote) == 0 && FourTuple::Of(local, remote) == tuple &&
               sharesDevice(*socket);
    });
}

bool
NodeTcp::EnterTimeWait(const FourTuple& tuple)
{
    const bool unlist = m_listedInTimeWait >= MOST_LISTED_IN_TIME_WAIT;
    ++(unlist ? m_reserved[{tuple.LocalPort(), tuple.IsIpv4()}] : m_listedInTimeWait);
    return unlist;
}

void
NodeTcp::LeaveTimeWait(const FourTuple& tuple, bool unlisted)
{
    const std::pair key{tuple.LocalPort(), tuple.IsIpv4()};
    if (!unlisted)
    {
        --m_listedInTimeWait;
    }
    else if (--m_reserved[key] == 0)
    {
        m_reserved.erase(key);
    }
}

bool
NodeTcp::IsReserved(uint16_t port, bool ipv4) const
{
    return m_reserved.count({port, ipv4}) > 0;
}

std::optional<uint32_t>
NodeTcp::PathMss(const Ipv6Address& destination) const
{
    const auto entry = m_pathMss.find(destination);
    if (entry == m_pathMss.end() || Simulator::Now() >= entry->second.at + Minutes(10))
    {
        return std::nullopt;
    }
    return entry->second.mss;
}

void
NodeTcp::LearnPathMss(const Ipv6Address& destination, uint32_t mss)
{
    if (mss >= PathMss(destination).value_or(UINT32_MAX))
    {
        return;
    }
    m_pathMss[destination] = {mss, Simulator::Now()};
    // In the order of their opening, which does not depend on the hash table.
    std::map<uint64_t, Ptr<TcpRfc5681Socket>> affected;
    for (const auto& [tuple, socket] : m_connections)
    {
        if (tuple.Remote() == destination)
        {
            affected.emplace(socket->Ordinal(), socket);
        }
    }
    for (const auto& entry : affected)
    {
        entry.second->OnPathMss(mss);
    }
}

template <typename IpHeader, typename Interface>
IpL4Protocol::RxStatus
NodeTcp::Demultiplex(const Ptr<Packet>& packet, const IpHeader& ip, const Ptr<Interface>& interface)
{
    const std::optional<ParsedHeader> header = ParseHeader(*packet);
    if (!header)
    {
        return RX_CSUM_FAILED; // The nearest that IP knows to a header that cannot be read.
    }
    const Segment& segment = header->segment;
    const FourTuple tuple(ip.GetDestination(),
                          segment.destinationPort,
                          ip.GetSource(),
                          segment.sourcePort);
    Ptr<TcpRfc5681Socket> socket;
    for (auto each = m_connections.find(tuple);
         !socket && each != m_connections.end() && each->first == tuple;
         ++each)
    {
        const Ptr<NetDevice> bound = each->second->GetBoundNetDevice();
        socket = !bound || (interface && bound == interface->GetDevice()) ? each->second : nullptr;
    }
    if (!socket && header->wellFormed)
    {
        return m_stock->Receive(packet, ip, interface);
    }
    const bool checksums = m_checksums.IsOn(!socket || !socket->IsOpen());
    if (checksums && !ChecksumIsRight(*packet, tuple.PseudoHeaderSum(packet->GetSize())))
    {
        return RX_CSUM_FAILED;
    }
    if (socket && !socket->YieldTo(segment))
    {
        socket->Deliver(packet, *header, ip.GetEcn() == IpHeader::ECN_CE);
        return RX_OK;
    }
    if (!header->wellFormed)
    {
        // ns-3's parser aborts or loops on some malformed options, so it gets only the sound ones.
        packet->RemoveAtStart(header->size);
        FlatHeader sound(segment);
        if (checksums)
        {
            sound.EnableChecksum(tuple.PseudoHeaderSum(segment.length + sound.GetSerializedSize()));
        }
        packet->AddHeader(sound);
    }
    return m_stock->Receive(packet, ip, interface);
}

IpL4Protocol::RxStatus
NodeTcp::Receive(Ptr<Packet> packet, const Ipv4Header& ip, Ptr<Ipv4Interface> interface)
{
    return Demultiplex(packet, ip, interface);
}

IpL4Protocol::RxStatus
NodeTcp::Receive(Ptr<Packet> packet, const Ipv6Header& ip, Ptr<Ipv6Interface> interface)
{
    return Demultiplex(packet, ip, interface);
}

template <typename IpAddress>
void
NodeTcp::PassIcmp(IpAddress source,
                  const std::array<uint8_t, 3>& ttlTypeCode,
                  uint32_t info,
                  IpAddress local,
                  IpAddress remote,
                  const uint8_t* header)
{
    const auto [ttl, type, code] = ttlTypeCode;
    const auto port = [header](int at) {
        return static_cast<uint16_t>(header[at] << 8U | header[at + 1]);
    };
    const auto found = m_connections.find({local, port(0), remote, port(2)});
    if (found == m_connections.end())
    {
        m_stock->ReceiveIcmp(source, ttl, type, code, info, local, remote, header);
        return;
    }
    Ptr<TcpRfc5681Socket>(found->second)->OnIcmp(source, ttl, type, code, info);
}

void
NodeTcp::ReceiveIcmp(Ipv4Address source,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address local,
                     Ipv4Address remote,
                     const uint8_t header[8])
{
    PassIcmp(source, {ttl, type, code}, info, local, remote, header);
}

void
NodeTcp::ReceiveIcmp(Ipv6Address source,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv6Address local,
                     Ipv6Address remote,
                     const uint8_t header[8])
{
    PassIcmp(source, {ttl, type, code}, info, local, remote, header);
}

int
NodeTcp::GetProtocolNumber() const
{
    return TcpL4Protocol::PROT_NUMBER;
}

void
NodeTcp::SetDownTarget(DownTargetCallback target)
{
    m_stock->SetDownTarget(target);
}

void
NodeTcp::SetDownTarget6(DownTargetCallback6 target)
{
    m_stock->SetDownTarget6(target);
}

IpL4Protocol::DownTargetCallback
NodeTcp::GetDownTarget() const
{
    return m_stock->GetDownTarget();
}

IpL4Protocol::DownTargetCallback6
NodeTcp::GetDownTarget6() const
{
    return m_stock->GetDownTarget6();
}

} // namespace ns3::rfc5681
