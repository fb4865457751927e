// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_NETWORK_H
#define TCP_RFC5681_LAB_NETWORK_H

#include "link.h"
#include "way.h"

#include <map>
#include <memory>

namespace ns3::rfc5681::lab
{

/// The links between routers. A router is only the place where one link ends and the next begins.
class Network
{
  public:
    void AddLink(const Record& link, const Time& warmup);

    /// A flow's way from its sender to its receiver, or back along the same links.
    Way MakeWay(const Record& flow, bool back);

    /// The address of a new host. That of its router is one less.
    Ipv4Address NewAddress();

    /// Two for each link, the forward direction first.
    const std::vector<std::unique_ptr<Link>>& Directions() const;

  private:
    std::vector<std::unique_ptr<Link>> m_directions;
    std::vector<Time> m_delays;
    /// Ways that leave one link for the same further delay deliver in nearly its order.
    std::map<std::pair<Link*, Ticks>, Pipe> m_deliveries;
    uint32_t m_subnets{0};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_NETWORK_H
