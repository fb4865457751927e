// SPDX-License-Identifier: GPL-2.0-only

#include "reno.h"

#include <algorithm>

namespace ns3::rfc5681
{

bool
RenoRecovery::ShouldStart(const Losses& losses) const
{
    return losses.found &&
           (!m_space.settings.ignoreDuplicatesAfterTimeout || m_space.Una() > GoBackEnd());
}

int64_t
RenoRecovery::Start(const AckEvent& /* ack */, const Losses& /* losses */, uint32_t /* cwnd */)
{
    ResendFirst(0);
    // [inflation] Step 3: the segments behind the duplicates so far have left the network.
    const int64_t segments = std::min(m_space.settings.dupThresh, std::max(m_outstanding, 3U));
    m_inflation = segments * m_space.Smss();
    return m_inflation;
}

bool
RenoRecovery::IsOver(Seq /* recoveryPoint */) const
{
    return true; // Step 6
}

Progress
RenoRecovery::OnAckInEpisode(const AckEvent& /* ack */, const Losses& losses)
{
    // [recovery-rate] No more can have left the network than was in it, whatever the peer claims.
    const int64_t smss = m_space.Smss();
    if (!losses.duplicate ||
        (m_space.settings.inflationCap && m_inflation + smss > m_outstanding * smss))
    {
        return {};
    }
    m_inflation += smss; // [inflation] Step 4
    return {RecoveryWindow{m_inflation, cause::DUPLICATE_ACK}};
}

Range
RenoRecovery::NextInEpisode()
{
    if (m_resendDue)
    {
        const Range first = m_space.Resend({m_space.Una(), m_space.Max()});
        m_resendDue = first.Empty(); // A shut window only puts it off.
        m_resentEnd = first.end;
        return first;
    }
    return m_space.SegmentAt(m_space.nxt, m_space.window.Cwnd()); // [recovery-send]
}

void
RenoRecovery::ResendFirst(uint32_t acked)
{
    m_resendDue = true;
    const uint32_t smss = m_space.Smss();
    m_outstanding = (Range{m_space.Una() - acked, m_space.nxt}.Size() + smss - 1) / smss;
}

bool
RenoRecovery::FirstWasResent() const
{
    return m_space.Una() < m_resentEnd;
}

} // namespace ns3::rfc5681
