// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"

#include "ns3/abort.h"

#include <utility>

namespace ns3::rfc5681
{

void
Invariants::CheckGrowth(const AckEvent& ack, const Window& before, bool calm)
{
    const uint32_t cwnd = m_space.window.cwnd;
    const bool owed = m_isReno && calm && !ack.ece && ack.phase != Phase::RECOVERY &&
                      ack.phase != Phase::CWR && !m_space.settings.growOnlyWhenLimited &&
                      cwnd < MAX_WINDOW;
    if (std::exchange(m_cwnd, cwnd) != before.cwnd || cwnd != before.cwnd || !owed)
    {
        m_changedAt = ack.now;
        m_acksLeft = int64_t{cwnd} + m_space.Smss();
    }
    if (owed && ack.Advances() && ack.delivered > 0)
    {
        NS_ABORT_MSG_IF(before.cwnd < before.ssthresh && cwnd <= before.cwnd,
                        "an ACK of new data did not grow cwnd in slow start");
        // Avoidance must wait for a round trip, so only the ACKs of what has left since count.
        const Time sentAt = ack.deliveries.empty() ? Time() : ack.deliveries.front().sentAt;
        const bool counts = sentAt >= m_changedAt && ack.now - sentAt >= m_space.rto->Least();
        m_acksLeft -= counts ? std::min(ack.acked.Size(), m_space.Smss()) : 0;
        NS_ABORT_MSG_IF(m_acksLeft < 0,
                        "cwnd has stalled in congestion avoidance, at " << cwnd << " bytes");
    }
}

void
Invariants::Check(const SendPolicy& policy, const Transmitter& transmitter, const Deadline& timer)
{
    // This walks the window, so a large one has it less often.
    if (++m_sinceWalk > m_space.log.Size() / 4)
    {
        m_sinceWalk = 0;
        m_space.log.CheckInvariants();
    }
    NS_ABORT_MSG_UNLESS(m_space.Una() <= m_space.nxt && m_space.nxt <= m_space.Max() &&
                            m_space.Max() <= m_space.queue.End(),
                        "SND.UNA, SND.NXT and the highest byte sent are out of order");
    NS_ABORT_MSG_UNLESS(m_space.cwnd >= m_space.Smss(), "cwnd is below one segment");
    if (!transmitter.IsHeld())
    {
        CheckSending(policy);
    }
    CheckTimer(timer);
}

void
Invariants::CheckSending(const SendPolicy& policy) const
{
    const uint32_t smss = m_space.Smss();
    const bool data =
        m_space.nxt + smss <= std::min(m_space.queue.End(), m_space.Una() + m_space.rwnd);
    // RFC 6675's pipe may count resends on top of FlightSize, and limited transmit may be off.
    const uint32_t used = m_space.settings.limitedTransmit ? policy.InUse() : m_space.Outstanding();
    const uint64_t resent =
        m_space.phase == Phase::RECOVERY && m_space.settings.recovery == SACK ? used : 0;
    const bool room = resent + used + smss <= m_space.cwnd && m_space.budget.HasRoom();
    NS_ABORT_MSG_IF(data && room, "the sender has data and room, and does not send");
}

void
Invariants::CheckTimer(const Deadline& timer)
{
    const SentLog::Record* head = m_space.log.Head();
    const bool moved = std::exchange(m_una, m_space.Una()) != m_space.Una();
    if (moved || head == nullptr || head->sentAt == m_space.now || m_space.rwnd == 0)
    {
        Excuse();
    }
    m_longestRto = Max(moved ? Time() : m_longestRto, m_space.rto->Get());
    if (head != nullptr || m_space.FinIsOutstanding())
    {
        NS_ABORT_MSG_UNLESS(timer, "data is outstanding, and no timer runs");
        NS_ABORT_MSG_IF(head != nullptr && m_space.now > m_waitingSince + m_longestRto,
                        "the oldest segment has waited for more than an RTO");
    }
}

} // namespace ns3::rfc5681
