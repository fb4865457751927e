// SPDX-License-Identifier: GPL-2.0-only

#include "flight.h"

#include <cstdlib>

namespace ns3::rfc5681::audit
{

void
Flight::Estimator::Add(Nanos sample)
{
    sample = std::clamp<Nanos>(sample, 1, 3600 * SECOND);
    rttvar = srtt == 0 ? sample / 2 : (3 * rttvar + std::abs(srtt - sample)) / 4;
    srtt = srtt == 0 ? sample : (7 * srtt + sample) / 8;
}

int64_t
Flight::Segments(const Terms& terms) const
{
    return Size() <= m_segments * terms.smss && m_segments > 0 ? m_segments
                                                               : terms.Segments(Size());
}

void
Flight::OnNewData(const Segment& segment, const Terms& terms)
{
    // A capture of one direction holds no ACKs, and must not fill memory.
    constexpr std::size_t maxRecords = 16384;
    const int64_t segments = terms.Segments(segment.Length());
    m_segments += segments;
    high = segment.end;
    if (m_sent.Size() < maxRecords)
    {
        m_sent.Push({high, segment.now, segments});
    }
    else
    {
        m_sent.Back().end = high;
        m_sent.Back().segments += segments;
    }
}

void
Flight::OnHandshake(Nanos longest, Nanos shortest)
{
    m_handshakeRtt = shortest;
    m_everyAck.Add(longest);
    m_oncePerWindow.Add(longest);
}

void
Flight::OnResend()
{
    m_ambiguousUntil = high;
}

void
Flight::OnTimeout(Nanos least, Nanos wait)
{
    if (m_backoffs == 0)
    {
        // Only what the samples do not explain is the minimum, which some TCPs add to them. Half of
        // that allows for a backoff that went unseen. Before any sample the RTO is another
        // constant.
        if (m_karn.srtt > 0 && least > LongestEstimate())
        {
            const Nanos shown = (least - LongestEstimate()) / 2;
            m_leastFloor = std::min(m_leastFloor.value_or(shown), shown);
        }
        m_floor = std::clamp(wait, SECOND, 60 * SECOND);
    }
    timedOut = true;
    m_backoffs = std::min(m_backoffs + 1, 7);
}

int64_t
Flight::OnNewAck(Seq ack, Nanos now)
{
    const int64_t before = m_segments;
    if (!m_sent.Empty() && m_sent.Front().end <= ack)
    {
        const Nanos sample = now - m_sent.Front().time;
        m_everyAck.Add(sample);
        if (una >= m_ambiguousUntil)
        {
            m_karn.Add(sample);
            minRtt = minRtt == 0 ? sample : std::min(minRtt, sample);
            if (ack > m_windowEnd)
            {
                m_oncePerWindow.Add(sample);
                m_windowEnd = high;
                m_backoffs = 0;
            }
        }
    }
    for (; !m_sent.Empty() && m_sent.Front().end <= ack; m_sent.Pop())
    {
        m_segments -= m_sent.Front().segments;
    }
    una = ack;
    sacked.RemoveBelow(ack);
    return before - m_segments;
}

Nanos
Flight::LongestEstimate() const
{
    Nanos rto = 0;
    for (const Estimator& estimator : {m_everyAck, m_karn, m_oncePerWindow})
    {
        // An eighth more covers the sender's clock granularity.
        rto = std::max(rto, (estimator.srtt + 4 * estimator.rttvar) * 9 / 8);
    }
    return rto;
}

Nanos
Flight::Rto() const
{
    return std::max({m_floor, m_karn.srtt == 0 ? 3 * SECOND : 0, LongestEstimate()}) << m_backoffs;
}

} // namespace ns3::rfc5681::audit
