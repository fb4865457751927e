// SPDX-License-Identifier: GPL-2.0-only

#include "linux-curve.h"

#include <algorithm>
#include <cmath>

namespace ns3::rfc5681
{

bool
LinuxCurve::AddRtt(const Time& rtt, const Time& now)
{
    if (m_inEpoch && (now - m_epoch).GetMilliSeconds() < 1000)
    {
        return false;
    }
    m_minRtt = m_minRtt.IsZero() ? rtt : Min(m_minRtt, rtt);
    return true;
}

uint32_t
LinuxCurve::Increase(const CubicConstants& constants, uint32_t cwnd, double acked, const Time& now)
{
    m_renoAcked += acked;
    if (!m_inEpoch)
    {
        m_inEpoch = true;
        m_epoch = now;
        m_plateau = std::max(m_wMax, cwnd);
        m_k = std::cbrt((m_plateau - cwnd) / constants.c);
        m_renoWindow = cwnd;
        m_renoAcked = acked;
        m_aimedFrom = 0;
    }
    if (cwnd != m_aimedFrom || (now - m_aimedAt).GetMilliSeconds() >= 32)
    {
        m_aimedFrom = cwnd;
        m_aimedAt = now;
        m_stepLength = StepLength(constants, cwnd, now);
    }
    // What was counted towards a longer step earns one segment, not several.
    uint32_t steps = 0;
    if (m_acked >= m_stepLength)
    {
        m_acked = 0;
        steps = 1;
    }
    m_acked += acked;
    const double earned = std::floor(m_acked / m_stepLength);
    m_acked -= earned * m_stepLength;
    return steps + static_cast<uint32_t>(earned);
}

uint32_t
LinuxCurve::StepLength(const CubicConstants& constants, uint32_t cwnd, const Time& now)
{
    const double offset = (now - m_epoch + m_minRtt).GetSeconds() - m_k;
    const double gap = m_plateau + std::trunc(constants.c * offset * offset * offset) - cwnd;
    double length = gap > 0 ? cwnd / gap : 100.0 * cwnd; // Or next to no growth
    if (m_wMax == 0)
    {
        length = std::min(length, 20.0); // Before the first loss, grow by 5% a round trip at least.
    }
    if (constants.renoFriendly)
    {
        const double eighths = std::floor(8 * (1 + constants.beta) / (3 * (1 - constants.beta)));
        const double renoStep = std::max(std::floor(cwnd * eighths / 8), 1.0);
        for (; m_renoAcked > renoStep; m_renoAcked -= renoStep)
        {
            ++m_renoWindow;
        }
        if (m_renoWindow > cwnd)
        {
            length = std::min(length, 1.0 * cwnd / (m_renoWindow - cwnd));
        }
    }
    return static_cast<uint32_t>(std::clamp(length, 2.0, 1e9)); // Half as fast as slow start
}

void
LinuxCurve::OnCongestion(const CubicConstants& constants, uint32_t cwnd)
{
    const bool shrinking = constants.fastConvergence && cwnd < m_wMax;
    m_wMax = shrinking ? static_cast<uint32_t>(cwnd * (1 + constants.beta) / 2) : cwnd;
    m_inEpoch = false;
    m_acked = 0;
}

void
LinuxCurve::Pause(const Time& interval, const Time& now)
{
    m_epoch = Min(m_epoch + interval, now);
}

} // namespace ns3::rfc5681
