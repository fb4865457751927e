// SPDX-License-Identifier: GPL-2.0-only

#include "rto.h"

#include <algorithm>

namespace ns3::rfc5681
{

Time
LinuxRto::Estimate(const Time& rtt, Range outstanding)
{
    const int64_t least = m_settings.minRto.GetTimeStep();
    if (!m_smoothed)
    {
        m_smoothed = rtt;
        m_deviation = rtt.GetTimeStep() / 2;
        m_margin = m_roundMargin = std::max(4 * m_deviation, least);
        m_roundEnd = outstanding.end;
    }
    else
    {
        const int64_t error = (rtt - *m_smoothed).GetTimeStep();
        const int64_t surprise = std::abs(error) - m_deviation;
        *m_smoothed += Time(error / 8);
        m_deviation += surprise / (error < 0 && surprise > 0 ? 32 : 4);
        m_roundMargin = std::max(m_roundMargin, 4 * m_deviation);
        m_margin = std::max(m_margin, m_roundMargin);
    }
    if (outstanding.begin > m_roundEnd)
    {
        m_margin -= (m_margin - m_roundMargin) / 4;
        m_roundMargin = least;
        m_roundEnd = outstanding.end;
    }
    return RoundUp(*m_smoothed + TimeStep(m_margin), m_settings.clockGranularity);
}

uint32_t
LinuxRto::LossWindow(uint32_t smss, const SentLog& log) const
{
    return smss + log.InFlight();
}

bool
LinuxRto::IsPostponedBy(const AckEvent& ack, const SentLog& log) const
{
    // Data still arrives that left before the last copy of the first segment.
    return ack.oldestRtt && log.Head() != nullptr && *ack.oldestRtt > ack.now - log.Head()->sentAt;
}

Time
LinuxRto::ProbeAt(const Time& due, const SentLog& log, const Time& now) const
{
    // The RTO that bounds the wait counts from when the oldest segment left.
    const Time timeout = log.Head() != nullptr ? log.Head()->sentAt + Get() : now;
    return timeout > now ? Min(due, timeout) : due;
}

} // namespace ns3::rfc5681
