// SPDX-License-Identifier: GPL-2.0-only

#include "bounds.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr const char* FROM_CWND = "ssthresh comes from cwnd, not FlightSize";
constexpr const char* ONE_CUT = "a lost retransmission does not lower ssthresh again";
constexpr const char* COUNTS_ALL = "slow start counts every segment that an ACK covers";
constexpr const char* TEN_SEGMENTS = "the initial window is ten segments of any size";
constexpr const char* FULL_UNDO = "an undo restores cwnd at once";

constexpr Nanos NON_VALIDATED_PERIOD = 300 * SECOND; // RFC 7661, section 4.4

/// RFC 9438, figure 5, with Linux's 717/1024 for 0.7.
Bytes
Reduced(Bytes flightSize, Bytes smss)
{
    return flightSize >= UNBOUNDED ? UNBOUNDED : std::max(flightSize * 717 / 1024, 2 * smss);
}

} // namespace

void
Bounds::Open(const SenderView& view, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const bool repeated = ledger.terms.synRepeats > 1;
    // An ACK of data on the SYN (RFC 7413) counts like any other.
    strict.Set((ledger.IsAfterSynLoss() ? smss : ledger.InitialWindow()) +
               std::clamp<Bytes>(view.flight.una - 1, 0, smss));
    later.Set(repeated ? smss : ledger.LargeInitialWindow());
    m_linux.Set(m_floor = repeated ? smss : 10 * smss);
    m_practice = m_linux.Limit() > later.Limit() ? TEN_SEGMENTS : nullptr;
}

void
Bounds::OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    const Bytes smss = ledger.terms.smss;
    if (const Nanos pause = segment.now - view.last.data.now;
        !sent.first && flight.Size() == 0 && pause >= flight.ShortestRto())
    {
        const int periods = static_cast<int>(std::min<Nanos>(pause / NON_VALIDATED_PERIOD, 40));
        later.Idle(periods, ledger.LargeInitialWindow());
        m_linux.Idle(periods, 10 * smss);
    }
    if (sent.cause == Sent::LOSS_PROBE || sent.mayBeProbe)
    {
        m_liberty = sent.mayBeProbe ? "RFC 8985" : m_liberty;
        // New data may have been the application's, and left room for the real probe.
        if (m_probe == 0 || Load(sent, view) - segment.Length() <= m_linux.At(segment.now, smss))
        {
            m_probe = smss;
            m_probeEnd = std::max(flight.high, segment.end);
        }
    }
    else if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::RECOVERY)
    {
        OnLoss(sent, view, smss);
    }
    else if (sent.kind == Sent::RESEND && (sent.doubtful || m_undone))
    {
        later.Allow(Reduced(flight.Size(), smss), segment.now, smss);
        m_sentInRecovery = 0;
    }
    else if (sent.kind == Sent::NEW && m_timedOut && m_resends == 1 && !m_undone &&
             view.episode.phase == Episode::GO_BACK)
    {
        // F-RTO sends two new segments, and if the timeout was real goes on with a cwnd of three.
        m_liberty = "RFC 5682";
        later.Raise(5 * smss);
        m_linux.Raise(5 * smss);
    }
    m_resends += sent.kind == Sent::RESEND ? 1 : 0;
    m_sentInRecovery += segment.Length();
}

Bytes
Bounds::LinuxCwnd(const SenderView& view, Nanos now, Bytes smss) const
{
    // Linux grows cwnd only while it uses it, or in slow start half of it.
    const Bytes peak = view.usage.peakSegments * smss;
    const Bytes climbed = std::min(2 * peak, m_used);
    const Bytes usable = m_linux.Rounds() == 0
                             ? climbed
                             : std::max(peak + peak / 8, std::min(climbed, m_linux.Ssthresh()));
    const Bytes floor = m_linux.IsKnown() ? m_floor : m_used;
    return std::min(m_linux.At(now, smss), std::max(floor, usable + 2 * smss));
}

