// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAZY_TIMER_H
#define TCP_RFC5681_LAZY_TIMER_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <functional>
#include <optional>

namespace ns3::rfc5681
{

/// When something is due, if at all.
using Deadline = std::optional<Time>;

/// A timer that is cheap to move later or to stop. It leaves its event where it is, and schedules
/// another only when that one fires early.
class LazyTimer
{
  public:
    explicit LazyTimer(std::function<void()> onExpiry);
    ~LazyTimer();
    LazyTimer(const LazyTimer&) = delete;
    LazyTimer& operator=(const LazyTimer&) = delete;

    void Set(const Deadline& deadline);

    /// Stops the timer and cancels its event too.
    void Cancel();

  private:
    void Fire();

    std::function<void()> m_onExpiry;
    Deadline m_deadline;
    Deadline m_eventAt;
    EventId m_event;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LAZY_TIMER_H
