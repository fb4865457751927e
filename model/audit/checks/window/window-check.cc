// SPDX-License-Identifier: GPL-2.0-only

#include "window-check.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr Nanos LONGEST_MINIMUM_RTO = 2500 * MILLISECOND;
constexpr const char* UNTESTED = "the sender sent nothing that would test it";

} // namespace

std::unique_ptr<SenderCheck>
MakeWindowCheck()
{
    return std::make_unique<WindowCheck>();
}

void
WindowCheck::OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    if (sent.first)
    {
        Start(view, ledger);
    }
    if (sent.kind == Sent::NOTHING || sent.blind != nullptr)
    {
        return;
    }
    m_latitude.OnSent(sent, view, ledger);
    const Terms& terms = ledger.terms;
    if (sent.kind == Sent::WINDOW_PROBE)
    {
        return;
    }
    if (sent.kind == Sent::RESEND)
    {
        OnResend(sent, view, ledger);
    }
    else if (view.flight.Size() == 0 && view.flight.una != NO_SEQ && !sent.first)
    {
        CheckIdle(sent.segment, view, ledger);
    }
    if (m_recovery)
    {
        const Bytes cwnd = m_growth.window.Limit() + view.duplicates.Count().possible * terms.smss;
        if (!m_recovery->OnSend(sent, view, cwnd, terms))
        {
            m_recovery->OnExcess(sent, view, m_latitude.Judge(sent, view, ledger), terms);
        }
    }
    else if (view.flight.una != NO_SEQ || sent.cause == Sent::TIMEOUT)
    {
        CheckFlight(sent, view, ledger);
    }
}

void
WindowCheck::Start(const SenderView& view, const Ledger& ledger)
{
    if (ledger.terms.handshake && view.history.UnknownUntil() == NO_SEQ)
    {
        const bool synLoss = ledger.IsAfterSynLoss();
        m_growth.Begin(synLoss ? Clause::INITIAL_WINDOW_AFTER_SYN_LOSS : Clause::INITIAL_WINDOW,
                       synLoss ? ledger.terms.smss : ledger.InitialWindow(),
                       view.last.ack,
                       ledger);
        // An ACK of data on the SYN (RFC 7413) counts like any other.
        m_growth.window.Raise(m_growth.window.Limit() +
                              std::min(view.flight.una - 1, ledger.terms.smss));
        return;
    }
    for (const Rule rule : {Clause::SEND_LIMIT,
                            Clause::INITIAL_WINDOW,
                            Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                            Clause::SLOW_START_INCREASE,
                            Clause::BYTE_COUNTING,
                            Clause::AVOIDANCE_INCREASE})
    {
        ledger.findings.Hide(rule, ledger.terms.handshake ? CAPTURE_GAP : NO_HANDSHAKE);
    }
}

void
WindowCheck::CheckIdle(const Segment& segment, const SenderView& view, const Ledger& ledger)
{
    const Nanos pause = segment.earliest - segment.lag - view.last.dataTime;
    if (segment.now - view.last.dataTime < SHORTEST_TIMEOUT)
    {
        return;
    }
    Window& window = m_growth.window;
    if (window.IsKnown() && window.Limit() * 3 / 4 > window.ssthresh)
    {
        // Many TCPs remember three quarters of the old window as they restart (RFC 2861).
        window.ssthresh = window.Limit() * 3 / 4;
        window.Set(window.Limit());
    }
    if (ledger.standard.restartsAtInitialWindow)
    {
        window.Raise(ledger.InitialWindow());
    }

    const Nanos rto = view.flight.Rto() + (ledger.terms.exact ? 0 : 10 * MILLISECOND);
    if (pause > rto)
    {
        m_growth.Begin(Clause::RESTART_WINDOW,
                       std::min(window.Limit(), ledger.InitialWindow()),
                       view.last.data,
                       ledger);

        // RFC 6298 allows a minimum RTO above one second, which only a timeout would show.
        if (pause <= LONGEST_MINIMUM_RTO && !view.flight.HasTimedOut())
        {
            m_growth.MakeOptional();
        }
        m_longestPause = std::max(m_longestPause, pause);
        m_queuedEdge = NO_SEQ;
    }
}