void
Bounds::OnLoss(const Sent& sent, const SenderView& view, Bytes smss)
{
    const Flight& flight = view.flight;
    const Nanos now = sent.segment.now;
    const bool timeout = sent.cause == Sent::TIMEOUT;
    const bool within = view.episode.phase != Episode::OPEN;
    if (!within && flight.una >= m_undoUntil)
    {
        m_laterBefore = {};
        m_laterBefore.Set(0, 0);
        m_linuxBefore = m_laterBefore;
    }
    const Bytes linuxCwnd = LinuxCwnd(view, now, smss);
    m_laterBefore.Restore(later, std::max(later.At(now, smss), flight.Size()));
    m_linuxBefore.Restore(m_linux, std::max(m_linux.At(now, smss), flight.Size()));
    m_undoUntil = flight.high + 1;

    const Bytes flightSize =
        std::max(flight.Size(), flight.una <= m_optionalUntil ? m_optionalFlight : 0);
    const bool unknown = !view.history.IsKnown(flight) && !view.history.IsFresh();
    // RFC 7661 halves what the sender has lately used.
    Bytes byRfcs = unknown ? UNBOUNDED : std::max(Reduced(flightSize, smss), view.usage.peak / 2);
    Bytes byLinux = unknown ? UNBOUNDED : Reduced(linuxCwnd, smss);
    m_practice = byLinux > byRfcs ? FROM_CWND : m_practice;
    if (within && !m_undone)
    {
        // A TCP may hold ssthresh through an episode. Linux does so even for a lost retransmission.
        const bool lostResend = view.episode.phase == Episode::RECOVERY && timeout &&
                                !sent.mayBeRack && view.episode.unaResent && !view.episode.doubtful;
        byRfcs = lostResend ? std::min(byRfcs, std::max(later.Ssthresh() - smss, 2 * smss))
                            : std::max(byRfcs, later.Ssthresh());
        byLinux = std::max(byLinux, m_linux.Ssthresh());
        m_practice = lostResend ? ONE_CUT : m_practice;
    }
    if (within && (!timeout || sent.mayBeRack))
    {
        later.Allow(byRfcs, now, smss);
        m_linux.Allow(byLinux, now, smss);
    }
    else
    {
        // RFC 9438, section 5.8: a window that is not in use does not grow, and so is no W_max.
        later.Cut(byRfcs, std::min(later.At(now, smss), linuxCwnd), now);
        m_linux.Cut(byLinux, linuxCwnd, now);
    }
    if (timeout && !sent.mayBeRack)
    {
        later.Set(smss);
        m_linux.Set(smss);
        m_probe = 0;
    }
    m_floor = byLinux;
    m_used = UNBOUNDED;
    m_timedOut = timeout && !sent.mayBeRack;
    m_undone = m_undone && within && !m_timedOut;
    m_liberty = m_undone ? m_liberty : nullptr;
    m_sentInRecovery = m_resends = 0;
}

void
Bounds::OnLostResend(Bytes earlier, Nanos now, Bytes smss)
{
    // No RFC says how deep the second cut is. Half of CUBIC's tells it from none.
    if (!m_undone)
    {
        const Bytes before = std::min(later.Ssthresh(), earlier);
        later.Cut(std::max(before * 85 / 100, 2 * smss), later.At(now, smss), now);
        m_sentInRecovery = 0; // PRR starts afresh.
        m_practice = ONE_CUT;
    }
}

void
Bounds::OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    const Segment& segment = acked.segment;
    const Flight& flight = view.flight;
    const Bytes smss = ledger.terms.smss;
    const bool open = view.episode.phase == Episode::OPEN;
    if (segment.Has(ECE) || (acked.acked > 0 && flight.una - acked.acked <= m_probeEnd))
    {
        m_optionalFlight =
            std::max(acked.flightSize,
                     flight.una - acked.acked <= m_optionalUntil ? m_optionalFlight : 0);
        m_optionalUntil = flight.high;
        later.Allow(Reduced(flight.Size(), smss), segment.now, smss);
    }
    if (acked.acked > 0)
    {
        m_probe = flight.una >= m_probeEnd ? 0 : m_probe;
        Grow(acked, view, smss);
    }
    if (acked.spurious && m_undoUntil != NO_SEQ)
    {
        Undo(acked, view, ledger);
    }
    // SACKed data swells FlightSize, so a cut that the packets do not show may raise the bound.
    if (view.episode.phase != Episode::RECOVERY &&
        (flight.sacked.Total() > 0 || view.duplicates.counts.possible >= DUP_THRESH) &&
        (open || m_undone))
    {
        later.Allow(Reduced(flight.Size(), smss), segment.now, smss);
    }
}

void
Bounds::Grow(const Acked& acked, const SenderView& view, Bytes smss)
{
    // Linux counts segments, however small.
    const Bytes counted = std::max(acked.acked, acked.segments * smss);
    const bool goingBack = m_timedOut && !m_undone && view.episode.phase != Episode::OPEN;
    // RFC 9406 lifts the limit for the first slow start alone.
    const Bytes most =
        m_undoUntil == NO_SEQ || m_undone ? acked.acked : (goingBack ? smss : 2 * smss);
    // The ACK that ends a plain recovery adds nothing.
    if (!acked.endsRecovery || acked.partial || view.episode.doubtful || m_undone)
    {
        const bool alike = m_linux.Ssthresh() == later.Ssthresh();
        const bool climbing = m_linux.Rounds() == 0 && m_linux.Limit() < m_linux.Ssthresh();
        const bool more = climbing ? counted > std::max(smss, std::min(acked.acked, most))
                                   : counted >= acked.acked + smss;
        m_practice = more && (alike || m_practice == nullptr) ? COUNTS_ALL : m_practice;
        later.Grow(acked.acked, most, view.flight, smss);
        // Linux's slow start stops at ssthresh. After a timeout that may be higher than it seems.
        const Bytes room = std::max(most, m_linux.Ssthresh() - m_linux.Limit());
        m_linux.Grow(counted, m_timedOut ? counted : room, view.flight, smss);
    }
    const Usage& usage = view.usage;
    const bool filled = usage.IsClocked() && usage.sincePeak == acked.acked;
    m_used = std::min((filled ? usage.peakSegments * smss : m_used) + counted, UNBOUNDED);
    m_floor = filled ? std::min(m_floor, m_used) : m_floor;
}

