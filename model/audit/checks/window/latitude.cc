// SPDX-License-Identifier: GPL-2.0-only

#include "latitude.h"

#include <cmath>

namespace ns3::rfc5681::audit
{
namespace
{

constexpr const char* FROM_CWND = "ssthresh comes from cwnd, not FlightSize";
constexpr const char* ONE_CUT = "a lost retransmission does not lower ssthresh again";
constexpr const char* COUNTS_ALL = "slow start counts every segment that an ACK covers";
constexpr const char* FULL_UNDO = "an undo restores cwnd at once";

constexpr double CUBIC_C = 0.4;
constexpr Nanos NON_VALIDATED_PERIOD = 300 * SECOND; // RFC 7661, section 4.4

/// RFC 9438, figure 5, with Linux's 717/1024 for 0.7.
Bytes
Reduced(Bytes flightSize, Bytes smss)
{
    return flightSize >= UNBOUNDED ? UNBOUNDED : std::max(flightSize * 717 / 1024, 2 * smss);
}

} // namespace

Bytes
Latitude::Ceiling::At(Nanos time, Bytes smss) const
{
    if (from == 0 || from >= UNBOUNDED || window.Limit() < window.ssthresh)
    {
        return window.Limit();
    }
    // The curve is convex in K, so no W_max gives more than the least or the greatest does.
    const double t = ToSeconds(std::max<Nanos>(0, time - epoch));
    const double scale = CUBIC_C * static_cast<double>(smss);
    const double k = std::cbrt(static_cast<double>(std::max<Bytes>(0, plateau - from)) / scale);
    const double gain = scale * std::max(t * t * t, (t - k) * (t - k) * (t - k) + k * k * k);
    // Slow start may end a step beyond ssthresh, and the curve then starts from there.
    const Bytes start = std::max(from, window.Climbed());
    return std::max(window.Limit(),
                    start + static_cast<Bytes>(std::min(gain, static_cast<double>(UNBOUNDED))));
}

void
Latitude::Ceiling::Cut(Bytes ssthresh, Nanos now, Bytes smss)
{
    plateau = std::min(std::max(At(now, smss), ssthresh * 10 / 7), UNBOUNDED);
    window.ssthresh = from = ssthresh;
    window.Set(ssthresh);
    epoch = now;
}

void
Latitude::Ceiling::Allow(Bytes ssthresh, Nanos now, Bytes smss)
{
    if (ssthresh > window.ssthresh)
    {
        // The earlier epoch stands, since the sender need not have cut.
        epoch = from == 0 ? now : epoch;
        plateau = std::min(std::max({plateau, At(now, smss), ssthresh * 10 / 7}), UNBOUNDED);
        window.ssthresh = from = ssthresh;
    }
    window.Raise(ssthresh);
}

void
Latitude::Ceiling::Restore(const Ceiling& earlier, Bytes cwnd)
{
    const Bytes ssthresh = std::max({window.ssthresh, earlier.window.ssthresh, cwnd});
    window.Set(std::max(window.Limit(), cwnd));
    window.ssthresh = ssthresh;
    epoch = earlier.from > 0 ? std::min(epoch, earlier.epoch) : epoch;
    from = std::max({from, earlier.from, cwnd});
    plateau = std::max(plateau, earlier.plateau);
}

void
Latitude::Start(const SenderView& view, const Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    if (terms.handshake && view.history.UnknownUntil() == NO_SEQ)
    {
        m_floor = terms.synRepeats > 1 ? terms.smss : ledger.LargeInitialWindow();
        m_rfcs.window.Set(m_floor);
        m_linux.window.Set(m_floor);
    }
}

void
Latitude::OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    if (sent.first)
    {
        Start(view, ledger);
    }
    else if (flight.Size() == 0 && segment.now - view.last.dataTime >= SHORTEST_TIMEOUT)
    {
        OnIdle(segment.now - view.last.dataTime, ledger);
    }
    if (sent.cause == Sent::LOSS_PROBE || sent.mayBeProbe)
    {
        m_liberty = sent.mayBeProbe ? "RFC 8985" : m_liberty;
        // New data may have been the application's, and left room for the real probe.
        if (m_probe == 0 ||
            Load(sent, view) - segment.Length() <= m_linux.At(segment.now, ledger.terms.smss))
        {
            m_probe = ledger.terms.smss;
            m_probeEnd = std::max(flight.high, segment.end);
        }
    }
    else if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::RECOVERY)
    {
        OnLoss(sent, view, ledger);
    }
    else if (sent.kind == Sent::RESEND && (sent.doubtful || m_undone))
    {
        AllowCut(view, segment.now, ledger);
        m_sentInRecovery = 0;
    }
    else if (sent.kind == Sent::NEW && m_timedOut && m_resends == 1 && !m_undone &&
             view.episode.phase == Episode::GO_BACK)
    {
        // F-RTO sends two new segments, and if the timeout was real goes on with a cwnd of three.
        m_liberty = "RFC 5682";
        m_rfcs.window.Raise(5 * ledger.terms.smss);
        m_linux.window.Raise(5 * ledger.terms.smss);
    }
    m_resends += sent.kind == Sent::RESEND ? 1 : 0;
    m_sentInRecovery += segment.Length();
}

