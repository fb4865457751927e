// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TIMER_H
#define TCP_RFC5681_TIMER_H

#include "../base/deadline.h"

#include "ns3/event-id.h"

#include <functional>
#include <vector>

namespace ns3::rfc5681
{

/// The socket's timer. Its deadline is cheap to move, because no event is ever cancelled for that.
/// An earlier deadline adds an event, and one that fires early looks for the deadline again.
class DeadlineTimer
{
  public:
    explicit DeadlineTimer(std::function<void()> onExpiry);
    ~DeadlineTimer();
    DeadlineTimer(const DeadlineTimer&) = delete;
    DeadlineTimer& operator=(const DeadlineTimer&) = delete;

    /// A deadline that has passed expires now.
    void Set(const Deadline& deadline);

    /// Clears the deadline and cancels the events too.
    void Cancel();

  private:
    void Fire();

    std::function<void()> m_onExpiry;
    Deadline m_deadline;
    std::vector<std::pair<Time, EventId>> m_events; //!< The earliest is the last.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TIMER_H