void
Bounds::Undo(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    // After a timeout RFC 4015 gives back the flight, and otherwise RFC 9438 the whole window.
    const Bytes flight = view.flight.Size() + std::min(acked.acked, ledger.LargeInitialWindow());
    const bool byEifel = m_timedOut && view.episode.phase == Episode::GO_BACK;
    later.Restore(m_laterBefore, std::max(flight, byEifel ? 0 : m_laterBefore.Limit()));
    m_linux.Restore(m_linuxBefore, std::max(flight, m_linuxBefore.Limit()) + acked.acked);
    m_practice = m_linux.Limit() > later.Limit() ? FULL_UNDO : m_practice;
    m_liberty = m_timedOut ? "RFC 4015" : "RFC 9438";
    m_floor = m_linux.Limit();
    m_undone = true;
}

void
Bounds::Rescale(Bytes from, Bytes to)
{
    ForEach([&](Bound& bound) { bound.Rescale(from, to); });
    m_floor = m_linux.Limit();
}

Bytes
Bounds::Load(const Sent& sent, const SenderView& view) const
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::SMALLER_SEGMENTS)
    {
        return segment.Length();
    }
    // A sender without SACK counts duplicates instead, and one that goes back counts from SND.UNA.
    const bool resend = sent.kind == Sent::RESEND;
    const Bytes added = resend ? segment.Length() : segment.end - flight.high;
    Bytes load = view.pipe.Least(flight) + added;
    if (view.episode.phase != Episode::OPEN &&
        (!resend || segment.seq >= view.episode.resent.End()))
    {
        load = std::min(load, segment.end - flight.una - view.pipe.inflation);
    }
    // PRR and section 4.3 both send up to ssthresh while the old flight drains.
    if (view.episode.phase == Episode::RECOVERY || sent.cause == Sent::RECOVERY ||
        flight.una < m_optionalUntil)
    {
        load = std::min(load, m_sentInRecovery);
    }
    return load;
}

Ruling
Bounds::Judge(const Sent& sent, const SenderView& view, Bytes smss)
{
    const Flight& flight = view.flight;
    const bool recovering = view.episode.phase == Episode::RECOVERY || sent.cause == Sent::RECOVERY;
    // PRR rounds up, and limited transmit adds two whole segments however small the others are.
    const bool hole = flight.sacked.Total() > 0 || view.duplicates.counts.possible > 0;
    const Bytes slack = (recovering || hole ? 2 * smss : 0) + m_probe;
    const Bytes load = Load(sent, view) - slack;
    // CUBIC aims at where its curve will be in a round trip.
    const Nanos time = sent.segment.now + flight.LongestSrtt();
    const auto limit = [&](const Bound& bound) {
        const bool justCut = bound.Rounds() == 0 && bound.Limit() == bound.Ssthresh() && !m_undone;
        return justCut ? bound.Limit() : bound.At(time, smss);
    };
    const Bytes excess = load - limit(later);
    if (excess <= 0)
    {
        const bool probe = sent.cause == Sent::LOSS_PROBE && sent.cues.silence >= flight.minRtt &&
                           sent.cues.silence > 0;
        return {Ruling::LATER_RFC, probe ? "RFC 8985" : m_liberty};
    }
    // Once it has seen reordering, Linux's slow start counts a segment as soon as it is SACKed.
    const Bytes sacked = (m_undone || (view.reordered && !recovering)) && m_linux.Rounds() == 0
                             ? flight.sacked.Total()
                             : 0;
    m_practice = m_practice == nullptr && sacked > 0 ? COUNTS_ALL : m_practice;
    if (load <= limit(m_linux) + sacked && m_practice != nullptr)
    {
        // Below both thresholds, only the way of counting can have set the two bounds apart.
        const bool climbing = m_timedOut && !m_undone && later.Limit() < later.Ssthresh();
        later = recovering ? later : m_linux;
        return {Ruling::LINUX, climbing ? COUNTS_ALL : m_practice, excess};
    }
    return {Ruling::NONE, nullptr, excess};
}

} // namespace ns3::rfc5681::audit
