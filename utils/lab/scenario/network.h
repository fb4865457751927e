// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_NETWORK_H
#define TCP_RFC5681_LAB_NETWORK_H

#include "link.h"

#include "ns3/ipv4-address.h"
#include "ns3/node.h"

namespace ns3::rfc5681::lab
{

/// Routers with links between them. Each host has a link of its own to one router.
class Network
{
  public:
    Network();

    /// Routers are made when a link first names them.
    void AddLink(const Record& link, Time warmup);

    /**
     * Joins the hosts of one flow to the ends of its path, with `lastHop` before the receiver, and
     * routes both ways along that path. Returns the receiver's address.
     */
    Ipv4Address Attach(const Record& flow,
                       Ptr<Node> sender,
                       Ptr<Node> receiver,
                       Ptr<PointToPointChannel> lastHop);

    const std::vector<Ptr<Link>>& Links() const;

  private:
    /// One end of a link.
    struct End
    {
        Ptr<Node> node;
        uint32_t interface;
        Ipv4Address address;
    };

    std::array<End, 2> Join(Ptr<Node> a,
                            Ptr<Node> b,
                            Ptr<PointToPointChannel> channel,
                            uint64_t rate,
                            const Time& delay);

    /// Sends what is for `host` out of the link's end with that number.
    void Route(std::size_t end, Ipv4Address host);

    std::map<uint64_t, Ptr<Node>> m_routers;
    std::map<Ptr<Node>, int> m_linksAt;
    std::set<Ptr<Node>> m_routedByDefault;
    std::vector<Ptr<Link>> m_links;
    std::vector<Time> m_delays;
    std::vector<End> m_ends; //!< Two for each link. Direction n leaves by end n.
    uint32_t m_nextNetwork;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_NETWORK_H
