// SPDX-License-Identifier: GPL-2.0-only

#include "window-check.h"

namespace ns3::rfc5681::audit
{
constexpr Nanos LONGEST_MINIMUM_RTO = 2500 * MILLISECOND;
constexpr const char* UNTESTED = "the sender sent nothing that would test it";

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
    m_bounds.OnSent(sent, view, ledger);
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
        const Bytes cwnd = m_bounds.strict.Limit() + view.duplicates.counts.possible * terms.smss;
        if (!m_recovery->OnSend(sent, view, cwnd, terms))
        {
            m_recovery->OnExcess(sent,
                                 view,
                                 m_bounds.Judge(sent, view, terms.smss),
                                 m_judge.facts.cut);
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
    if (ledger.terms.handshake && view.history.unknownUntil == NO_SEQ)
    {
        m_bounds.Open(view, ledger);
        m_judge.facts.origin = {ledger.IsAfterSynLoss() ? Clause::INITIAL_WINDOW_AFTER_SYN_LOSS
                                                        : Clause::INITIAL_WINDOW,
                                view.last.ack.at};
        return;
    }
    ledger.findings.Hide({Clause::SEND_LIMIT,
                          Clause::INITIAL_WINDOW,
                          Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                          Clause::SLOW_START_INCREASE,
                          Clause::BYTE_COUNTING,
                          Clause::AVOIDANCE_INCREASE},
                         ledger.terms.handshake ? CAPTURE_GAP : NO_HANDSHAKE);
}

void
WindowCheck::CheckIdle(const Segment& segment, const SenderView& view, const Ledger& ledger)
{
    if (segment.now - view.last.data.now < view.flight.ShortestRto())
    {
        return;
    }
    if (segment.sharesQueue && segment.ids != Ids::RUN_ON &&
        segment.now - view.last.cueTime >= LONG_SILENCE)
    {
        // The host's own queue may have dropped a whole burst, so that this is the timer's.
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, CAPTURE_GAP);
    }
    Bound& bound = m_bounds.strict;
    m_judge.CloseBurst(bound, ledger);
    bound.Idle(0, 0);
    bound.Raise(ledger.standard.older ? ledger.InitialWindow() : 0);
    const Nanos pause = segment.earliest - segment.lag - view.last.data.now;
    if (pause > view.flight.Rto() + ledger.terms.Grace(10 * MILLISECOND))
    {
        // RFC 6298 allows a minimum RTO above one second, which only a timeout would show.
        const bool optional = pause <= LONGEST_MINIMUM_RTO && !view.flight.timedOut;
        m_judge.facts.origin = {Clause::RESTART_WINDOW, view.last.data.at, bound.Limit(), optional};
        bound.Set(std::min(bound.Limit(), ledger.InitialWindow()));
        m_longestPause = std::max(m_longestPause, pause);
        m_doubts.Revoke();
    }
}

Bytes
WindowCheck::Extra(const SenderView& view, const Ledger& ledger) const
{
    const Bytes smss = ledger.terms.smss;
    const Duplicates::Counts& counts = view.duplicates.counts;
    const int64_t possible = counts.possible + (counts.possible > 0 ? counts.missed : 0);
    // After a timeout SACKed data has already been taken out of the load.
    const Bytes sacked = view.episode.phase == Episode::GO_BACK ? 0 : view.flight.sacked.Total();
    if (possible >= DUP_THRESH || sacked > 2 * smss)
    {
        // A recovery may have begun whose retransmission is yet to be seen.
        const Bytes raise =
            std::max<Bytes>(0, ledger.Half(view.flight.Size()) - m_bounds.strict.Limit());
        return raise + std::max(possible * smss, sacked);
    }
    if (!ledger.standard.Has(Clause::LIMITED_TRANSMIT))
    {
        return 0;
    }
    const Bytes released = (possible - counts.stale) * smss;
    return std::max(sacked, released > 0 && m_sentOnDuplicates <= released ? 2 * smss : released);
}