Bytes
WindowCheck::Extra(const SenderView& view, const Ledger& ledger) const
{
    const Bytes smss = ledger.terms.smss;
    const Duplicates::Counts& counts = view.duplicates.Count();
    const int64_t possible = counts.possible + (counts.possible > 0 ? counts.missed : 0);
    // After a timeout SACKed data has already been taken out of the load.
    const Bytes sacked = view.episode.phase == Episode::GO_BACK ? 0 : view.flight.sacked.Total();
    if (possible >= DUP_THRESH || sacked > 2 * smss)
    {
        // A recovery may have begun whose retransmission is yet to be seen.
        const Bytes raise =
            std::max<Bytes>(0, ledger.Half(view.flight.Size()) - m_growth.window.Limit());
        return raise + std::max(possible * smss, sacked);
    }
    if (!ledger.standard.Has(Clause::LIMITED_TRANSMIT))
    {
        return 0;
    }
    const Bytes released = (possible - counts.stale) * smss;
    return std::max(sacked, released > 0 && m_sentOnDuplicates <= released ? 2 * smss : released);
}

bool
WindowCheck::MayBeOlder(const Segment& segment) const
{
    const bool fromRecovery = segment.lag > 0 && segment.earliest <= m_recoveredAt;
    return !segment.placed && (segment.end <= m_queuedEdge || fromRecovery);
}

void
WindowCheck::CheckFlight(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    const Duplicates::Counts& counts = view.duplicates.Count();
    const Window& window = m_growth.window;
    const bool isNew = segment.end > flight.high;
    const bool goesBack = sent.cause == Sent::TIMEOUT || sent.cause == Sent::SMALLER_SEGMENTS;
    Bytes load = segment.end - flight.una;
    if (goesBack)
    {
        load = segment.end - std::max(segment.seq, flight.una);
    }
    else if (view.episode.phase == Episode::GO_BACK && m_probedUna != flight.una)
    {
        const Ranges& resent = view.episode.resent;
        load = resent.Total() +
               std::max<Bytes>(0, segment.end - resent.EndOfRun(std::max(segment.seq, flight.una)));
    }
    else if (!isNew || (!ledger.terms.exact && MayBeOlder(segment) && load > window.Counted()))
    {
        return;
    }
    const bool hole = !goesBack && (counts.possible > 0 || flight.sacked.Total() > 0);
    if (isNew && counts.possible > 0)
    {
        m_sentOnDuplicates += segment.Length();
        m_limitedTransmit += std::clamp<Bytes>(load - window.Limit(), 0, segment.Length());
    }
    const Bytes extra = hole ? Extra(view, ledger) : 0;
    if (flight.una < view.blocksCutUntil && load > window.Limit() + extra)
    {
        OnBlind("the capture cuts off SACK blocks", false, ledger);
    }
    const Nanos sinceAck = segment.now - view.last.ackTime;
    const bool answers = view.last.ack.frame > view.last.data.frame || m_sentOnDuplicates > 0;
    if (!m_growth.Pending())
    {
        m_missingAcks.OnSent(segment, view);
    }
    const Growth::Load sending{segment.at,
                               load,
                               extra,
                               answers && sinceAck < STALL && !goesBack ? view.duplicates.Last()
                                                                        : Duplicates::OTHER,
                               sent.cause == Sent::LOSS_PROBE && view.probeEnd > flight.una &&
                                   sent.cues.silence >= std::max(flight.MinRtt(), PROMPT)};
    if (!m_growth.Allows(sending, ledger))
    {
        m_growth.OnExcess(sending, m_latitude.Judge(sent, view, ledger), ledger);
    }
    if (m_growth.Pending() || !window.IsKnown())
    {
        return;
    }
    if (extra > 0)
    {
        m_queuedEdge = std::max(m_queuedEdge, segment.end);
    }
    if (isNew && counts.possible > counts.stale && counts.possible < DUP_THRESH &&
        view.duplicates.Last() == Duplicates::DUPLICATE)
    {
        ledger.findings.Pass(Clause::LIMITED_TRANSMIT);
    }
    if (!ledger.terms.exact && extra == 0)
    {
        m_order.Check(segment, view, m_growth, ledger);
        // Later RFCs count bytes, and so allow that growth whether or not those ACKs came.
        if (window.Rounds() == 0 && load > window.Limit() - m_unprovenGrowth &&
            !ledger.standard.acceptsLaterRfcs)
        {
            ledger.findings.Doubt(Clause::SLOW_START_INCREASE, CAPTURE_GAP);
        }
    }
}

