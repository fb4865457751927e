// SPDX-License-Identifier: GPL-2.0-only

#include "node-tcp.h"

#include "socket.h"
#include "stock/private-fields.h"

#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-interface.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::rfc5681
{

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

Ptr<TcpRfc5681Socket>
NodeTcp::Find(const FourTuple& tuple) const
{
    const auto found = m_connections.find(tuple);
    return found != m_connections.end() ? found->second : nullptr;
}

bool
NodeTcp::IsTaken(const Address& local, const Address& remote, Ptr<NetDevice> device) const
{
    const FourTuple tuple = FourTuple::Of(local, remote);
    const auto [begin, end] = m_connections.equal_range(tuple);
    const bool ours = std::any_of(begin, end, [&device](const auto& entry) {
        const Ptr<NetDevice> bound = entry.second->GetBoundNetDevice();
        return !device || !bound || device == bound;
    });
    // ns-3 refuses a second endpoint for a connection of its own.
    const auto refused = [this](auto* endPoint) {
        if (endPoint != nullptr)
        {
            m_stock->DeAllocate(endPoint);
        }
        return endPoint == nullptr;
    };
    const Ipv6Address near = FourTuple::Of(remote, local).Remote();
    return ours ||
           (tuple.IsIpv4() ? refused(m_stock->Allocate(device,
                                                       near.GetIpv4MappedAddress(),
                                                       tuple.LocalPort(),
                                                       tuple.Remote().GetIpv4MappedAddress(),
                                                       tuple.RemotePort()))
                           : refused(m_stock->Allocate6(device,
                                                        near,
                                                        tuple.LocalPort(),
                                                        tuple.Remote(),
                                                        tuple.RemotePort())));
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
    std::optional<ParsedHeader> header = ParseHeader(*packet);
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
    const bool checksums = ChecksumEnabled();
    if (checksums && !ChecksumIsRight(*packet, tuple.PseudoHeaderSum(packet->GetSize())))
    {
        return RX_CSUM_FAILED;
    }
    if (socket && !socket->YieldTo(segment))
    {
        header->segment.ecn = static_cast<Codepoint>(ip.GetEcn());
        socket->Deliver(packet, *header);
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
    return 6;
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
