// SPDX-License-Identifier: GPL-2.0-only

#include "rto.h"

#include <algorithm>

namespace ns3::rfc5681
{

// Only a handshake that lost a SYN gives no sample, and for that section 5.7 asks for 3 s.
Rto::Rto(const Settings& settings, Ptr<RttEstimator> estimator)
    : m_settings(settings),
      m_estimator(estimator),
      m_base(Max(Seconds(3), settings.minRto))
{
}

Time
Rto::Get() const
{
    return m_backoffs == 0 ? m_base : BackOff(m_base, m_backoffs);
}

Time
Rto::BackOff(Time interval, uint32_t times)
{
    const Time most = Max(Seconds(60), interval);
    for (; times > 0 && interval < most; --times)
    {
        interval += interval;
    }
    return Min(interval, most);
}

void
Rto::OnSent(Seq end, const Time& now)
{
    m_sent.push_back({end, now});
}

void
Rto::OnResent(Seq end)
{
    m_resentEnd = std::max(m_resentEnd, end);
}

std::optional<Time>
Rto::Measure(Range acked, const Time& now)
{
    // The oldest segment is timed, so that the sample includes the peer's ACK delay.
    std::optional<Time> rtt;
    if (acked.begin >= m_resentEnd && !m_sent.empty() && m_sent.front().end <= acked.end)
    {
        rtt = now - m_sent.front().at;
    }
    while (!m_sent.empty() && m_sent.front().end <= acked.end)
    {
        m_sent.pop_front();
    }
    return rtt;
}

void
Rto::AddSample(const Time& rtt)
{
    m_estimator->Measurement(rtt);
    const Time margin = Max(m_settings.clockGranularity, m_estimator->GetVariation() * 4);
    m_base = Max(Max(m_estimator->GetEstimate() + margin, m_settings.minRto), TimeStep(1));
    m_backoffs = 0;
}

} // namespace ns3::rfc5681
