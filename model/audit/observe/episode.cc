// SPDX-License-Identifier: GPL-2.0-only

#include "episode.h"

namespace ns3::rfc5681::audit
{

void
Episode::Begin(Phase next, const Flight& flight)
{
    phase = next;
    point = repairedUntil = flight.high;
    spurious = doubtful = advanced = false;
    partialAcks = 0;
    unaResent.reset();
    resent.Clear();
}

void
Episode::OnSent(const Sent& sent, const Flight& flight, int64_t duplicates)
{
    const Segment& segment = sent.segment;
    const bool atUna = segment.seq <= flight.una;
    if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::SMALLER_SEGMENTS)
    {
        Begin(GO_BACK, flight);
    }
    else if (sent.cause == Sent::RECOVERY)
    {
        Begin(RECOVERY, flight);
    }
    if (sent.doubtful)
    {
        Doubt(flight);
    }
    if (phase == GO_BACK || (phase == RECOVERY && sent.kind == Sent::RESEND))
    {
        resent.Add(std::max(segment.seq, flight.una), segment.end);
    }
    if (phase == RECOVERY && sent.kind == Sent::RESEND)
    {
        // Plain Reno resends nothing but SND.UNA, and only on three duplicates.
        advanced = advanced || (partialAcks == 0 ? !atUna : atUna && duplicates < DUP_THRESH);
        m_lastResend = {segment.now, flight.high};
        unaResent = atUna ? m_lastResend : unaResent;
    }
}

void
Episode::OnAcked(Acked& acked, const Flight& flight)
{
    if (phase == OPEN)
    {
        return;
    }
    const Segment& segment = acked.segment;
    resent.RemoveBelow(flight.una);
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        resent.Remove(segment.blocks[i][0], segment.blocks[i][1]);
    }
    acked.inRecovery = phase == RECOVERY;
    acked.partial = acked.inRecovery && partialAcks > 0;
    doubtful = doubtful || segment.blocksCut;
    if (flight.una >= point)
    {
        acked.endsRecovery = acked.inRecovery;
        nextWindowEnd = flight.high;
        phase = OPEN;
        resent.Clear();
    }
    else if (acked.acked > 0)
    {
        ++partialAcks;
        unaResent = resent.Contains(flight.una) ? std::optional(m_lastResend) : std::nullopt;
    }
}

void
Episode::Doubt(const Flight& flight)
{
    doubtful = true;
    point = repairedUntil = flight.high;
}

void
Episode::Forget()
{
    phase = OPEN;
    nextWindowEnd = NO_SEQ;
    resent.Clear();
}

} // namespace ns3::rfc5681::audit
