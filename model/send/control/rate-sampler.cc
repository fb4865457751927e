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

RateSampler::News
RateSampler::TakeNews(const AckEvent& ack)
{
    News news{ack.delivered, nullptr};
    for (const Delivery& delivery : ack.deliveries)
    {
        uint32_t fresh = 0;
        for (Range gap = m_counted.FirstGap(delivery.bytes); !gap.Empty();
             gap = m_counted.FirstGap({gap.end, delivery.bytes.end}))
        {
            fresh += gap.Size();
        }
        news.bytes -= delivery.bytes.Size() - fresh;
        if (fresh > 0 && (news.newest == nullptr || delivery.serial > news.newest->serial))
        {
            news.newest = &delivery;
        }
        if (fresh > 0 && delivery.bytes.end > ack.acked.end)
        {
            m_counted.Add(delivery.bytes);
        }
    }
    m_counted.DropBelow(ack.acked.end);
    return news;
}

RateSampler::Sample
RateSampler::OnAck(const AckEvent& ack, const Time& minRtt)
{
    const auto [delivered, newest] = TakeNews(ack);
    Sample sample;
    sample.m_delivered = -1;
    sample.m_ackedSacked = delivered;
    sample.m_priorInFlight = ack.priorInFlight;
    if (delivered > 0)
    {
        m_totals.m_delivered += delivered;
        m_totals.m_deliveredTime = ack.now;
    }
    if (static_cast<int32_t>(m_totals.m_delivered - m_totals.m_appLimited) > 0)
    {
        m_totals.m_appLimited = 0;
    }

    if (newest == nullptr || newest->serial < m_first ||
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
    // A rate that the application set says something of the path only if it is the higher one.
    if (!sample.m_isAppLimited || sample.m_delivered * m_totals.m_rateInterval.GetSeconds() >=
                                      m_totals.m_rateDelivered * interval.GetSeconds())
    {
        m_totals.m_rateDelivered = sample.m_delivered;
        m_totals.m_rateInterval = interval;
        m_totals.m_rateAppLimited = sample.m_isAppLimited;
    }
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
