// SPDX-License-Identifier: GPL-2.0-only

// Linux smooths the RTT as RFC 6298 does, but treats the variation in its own way. A sample below
// the mean counts for little, since a falling RTT is no reason to wait longer. The margin above
// SRTT follows a rising variation at once, decays only once in a round trip, and never falls below
// a floor. So the floor of 200 ms bounds the margin, and not the whole timeout.

#ifndef TCP_RFC5681_LINUX_RTT_H
#define TCP_RFC5681_LINUX_RTT_H

#include "../base/range.h"

#include "ns3/nstime.h"

namespace ns3::rfc5681
{

class LinuxRtt
{
  public:
    /// \param floor the least margin
    /// \param outstanding from SND.UNA to the highest byte sent
    void AddSample(const Time& rtt, const Time& floor, Range outstanding);

    Time Smoothed() const;

    /// \return SRTT and the margin, rounded up to whole ticks
    Time Timeout(const Time& tick) const;

  private:
    // All in the simulator's time steps.
    int64_t m_smoothed{-1};
    int64_t m_deviation{0};
    int64_t m_margin{0};
    int64_t m_roundMargin{0}; //!< The largest margin that this round trip has asked for.
    Seq m_roundEnd{0};
};

/// \return `interval` rounded up to a multiple of `tick`, as a kernel's timers need it
Time RoundUp(const Time& interval, const Time& tick);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_RTT_H