void
Latitude::OnIdle(Nanos pause, const Ledger& ledger)
{
    for (Ceiling* ceiling : {&m_rfcs, &m_linux})
    {
        Window& window = ceiling->window;
        if (!window.IsKnown())
        {
            continue;
        }
        // RFC 7661, section 4.4.3.
        const int periods = static_cast<int>(std::min<Nanos>(pause / NON_VALIDATED_PERIOD, 40));
        const Bytes cwnd = window.Limit();
        if (periods > 0 || cwnd * 3 / 4 > window.ssthresh)
        {
            window.ssthresh = std::max(window.ssthresh, cwnd * 3 / 4);
            window.Set(std::max(cwnd >> periods, std::min(cwnd, ledger.LargeInitialWindow())));
        }
        ceiling->from = periods > 0 ? 0 : ceiling->from;
    }
}

Bytes
Latitude::LinuxCwnd(const SenderView& view, Nanos now, Bytes smss) const
{
    // Linux grows cwnd only while it uses it, or in slow start half of it.
    const Bytes peak = view.usage.Peak();
    const Bytes climbed = std::min(2 * peak, m_used);
    const Window& window = m_linux.window;
    const Bytes usable = window.Rounds() == 0
                             ? climbed
                             : std::max(peak + peak / 8, std::min(climbed, window.ssthresh));
    const Bytes floor = window.IsKnown() ? m_floor : m_used;
    return std::min(m_linux.At(now, smss), std::max(floor, usable + 2 * smss));
}

void
Latitude::OnLoss(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Flight& flight = view.flight;
    const Nanos now = sent.segment.now;
    const Bytes smss = ledger.terms.smss;
    const bool timeout = sent.cause == Sent::TIMEOUT;
    const bool within = view.episode.phase != Episode::OPEN;
    if (!within && flight.una >= m_undoUntil)
    {
        m_rfcsBefore = m_linuxBefore = {};
        m_rfcsBefore.window.Set(0);
        m_rfcsBefore.window.ssthresh = 0;
        m_linuxBefore = m_rfcsBefore;
    }
    const Bytes linuxCwnd = LinuxCwnd(view, now, smss);
    m_rfcsBefore.Restore(m_rfcs, std::max(m_rfcs.At(now, smss), flight.Size()));
    m_linuxBefore.Restore(m_linux, std::max(m_linux.At(now, smss), flight.Size()));
    m_undoUntil = flight.high + 1;

    const Bytes flightSize =
        std::max(flight.Size(), flight.una <= m_optionalUntil ? m_optionalFlight : 0);
    const bool unknown = !view.history.IsKnown(flight) && !view.history.IsFresh();
    // RFC 7661 halves what the sender has lately used.
    Bytes byRfcs = unknown ? UNBOUNDED : std::max(Reduced(flightSize, smss), view.usage.Peak() / 2);
    Bytes byLinux = std::max(byRfcs, Reduced(linuxCwnd, smss));
    m_practice = byLinux > byRfcs ? FROM_CWND : m_practice;
    if (within && !m_undone)
    {
        // A TCP may hold ssthresh through an episode. Linux does so even for a lost retransmission.
        const bool lostResend = view.episode.phase == Episode::RECOVERY && timeout &&
                                !sent.mayBeRack && view.episode.unaResent && !view.episode.doubtful;
        byRfcs = lostResend ? std::min(byRfcs, std::max(m_rfcs.window.ssthresh - smss, 2 * smss))
                            : std::max(byRfcs, m_rfcs.window.ssthresh);
        byLinux = std::max(byLinux, m_linux.window.ssthresh);
        m_practice = lostResend ? ONE_CUT : m_practice;
    }
    if (within && (!timeout || sent.mayBeRack))
    {
        m_rfcs.Allow(byRfcs, now, smss);
        m_linux.Allow(byLinux, now, smss);
    }
    else
    {
        m_rfcs.Cut(byRfcs, now, smss);
        m_linux.Cut(byLinux, now, smss);
    }
    if (timeout && !sent.mayBeRack)
    {
        m_rfcs.window.Set(smss);
        m_linux.window.Set(smss);
        m_inflation = m_probe = 0;
    }
    m_floor = byLinux;
    m_used = UNBOUNDED;
    m_timedOut = timeout && !sent.mayBeRack;
    m_hasCut = true;
    m_undone = m_undone && within && !m_timedOut;
    m_liberty = m_undone ? m_liberty : nullptr;
    m_sentInRecovery = m_resends = 0;
}

