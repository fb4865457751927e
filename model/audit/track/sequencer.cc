// SPDX-License-Identifier: GPL-2.0-only

#include "sequencer.h"

namespace ns3::rfc5681::audit
{
constexpr std::size_t MAX_UNTRIED = 128;
constexpr std::size_t MAX_ACKS = 4096;

void
Sequencer::OnAck(const Segment& segment, const Sink& sink)
{
    if (m_acks.Empty() &&
        (m_trust == NEVER || !m_echoed || !segment.timestamps || !IsNewer(segment.tsVal, m_echo)))
    {
        m_now = segment.now;
        m_passed = m_acked == NO_SEQ || IsNewer(segment.tsVal, m_passed) ? segment.tsVal : m_passed;
        m_sure = m_sure && segment.ack <= m_acked;
        m_acked = std::max(m_acked, segment.ack);
        sink.audit.OnAck(segment, sink.basis);
        return;
    }
    m_acks.Push(segment);
    if (m_acks.Size() > MAX_ACKS)
    {
        Flush(sink);
    }
}

void
Sequencer::OnSend(const Segment& segment, const Sink& sink)
{
    const bool echoes = segment.timestamps && segment.Has(ACK) && !segment.Has(RST);
    if (echoes && m_echoed && m_trust != ECHOES && IsNewer(segment.tsEcr, m_echo) &&
        segment.ack == m_ackSent &&
        ((!m_acks.Empty() && !IsNewer(m_acks.Front().tsVal, segment.tsEcr))))
    {
        m_trust = ECHOES;
        for (; !m_sends.Empty(); m_sends.Pop())
        {
            Place(m_sends.Front(), sink);
        }
    }
    if (m_trust == ECHOES)
    {
        Place(segment, sink);
    }
    else if (m_trust == UNTRIED && echoes && segment.ack == m_ackSent && !m_acks.Empty() &&
             m_sends.Size() < MAX_UNTRIED)
    {
        m_sends.Push(segment);
    }
    else if (m_trust == UNTRIED && echoes && m_echoed && m_sends.Empty() && !m_acks.Empty())
    {
        Place(segment, sink); // Data is flowing the other way too, and every TCP echoes that.
    }
    else
    {
        m_trust = m_sends.Size() < MAX_UNTRIED ? m_trust : NEVER;
        Flush(sink);
        m_now = segment.now;
        sink.audit.OnSend(segment, sink.basis);
    }
    if (echoes)
    {
        m_passed = m_echoed ? m_passed : segment.tsEcr;
        m_echoed = true;
        m_echo = segment.tsEcr;
        m_ackSent = segment.ack;
    }
}

bool
Sequencer::IsUnseen(const Segment& ack, const Segment& segment) const
{
    if (!segment.timestamps || !ack.timestamps || ack.copy || !IsNewer(ack.tsVal, segment.tsEcr))
    {
        return false;
    }
    // RFC 7323 takes the timestamp of the segment at the last ACK number sent, and of no other.
    // For any later segment, and for one that the sender need not echo, time must agree too. A host
    // that paces stamps the time that it plans, so near it the link must have been busy as well.
    const bool afar = segment.distance > 0 || segment.sharesQueue;
    const bool later = ack.now > segment.now - segment.lag && (afar || ack.now >= segment.train);
    if (ack.seq != segment.ack)
    {
        return ack.seq > segment.ack && later;
    }
    return ack.Length() > 0 || (m_trust == ECHOES && ack.seq <= m_ackSent) || later;
}

void
Sequencer::Place(const Segment& segment, const Sink& sink)
{
    // An ACK that the sender has seen takes all earlier ones with it.
    // Bare ACKs at one number are seen in their order, so then a long queue needs no search.
    std::size_t seen = m_acks.Size();
    if (seen > 8 && m_acks.Front().seq == m_acks.Back().end)
    {
        for (seen = 1; seen < m_acks.Size() && !IsUnseen(m_acks.At(seen - 1), segment); ++seen)
        {
        }
    }
    while (seen > 0 && (m_acks.At(seen - 1).at.frame > segment.at.frame ||
                        IsUnseen(m_acks.At(seen - 1), segment)))
    {
        --seen;
    }
    const bool news = IsNewer(segment.tsEcr, m_passed);
    bool matched = false;
    for (; seen > 0; --seen)
    {
        // One that is newer than the echo goes first only for want of proof.
        const uint32_t timestamp = m_acks.Front().tsVal;
        matched = matched || timestamp == segment.tsEcr;
        PassAck(sink, !IsNewer(timestamp, segment.tsEcr) || m_acks.Front().seq < segment.ack);
    }
    Segment dated = segment;
    dated.now = std::max({segment.now - segment.lag, segment.earliest, m_now});
    dated.train = std::min(m_sure ? std::max(segment.train, m_now) : segment.train, dated.now);
    dated.earliest =
        std::min(m_sure ? std::max(segment.earliest, m_now) : segment.earliest, dated.now);
    dated.placed = m_sure && segment.timestamps;
    dated.echoesUnseen =
        segment.echoesUnseen || (segment.timestamps && segment.Has(ACK) && news && !matched);
    m_now = dated.now;
    sink.audit.OnSend(dated, sink.basis);
}

void
Sequencer::PassAck(const Sink& sink, bool placed)
{
    Segment& ack = m_acks.At(0);
    ack.placed = m_sure = placed;
    m_passed = IsNewer(ack.tsVal, m_passed) ? ack.tsVal : m_passed;
    m_acked = std::max(m_acked, ack.ack);
    m_now = ack.now = std::max(ack.now, m_now);
    sink.audit.OnAck(ack, sink.basis);
    m_acks.Pop();
}

void
Sequencer::Flush(const Sink& sink)
{
    for (; !m_sends.Empty(); m_sends.Pop())
    {
        while (!m_acks.Empty() && m_acks.Front().at.frame < m_sends.Front().at.frame)
        {
            PassAck(sink, false);
        }
        m_now = m_sends.Front().now;
        sink.audit.OnSend(m_sends.Front(), sink.basis);
    }
    while (!m_acks.Empty())
    {
        PassAck(sink, false);
    }
}

} // namespace ns3::rfc5681::audit