void
WindowCheck::CheckFlight(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    const Duplicates::Counts& counts = view.duplicates.counts;
    const Bound& bound = m_bounds.strict;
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
    else if (!isNew || (m_doubts.MayBeOlder(segment) && load > bound.Counted()))
    {
        return;
    }
    const bool hole = !goesBack && (counts.possible > 0 || flight.sacked.Total() > 0);
    if (isNew && counts.possible > 0)
    {
        m_sentOnDuplicates += segment.Length();
        m_limitedTransmit += std::clamp<Bytes>(load - bound.Limit(), 0, segment.Length());
    }
    const Bytes extra = hole ? Extra(view, ledger) : 0;
    if (flight.una < view.blocksCutUntil && load > bound.Limit() + extra)
    {
        OnBlind("the capture cuts off SACK blocks", false, ledger);
    }
    const Nanos sinceAck = segment.now - view.last.ack.now;
    const bool answers = view.last.ack.at.frame > view.last.data.at.frame || m_sentOnDuplicates > 0;
    if (m_judge.Pending(ledger) == 0)
    {
        m_doubts.OnSent(segment, view);
    }
    const Judge::Load sending{
        segment.at,
        load,
        extra,
        answers && sinceAck < STALL && !goesBack ? view.duplicates.last : Duplicates::OTHER,
        segment.placed ||
            (!segment.timestamps && segment.earliest - segment.distance >= view.last.cueTime),
        sent.cause == Sent::LOSS_PROBE && view.probeEnd > flight.una &&
            ledger.standard.Has(Clause::ONE_LOSS_PROBE) &&
            sent.cues.silence >=
                std::max(flight.minRtt > 0 ? flight.minRtt : flight.LongestSrtt(), PROMPT)};
    if (!m_judge.Allows(sending, bound, ledger))
    {
        m_judge.OnExcess(sending, m_bounds.Judge(sent, view, ledger.terms.smss), bound);
    }
    if (m_judge.Pending(ledger) > 0 || !bound.IsKnown())
    {
        return;
    }
    if (isNew && counts.possible > counts.stale && counts.possible < DUP_THRESH &&
        view.duplicates.last == Duplicates::DUPLICATE)
    {
        ledger.findings.Pass(Clause::LIMITED_TRANSMIT);
    }
    if (load > bound.Limit() && segment.timestamps && !segment.placed &&
        m_judge.Governing(bound) == Clause::SLOW_START_INCREASE)
    {
        // Only a duplicate allows it, which its echo does not show the sender to have seen.
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, QUEUE_HIDES_ORDER);
    }
    extra > 0 ? m_doubts.Release(segment.end) : CheckOrder(segment, view, ledger);
}

void
WindowCheck::CheckOrder(const Segment& segment, const SenderView& view, const Ledger& ledger)
{
    const Bound& bound = m_bounds.strict;
    const Bytes later = ledger.standard.acceptsLaterRfcs ? m_bounds.later.Limit() : 0;
    const Doubts::Limit limit{view.flight.una + std::max(bound.Limit(), later),
                              m_judge.Governing(bound)};
    const auto broken = m_doubts.Breaks(segment, view, limit, false);
    if (broken)
    {
        ledger.findings.Doubt(static_cast<Rule>(broken->label), QUEUE_HIDES_ORDER);
    }
    // Slow start's bursts are long enough for other hosts to break them up. Later RFCs count bytes,
    // and so allow its growth whether or not the missing ACKs came.
    const Bytes unproven = ledger.standard.acceptsLaterRfcs ? 0 : m_unprovenGrowth;
    if (m_doubts.Breaks(segment, view, {limit.edge - unproven, limit.label}, true) &&
        limit.label == Clause::SLOW_START_INCREASE)
    {
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE,
                              unproven > 0 ? CAPTURE_GAP : QUEUE_HIDES_ORDER);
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
        m_recovery->doubtful = true;
    }
}

Cut
WindowCheck::CutFor(const Stamp& at, Bytes flightSize, const SenderView& view, const Ledger& ledger)
{
    m_judge.Settle(m_bounds.strict, ledger);
    m_doubts.Revoke();
    const Seq una = view.flight.una;
    Cut cut;
    cut.at = at;
    cut.flightSize = una <= m_ecnUntil ? std::max(flightSize, m_ecnFlight) : flightSize;
    cut.ssthresh = ledger.Half(cut.flightSize);
    if (una < view.episode.nextWindowEnd && una >= view.episode.repairedUntil &&
        m_bounds.strict.Ssthresh() < UNBOUNDED)
    {
        cut.rule = Clause::REDUCE_TWICE;
        cut.earlier = m_bounds.strict.Ssthresh();
    }
    ledger.findings.Hide(Clause::LOSS_REDUCTION, UNTESTED);
    return cut;
}

