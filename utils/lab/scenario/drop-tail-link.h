// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_DROP_TAIL_LINK_H
#define TCP_RFC5681_LAB_DROP_TAIL_LINK_H

#include "link.h"

#include <limits>
#include <queue>

namespace ns3::rfc5681::lab
{

/**
 * ns-3's FifoQueueDisc without its events. A frame's departure is known as it arrives, so the list
 * of departures is the whole queue, and the disc only holds the limit.
 *
 * Nothing can tell what became of a frame until it could have crossed the wire. So the arrivals of
 * one wire's delay are taken together, in their order and with their own times, by one event.
 */
class DropTailLink : public Link
{
  public:
    DropTailLink(const Record& link, std::size_t number, Ticks warmup);

    void Expect(Frame& frame, Ticks arrival, Ticks now) override;

  private:
    struct Arrival
    {
        Ticks time;
        uint64_t order;
        Frame* frame; //!< It holds a reference. A Ptr would count at each move in the heap.

        bool operator<(const Arrival& other) const
        {
            return time != other.time ? time > other.time : order > other.order;
        }
    };

    uint32_t CatchUp(Ticks now) override;
    void Take(Frame& frame, Ticks arrival, Ticks now);
    void WakeFor(Ticks arrival, Ticks now);
    void OnWake();

    static constexpr Ticks NEVER = std::numeric_limits<Ticks>::max();

    uint32_t m_limit;
    bool m_inBytes;
    Ticks m_patience;
    std::priority_queue<Arrival> m_arrivals;
    std::vector<Arrival> m_due;
    uint64_t m_expected{0};
    Ticks m_wake{NEVER};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_DROP_TAIL_LINK_H