void
Latitude::AllowCut(const SenderView& view, Nanos now, const Ledger& ledger)
{
    // SACKed data swells FlightSize, so a cut that the packets do not show may raise the window.
    const Bytes ssthresh = Reduced(view.flight.Size(), ledger.terms.smss);
    m_rfcs.Allow(ssthresh, now, ledger.terms.smss);
    m_linux.Allow(ssthresh, now, ledger.terms.smss);
    m_floor = std::max(m_floor, ssthresh);
}

void
Latitude::OnLostResend(Bytes earlier, Nanos now, const Ledger& ledger)
{
    // No RFC says how deep the second cut is. Half of CUBIC's tells it from none.
    if (!m_undone)
    {
        const Bytes smss = ledger.terms.smss;
        const Bytes before = std::min(m_rfcs.window.ssthresh, earlier);
        m_rfcs.Cut(std::max(before * 85 / 100, 2 * smss), now, smss);
        m_rfcs.plateau = before;
        m_sentInRecovery = 0; // PRR starts afresh.
        m_practice = ONE_CUT;
    }
}

void
Latitude::OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger)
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
        AllowCut(view, segment.now, ledger);
    }
    if (acked.acked > 0)
    {
        // RFC 6582 deflates by what a partial ACK covers, less a segment.
        m_inflation =
            open ? 0
                 : std::max<Bytes>(0, m_inflation - acked.acked) + (acked.inRecovery ? smss : 0);
        m_probe = flight.una >= m_probeEnd ? 0 : m_probe;
        const bool goingBack = m_timedOut && !m_undone && !open;
        // RFC 9406 lifts the limit for the first slow start alone.
        const Bytes limit = !m_hasCut || m_undone ? acked.acked : (goingBack ? smss : 2 * smss);
        const bool recovering = acked.inRecovery && !acked.partial && acked.endsRecovery &&
                                !view.episode.doubtful && !m_undone;
        if (!recovering)
        {
            m_practice = acked.acked > limit && m_linux.window.Rounds() == 0 &&
                                 m_linux.window.Limit() < m_linux.window.ssthresh &&
                                 m_linux.window.ssthresh == m_rfcs.window.ssthresh
                             ? COUNTS_ALL
                             : m_practice;
            m_rfcs.window.Grow(acked.acked, flight.una, flight.high, smss, limit);
            m_linux.window.Grow(acked.acked, flight.una, flight.high, smss, acked.acked);
        }
        const Usage& usage = view.usage;
        const bool filled = usage.IsClocked() && usage.SincePeak() == acked.acked;
        m_used = std::min((filled ? usage.Peak() : m_used) + acked.acked, UNBOUNDED);
        m_floor = filled ? std::min(m_floor, m_used) : m_floor;
    }
    const bool duplicate = acked.kind == Duplicates::DUPLICATE || acked.kind == Duplicates::STALE;
    m_inflation += duplicate ? smss : 0;
    if (acked.spurious && m_hasCut)
    {
        Undo(acked, view, ledger);
    }
    if (view.episode.phase != Episode::RECOVERY &&
        (flight.sacked.Total() > 0 || view.duplicates.Count().possible >= DUP_THRESH) &&
        (open || m_undone))
    {
        AllowCut(view, segment.now, ledger);
    }
}

