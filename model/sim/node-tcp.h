// SPDX-License-Identifier: GPL-2.0-only

// ns-3's TcpL4Protocol parses each header into objects and then searches a list of endpoints, which
// costs more than all the rest of a segment and grows with the number of flows. NodeTcp takes its
// place as IP's handler of protocol 6, finds this module's connections in a hash table, and passes
// everything else on. Listeners and stock sockets are therefore still found as ns-3 finds them.

#ifndef TCP_RFC5681_NODE_TCP_H
#define TCP_RFC5681_NODE_TCP_H

#include "../base/deadline.h"
#include "codec.h"
#include "four-tuple.h"
#include "ports.h"

#include "ns3/ip-l4-protocol.h"
#include "ns3/tcp-l4-protocol.h"

#include <map>
#include <unordered_map>

namespace ns3::rfc5681
{

class TcpRfc5681Socket;

/// The one object of this TCP on a node.
class NodeTcp : public IpL4Protocol
{
  public:
    static TypeId GetTypeId();

    NodeTcp();
    ~NodeTcp() override;

    /// \return the node's object, made if need be, and in front of its TcpL4Protocol
    static Ptr<NodeTcp> Of(Ptr<TcpL4Protocol> stock);

    void Add(const FourTuple& tuple, Ptr<TcpRfc5681Socket> socket);
    void Remove(const FourTuple& tuple, const TcpRfc5681Socket* socket);

    /// \return a connection with these addresses and ports, or null
    Ptr<TcpRfc5681Socket> Find(const FourTuple& tuple) const;

    /// \param device the device that the socket is bound to, or null for all of them
    /// \return whether a connection of either TCP has these addresses and ports
    bool IsTaken(const Address& local, const Address& remote, Ptr<NetDevice> device) const;

    Ports& GetPorts()
    {
        return m_ports;
    }

    /// \return the MSS learnt for a destination in the last ten minutes, as long as ns-3 keeps it
    std::optional<uint32_t> PathMss(const Ipv6Address& destination) const;

    /// Tells every connection to a destination what ICMP has reported. After the first error ns-3's
    /// IPv6 fragments at the source, so no other would hear of it (RFC 8201 section 5.2).
    void LearnPathMss(const Ipv6Address& destination, uint32_t mss);

    /// \return whether the node has been disposed of
    bool IsGone() const
    {
        return !m_stock;
    }

    int GetProtocolNumber() const override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& ip,
                     Ptr<Ipv4Interface> interface) override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv6Header& ip,
                     Ptr<Ipv6Interface> interface) override;
    void ReceiveIcmp(Ipv4Address source,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address local,
                     Ipv4Address remote,
                     const uint8_t header[8]) override;
    void ReceiveIcmp(Ipv6Address source,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv6Address local,
                     Ipv6Address remote,
                     const uint8_t header[8]) override;
    void SetDownTarget(DownTargetCallback target) override;
    void SetDownTarget6(DownTargetCallback6 target) override;
    DownTargetCallback GetDownTarget() const override;
    DownTargetCallback6 GetDownTarget6() const override;

  protected:
    void DoDispose() override;

  private:
    struct Learnt
    {
        uint32_t mss;
        Time at;
    };

    template <typename IpHeader, typename Interface>
    RxStatus Demultiplex(const Ptr<Packet>& packet,
                         const IpHeader& ip,
                         const Ptr<Interface>& interface);

    template <typename IpAddress>
    void PassIcmp(IpAddress source,
                  const std::array<uint8_t, 3>& ttlTypeCode,
                  uint32_t info,
                  IpAddress local,
                  IpAddress remote,
                  const uint8_t* header);

    Ptr<TcpL4Protocol> m_stock;
    /// Sockets that are bound to different devices may share a tuple.
    std::unordered_multimap<FourTuple, Ptr<TcpRfc5681Socket>, FourTuple::Hash> m_connections;
    Ports m_ports;
    std::map<Ipv6Address, Learnt> m_pathMss;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_NODE_TCP_H
