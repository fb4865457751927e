// SPDX-License-Identifier: GPL-2.0-only

#include "counter.h"

#include <utility>

namespace ns3::rfc5681::audit
{

void
Counter::OnSent(const Sent& sent, const SenderView& view, const Terms& terms)
{
    if (sent.kind == Sent::NEW)
    {
        OnNewData(sent, view, terms);
    }
    if (sent.kind != Sent::RESEND)
    {
        return;
    }
    const Flight& flight = view.flight;
    const Cues& cues = sent.cues;
    m_lastWasProbe = false;
    m_retransmissions += terms.Segments(std::min(sent.segment.end, flight.high) - sent.segment.seq);
    // RACK's timer is the only other that resends, and it does not wait for a whole second.
    const bool timer =
        sent.doubtful && cues.timer && !cues.prompt &&
        (!terms.MayUseSack() || (cues.wait >= SECOND && cues.silence > flight.Srtt() / 4));
    if (sent.cause == Sent::TIMEOUT || timer)
    {
        OnTimer(sent, view);
    }
    else if (sent.cause == Sent::LOSS_PROBE)
    {
        ++m_probes;
        m_usesProbes = true;
        m_probeEnd = flight.high;
    }
    else if (sent.cause == Sent::SMALLER_SEGMENTS)
    {
        m_repairUntil = flight.high;
    }
    else if (sent.segment.end > flight.una && flight.una >= m_repairUntil &&
             flight.una >= view.shutUntil)
    {
        ++m_recoveries;
        m_repairUntil = flight.high;
    }
}

void
Counter::OnNewData(const Sent& sent, const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    m_largeStart =
        m_largeStart || (terms.handshake && flight.una <= 1 && flight.Segments(terms) >= 4);
    if (std::exchange(m_lastWasProbe, false) && sent.segment.now - view.last.dataTime <= STALL &&
        view.last.ack.frame < view.last.data.frame)
    {
        --m_probes; // A probe comes alone, so that was the application.
    }
    // A probe leaves after two round trips, and only when the window held its data back.
    const Nanos silence = sent.cues.silence;
    if (sent.cause == Sent::LOSS_PROBE && flight.una >= m_probeEnd && flight.Segments(terms) > 1 &&
        flight.Size() % terms.largest == 0 && silence >= flight.MinRtt() * 3 / 2 &&
        flight.LongestSrtt() > 0 && silence >= flight.Srtt() &&
        silence <= 3 * flight.LongestSrtt() + STALL)
    {
        ++m_probes;
        m_lastWasProbe = true;
        m_probeEnd = sent.segment.end;
    }
}

void
Counter::OnTimer(const Sent& sent, const SenderView& view)
{
    const Flight& flight = view.flight;
    const bool probeDue = view.episode.phase == Episode::OPEN && flight.sacked.Total() == 0 &&
                          flight.una >= m_probeEnd;
    if (sent.mayBeProbe && probeDue && sent.cues.wait < SECOND)
    {
        ++m_lone;
        m_probeEnd = flight.high;
        return;
    }
    ++m_timeouts;
    m_lacksProbes = m_lacksProbes || (probeDue && !flight.HasResent());
    m_repairUntil = flight.high;
}

void
Counter::OnAcked(const Acked& acked, const SenderView& view)
{
    // An undo ends the repair, unless other holes keep it going.
    if (acked.spurious && view.flight.sacked.Total() == 0)
    {
        m_repairUntil = NO_SEQ;
    }
}

TcpRfc5681AuditReport::Counts
Counter::Conclude() const
{
    TcpRfc5681AuditReport::Counts counts;
    if (m_incomplete)
    {
        return counts;
    }
    counts.retransmissions = m_retransmissions;
    counts.recoveries = m_recoveries;
    const bool probing = m_usesProbes || (m_largeStart && !m_lacksProbes);
    if (m_lone == 0 || probing || m_lacksProbes)
    {
        counts.timeouts = m_timeouts + (probing ? 0 : m_lone);
        counts.probes = m_lacksProbes && !m_usesProbes ? 0 : m_probes + m_lone;
    }
    return counts;
}

} // namespace ns3::rfc5681::audit
