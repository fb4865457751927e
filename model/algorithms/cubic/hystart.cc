// SPDX-License-Identifier: GPL-2.0-only

#include "hystart.h"

#include <algorithm>

namespace ns3::rfc5681
{

constexpr uint32_t LEAST_WINDOW = 16; // Segments. A smaller window is not judged.
constexpr uint32_t ROUND_SAMPLES = 8;
constexpr int64_t TRAIN_GAP_MS = 2;

bool
HyStart::OnRtt(const TcpRfc5681Algorithm::Window& window,
               const TcpRfc5681Algorithm::Ack& ack,
               const Time& minRtt)
{
    if (m_done)
    {
        return false;
    }
    if (!m_roundEnd || ack.sndUna > *m_roundEnd)
    {
        m_roundEnd = ack.sndMax;
        m_roundBegan = m_trainEnd = ack.now;
        m_roundMinRtt = Time::Max();
        m_samples = 0;
    }
    if (window.cwnd < LEAST_WINDOW * window.smss)
    {
        return false;
    }
    if (ack.now - m_trainEnd <= MilliSeconds(TRAIN_GAP_MS))
    {
        // Pacing spreads a window over the whole round trip, so its train may last that long.
        m_trainEnd = ack.now;
        const Time train = ack.now - m_roundBegan;
        m_done = (ack.paced ? train : train + train) > minRtt + MilliSeconds(1);
    }
    m_roundMinRtt = Min(m_roundMinRtt, ack.rtt);
    if (++m_samples > ROUND_SAMPLES)
    {
        const Time rise =
            std::clamp(TimeStep(minRtt.GetTimeStep() / 8), MilliSeconds(4), MilliSeconds(16));
        m_done = m_done || m_roundMinRtt > minRtt + rise;
    }
    return m_done;
}

} // namespace ns3::rfc5681
