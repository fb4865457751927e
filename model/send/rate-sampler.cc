// SPDX-License-Identifier: GPL-2.0-only

#include "rate-sampler.h"

#include <utility>

namespace ns3::rfc5681
{

void
RateSampler::OnSent(const SentLog& log, bool restarts, const Time& now)
{
    if (restarts)
    {
        m_firstSentAt = m_deliveredAt = now;
    }
    m_burstFlight = std::exchange(m_burstAt, now) == now ? m_burstFlight : log.InFlight();
    // A FIN takes a serial too, and is not reported here.
    m_notes.resize(log.LastSerial() - m_first + 1,
                   {m_delivered,
                    m_lost,
                    m_marked,
                    log.InFlight(),
                    Range{m_burstFlight, log.InFlight()}.Size(),
                    IsApplicationLimited(),
                    m_deliveredAt,
                    m_firstSentAt});
}

const RateSampler::Note*
RateSampler::Find(Serial serial) const
{
    return serial >= m_first && serial - m_first < m_notes.size() ? &m_notes[serial - m_first]
                                                                  : nullptr;
}

RateSampler::Snapshot
RateSampler::Since(const Note& note) const
{
    return {note.delivered,
            note.inFlight,
            m_lost - note.lost,
            m_marked - note.marked,
            note.applicationLimited,
            note.aheadInBurst};
}

RateSampler::Snapshot
RateSampler::OnLost(Serial serial, uint32_t bytes)
{
    m_lost += bytes;
    const Note* note = Find(serial);
    return note != nullptr ? Since(*note) : Snapshot{};
}

TcpRfc5681Algorithm::Rate
RateSampler::OnAck(const AckEvent& ack, const SentLog& log, const Time& minRtt)
{
    m_delivered += ack.delivered;
    m_marked += ack.marked;
    m_deliveredAt = ack.delivered > 0 ? ack.now : m_deliveredAt;
    const Delivery* newest = nullptr;
    for (const Delivery& each : ack.deliveries)
    {
        newest = each.fresh && (newest == nullptr || each.serial > newest->serial) ? &each : newest;
    }
    TcpRfc5681Algorithm::Rate rate;
    if (const Note* then = newest != nullptr ? Find(newest->serial) : nullptr)
    {
        m_firstSentAt = newest->sentAt;
        rate.sent = Since(*then);
        rate.delivered = static_cast<uint32_t>(m_delivered - then->delivered);
        rate.sendElapsed = newest->sentAt - then->firstSentAt;
        rate.ackElapsed = ack.now - then->deliveredAt;
        // A shorter span shows that the ACK answers an earlier copy of that segment.
        if (const Time span = Max(rate.sendElapsed, rate.ackElapsed);
            span >= minRtt && !span.IsZero())
        {
            static const double stepsEachSecond = Seconds(1).GetDouble();
            rate.deliveryRate = DataRate(
                static_cast<uint64_t>(8.0 * rate.delivered * stepsEachSecond / span.GetDouble()));
        }
    }
    const Serial oldest = log.Oldest() != nullptr ? log.Oldest()->serial : log.LastSerial() + 1;
    for (; m_first < oldest && !m_notes.empty(); ++m_first)
    {
        m_notes.pop_front();
    }
    return rate;
}

} // namespace ns3::rfc5681
