// SPDX-License-Identifier: GPL-2.0-only

#include "reno-recovery.h"

#include <algorithm>

namespace ns3::rfc5681
{

bool
RenoRecovery::ShouldStart(uint32_t dupAcks) const
{
    return dupAcks >= m_space.settings.dupThresh; // [fast-retransmit]
}

void
RenoRecovery::ResendFirst(uint32_t acked)
{
    m_resendDue = true;
    const uint32_t smss = m_space.window.Smss();
    m_outstanding = (Range{m_space.una - acked, m_space.nxt}.Size() + smss - 1) / smss;
}

bool
RenoRecovery::FirstWasResent() const
{
    return m_space.una < m_resentEnd;
}

uint32_t
RenoRecovery::Start()
{
    ResendFirst(0);
    // [inflation] Step 3: the segments behind the duplicates so far have left the network.
    return std::min(m_space.settings.dupThresh, std::max(m_outstanding, 3U)) *
           m_space.window.Smss();
}

void
RenoRecovery::OnDuplicate()
{
    // [recovery-rate] No more can have left the network than was in it, whatever the peer claims.
    const int64_t smss = m_space.window.Smss();
    if (!m_space.settings.inflationCap || m_space.window.Inflation() + smss <= m_outstanding * smss)
    {
        m_space.window.Inflate();
    }
}

Recovery::Progress
RenoRecovery::OnNewAck(uint32_t /* acked */)
{
    return Progress::OVER; // Step 6
}

Range
RenoRecovery::TakeSegment()
{
    if (m_resendDue)
    {
        const Range first = m_space.Resend({m_space.una, m_space.max});
        m_resendDue = first.Empty(); // A shut window only puts it off.
        m_resentEnd = first.end;
        return first;
    }
    return m_space.SegmentAt(m_space.nxt, m_space.window.Cwnd()); // [recovery-send]
}

} // namespace ns3::rfc5681