void
WindowCheck::OnResend(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    m_unprovenGrowth = 0;
    if (sent.cause == Sent::TIMEOUT)
    {
        OnTimeout(sent, view, ledger);
    }
    else if (sent.cause == Sent::RECOVERY)
    {
        StartRecovery(sent, view, ledger);
    }
    else if (sent.cause == Sent::SMALLER_SEGMENTS)
    {
        OnSmallerSegments(view, ledger);
    }
    else if (m_recovery && sent.cause == Sent::LOST_RESEND)
    {
        OnLostResend(sent.segment.now, ledger);
    }
    else if (m_recovery && sent.doubtful)
    {
        DoubtRecovery(view, ledger);
    }
    if (m_recovery && sent.doubtful)
    {
        m_recovery->Doubt();
    }
}

Cut
WindowCheck::CutFor(const Sent& sent,
                    Bytes flightSize,
                    const SenderView& view,
                    const Ledger& ledger) const
{
    const Seq una = view.flight.una;
    Cut cut;
    cut.at = sent.segment.at;
    cut.flightSize = una <= m_ecnUntil ? std::max(flightSize, m_ecnFlight) : flightSize;
    cut.ssthresh = ledger.Half(cut.flightSize);
    if (una < view.episode.nextWindowEnd && una >= view.episode.repairedUntil &&
        m_growth.window.ssthresh < UNBOUNDED)
    {
        cut.rule = Clause::REDUCE_TWICE;
        cut.earlier = m_growth.window.ssthresh;
    }
    ledger.findings.Hide(Clause::LOSS_REDUCTION, UNTESTED);
    return cut;
}

void
WindowCheck::StartRecovery(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Bytes limited =
        sent.doubtful || !m_growth.IsObeyed() ? 0 : std::min(m_limitedTransmit, 2 * terms.smss);
    Cut cut = CutFor(sent, view.flight.Size() - limited, view, ledger);
    for (const Rule rule : {cut.rule,
                            Clause::INFLATION,
                            Clause::RECOVERY_SEND,
                            Clause::DEFLATION,
                            Clause::RECOVERY_RATE})
    {
        ledger.findings.Hide(rule,
                             sent.doubtful ? "a retransmission may have been a timeout" : UNTESTED);
    }
    Bytes cwnd = cut.ssthresh;
    if (view.episode.phase == Episode::GO_BACK)
    {
        // The sender may as well be going on from its timeout.
        cut.ssthresh = std::max(cut.ssthresh, m_growth.window.ssthresh);
        cwnd = std::max(cut.ssthresh, m_growth.window.Limit());
    }
    m_growth.OnLoss(cut, ledger);
    m_growth.window.Set(cwnd);
    m_recovery.emplace(cut, view, terms);
    m_queuedEdge = NO_SEQ;
}

void
WindowCheck::OnLostResend(Nanos now, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    Cut& cut = m_recovery->cut;
    if (cut.ssthresh >= 3 * smss && cut.earlier == 0)
    {
        const Bytes shown = m_recovery->ShownWindow(ledger.terms);
        cut.rule = Clause::REDUCE_TWICE;
        cut.earlier = std::min(cut.ssthresh, shown);
        cut.ssthresh = cut.earlier - smss;
        m_growth.OnLoss(cut, ledger);
        m_growth.window.Set(cut.ssthresh);
        m_latitude.OnLostResend(shown, now, ledger);
        ledger.findings.Hide(Clause::REDUCE_TWICE, UNTESTED);
    }
}

void
WindowCheck::DoubtRecovery(const SenderView& view, const Ledger& ledger)
{
    m_recovery->Doubt();
    Window& window = m_growth.window;
    window.ssthresh = m_recovery->cut.ssthresh =
        std::max(window.ssthresh, ledger.Half(view.flight.Size()));
    window.Set(std::max(window.Limit(), window.ssthresh));
}

