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
RenoRecovery::ResendFirst()
{
    m_resendDue = true;
    m_inflatableEnd = m_space.nxt;
}

bool
RenoRecovery::FirstWasResent() const
{
    return m_space.una < m_resentEnd;
}

uint32_t
RenoRecovery::Start()
{
    ResendFirst();
    // [inflation] Step 3: the segments behind the duplicates so far have left the network.
    const uint32_t smss = m_space.window.Smss();
    const uint32_t outstanding = (Range{m_space.una, m_inflatableEnd}.Size() + smss - 1) / smss;
    return std::min(m_space.settings.dupThresh, std::max(outstanding, 3U)) * smss;
}

void
RenoRecovery::OnDuplicate()
{
    // [recovery-rate] No more can have left the network than was in it, whatever the peer claims.
    if (!m_space.settings.inflationCap ||
        m_space.window.Inflation() < m_inflatableEnd - m_space.una)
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
    if (std::exchange(m_resendDue, false))
    {
        const Range first = m_space.Resend({m_space.una, m_space.max});
        m_resentEnd = first.end;
        return first;
    }
    return m_space.SegmentAt(m_space.nxt, m_space.window.Cwnd()); // [recovery-send]
}

} // namespace ns3::rfc5681
