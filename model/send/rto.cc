// SPDX-License-Identifier: GPL-2.0-only

#include "rto.h"

namespace ns3::rfc5681
{

// Only a handshake that lost a SYN gives no sample, and for that section 5.7 asks for 3 s.
Rto::Rto(const Settings& settings, Ptr<RttEstimator> estimator)
    : m_settings(settings),
      m_estimator(estimator),
      m_base(Max(Seconds(3), settings.minRto))
{
}

void
Rto::AddSample(const Time& rtt, const std::optional<Time>& newest, Range outstanding)
{
    ++m_samples;
    m_least = newest && (m_least.IsZero() || *newest < m_least) ? *newest : m_least;
    m_backoffs = 0;
    m_base = Max(Estimate(rtt, outstanding), TimeStep(1));
}

Time
Rto::Estimate(const Time& rtt, Range outstanding)
{
    Time leastVariation;
    if (m_atTimeout && m_atTimeout->spurious && outstanding.begin > m_atTimeout->max)
    {
        // [eifel] ns-3's estimators can be set only through a first measurement.
        m_estimator->Reset();
        m_estimator->Measurement(Max(m_atTimeout->smoothed, rtt));
        leastVariation = m_atTimeout->variation;
        m_atTimeout.reset();
    }
    else
    {
        m_estimator->Measurement(rtt);
    }
    m_smoothed = m_estimator->GetEstimate();
    const Time variation = Max(m_estimator->GetVariation(), leastVariation);
    const Time margin = Max(m_settings.clockGranularity, variation * 4);
    return Max(*m_smoothed + margin, m_settings.minRto);
}

void
Rto::NoteTimeout(Seq max)
{
    m_atTimeout = AtTimeout{m_smoothed.value_or(Time()) + m_settings.clockGranularity * 2,
                            m_estimator->GetVariation(),
                            max,
                            false};
}

void
Rto::AdaptToSpuriousTimeout()
{
    if (m_atTimeout)
    {
        m_atTimeout->spurious = true;
    }
}

} // namespace ns3::rfc5681