void
WindowCheck::OnTimeout(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Flight& flight = view.flight;
    const Segment& segment = sent.segment;
    const Seq una = flight.una == NO_SEQ ? segment.seq : flight.una;
    if (sent.mayBeProbe && !terms.exact && sent.cues.wait < SECOND)
    {
        m_probedUna = una; // RFC 8985's probe of a lone segment looks the same.
        return;
    }
    if (!flight.HasTimedOut() && sent.cues.silence >= m_longestPause)
    {
        ledger.findings.Withdraw(Clause::RESTART_WINDOW, LONG_RTO);
    }
    const Bytes held = m_growth.window.ssthresh;
    Cut cut = CutFor(sent, flight.Size(), view, ledger);
    if (m_recovery)
    {
        const auto& resent = view.episode.unaResent;
        const Nanos overdue = std::max(SHORTEST_TIMEOUT, 2 * flight.Srtt());
        if (resent && segment.now - resent->time >= overdue && !m_recovery->IsDoubtful() &&
            una > m_ecnUntil)
        {
            // The retransmission was lost, so ssthresh must fall although FlightSize has swollen.
            cut.rule = Clause::REDUCE_TWICE;
            cut.earlier = held;
            cut.ssthresh = std::min(cut.ssthresh, std::max(held - terms.smss, 2 * terms.smss));
        }
        else if (m_recovery->IsDoubtful())
        {
            cut.ssthresh = std::max(cut.ssthresh, held);
        }
        m_recovery->Conclude(flight, false, m_hadRoom, ledger);
        m_growth.OnRecoveryEnd(m_recovery->cut, segment.at);
        m_recovery.reset();
    }
    else if (una == m_timedOutUna && ledger.standard.Has(Clause::REPEAT_TIMEOUT))
    {
        cut = m_growth.LastCut();
        cut.rule = Clause::REPEAT_TIMEOUT;
        cut.ssthresh = held;
    }
    else if (view.episode.phase == Episode::GO_BACK && m_probedUna != una)
    {
        // Some TCPs take all that follows a timeout as resent by the timer, and hold ssthresh.
        cut.ssthresh = std::max(cut.ssthresh, held);
    }
    else if (!view.history.IsKnown(flight) && !view.history.IsFresh())
    {
        cut.ssthresh = UNBOUNDED;
    }
    ledger.findings.Hide(cut.rule, UNTESTED);
    m_growth.OnLoss(cut, ledger);
    m_growth.Begin(Clause::LOSS_WINDOW, terms.smss, segment.at, ledger);
    m_timedOutUna = una;
    m_queuedEdge = m_probedUna = NO_SEQ;
    m_sentOnDuplicates = 0;
}

void
WindowCheck::OnSmallerSegments(const SenderView& view, const Ledger& ledger)
{
    const Bytes larger = std::min(ledger.terms.largest, view.path.adopted);
    const Bytes smaller = view.path.smss;
    Window& window = m_growth.window;
    m_timedOutUna = NO_SEQ;
    if (!window.IsKnown())
    {
        return;
    }
    // The data that was too large is gone, but that is no sign of congestion.
    const Bytes cwnd = window.Limit();
    const Bytes scaled =
        ledger.standard.Has(Clause::PATH_MTU) ? cwnd * smaller / std::max(larger, smaller) : cwnd;
    window.ssthresh = std::max(window.ssthresh, cwnd);
    m_growth.Begin(Clause::PATH_MTU, std::max(scaled, smaller), view.path.at, ledger);
    m_latitude.OnSmallerSegments(smaller, std::max(larger, smaller));
}

void
WindowCheck::OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    if (!acked.taken)
    {
        return;
    }
    m_hadRoom = acked.hadRoom;
    if (!ledger.terms.exact)
    {
        AllowForMissingAcks(acked, view, ledger);
    }
    if (acked.segment.Has(ECE) && !acked.segment.Has(SYN))
    {
        OnEcnEcho(acked, view);
    }
    if (acked.acked > 0)
    {
        OnNewAck(acked, view, ledger);
    }
    if (m_recovery)
    {
        m_recovery->OnAck(acked, view, ledger.terms);
        if (acked.endsRecovery)
        {
            EndRecovery(acked, view, ledger);
        }
    }
    else if (acked.duplicate)
    {
        ledger.findings.Hide(Clause::LIMITED_TRANSMIT, UNTESTED);
    }
    if (acked.spurious)
    {
        m_growth.OnSpurious();
    }
    m_latitude.OnAcked(acked, view, ledger);
    if (acked.mayBeSpurious && ledger.standard.acceptsLaterRfcs)
    {
        OnBlind("the capture cuts off the options that would justify an undo", false, ledger);
    }
}

void
WindowCheck::AllowForMissingAcks(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    // An ACK that the capture missed has earned its own step.
    const Bytes smss = ledger.terms.smss;
    for (int64_t missed = m_missingAcks.OnAcked(acked, m_growth, ledger);
         missed > 0 && acked.acked > 0 && m_growth.window.Rounds() == 0;
         --missed)
    {
        m_growth.window.Grow(smss, view.flight.una, view.flight.high, smss, smss);
        m_latitude.Raise(smss);
        m_unprovenGrowth += smss;
    }
    if (acked.segment.ids == Ids::SKIP && m_recovery)
    {
        DoubtRecovery(view, ledger);
    }
}

