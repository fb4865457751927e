// SPDX-License-Identifier: GPL-2.0-only

#include "counter.h"

#include <utility>

namespace ns3::rfc5681::audit
{

/// A sender that has timed so many segments by itself is taken to pace.
constexpr int64_t PACED = 8;

void
Counter::OnSent(const Sent& sent, const SenderView& view, const Terms& terms)
{
    m_incomplete =
        m_incomplete || (sent.segment.ids == Ids::SKIP && view.flight.Size() > 0 &&
                         sent.segment.now - view.last.timerStart >= view.flight.ShortestRto());
    // If the host's own queue drops a segment, the timer's copy of it looks like new data.
    m_incomplete = m_incomplete || (sent.kind != Sent::NOTHING && sent.segment.sharesQueue &&
                                    sent.segment.ids != Ids::RUN_ON &&
                                    sent.segment.now - view.last.cueTime >=
                                        std::max(view.flight.ShortestRto(), STALL));
    if (sent.segment.Has(FIN) && !sent.segment.copy && std::exchange(m_finSent, true) &&
        sent.kind == Sent::NOTHING)
    {
        ++m_retransmissions;
        m_unsureWait = UNBOUNDED; // Any of the timers can resend a bare FIN.
    }
    else if (sent.kind == Sent::NEW)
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
    // RACK's timer is the only other that resends, and it does not wait for a whole second. Nor
    // does it repeat a retransmission that nothing has overtaken.
    const bool longWait = cues.wait >= SECOND && cues.silence > flight.Srtt() / 4 && !cues.prompt;
    const bool timer =
        sent.cause == Sent::TIMEOUT && (!sent.mayBeRack || !terms.MayUseSack() || longWait);
    const bool repeats = view.episode.phase != Episode::OPEN &&
                         view.episode.resent.Contains(flight.una) &&
                         sent.cause != Sent::LOST_RESEND;
    const bool odd = sent.cause == Sent::UNEXPLAINED || sent.blind != nullptr ||
                     (repeats && sent.doubtful && !(terms.exact && cues.prompt));
    const bool byAck = cues.answers && (!sent.segment.sharesQueue ||
                                        sent.segment.now - view.last.ack.now <= PROMPT);
    // Some TCPs run the timer from when the oldest segment left (RFC 7765).
    const Nanos age =
        std::max(cues.wait, repeats || byAck ? 0 : sent.segment.now - flight.OldestTime());
    if (!timer && age >= flight.ShortestRto() && sent.segment.seq <= flight.una &&
        sent.cause != Sent::LOSS_PROBE && (odd || !byAck))
    {
        Nanos& wait = terms.sack && !repeats && !odd ? m_rackWait : m_unsureWait;
        wait = std::max(wait, age);
    }
    // A loss in the next window that is repaired within this recovery begins another on some TCPs.
    m_vague = m_vague ||
              (!timer && flight.una < m_repairUntil && sent.segment.end > m_repairUntil) ||
              sent.blind != nullptr;
    if (timer)
    {
        // A queue can make the answer to an ACK look like a timeout. And only a TCP that has left a
        // needless repair probes in it.
        const bool unsure = (!cues.quiet && sent.segment.sharesQueue) ||
                            (view.episode.phase != Episode::OPEN &&
                             (sent.mayBeProbe || flight.una < view.blocksCutUntil));
        m_unsureWait = unsure ? UNBOUNDED : m_unsureWait;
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
        m_vague = m_vague || sent.cause != Sent::RECOVERY;
    }
    else
    {
        m_vague = m_vague || sent.cause == Sent::RECOVERY || view.episode.spurious;
    }
}

void
Counter::OnNewData(const Sent& sent, const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    m_largeStart =
        m_largeStart || (terms.handshake && flight.una <= 1 && flight.Segments(terms) >= 4);
    if (std::exchange(m_lastWasProbe, false) && sent.segment.now - view.last.data.now <= STALL &&
        view.last.ack.at.frame < view.last.data.at.frame)
    {
        --m_probes; // A probe comes alone, so that was the application.
    }
    // A probe leaves after two round trips, and only when the window held its data back.
    const Nanos silence = sent.cues.silence;
    const Nanos rtt = flight.Srtt() > 0 ? std::min(flight.Srtt(), flight.minRtt * 3 / 2)
                                        : std::min(flight.LongestSrtt(), 2 * flight.ShortestRtt());
    if (sent.cause != Sent::LOSS_PROBE || rtt == 0)
    {
        return;
    }
    if (silence < std::min(rtt, LONG_SILENCE))
    {
        // A probe can look like data that waited behind its host's other traffic.
        const Nanos seen = sent.segment.now - std::max(view.last.cueTime, view.last.data.now);
        m_mayHaveProbed = m_mayHaveProbed || seen >= rtt;
        return;
    }
    m_lastWasProbe = flight.una >= m_probeEnd && flight.Segments(terms) > 1 &&
                     flight.Size() % terms.largest == 0 && silence >= flight.Srtt() &&
                     silence >= flight.minRtt * 3 / 2 &&
                     silence <= 3 * flight.LongestSrtt() + STALL && view.selfTimed < PACED;
    m_probes += m_lastWasProbe ? 1 : 0;
    m_probeEnd = m_lastWasProbe ? sent.segment.end : m_probeEnd;
    m_mayHaveProbed = m_mayHaveProbed || !m_lastWasProbe;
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
    // An undo ends the repair. TCPs differ on whether other holes keep it going. And one that may
    // send nothing as yet can begin a recovery and undo it unseen.
    const Flight& flight = view.flight;
    const bool holes = flight.sacked.Total() > 0;
    const bool unseen =
        acked.acked > 0 && flight.una >= m_repairUntil &&
        (acked.inRecovery ? flight.sacked.Total() > acked.sacked
                          : (m_echoed || view.selfTimed >= PACED) && acked.counts.possible > 0);
    m_echoed = m_echoed || acked.segment.Has(ECE);
    const bool undoes = acked.spurious && acked.inRecovery && holes;
    m_vague = m_vague || unseen || acked.segment.blocksCut || acked.mayBeSpurious ||
              (undoes && view.episode.resent.Total() == 0);
    if (acked.spurious && !holes)
    {
        m_repairUntil = NO_SEQ;
    }
}

TcpRfc5681AuditReport::Counts
Counter::Conclude(const Flight& flight, uint64_t synRepeats) const
{
    TcpRfc5681AuditReport::Counts counts;
    if (m_incomplete)
    {
        return counts;
    }
    counts.retransmissions = m_retransmissions + synRepeats;
    // A sender with a large first flight is taken to have RACK, and no very short RTO unless it
    // shows one.
    const Nanos unshown = m_largeStart && m_timeouts == 0 ? LONG_SILENCE + flight.minRtt : 0;
    if (m_unsureWait > flight.LeastMinimumRto() ||
        m_rackWait > std::max(flight.LeastMinimumRto(), unshown))
    {
        return counts;
    }
    // After an ECN echo, a TCP may probe or recover by rules of its own.
    const bool mixed = m_echoed && m_recoveries > 0;
    counts.recoveries = m_vague || mixed ? std::nullopt : std::optional(m_recoveries);
    const bool probing = m_usesProbes || ((m_probes > 0 || m_largeStart) && !m_lacksProbes);
    if (m_lone == 0 || probing || m_lacksProbes)
    {
        counts.timeouts = m_timeouts + (probing ? 0 : m_lone);
        counts.probes = m_lacksProbes && !m_usesProbes ? 0 : m_probes + m_lone;
    }
    if (synRepeats > 0)
    {
        counts.timeouts.reset(); // TCPs differ on whether they count those of a SYN.
    }
    if ((m_mayHaveProbed || mixed) && probing)
    {
        counts.probes.reset();
    }
    return counts;
}

} // namespace ns3::rfc5681::audit
