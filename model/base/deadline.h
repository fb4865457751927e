// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_DEADLINE_H
#define TCP_RFC5681_DEADLINE_H

#include "ns3/nstime.h"

#include <algorithm>
#include <optional>

namespace ns3::rfc5681
{

/// When something is due, if at all.
using Deadline = std::optional<Time>;

inline Deadline
Earliest(const Deadline& one, const Deadline& other)
{
    return !other || (one && *one < *other) ? one : other;
}

/// \return `interval` doubled `times` times, up to the minute that RFC 6298 section 2.5 allows
inline Time
BackOff(Time interval, uint32_t times)
{
    if (times == 0)
    {
        return interval;
    }
    const Time most = Max(Seconds(60), interval);
    for (; times > 0 && interval < most; --times)
    {
        interval += interval;
    }
    return Min(interval, most);
}

/// \return `interval` rounded up to a multiple of `tick`, as a kernel's timers need it
inline Time
RoundUp(const Time& interval, const Time& tick)
{
    const int64_t step = std::max<int64_t>(tick.GetTimeStep(), 1);
    return TimeStep((interval.GetTimeStep() + step - 1) / step * step);
}

/// \return what a timestamp option shows at this time
inline uint32_t
TimestampAt(const Time& time)
{
    return static_cast<uint32_t>(time.GetMilliSeconds());
}

/// Time::GetSeconds() divides in 128 bits, which costs more than the rest of an ACK.
inline double
InSeconds(const Time& time)
{
    static const double stepsEachSecond = Seconds(1).GetDouble();
    return time.GetDouble() / stepsEachSecond;
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_DEADLINE_H
