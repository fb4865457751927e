// SPDX-License-Identifier: GPL-2.0-only

#include "sack-recovery.h"

#include <utility>

namespace ns3::rfc5681
{

bool
SackRecovery::UsesScoreboard() const
{
    return true;
}

bool
SackRecovery::IsLost(Seq seq) const
{
    return m_space.scoreboard.IsLost(seq, m_space.window.Smss(), m_space.settings.dupThresh);
}

bool
SackRecovery::PipeHasRoom() const
{
    const uint32_t smss = m_space.window.Smss();
    const uint64_t pipe = m_space.scoreboard.Pipe(m_space.max, smss, m_space.settings.dupThresh);
    return pipe + m_rescued + smss <= m_space.window.Cwnd();
}

bool
SackRecovery::AllowsLimitedTransmit()
{
    m_space.scoreboard.ResetHighRxt(); // Section 5 step 3
    return PipeHasRoom();
}

bool
SackRecovery::ShouldStart(uint32_t dupAcks) const
{
    // Section 5 steps 1 and 2, and section 5.1.
    return m_space.una >= m_recoveryPoint &&
           (dupAcks >= m_space.settings.dupThresh || IsLost(m_space.una));
}

uint32_t
SackRecovery::Start()
{
    m_recoveryPoint = m_space.max;
    m_space.scoreboard.ResetHighRxt();
    m_resendDue = true;
    return 0;
}

void
SackRecovery::OnDuplicate()
{
    m_rescued = 0;
}

Recovery::Progress
SackRecovery::OnNewAck(uint32_t /* acked */)
{
    m_rescued = 0;
    return m_space.una >= m_recoveryPoint ? Progress::OVER : Progress::GOES_ON;
}

void
SackRecovery::OnGoBack()
{
    m_rescued = 0;
    m_recoveryPoint = m_space.max;
}

Range
SackRecovery::TakeSegment()
{
    const Scoreboard& board = m_space.scoreboard;
    if (std::exchange(m_resendDue, false))
    {
        const Range first = ResendHole(board.FirstUnsacked({m_space.una, m_space.max})); // Step 4.3
        m_rescueRxt = first.end;
        return first;
    }
    return PipeHasRoom() ? NextSeg() : Range{}; // [recovery-rate] Step C
}

Range
SackRecovery::NextSeg()
{
    const Range hole = m_space.scoreboard.NextHole();
    if (!hole.Empty() && IsLost(hole.begin))
    {
        return ResendHole(hole); // Rule 1
    }
    if (const Range fresh = m_space.SegmentAt(m_space.max, m_space.rwnd); !fresh.Empty())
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
        m_space.scoreboard.MarkResent(segment);
    }
    return segment;
}

Range
SackRecovery::Rescue()
{
    if (m_space.una <= m_rescueRxt)
    {
        return {};
    }
    const Range last = m_space.scoreboard.LastUnsacked(m_space.max);
    const Range segment =
        m_space.Resend({std::max(last.begin, last.end - m_space.window.Smss()), last.end});
    m_rescueRxt = m_recoveryPoint;
    m_rescued = segment.Size();
    return segment;
}

} // namespace ns3::rfc5681
