// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TIMER_H
#define TCP_RFC5681_TIMER_H

#include "../base/deadline.h"

#include "ns3/event-id.h"

#include <array>
#include <functional>

namespace ns3::rfc5681
{

/// The socket's timer. A deadline is cheap to move later or to clear: its event stays where it is,
/// and schedules another only if it fires early. Each kind of deadline keeps an event of its own,
/// so that a delayed ACK does not cancel and renew the event of the retransmission timer.
class DeadlineTimer
{
  public:
    static constexpr std::size_t KINDS = 3;

    explicit DeadlineTimer(std::function<void(std::size_t kind)> onExpiry);
    ~DeadlineTimer();
    DeadlineTimer(const DeadlineTimer&) = delete;
    DeadlineTimer& operator=(const DeadlineTimer&) = delete;

    /// A deadline that has passed expires now.
    void Set(std::size_t kind, const Deadline& deadline);

    /// Clears every deadline and cancels the events too.
    void Cancel();

  private:
    struct Lane
    {
        Deadline deadline;
        Deadline eventAt;
        EventId event;
    };

    void Fire(std::size_t kind);

    std::function<void(std::size_t)> m_onExpiry;
    std::array<Lane, KINDS> m_lanes;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TIMER_H
