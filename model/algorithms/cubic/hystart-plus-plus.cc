// SPDX-License-Identifier: GPL-2.0-only

#include "hystart-plus-plus.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

// Section 4.3
constexpr int64_t MIN_RTT_THRESH_MS = 4;
constexpr int64_t MAX_RTT_THRESH_MS = 16;
constexpr int64_t MIN_RTT_DIVISOR = 8;
constexpr uint32_t N_RTT_SAMPLE = 8;
constexpr uint32_t CSS_GROWTH_DIVISOR = 4;
constexpr uint32_t CSS_ROUNDS = 5;
constexpr uint32_t L_NOT_PACED = 8;

bool
HyStartPlusPlus::OnRtt(const TcpRfc5681Algorithm::Ack& ack)
{
    // [hystart] A round ends with the ACK of the byte that was next when it began.
    if (!m_windowEnd || ack.sndUna > *m_windowEnd)
    {
        if (IsConservative() && ++m_cssRounds >= CSS_ROUNDS)
        {
            return true;
        }
        m_windowEnd = ack.sndMax;
        m_lastRoundMinRtt = std::exchange(m_currentRoundMinRtt, Time::Max());
        m_rttSampleCount = 0;
    }
    m_currentRoundMinRtt = Min(m_currentRoundMinRtt, ack.rtt);
    if (++m_rttSampleCount < N_RTT_SAMPLE)
    {
        return false;
    }
    if (IsConservative())
    {
        if (m_currentRoundMinRtt < *m_cssBaselineMinRtt)
        {
            m_cssBaselineMinRtt.reset();
        }
    }
    else if (m_lastRoundMinRtt != Time::Max() && m_currentRoundMinRtt > m_lastRoundMinRtt)
    {
        const Time rttThresh =
            std::clamp(TimeStep(m_lastRoundMinRtt.GetTimeStep() / MIN_RTT_DIVISOR),
                       MilliSeconds(MIN_RTT_THRESH_MS),
                       MilliSeconds(MAX_RTT_THRESH_MS));
        if (m_currentRoundMinRtt >= m_lastRoundMinRtt + rttThresh)
        {
            m_cssBaselineMinRtt = m_currentRoundMinRtt;
            m_cssRounds = 0;
        }
    }
    return false;
}

uint32_t
HyStartPlusPlus::Increase(uint32_t smss, const TcpRfc5681Algorithm::Ack& ack) const
{
    const uint32_t counted = ack.paced ? ack.credit : std::min(ack.credit, L_NOT_PACED * smss);
    return IsConservative() ? counted / CSS_GROWTH_DIVISOR : counted;
}

} // namespace ns3::rfc5681