void
WindowCheck::OnEcnEcho(const Acked& acked, const SenderView& view)
{
    // RFC 5681 does not demand an answer. But one sets ssthresh to half of a window that may be
    // larger than any seen at a loss, and spares the sender a second cut in this window.
    const Bytes flight = acked.flightSize;
    m_ecnFlight =
        view.flight.una - acked.acked > m_ecnUntil ? flight : std::max(m_ecnFlight, flight);
    m_ecnUntil = view.flight.high;
    Window& window = m_growth.window;
    window.ssthresh = std::max(window.ssthresh, flight / 2);
    window.Raise(flight / 2);
}

void
WindowCheck::OnNewAck(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    const Flight& flight = view.flight;
    const Seq una = flight.una - acked.acked;
    const Duplicates::Counts& counts = acked.counts;
    if (counts.stale > 0 && counts.possible < DUP_THRESH && m_growth.window.IsKnown() &&
        !m_recovery && una > view.episode.repairedUntil)
    {
        ledger.findings.Pass(Clause::LIMITED_TRANSMIT_SACK);
    }
    if (m_probedUna == una && acked.lone)
    {
        ledger.findings.Pass(Clause::LOSS_WINDOW);
    }
    if (!m_recovery)
    {
        m_growth.OnNewAck(acked.acked, acked.load, acked.hadRoom, ledger);
    }
    // The first new ACK of a recovery deflates the window and adds nothing.
    if (!m_recovery || acked.partial || m_recovery->IsDoubtful())
    {
        const Bytes smss = ledger.terms.smss;
        m_growth.window.Grow(acked.acked, flight.una, flight.high, smss, smss);
    }
    m_sentOnDuplicates = m_limitedTransmit = 0;
}

void
WindowCheck::EndRecovery(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    m_recovery->Conclude(view.flight, true, acked.hadRoom, ledger);
    if (m_recovery->EndsAtThreshold(view.episode) && view.flight.una > m_ecnUntil)
    {
        m_growth.window.Set(m_growth.window.ssthresh);
    }
    m_growth.OnRecoveryEnd(m_recovery->cut, acked.segment.at);
    m_queuedEdge = m_recovery->Edge();
    m_recoveredAt = acked.segment.now;
    m_recovery.reset();
    m_order.Forget();
}

void
WindowCheck::OnBlind(const char* reason, bool gap, const Ledger& ledger)
{
    for (const Rule rule :
         {Clause::SLOW_START_INCREASE, Clause::AVOIDANCE_INCREASE, Clause::LOSS_REDUCTION})
    {
        ledger.findings.Hide(rule, reason);
    }
    if (gap)
    {
        m_missingAcks.OnGap(m_growth, ledger);
    }
    m_growth.Settle(ledger);
    m_growth.Forget();
    m_latitude = {};
    m_recovery.reset();
    m_timedOutUna = NO_SEQ;
}

void
WindowCheck::OnSmssRaised(Bytes oldSmss, const SenderView& view, const Ledger& ledger)
{
    m_growth.Rescale(oldSmss, ledger);
    m_latitude.Rescale(oldSmss, ledger.terms.smss);
    if (m_recovery)
    {
        m_recovery->cut.excess.reset();
        DoubtRecovery(view, ledger);
    }
}

Bytes
WindowCheck::Allowed(const SenderView& view, const Ledger& ledger) const
{
    const Window& window = m_growth.window;
    if (!window.IsKnown() || (m_recovery && m_recovery->IsDoubtful()))
    {
        return UNBOUNDED;
    }
    return m_recovery ? std::max(m_recovery->Edge() - view.flight.una, window.Limit())
                      : window.Limit() + Extra(view, ledger);
}

bool
WindowCheck::IsBreakingMust(const Ledger& ledger) const
{
    return m_growth.IsBreakingMust(ledger);
}

void
WindowCheck::Finish(const Stamp& last, Nanos, const SenderView& view, const Ledger& ledger)
{
    if (m_recovery)
    {
        m_recovery->Conclude(view.flight, false, m_hadRoom, ledger);
        m_growth.OnRecoveryEnd(m_recovery->cut, last);
    }
    if (!ledger.terms.exact)
    {
        m_missingAcks.Finish(m_growth);
    }
    m_growth.Settle(ledger);
}

} // namespace ns3::rfc5681::audit
