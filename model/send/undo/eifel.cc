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
    m_watching = !m_space.log.HasRepairsInFlight();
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
    // Step 4, and step 5: an old echo also follows when all the ACKs of a window were lost.
    const bool proof =
        ack.EchoesBefore(*m_resentAt) &&
        (FollowsLinux() || (!ack.dsack && (m_dsackSeen || m_space.log.FlightSize() > 0)));
    // The RFC decides on one ACK. Linux looks at each, until the recovery is over.
    m_watching = FollowsLinux();

    // [eifel] One late segment does not excuse the others that a fast recovery has resent.
    const bool partial = ack.phase == Phase::RECOVERY && ack.acked.end < episode->end;
    const bool undo = proof && !(partial && m_space.log.HasRepairsInFlight());
    return {undo ? Verdict::SPURIOUS : Verdict::NONE, cause::UNDO_TIMESTAMPS, 0, proof && partial};
}

} // namespace ns3::rfc5681
