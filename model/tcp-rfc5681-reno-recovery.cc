// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-reno-recovery.h"

#include <utility>

namespace ns3::rfc5681
{

bool
RenoRecovery::ShouldStart(uint32_t dupAcks) const
{
    return dupAcks >= m_space.settings.dupThresh; // [fast-retransmit]
}

void
RenoRecovery::RenewInflationCap()
{
    // [recovery-rate] Each segment can leave the network once, whatever the peer claims.
    const uint32_t smss = m_space.window.Smss();
    m_inflationsLeft = (Range{m_space.una, m_space.nxt}.Size() + smss - 1) / smss;
}

void
RenoRecovery::ResendFirst()
{
    m_resendDue = m_resendDue || m_space.una >= m_resentEnd;
}

uint32_t
RenoRecovery::Start()
{
    m_resendDue = true;
    RenewInflationCap();
    // [inflation] Step 3: the segments behind the duplicates so far have left the network.
    const uint32_t left = std::min(m_space.settings.dupThresh, std::max(m_inflationsLeft, 3U));
    m_inflationsLeft -= std::min(m_inflationsLeft, left);
    return left * m_space.window.Smss();
}

void
RenoRecovery::OnDuplicate()
{
    if (m_inflationsLeft > 0)
    {
        --m_inflationsLeft;
    }
    else if (m_space.settings.inflationCap)
    {
        return;
    }
    m_space.window.Inflate();
}

Recovery::Progress
RenoRecovery::OnNewAck(uint32_t /* acked */)
{
    return Progress::OVER; // Step 6
}

Range
RenoRecovery::TakeSegment()
{
    if (std::exchange(m_resendDue, false))
    {
        const Range first = m_space.Resend({m_space.una, m_space.max});
        m_resentEnd = first.end;
        return first;
    }
    return m_space.SegmentAt(m_space.nxt, m_space.window.Cwnd()); // [recovery-send]
}

} // namespace ns3::rfc5681
