// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_WAY_H
#define TCP_RFC5681_LAB_WAY_H

#include "frame.h"

#include <limits>
#include <random>
#include <vector>

namespace ns3::rfc5681::lab
{

class Faults;
class Link;

/**
 * One direction of a flow: the link from its host to the first router, the links between routers,
 * and the link to the other host. The two outer links have no queue limit and take their frames in
 * order, so their times are worked out at once.
 */
class Way
{
  public:
    Way(uint64_t accessRate,
        Ticks entryDelay,
        std::vector<Link*> links,
        Ticks exitDelay,
        Pipe& delivery);

    /// Either may be null. They act on the link from the host, and on the link to the other one.
    void SetFaults(Faults* atEntry, Faults* atExit);

    /// From then on, the first router drops what the host sends.
    void UnplugAt(Ticks time);

    /// Holds each frame for up to that long before the first router, and keeps their order.
    void DelayAtRandom(Ticks most, uint64_t seed, uint64_t flow);

    /// Takes a frame from its host.
    void Send(Frame& frame, Ticks now);

    /// Takes a frame whose last bit leaves the host at that time.
    void Enter(Frame& frame, Ticks sent, Ticks now);

    /// Takes a frame that will come out of a link at that time.
    void Forward(Frame& frame, Ticks arrival, Ticks now);

  private:
    Transmitter m_entry;
    Ticks m_entryDelay;
    Ticks m_unplugged{std::numeric_limits<Ticks>::max()};
    double m_delayPerDraw{0};
    Ticks m_lastEntry{0};
    std::minstd_rand m_random; //!< Far cheaper for each frame than one of ns-3's streams.
    Faults* m_entryFaults{nullptr};
    std::vector<Link*> m_links;
    Faults* m_exitFaults{nullptr};
    Ticks m_exitDelay;
    Pipe& m_delivery;
    Transmitter m_exit;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_WAY_H
