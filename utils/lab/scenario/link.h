// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_LINK_H
#define TCP_RFC5681_LAB_LINK_H

#include "bottleneck.h"

#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/random-variable-stream.h"

#include <array>
#include <deque>

namespace ns3::rfc5681::lab
{

/**
 * A link between two routers: a queue for each direction, and what happens to it over time. Loss,
 * varying delay and changes of rate concern the forward direction; outages and steps of delay both.
 * It never reorders: when its delay falls, a packet waits for the one before it.
 */
class Link : public PointToPointChannel
{
  public:
    /// Call this once both devices are attached.
    void Configure(const Record& link, std::size_t number, Time warmup);

    std::deque<Bottleneck>& Directions();

    bool TransmitStart(Ptr<const Packet> packet,
                       Ptr<PointToPointNetDevice> source,
                       Time txTime) override;

  private:
    void AddLoss(const Record& link, std::size_t number);
    void ScheduleChanges(const Record& link);
    void SetUp(bool up);
    void SetPresentDelay(Time delay);

    std::deque<Bottleneck> m_directions;
    bool m_up{true};
    bool m_steady{true}; //!< Whether the delay is always the same.
    Time m_presentDelay;
    double m_variation{0};
    Ptr<UniformRandomVariable> m_variationStream;
    std::array<Time, 2> m_lastArrival;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_LINK_H