void
WindowCheck::StartRecovery(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Bytes limited =
        sent.doubtful || !m_judge.obeyed ? 0 : std::min(m_limitedTransmit, 2 * ledger.terms.smss);
    Cut cut = CutFor(sent.segment.at, view.flight.Size() - limited, view, ledger);
    ledger.findings.Hide({cut.rule,
                          Clause::INFLATION,
                          Clause::RECOVERY_SEND,
                          Clause::DEFLATION,
                          Clause::RECOVERY_RATE},
                         sent.doubtful ? "a retransmission may have been a timeout" : UNTESTED);
    // After a timeout the sender may as well be going on from there.
    const bool goingBack = view.episode.phase == Episode::GO_BACK;
    cut.ssthresh = std::max(cut.ssthresh, goingBack ? m_bounds.strict.Ssthresh() : 0);
    m_bounds.strict.Set(std::max(cut.ssthresh, goingBack ? m_bounds.strict.Limit() : 0),
                        cut.ssthresh);
    m_judge.OnLoss(cut);
    m_recovery.emplace(cut, view, ledger.terms);
}

void
WindowCheck::OnLostResend(Nanos now, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    Cut& cut = m_judge.facts.cut;
    if (cut.ssthresh >= 3 * smss && cut.earlier == 0)
    {
        const Bytes shown = m_recovery->ShownWindow(ledger.terms);
        cut.rule = Clause::REDUCE_TWICE;
        cut.earlier = std::min(cut.ssthresh, shown);
        cut.ssthresh = cut.earlier - smss;
        m_bounds.strict.Set(cut.ssthresh, cut.ssthresh);
        m_bounds.OnLostResend(shown, now, smss);
        ledger.findings.Hide(Clause::REDUCE_TWICE, UNTESTED);
    }
}

void
WindowCheck::DoubtRecovery(const SenderView& view, const Ledger& ledger)
{
    m_recovery->doubtful = true;
    const Bytes ssthresh = std::max(m_bounds.strict.Ssthresh(), ledger.Half(view.flight.Size()));
    m_judge.facts.cut.ssthresh = ssthresh;
    m_bounds.strict.Set(std::max(m_bounds.strict.Limit(), ssthresh), ssthresh);
}

void
WindowCheck::EndRecovery(const Stamp& at, bool ended, const SenderView& view, const Ledger& ledger)
{
    m_recovery->Conclude(m_judge.facts.cut, view.flight, ended, m_hadRoom, ledger);
    if (ended && m_recovery->EndsAtThreshold(view.episode) && view.flight.una > m_ecnUntil)
    {
        m_bounds.strict.Set(m_bounds.strict.Ssthresh());
    }
    m_judge.OnRecoveryEnd(at, m_bounds.strict);
    m_doubts.Release(m_recovery->edge, view.last.ack.now);
    m_recovery.reset();
}

void
WindowCheck::OnTimeout(const Sent& sent, const SenderView& view, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const Flight& flight = view.flight;
    const Segment& segment = sent.segment;
    const Seq una = flight.una == NO_SEQ ? segment.seq : flight.una;
    if (sent.mayBeProbe && sent.cues.wait < ledger.terms.Grace(SECOND))
    {
        m_probedUna = una; // RFC 8985's probe of a lone segment looks the same.
        return;
    }
    if (!flight.timedOut && sent.cues.silence >= m_longestPause)
    {
        ledger.findings.Withdraw(Clause::RESTART_WINDOW, LONG_RTO);
    }
    const bool recovering = m_recovery.has_value();
    const bool doubtful = recovering && m_recovery->doubtful;
    if (recovering)
    {
        EndRecovery(segment.at, false, view, ledger);
    }
    Cut cut = CutFor(segment.at, flight.Size(), view, ledger);
    const Bytes held = m_bounds.strict.Ssthresh();
    const auto& resent = view.episode.unaResent;
    if (recovering && !doubtful)
    {
        // If the retransmission was lost, ssthresh must fall although FlightSize has swollen.
        if (resent && segment.now - resent->time >= std::max(LONG_SILENCE, 2 * flight.Srtt()) &&
            una > m_ecnUntil)
        {
            cut.rule = Clause::REDUCE_TWICE;
            cut.earlier = held;
            cut.ssthresh = std::min(cut.ssthresh, std::max(held - smss, 2 * smss));
        }
    }
    else if (!recovering && una == m_timedOutUna && ledger.standard.Has(Clause::REPEAT_TIMEOUT))
    {
        cut = m_judge.facts.cut;
        cut.rule = Clause::REPEAT_TIMEOUT;
        cut.ssthresh = held;
    }
    else if (recovering || (view.episode.phase == Episode::GO_BACK && m_probedUna != una))
    {
        // Some TCPs take all that follows a timeout as resent by the timer, and hold ssthresh.
        cut.ssthresh = std::max(cut.ssthresh, held);
    }
    else if (!view.history.IsKnown(flight) && !view.history.IsFresh())
    {
        cut.ssthresh = UNBOUNDED;
    }
    ledger.findings.Hide(cut.rule, UNTESTED);
    m_judge.OnLoss(cut);
    // In a capture, a queue or a busy medium can make the answer to an ACK look like a timeout.
    const bool queued =
        segment.sharesQueue || (!segment.timestamps && segment.medium <= view.last.cueTime);
    const bool blurred = !sent.cues.quiet && (queued || sent.cues.wait < SECOND);
    const bool unsure =
        !ledger.terms.exact && (blurred || (segment.sharesQueue ? sent.mayBeRack : queued));
    m_judge.facts.origin = {Clause::LOSS_WINDOW, segment.at, m_bounds.strict.Limit(), unsure};
    m_bounds.strict.Set(smss, cut.ssthresh);
    m_timedOutUna = una;
    m_probedUna = NO_SEQ;
    m_sentOnDuplicates = 0;
}

