// SPDX-License-Identifier: GPL-2.0-only

#include "rate-sampler.h"

#include <algorithm>

namespace ns3::rfc5681
{

RateSampler::RateSampler(Totals& totals)
    : m_totals(totals)
{
    m_totals = {};
}

void
RateSampler::OnFlightStart(const Time& now)
{
    m_totals.m_firstSentTime = now;
    m_totals.m_deliveredTime = now;
}

void
RateSampler::OnSent(Serial serial)
{
    // A FIN takes a serial too, and is not reported here.
    m_snapshots.resize(serial - m_first + 1,
                       {m_totals.m_delivered,
                        m_totals.m_deliveredTime,
                        m_totals.m_firstSentTime,
                        m_totals.m_appLimited != 0});
}

void
RateSampler::MarkApplicationLimited(uint32_t inFlight)
{
    m_totals.m_appLimited = std::max(static_cast<uint32_t>(m_totals.m_delivered + inFlight), 1U);
}

RateSampler::Sample
RateSampler::OnAck(const AckEvent& ack, const Time& minRtt)
{
    Sample sample;
    sample.m_delivered = -1;
    sample.m_ackedSacked = ack.delivered;
    sample.m_priorInFlight = ack.priorInFlight;
    if (ack.delivered > 0)
    {
        m_totals.m_delivered += ack.delivered;
        m_totals.m_deliveredTime = ack.now;
    }
    if (static_cast<int32_t>(m_totals.m_delivered - m_totals.m_appLimited) > 0)
    {
        m_totals.m_appLimited = 0;
    }

    const auto newest = std::max_element(
        ack.deliveries.begin(),
        ack.deliveries.end(),
        [](const Delivery& one, const Delivery& other) { return one.serial < other.serial; });
    if (newest == ack.deliveries.end() || newest->serial < m_first ||
        newest->serial - m_first >= m_snapshots.size())
    {
        return sample;
    }
    const Snapshot& then = m_snapshots[newest->serial - m_first];
    m_totals.m_firstSentTime = newest->sentAt;
    m_totals.m_txItemDelivered = static_cast<uint32_t>(then.delivered);
    sample.m_priorDelivered = static_cast<uint32_t>(then.delivered);
    sample.m_isAppLimited = then.applicationLimited;
    sample.m_delivered = static_cast<int32_t>(m_totals.m_delivered - then.delivered);
    sample.m_sendElapsed = newest->sentAt - then.firstSentAt;
    sample.m_ackElapsed = ack.now - then.deliveredAt;
    const Time interval = Max(sample.m_sendElapsed, sample.m_ackElapsed);
    if (interval < minRtt || interval.IsZero())
    {
        return sample; // The ACK answers an earlier copy of that segment.
    }
    sample.m_interval = interval;
    sample.m_priorTime = then.deliveredAt;
    sample.m_deliveryRate =
        DataRate(static_cast<uint64_t>(8.0 * sample.m_delivered / interval.GetSeconds()));
    m_totals.m_rateDelivered = sample.m_delivered;
    m_totals.m_rateInterval = interval;
    m_totals.m_rateAppLimited = sample.m_isAppLimited;
    return sample;
}

void
RateSampler::ForgetBefore(Serial serial)
{
    for (; m_first < serial && !m_snapshots.empty(); ++m_first)
    {
        m_snapshots.pop_front();
    }
}

} // namespace ns3::rfc5681
