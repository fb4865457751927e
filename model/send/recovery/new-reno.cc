// SPDX-License-Identifier: GPL-2.0-only

#include "new-reno.h"

#include <utility>

namespace ns3::rfc5681
{

bool
NewRenoRecovery::ShouldStart(const Losses& losses) const
{
    // Step 2 guards against the duplicates that go-back-N causes. A fast recovery resends only
    // what is missing, so after one the very next segment may start another (section 4).
    return losses.found && m_space.Una() > GoBackEnd();
}

int64_t
NewRenoRecovery::Start(const AckEvent& ack, const Losses& losses, uint32_t priorCwnd)
{
    m_hadPartialAck = false;
    return RenoRecovery::Start(ack, losses, priorCwnd);
}

bool
NewRenoRecovery::IsOver(Seq recoveryPoint) const
{
    return m_space.Una() >= recoveryPoint;
}

Progress
NewRenoRecovery::OnAckInEpisode(const AckEvent& ack, const Losses& losses)
{
    if (!ack.Advances())
    {
        return RenoRecovery::OnAckInEpisode(ack, losses);
    }
    // An ACK that stops inside the segment just resent is ACK division, and shows no new loss.
    const uint32_t acked = ack.acked.Size();
    if (!FirstWasResent())
    {
        ResendFirst(acked);
    }
    // Section 3.2 step 3. A cwnd of less than one segment would stall the recovery.
    const uint32_t smss = m_space.Smss();
    m_inflation -= acked >= smss ? acked - smss : acked;
    m_inflation = std::max(m_inflation, int64_t{smss} - m_space.window.AlgorithmCwnd());
    return {RecoveryWindow{m_inflation, cause::PARTIAL_ACK}, std::exchange(m_hadPartialAck, true)};
}

} // namespace ns3::rfc5681