void
WindowCheck::OnSmallerSegments(const SenderView& view, const Ledger& ledger)
{
    m_timedOutUna = NO_SEQ;
    if (m_bounds.strict.IsKnown())
    {
        const Bytes smaller = view.path.smss;
        const Bytes larger = std::max(smaller, std::min(ledger.terms.largest, view.path.adopted));
        m_judge.CloseBurst(m_bounds.strict, ledger);
        const Bytes cwnd = m_bounds.strict.Limit();
        m_judge.facts.origin = {Clause::PATH_MTU, view.path.at, cwnd};
        m_bounds.ForEach([&](Bound& bound) { bound.Shrink(smaller, larger); });
        m_bounds.strict.Raise(ledger.standard.Has(Clause::PATH_MTU) ? 0 : cwnd);
    }
}

void
WindowCheck::OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    if (!acked.taken)
    {
        return;
    }
    m_hadRoom = acked.hadRoom;
    if (acked.revealsMore)
    {
        // FlightSize was more than it seemed, and what was resent was not the last segment.
        const bool timedOut = m_probedUna != NO_SEQ || m_timedOutUna != NO_SEQ;
        m_bounds.ForEach(
            [&](Bound& bound) { bound.Set(timedOut ? ledger.terms.smss : UNBOUNDED, UNBOUNDED); });
        m_judge.OnLoss({});
        m_judge.facts.origin = {Clause::LOSS_WINDOW, view.last.data.at};
        m_probedUna = NO_SEQ;
        m_recovery.reset();
    }
    AllowForMissingAcks(acked, view, ledger);
    if (acked.acked > 0)
    {
        OnNewAck(acked, view, ledger);
    }
    else if (acked.segment.Has(ECE) && !acked.segment.Has(SYN))
    {
        OnEcnEcho(acked, view, ledger.terms.smss);
    }
    if (m_recovery)
    {
        m_recovery->OnAck(acked, view, ledger.terms);
        if (acked.endsRecovery)
        {
            EndRecovery(acked.segment.at, true, view, ledger);
        }
    }
    else if (acked.duplicate)
    {
        ledger.findings.Hide(Clause::LIMITED_TRANSMIT, UNTESTED);
    }
    m_judge.facts.cut.spurious |= acked.spurious;
    m_bounds.OnAcked(acked, view, ledger);
    if (acked.mayBeSpurious && ledger.standard.acceptsLaterRfcs)
    {
        OnBlind("the capture cuts off the options that would justify an undo", false, ledger);
    }
}

void
WindowCheck::AllowForMissingAcks(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const Bytes excess = m_judge.Pending(ledger);
    if (excess == 0 && acked.segment.ids == Ids::RUN_ON)
    {
        return;
    }
    const bool slowStart =
        excess > 0 && m_judge.Governing(m_bounds.strict) == Clause::SLOW_START_INCREASE;
    const Doubts::Weight weight = m_doubts.AtAck(acked, excess, slowStart, ledger.terms);
    m_judge.Weigh(weight, m_bounds.strict, ledger);
    // An ACK that the capture missed has earned its own step.
    int64_t missed = std::max<int64_t>(acked.segment.skipped, weight == Doubts::EXCUSED ? 1 : 0);
    for (missed = acked.acked > 0 ? std::min(missed, ledger.terms.Segments(acked.acked)) : 0;
         missed > 0 && m_bounds.strict.Rounds() == 0;
         --missed)
    {
        m_judge.CloseBurst(m_bounds.strict, ledger);
        m_bounds.ForEach([&](Bound& bound) { bound.Grow(smss, smss, view.flight, smss); });
        m_unprovenGrowth += smss;
    }
    if (acked.segment.ids == Ids::SKIP && m_recovery)
    {
        m_judge.facts.cut.excess.reset();
        DoubtRecovery(view, ledger);
    }
}

