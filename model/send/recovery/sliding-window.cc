// SPDX-License-Identifier: GPL-2.0-only

#include "sliding-window.h"

namespace ns3::rfc5681
{

bool
SlidingWindowRecovery::SendsByPipe() const
{
    return false;
}

Progress
SlidingWindowRecovery::OnAck(const AckEvent& ack, const Losses& losses)
{
    if (ack.Advances())
    {
        m_limitedDue = 0;
    }
    if (m_space.phase == Phase::RECOVERY)
    {
        return OnAckInEpisode(ack, losses);
    }
    // [limited-transmit] [limited-transmit-sack]
    if (losses.duplicate && losses.duplicates <= 2 && m_space.settings.limitedTransmit &&
        (ack.sacked > 0 || !m_space.sackAgreed))
    {
        m_limitedDue = ReleasedByDuplicate();
    }
    return {};
}

void
SlidingWindowRecovery::OnGoBack()
{
    m_goBackEnd = m_space.Max();
    m_limitedDue = 0;
    m_limitedBytes = 0;
}

void
SlidingWindowRecovery::OnUndo()
{
    m_goBackEnd = 0; // RFC 5682 section 2.1 step 3b
}

bool
SlidingWindowRecovery::HasBacklog() const
{
    return m_space.nxt < m_space.queue.End();
}

bool
SlidingWindowRecovery::IsUrgent() const
{
    return m_limitedDue > 0 && m_space.nxt == m_space.Max(); // Only data never sent.
}

void
SlidingWindowRecovery::OnBlocked()
{
    m_limitedDue = 0;
}

Choice
SlidingWindowRecovery::Next()
{
    if (m_space.phase == Phase::RECOVERY)
    {
        m_limitedDue = 0;
        return {NextInEpisode()};
    }
    const uint32_t cwnd = m_space.window.Cwnd();
    const Range segment = m_space.SegmentAt(m_space.nxt, cwnd);
    if (!segment.Empty() && m_space.budget.HasRoom())
    {
        return {{segment.begin, std::min(segment.end, Missing().end)}};
    }
    // [limited-transmit] cwnd stays as it is.
    const Range extra = IsUrgent() && AllowsLimitedTransmit()
                            ? m_space.SegmentAt(m_space.Max(), cwnd + 2 * m_space.Smss())
                            : Range{};
    m_limitedDue = extra.Empty() ? 0 : m_limitedDue - 1;
    return {extra, !extra.Empty()};
}

void
SlidingWindowRecovery::OnSent(const Choice& choice)
{
    if (choice.limitedTransmit)
    {
        m_limitedBytes = LimitedBytes() + choice.bytes.Size();
        m_limitedUna = m_space.Una();
    }
}

uint32_t
SlidingWindowRecovery::LimitedBytes() const
{
    return m_limitedUna == m_space.Una() ? m_limitedBytes : 0;
}

uint32_t
SlidingWindowRecovery::FlightSizeToCut() const
{
    return m_space.log.FlightSize() - LimitedBytes(); // [loss-reduction]
}

Range
SlidingWindowRecovery::Missing() const
{
    return {m_space.nxt, m_space.queue.End()};
}

uint32_t
SlidingWindowRecovery::ReleasedByDuplicate() const
{
    return 1;
}

bool
SlidingWindowRecovery::AllowsLimitedTransmit() const
{
    return true;
}

} // namespace ns3::rfc5681
