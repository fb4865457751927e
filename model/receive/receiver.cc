// SPDX-License-Identifier: GPL-2.0-only

#include "receiver.h"

#include <algorithm>

namespace ns3::rfc5681
{

using Arrival = AckPolicy::Arrival;

Receiver::Receiver(const Settings& settings, const Options& options, const Segment& syn)
    : m_settings(settings),
      m_options(options),
      m_queue(Seq{syn.seq} + 1),
      m_edge(Next() + std::min<uint32_t>(settings.receiveBuffer, settings.maxWindowField)),
      m_lastAckSent(Next()),
      m_recentTimestamp(syn.timestamps ? syn.timestamps->value : 0)
{
}

bool
Receiver::InWindow(uint32_t seq) const
{
    const Seq position = Unwrap(seq, Next());
    return position >= Next() && position < m_edge;
}

bool
Receiver::IsPlausible(const Segment& segment) const
{
    const Seq seq = Unwrap(segment.seq, Next());
    const Seq behind = std::max<uint32_t>(m_offered, m_settings.receiveBuffer);
    // A FIN may follow a full window, and then takes one more number.
    return seq + segment.length >= Next() - behind - 1 && seq <= m_edge + 1;
}

void
Receiver::OnHeader(const Segment& segment, bool congestionExperienced)
{
    const Seq seq = Unwrap(segment.seq, Next());
    // RFC 7323 section 4.3: echo the oldest segment that is not yet acknowledged.
    if (segment.timestamps && seq <= m_lastAckSent)
    {
        m_recentTimestamp =
            std::max(m_recentTimestamp, SequenceNumber32(segment.timestamps->value));
    }
    // RFC 3168 sections 6.1.3 and 6.1.5: echo until CWR, and only for data in the window.
    if (m_options.ecn && (seq + segment.length > Next() || segment.length == 0))
    {
        const bool marked = congestionExperienced && segment.length > 0 && seq < m_edge;
        m_echoCongestion = marked || (m_echoCongestion && !segment.Has(TcpHeader::CWR));
    }
}

Arrival
Receiver::Store(const Segment& segment, Ptr<Packet> payload)
{
    const Seq expected = m_queue.Next();
    const Seq seq = Unwrap(segment.seq, expected);
    const Seq end = seq + segment.length;
    const Seq limit = m_fin.value_or(m_edge);
    const bool hadGap = m_queue.HasGap() || m_fin;
    if (Finished() || seq > limit)
    {
        return Arrival::UNUSABLE;
    }
    m_queue.Add(payload, seq, limit);
    if (segment.Has(TcpHeader::FIN) && !m_fin && end >= m_queue.End() && end <= limit)
    {
        m_fin = end;
    }
    if (seq > expected)
    {
        return Arrival::ABOVE_GAP;
    }
    if (m_queue.Next() > expected && hadGap)
    {
        return Arrival::FILLS_GAP;
    }
    if (Finished())
    {
        return Arrival::FINISHES;
    }
    return m_queue.Next() == expected || end > limit ? Arrival::UNUSABLE : Arrival::IN_ORDER;
}

AckPolicy::Verdict
Receiver::OnData(const Segment& segment, Ptr<Packet> payload, const Time& now)
{
    const Arrival arrival = Store(segment, payload);
    const AckPolicy::Verdict verdict = m_policy.OnArrival(arrival, m_settings.segmentsPerAck);
    m_duplicateDue = arrival == Arrival::ABOVE_GAP && Next() == m_lastAckSent;
    if (verdict.now)
    {
        m_ackDue = true;
    }
    else if (!m_ackDeadline)
    {
        m_ackDeadline = now + m_settings.ackDelay; // [ack-delay] From the oldest arrival.
    }
    return verdict;
}

uint32_t
Receiver::Promised() const
{
    return Range{m_queue.Next(), m_edge}.Size();
}

uint32_t
Receiver::WorthOffering() const
{
    return std::clamp(m_settings.receiveBuffer / 2, 1U, m_options.smss);
}

uint32_t
Receiver::WindowToOffer() const
{
    // Data above a gap lies inside the window already, and so takes nothing from it.
    const uint32_t room = m_settings.receiveBuffer - std::min(Readable(), m_settings.receiveBuffer);
    const uint32_t window = std::max(room >= WorthOffering() ? room : 0, Promised());
    const uint32_t field =
        std::min<uint32_t>(window >> m_options.receiveShift, m_settings.maxWindowField);
    return field << m_options.receiveShift;
}

bool
Receiver::WindowUpdateIsDue() const
{
    const uint32_t window = WindowToOffer();
    // Otherwise the peer has room for a whole segment, and that will bring an ACK anyway.
    const bool hindered = window / 2 >= m_offered || Promised() < m_options.smss;
    return hindered && !m_fin && window >= Promised() + WorthOffering();
}

void
Receiver::WriteAck(Segment& segment)
{
    // [ack-out-of-order] A duplicate must repeat the window, or the peer will not count it.
    if (!m_duplicateDue)
    {
        m_offered = WindowToOffer();
    }
    // The window in a SYN is never scaled.
    const uint32_t shift = segment.Has(TcpHeader::SYN) ? 0 : m_options.receiveShift;
    segment.window = std::min<uint32_t>(m_offered >> shift, m_settings.maxWindowField);
    m_edge = std::max(m_edge, m_queue.Next() + (Seq{segment.window} << shift));

    segment.flags |= TcpHeader::ACK | (m_echoCongestion ? TcpHeader::ECE : 0);
    segment.ack = static_cast<uint32_t>(Next());
    if (segment.timestamps)
    {
        segment.timestamps->echo = m_recentTimestamp.GetValue();
    }
    if (m_options.sack && m_queue.HasGap() && segment.length == 0)
    {
        m_queue.WriteSack(segment, Segment::MAX_SACK_BLOCKS - (segment.timestamps ? 1 : 0));
    }

    m_lastAckSent = Next();
    m_ackDue = false;
    m_duplicateDue = false;
    m_ackDeadline.reset();
    m_policy.OnAckSent();
}

} // namespace ns3::rfc5681
