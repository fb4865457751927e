// SPDX-License-Identifier: GPL-2.0-only

#include "sack.h"

#include <utility>

namespace ns3::rfc5681
{

bool
SackRecovery::ShouldStart(const Losses& losses) const
{
    return losses.found && m_space.Una() >= m_goBackEnd; // Section 5.1
}

void
SackRecovery::Start(const AckEvent& /* ack */,
                    const Losses& /* losses */,
                    uint32_t /* priorCwnd */,
                    const Cause& cause)
{
    m_recoveryPoint = m_space.Max();
    m_rescued = 0;
    m_resendDue = true;
    ResetHighRxt();
    m_controller.SetRecoveryWindow(m_space.window.ssthresh, cause); // Step 4.2
}

void
SackRecovery::ResetHighRxt()
{
    m_highRxt = m_space.Una();
    m_resent = 0;
}

void
SackRecovery::OnAck(const AckEvent& ack, const Losses& losses)
{
    if (ack.Advances() || losses.duplicate)
    {
        m_rescued = 0;
    }
    for (const Delivery& delivery : ack.deliveries)
    {
        m_resent -= Range{delivery.bytes.begin, std::min(delivery.bytes.end, m_highRxt)}.Size();
    }
    m_highRxt = std::max(m_highRxt, m_space.Una());
    if (ack.reneged)
    {
        ResetHighRxt();
    }
}

bool
SackRecovery::PipeHasRoom(uint32_t resent) const
{
    const uint32_t smss = m_space.Smss();
    const uint64_t firstCopies =
        m_space.log.Sacks().FirstCopiesInPipe(m_space.Max(), smss, m_space.settings.dupThresh);
    return firstCopies + resent + smss <= m_space.cwnd;
}

uint32_t
SackRecovery::ReleasedByDuplicate() const
{
    // The pipe decides, and two segments are all that cwnd + 2 SMSS can hold.
    return m_space.budget.HasRoom() ? 2 : 1;
}

Choice
SackRecovery::LimitedTransmit()
{
    m_released = m_released > 0 && PipeHasRoom(0) ? m_released : 0; // Section 5 step 3
    return RenoRecovery::LimitedTransmit();
}

bool
SackRecovery::End(Seq recoveryPoint)
{
    return m_space.Una() >= recoveryPoint && RenoRecovery::End(recoveryPoint); // Step A
}

Choice
SackRecovery::Next()
{
    if (std::exchange(m_resendDue, false))
    {
        // Step 4.3
        const Range first =
            ResendHole(m_space.log.Sacks().FirstUnsacked({m_space.Una(), m_space.Max()}));
        m_rescueRxt = first.end;
        return {first};
    }
    return {PipeHasRoom(m_resent + m_rescued) ? NextSeg() : Range{}}; // [recovery-rate] Step C
}

Range
SackRecovery::NextSeg()
{
    const Scoreboard& board = m_space.log.Sacks();
    const Range hole = board.NextHole(m_highRxt);
    if (!hole.Empty() &&
        hole.begin < board.FindLossEdge(m_space.Smss(), m_space.settings.dupThresh).seq)
    {
        return ResendHole(hole); // Rule 1
    }
    if (const Range fresh = m_space.NewSegment(); !fresh.Empty())
    {
        return fresh; // Rule 2
    }
    return hole.Empty() ? Rescue() : ResendHole(hole); // Rules 4 and 3
}

Range
SackRecovery::ResendHole(Range hole)
{
    const Range segment = m_space.Resend(hole);
    if (!segment.Empty())
    {
        m_resent += segment.Size();
        m_highRxt = std::max(m_highRxt, segment.end);
    }
    return segment;
}

Range
SackRecovery::Rescue()
{
    if (m_space.Una() <= m_rescueRxt)
    {
        return {};
    }
    const Range last = m_space.log.Sacks().LastUnsacked(m_space.Max());
    const Range segment =
        m_space.Resend({std::max(last.begin, last.end - m_space.Smss()), last.end});
    m_rescueRxt = m_recoveryPoint;
    m_rescued = segment.Size();
    return segment;
}

} // namespace ns3::rfc5681