void
Latitude::Undo(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    // After a timeout RFC 4015 gives back the flight, and otherwise RFC 9438 the whole window.
    const Bytes flight = view.flight.Size() + std::min(acked.acked, ledger.LargeInitialWindow());
    const bool byEifel = m_timedOut && view.episode.phase == Episode::GO_BACK;
    m_rfcs.Restore(m_rfcsBefore, std::max(flight, byEifel ? 0 : m_rfcsBefore.window.Limit()));
    m_linux.Restore(m_linuxBefore, std::max(flight, m_linuxBefore.window.Limit()) + acked.acked);
    m_practice = m_linux.window.Limit() > m_rfcs.window.Limit() ? FULL_UNDO : m_practice;
    m_liberty = m_timedOut ? "RFC 4015" : "RFC 9438";
    m_floor = m_linux.window.Limit();
    m_undone = true;
}

void
Latitude::OnSmallerSegments(Bytes smaller, Bytes larger)
{
    for (Ceiling* ceiling : {&m_rfcs, &m_linux})
    {
        Window& window = ceiling->window;
        window.ssthresh = std::max(window.ssthresh, window.Limit());
        window.Set(window.IsKnown() ? std::max(window.Limit() * smaller / larger, smaller)
                                    : UNBOUNDED);
    }
}

void
Latitude::Rescale(Bytes from, Bytes to)
{
    for (Ceiling* ceiling : {&m_rfcs, &m_linux})
    {
        ceiling->window.Rescale(from, to);
        ceiling->from = ceiling->from > 0 ? ceiling->window.ssthresh : 0;
    }
    m_floor = m_linux.window.Limit();
}

void
Latitude::Raise(Bytes more)
{
    m_rfcs.window.Raise(m_rfcs.window.Limit() + more);
    m_linux.window.Raise(m_linux.window.Limit() + more);
}

Bytes
Latitude::Load(const Sent& sent, const SenderView& view) const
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
    Bytes load =
        std::min(view.pipe.Size(flight), flight.Size() + view.pipe.Resent() - m_inflation) + added;
    if (view.episode.phase != Episode::OPEN &&
        (!resend || segment.seq >= view.episode.resent.End()))
    {
        load = std::min(load, segment.end - flight.una - m_inflation);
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
Latitude::Judge(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const Flight& flight = view.flight;
    const bool recovering = view.episode.phase == Episode::RECOVERY || sent.cause == Sent::RECOVERY;
    // PRR rounds up, and limited transmit adds two whole segments however small the others are.
    const bool hole = flight.sacked.Total() > 0 || view.duplicates.Count().possible > 0;
    const Bytes slack = (recovering || hole ? 2 * smss : 0) + m_probe;
    const Bytes load = Load(sent, view) - slack;
    // CUBIC aims at where its curve will be in a round trip.
    const Nanos time = sent.segment.now + flight.LongestSrtt();
    const auto limit = [&](const Ceiling& ceiling) {
        const bool justCut = ceiling.window.Rounds() == 0 &&
                             ceiling.window.Limit() == ceiling.window.ssthresh && !m_undone;
        return justCut ? ceiling.window.Limit() : ceiling.At(time, smss);
    };
    const Bytes excess = load - limit(m_rfcs);
    if (excess <= 0)
    {
        const bool probe = sent.cause == Sent::LOSS_PROBE && sent.cues.silence >= flight.MinRtt() &&
                           sent.cues.silence > 0;
        return {Ruling::LATER_RFC, probe ? "RFC 8985" : m_liberty};
    }
    if (load <= limit(m_linux) && m_practice != nullptr)
    {
        // Below both thresholds, only the way of counting can have set the two bounds apart.
        const bool climbing =
            m_timedOut && !m_undone && m_rfcs.window.Limit() < m_rfcs.window.ssthresh;
        m_rfcs = recovering ? m_rfcs : m_linux;
        return {Ruling::LINUX, climbing ? COUNTS_ALL : m_practice, excess};
    }
    return {Ruling::NONE, nullptr, excess};
}

} // namespace ns3::rfc5681::audit
