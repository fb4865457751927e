// SPDX-License-Identifier: GPL-2.0-only

#include "linux-rtt.h"

#include <algorithm>
#include <cstdlib>

namespace ns3::rfc5681
{

Time
RoundUp(const Time& interval, const Time& tick)
{
    const int64_t step = std::max<int64_t>(tick.GetTimeStep(), 1);
    return TimeStep((interval.GetTimeStep() + step - 1) / step * step);
}

void
LinuxRtt::AddSample(const Time& rtt, const Time& floor, Range outstanding)
{
    const int64_t sample = rtt.GetTimeStep();
    const int64_t least = floor.GetTimeStep();
    if (m_smoothed < 0)
    {
        m_smoothed = sample;
        m_deviation = sample / 2;
        m_margin = m_roundMargin = std::max(4 * m_deviation, least);
        m_roundEnd = outstanding.end;
        return;
    }
    const int64_t error = sample - m_smoothed;
    const int64_t surprise = std::abs(error) - m_deviation;
    m_smoothed += error / 8;
    m_deviation += surprise / (error < 0 && surprise > 0 ? 32 : 4);
    m_roundMargin = std::max(m_roundMargin, 4 * m_deviation);
    m_margin = std::max(m_margin, m_roundMargin);
    if (outstanding.begin > m_roundEnd)
    {
        m_margin -= (m_margin - m_roundMargin) / 4;
        m_roundMargin = least;
        m_roundEnd = outstanding.end;
    }
}

Time
LinuxRtt::Smoothed() const
{
    return TimeStep(m_smoothed);
}

Time
LinuxRtt::Timeout(const Time& tick) const
{
    return RoundUp(TimeStep(m_smoothed + m_margin), tick);
}

} // namespace ns3::rfc5681