void
WindowCheck::OnEcnEcho(const Acked& acked, const SenderView& view, Bytes smss)
{
    // RFC 5681 does not demand an answer. But one sets ssthresh to half of a window that may be
    // larger than any seen at a loss, and spares the sender a second cut in this window.
    const Bytes flight = acked.flightSize;
    m_ecnFlight =
        view.flight.una - acked.acked > m_ecnUntil ? flight : std::max(m_ecnFlight, flight);
    m_ecnUntil = view.flight.high;
    m_bounds.strict.Allow(flight / 2, acked.segment.now, smss);
}

void
WindowCheck::OnNewAck(const Acked& acked, const SenderView& view, const Ledger& ledger)
{
    const Seq una = view.flight.una - acked.acked;
    const Duplicates::Counts& counts = acked.counts;
    if (counts.stale > 0 && counts.possible < DUP_THRESH && m_bounds.strict.IsKnown() &&
        !m_recovery && una > view.episode.repairedUntil)
    {
        ledger.findings.Pass(Clause::LIMITED_TRANSMIT_SACK);
    }
    if (m_probedUna == una && acked.lone)
    {
        ledger.findings.Pass(Clause::LOSS_WINDOW);
    }
    // A capture may lack the SYN that was lost, and left the sender with a window of one.
    if (una == 1 && acked.flightSize == ledger.terms.smss && !ledger.terms.exact &&
        m_judge.facts.origin.rule == Clause::INITIAL_WINDOW)
    {
        m_unprovenGrowth += ledger.InitialWindow() - ledger.terms.smss;
    }
    if (!m_recovery)
    {
        m_judge.OnNewAck(acked, m_bounds.strict, ledger);
    }
    if (acked.segment.Has(ECE))
    {
        OnEcnEcho(acked, view, ledger.terms.smss);
    }
    // The first new ACK of a recovery deflates the window and adds nothing.
    if (!m_recovery || acked.partial || m_recovery->doubtful)
    {
        m_bounds.strict.Grow(acked.acked, 0, view.flight, ledger.terms.smss);
    }
    m_sentOnDuplicates = m_limitedTransmit = 0;
}

void
WindowCheck::OnBlind(const char* reason, bool gap, const Ledger& ledger)
{
    ledger.findings.Hide(
        {Clause::SLOW_START_INCREASE, Clause::AVOIDANCE_INCREASE, Clause::LOSS_REDUCTION},
        reason);
    m_judge.Weigh(gap ? m_doubts.AtGap(m_judge.Pending(ledger), ledger.terms) : Doubts::SURE,
                  m_bounds.strict,
                  ledger);
    if (m_recovery)
    {
        m_judge.facts.cut = {}; // Only its end could have shown what it broke.
    }
    m_judge.Settle(m_bounds.strict, ledger);
    m_judge.Forget();
    m_bounds = {};
    m_recovery.reset();
    m_timedOutUna = NO_SEQ;
}

void
WindowCheck::OnSmssRaised(Bytes oldSmss, const SenderView& view, const Ledger& ledger)
{
    m_bounds.Rescale(oldSmss, ledger.terms.smss);
    m_judge.Rescale(m_bounds.strict, ledger);
    if (m_recovery)
    {
        DoubtRecovery(view, ledger);
    }
}

Bytes
WindowCheck::Allowed(const SenderView& view, const Ledger& ledger) const
{
    const Bound& bound = m_bounds.strict;
    if (!bound.IsKnown() || (m_recovery && m_recovery->doubtful))
    {
        return UNBOUNDED;
    }
    return m_recovery ? std::max(m_recovery->edge - view.flight.una, bound.Limit())
                      : bound.Limit() + Extra(view, ledger);
}

bool
WindowCheck::IsBreakingMust(const Ledger& ledger) const
{
    return m_judge.Pending(ledger) > 0 && m_judge.Accusation(m_bounds.strict, ledger)
                                              .BreaksMust(ledger.standard.acceptsLaterRfcs, false);
}

void
WindowCheck::Finish(const Moment& end, const SenderView& view, const Ledger& ledger)
{
    if (m_recovery)
    {
        EndRecovery(end.at, false, view, ledger);
    }
    m_judge.Weigh(m_doubts.AtEnd(), m_bounds.strict, ledger);
    m_judge.Settle(m_bounds.strict, ledger);
    if (m_judge.steps == 0 && ledger.findings.Passes(Clause::SLOW_START_INCREASE) > 0)
    {
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, QUEUE_HIDES_ORDER);
    }
}

} // namespace ns3::rfc5681::audit
