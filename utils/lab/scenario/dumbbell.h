// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_DUMBBELL_H
#define TCP_RFC5681_LAB_DUMBBELL_H

#include "bottleneck.h"

#include "ns3/ipv4-address.h"
#include "ns3/node.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"

#include <memory>

namespace ns3::rfc5681::lab
{

/// Two routers with the bottleneck between them. Each host has a fast link to one of the two.
class Dumbbell
{
  public:
    Dumbbell(const Record& run, const Record& queue);

    /// Joins the hosts of one flow, with `lastHop` before the receiver. Returns its address.
    Ipv4Address Attach(const Record& flow,
                       Ptr<Node> sender,
                       Ptr<Node> receiver,
                       Ptr<PointToPointChannel> lastHop);

    Bottleneck& Forward();

  private:
    /// Links two nodes and routes whatever `b` does not know through `a`. Returns b's address.
    Ipv4Address Link(Ptr<Node> a,
                     Ptr<Node> b,
                     Ptr<PointToPointChannel> channel,
                     uint64_t rate,
                     const Time& delay);

    uint64_t m_rate;
    Time m_delay;
    Ptr<Node> m_left;
    Ptr<Node> m_right;
    uint32_t m_nextNetwork;
    std::unique_ptr<Bottleneck> m_forward;
    std::unique_ptr<Bottleneck> m_reverse;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_DUMBBELL_H
