// SPDX-License-Identifier: GPL-2.0-only

#include "eifel.h"

namespace ns3::rfc5681
{

void
Eifel::Start(const Episode& /* episode */)
{
    m_resentAt.reset();
    // An earlier repair of the first segment would make the next ACK look like that of a first
    // copy.
    m_watching = m_space.log.RepairsInFlight() == 0;
}

void
Eifel::OnResent(Range /* bytes */, bool isProbe, const Time& now)
{
    if (!m_resentAt && !isProbe)
    {
        m_resentAt = now; // Step 2
    }
}

Verdict
Eifel::OnAck(const AckEvent& ack, const Episode* episode)
{
    m_dsackSeen = m_dsackSeen || ack.dsack;
    if (episode == nullptr || !IsRecovering(ack.phase) || !m_watching || !m_resentAt ||
        !ack.Advances())
    {
        return {}; // Step 3
    }
    const bool proof = Believes(ack) && ack.EchoesBefore(*m_resentAt); // Step 4
    // [eifel] One late segment does not excuse the others that a fast recovery has resent.
    const bool partial = ack.phase == Phase::RECOVERY && ack.acked.end < episode->end;
    const bool undo = proof && !(partial && m_space.log.RepairsInFlight() > 0);
    return {undo ? Verdict::SPURIOUS : Verdict::NONE, cause::UNDO_TIMESTAMPS, 0, proof && partial};
}

bool
Eifel::Believes(const AckEvent& ack)
{
    // One ACK decides. An old echo also follows when all the ACKs of a window were lost.
    m_watching = false;
    return !ack.dsack && (m_dsackSeen || m_space.log.FlightSize() > 0);
}

} // namespace ns3::rfc5681
