// SPDX-License-Identifier: GPL-2.0-only

#include "curve.h"

#include <algorithm>
#include <cmath>

namespace ns3::rfc5681
{

double
Curve::Increase(const CubicConstants& constants,
                double cwnd,
                double acked,
                const Time& now,
                const Time& rtt)
{
    if (!m_epoch)
    {
        // Sections 4.8 and 4.10: without a W_max, the stage starts at its plateau.
        m_epoch = now;
        m_wMax = m_wMax.value_or(cwnd);
        m_cwndPrior = m_cwndPrior.value_or(cwnd);
        m_k = std::cbrt((*m_wMax - cwnd) / constants.c); // Figure 2
        m_wEst = cwnd;
    }
    const auto wCubic = [&](double t) {
        return constants.c * (t - m_k) * (t - m_k) * (t - m_k) + *m_wMax; // Figure 1
    };

    // Section 4.3
    const double alpha =
        m_wEst >= *m_cwndPrior ? 1 : 3 * (1 - constants.beta) / (1 + constants.beta);
    m_wEst += alpha * std::min(acked, cwnd) / cwnd;
    const double t = (now - *m_epoch).GetSeconds();
    m_renoFriendly = constants.renoFriendly && wCubic(t) < m_wEst;
    if (m_renoFriendly)
    {
        return std::max(m_wEst - cwnd, 0.0);
    }
    // [cubic-growth] Sections 4.4 and 4.5. An ACK of part of a segment gets that part of a step.
    const double target = std::clamp(wCubic(t + rtt.GetSeconds()), cwnd, 1.5 * cwnd);
    return (target - cwnd) / cwnd * std::min(acked, 1.0);
}

void
Curve::OnCongestion(const CubicConstants& constants, double cwnd)
{
    // Section 4.7, in whole segments. On the plateau cwnd is a hundredth of a segment below W_max,
    // and that is no sign of a new flow.
    const bool shrinking =
        constants.fastConvergence && m_wMax && std::round(cwnd) < std::round(*m_wMax);
    m_wMax = shrinking ? cwnd * (1 + constants.beta) / 2 : cwnd;
    m_cwndPrior = cwnd;
    EndEpoch();
}

void
Curve::OnTimeout()
{
    m_wMax.reset();
    EndEpoch();
}

void
Curve::Pause(const Time& interval)
{
    if (m_epoch)
    {
        *m_epoch += interval;
    }
}

} // namespace ns3::rfc5681
