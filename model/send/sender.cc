// SPDX-License-Identifier: GPL-2.0-only

#include "sender.h"

#include "ns3/abort.h"

#include <utility>

namespace ns3::rfc5681
{

Sender::Sender(const Settings& settings,
               const Options& options,
               const ByteQueue& queue,
               std::unique_ptr<Controller> controller,
               Ptr<RttEstimator> estimator)
    : m_settings(settings),
      m_options(options),
      m_controller(std::move(controller)),
      m_space{settings, queue, *m_controller, Rto(settings, estimator), options.sack},
      m_scheme(MakeScheme(m_space)),
      m_undo(m_space),
      m_timer(m_space),
      m_reader(m_space, options),
      m_transmitter(m_space, *m_controller, m_scheme, m_undo)
{
}

void
Sender::Open(const Segment& last, uint32_t smss, const std::optional<Time>& rtt, const Time& now)
{
    m_reader.Open(last);
    m_openedAt = now;
    m_transmitter.NoteActivity(now);
    if (rtt)
    {
        m_space.rto.AddHandshake(*rtt);
    }
    m_controller->Open(m_space.log, smss, rtt);
    m_space.BudgetSegments();
}

bool
Sender::AcksUnsentData(const Segment& segment) const
{
    return Unwrap(segment.ack, m_space.Una()) >
           std::max(m_space.NextSeq(), m_transmitter.ProbedEnd());
}

void
Sender::OnAck(const Segment& segment, bool bare, const Time& now)
{
    const AckEvent* event = m_reader.Read(segment, bare, now);
    if (event == nullptr)
    {
        m_scheme.detector->OnOldAck();
        return;
    }
    const AckEvent& ack = *event;
    m_controller->OnPosition(m_space.nxt);
    SampleRtt(ack);
    m_controller->OnAck(ack);
    const Verdict verdict = JudgeReduction(ack);
    EndPhase(ack);
    const Losses losses = DetectLosses(ack);
    Grow(ack, losses, verdict);
    Reduce(ack, losses);
    const bool restartTimer = Recover(ack, losses);
    m_controller->AfterAck(ack, losses.marks.bytes);
    m_timer.OnAck(ack);
    UpdateTimer(now, restartTimer);
}

void
Sender::SampleRtt(const AckEvent& ack)
{
    // Go-back-N resends blindly, so it trusts no segment below the highest that it resent.
    std::optional<Time> rtt = m_space.byPipe ? ack.oldestRtt : ack.cumulativeRtt;
    if (!rtt && ack.Advances() && ack.echo)
    {
        // RFC 6298 section 3: the echo says which copy arrived, though only to a millisecond.
        const uint32_t elapsed = TimestampAt(ack.now) - *ack.echo;
        if (elapsed > 0 && elapsed <= (ack.now - m_openedAt).GetMilliSeconds() + 1)
        {
            rtt = MilliSeconds(elapsed);
        }
    }
    if (rtt)
    {
        m_space.rto.AddSample(*rtt, {m_space.Una(), m_space.Max()});
        m_controller->OnRtt(*m_space.rto.Smoothed(),
                            m_space.byPipe ? ack.newestRtt.value_or(*rtt) : *rtt);
    }
}

Verdict
Sender::JudgeReduction(const AckEvent& ack)
{
    const Verdict verdict = m_undo.OnAck(ack);
    if (verdict.lateOriginal)
    {
        m_scheme.detector->OnLateOriginal(ack);
    }
    if (verdict.kind != Verdict::NONE)
    {
        m_transmitter.SendOnlyNewData(verdict.kind == Verdict::SEND_NEW);
    }
    if (verdict.kind == Verdict::SPURIOUS)
    {
        UndoReduction(ack, verdict.cause);
    }
    return verdict;
}

void
Sender::EndPhase(const AckEvent& ack)
{
    if (!ack.Advances())
    {
        return;
    }
    const Phase phase = m_space.phase;
    if (phase == Phase::RECOVERY && m_scheme.recovery->IsOver(m_phaseEnd))
    {
        m_controller->EndRecovery();
        SetPhase(Phase::OPEN);
    }
    else if ((phase == Phase::LOSS || phase == Phase::CWR) && m_space.Una() >= m_phaseEnd)
    {
        SetPhase(Phase::OPEN);
    }
    if (m_space.phase != Phase::RECOVERY)
    {
        m_space.log.ForgetAssumptions();
    }
}

Losses
Sender::DetectLosses(const AckEvent& ack)
{
    Losses losses = m_scheme.detector->OnAck(ack);
    losses.marks = m_space.log.TakeMarks();
    if (losses.marks.bytes > 0)
    {
        m_controller->OnPosition(m_space.nxt);
    }
    if (losses.fin)
    {
        m_space.fin = Fin::DUE_AGAIN;
    }
    if (m_space.phase == Phase::OPEN || m_space.phase == Phase::DISORDER)
    {
        SetPhase(losses.disorder ? Phase::DISORDER : Phase::OPEN);
    }
    return losses;
}

void
Sender::Grow(const AckEvent& ack, const Losses& losses, const Verdict& verdict)
{
    bool grows =
        ack.Advances() && m_space.phase != Phase::RECOVERY && verdict.kind != Verdict::SPURIOUS;
    if (m_settings.growthRule == BY_LINUX)
    {
        grows = m_space.phase != Phase::RECOVERY && m_space.phase != Phase::CWR &&
                (ack.Advances() || (losses.reorders && ack.delivered > 0));
    }
    const bool revealsLoss =
        m_space.byPipe && (losses.repairedByProbe || m_scheme.recovery->ShouldStart(losses));
    if (grows && !ack.ece && !revealsLoss)
    {
        m_controller->Grow(ack);
    }
    if (verdict.kind == Verdict::REAL && m_settings.undoRule == BY_RFC)
    {
        m_controller->Limit(verdict.mostSegments * m_space.Smss(), verdict.cause);
    }
}

void
Sender::Reduce(const AckEvent& ack, const Losses& losses)
{
    // RFC 3168 section 6.1.2: once for each window of data.
    const Phase before = m_space.phase;
    const bool echo = ack.ece && before != Phase::RECOVERY && m_space.Una() > m_reducedEnd &&
                      ack.priorFlightSize > 0;
    if (!echo && !(losses.repairedByProbe && before != Phase::CWR))
    {
        return;
    }
    m_undo.Forget();
    SetPhase(Phase::CWR);
    if (m_controller->Reduce(ack.priorFlightSize, echo ? cause::ECN : cause::PROBE_REPAIR) && echo)
    {
        // The window cannot shrink, so the rate does.
        m_transmitter.HoldUntil(ack.now + m_space.rto.Get());
    }
    NoteReduction();
    m_phaseEnd = m_reducedEnd;
    if (!echo || m_space.Una() >= m_phaseEnd)
    {
        SetPhase(before); // The congestion lay in a window that is wholly acknowledged.
    }
}

bool
Sender::Recover(const AckEvent& ack, const Losses& losses)
{
    Recovery& recovery = *m_scheme.recovery;
    if (recovery.ShouldStart(losses))
    {
        StartRecovery(ack, losses);
        return true; // RFC 6298 section 5: the segment now resent gets a whole RTO.
    }
    const Progress progress = recovery.OnAck(ack, losses);
    if (progress.window)
    {
        m_controller->SetRecoveryWindow(progress.window->excess, progress.window->cause);
    }
    // Linux also waits on while data arrives that left before the last copy of the first segment.
    const SentLog::Record* head = m_space.log.Head();
    const bool stillArriving = m_settings.timeoutRule == BY_LINUX && ack.oldestRtt &&
                               head != nullptr && *ack.oldestRtt > ack.now - head->sentAt;
    return (ack.Advances() && !progress.keepsTimer) || stillArriving;
}

void
Sender::UpdateTimer(const Time& now, bool restart)
{
    if (m_timer.FollowWindow() && m_space.log.FlightSize() > 0)
    {
        ResendAll(); // The window shrank, and the peer discarded what it cut off.
    }
    m_timer.Update(now, restart);
}

void
Sender::SetPhase(Phase phase)
{
    if (std::exchange(m_space.phase, phase) != phase)
    {
        m_transmitter.SendOnlyNewData(false);
        m_controller->SetPhase(phase);
    }
}

void
Sender::UndoReduction(const AckEvent& ack, const Cause& cause)
{
    // RFC 4015 steps 8, 9 and 11
    m_space.log.UnmarkLost();
    m_space.nxt = m_space.Max();
    m_space.budget.limit.reset();
    m_timerResentEnd = 0;
    m_scheme.recovery->OnUndo();
    m_controller->OnPosition(m_space.nxt);
    if (m_undo.WasTimeout())
    {
        m_space.rto.AdaptToSpuriousTimeout();
    }
    if (const std::optional<Windows> windows = m_undo.Response(ack))
    {
        m_controller->Undo(*windows, cause);
    }
    else
    {
        m_controller->Report(cause); // An ECN echo keeps the window reduced.
        if (m_space.phase == Phase::RECOVERY)
        {
            m_controller->EndRecovery();
        }
    }
    if (IsRecovering(m_space.phase))
    {
        SetPhase(Phase::OPEN);
    }
}

void
Sender::StartRecovery(const AckEvent& ack, const Losses& losses)
{
    // RFC 3168 section 6.1.2 allows one cut for the marks and losses of a window together.
    const bool cuts = m_space.phase != Phase::CWR;
    const bool again = m_space.phase == Phase::RECOVERY;
    Recovery& recovery = *m_scheme.recovery;
    m_undo.BeforeLoss(false, cuts);
    if (recovery.SlowStartsAfterLoss())
    {
        m_scheme.detector->OnGoBack();
        StartFromLossWindow(cuts, cause::FAST_RETRANSMIT);
        return;
    }
    const uint32_t priorCwnd = m_controller->AlgorithmCwnd();
    SetPhase(Phase::RECOVERY);
    m_phaseEnd = m_space.Max();
    m_controller->StartRecovery(cuts ? std::optional(recovery.FlightSizeToCut()) : std::nullopt);
    m_controller->SetRecoveryWindow(recovery.Start(ack, losses, priorCwnd),
                                    again ? cause::SECOND_LOSS : cause::FAST_RETRANSMIT);
    if (cuts)
    {
        NoteReduction();
    }
    m_scheme.detector->OnRecovery();
    m_space.budget.limit.reset();
    m_transmitter.HoldUntil(Time()); // [fast-retransmit] At once, whatever the pacing.
}

std::optional<Transmission>
Sender::Take(const Time& now, uint32_t optionBytes)
{
    const std::optional<Transmission> next = m_transmitter.Take(now, optionBytes);
    // RFC 6298 section 5: no segment is resent by the timer less than an RTO after its last copy.
    UpdateTimer(now,
                m_space.byPipe && next && next->kind == Transmission::RESENT &&
                    next->bytes.begin == m_space.Una());
    return next;
}

Deadline
Sender::TimerDeadline() const
{
    return m_timer.IsPersisting() ? m_timer.Expiry()
                                  : m_scheme.detector->NextDeadline(m_timer.Expiry());
}

bool
Sender::OnTimer(const Time& now)
{
    Expiry expiry = m_timer.IsPersisting() ? Expiry{} : m_scheme.detector->OnDeadline(now);
    bool restart = true;
    if (expiry.action == Expiry::LOOK)
    {
        expiry.losses.marks = m_space.log.TakeMarks();
        m_controller->OnPosition(m_space.nxt);
        AckEvent nothing;
        nothing.now = now;
        restart = Recover(nothing, expiry.losses);
    }
    else if (expiry.action == Expiry::PROBE)
    {
        m_transmitter.RequestLossProbe();
    }
    else if (expiry.action == Expiry::NOT_MINE)
    {
        if (!m_timer.Expire())
        {
            return false;
        }
        m_timer.IsPersisting() ? m_transmitter.RequestWindowProbe() : OnRetransmissionTimeout(now);
    }
    UpdateTimer(now, restart);
    return true;
}

void
Sender::OnRetransmissionTimeout(const Time& now)
{
    m_space.rto.BackOff(); // [timer-backoff]
    if (m_space.fin == Fin::SENT)
    {
        m_space.fin = Fin::DUE_AGAIN;
    }
    if (m_space.log.FlightSize() == 0)
    {
        return;
    }
    // [repeat-timeout] "The same segment" is the one that the timer resent.
    const bool repeated = m_space.Una() < m_timerResentEnd;
    if (!repeated)
    {
        m_timerResentEnd = m_space.Resend({m_space.Una(), m_space.Max()}).end;
        m_space.rto.NoteTimeout(m_space.Max());
    }
    const bool hold = repeated && !m_settings.rfc2581;
    const bool alreadyCut = !m_settings.reduceTwice &&
                            (m_space.phase == Phase::RECOVERY || m_space.phase == Phase::CWR);
    const bool cuts = !hold && !alreadyCut;
    m_undo.BeforeLoss(true, cuts);
    m_undo.OnTimeout(repeated);
    m_scheme.detector->OnTimeout(now);
    StartFromLossWindow(cuts, hold ? cause::REPEAT_TIMEOUT : cause::TIMEOUT);
    m_transmitter.NoteActivity(now);
}

void
Sender::StartFromLossWindow(bool cuts, const Cause& cause)
{
    const uint32_t flightSize = m_scheme.recovery->FlightSizeToCut();
    m_controller->StartFromLossWindow(cuts ? std::optional(flightSize) : std::nullopt, cause);
    m_space.phase = Phase::LOSS;
    m_space.BudgetSegments();
    m_phaseEnd = m_space.Max();
    NoteReduction();
    GoBack();
}

void
Sender::ResendAll()
{
    m_undo.Forget();
    if (m_space.phase == Phase::RECOVERY)
    {
        m_controller->EndRecovery();
    }
    if (m_space.phase == Phase::RECOVERY || m_space.phase == Phase::DISORDER)
    {
        SetPhase(Phase::OPEN);
    }
    m_scheme.detector->OnGoBack();
    GoBack();
}

void
Sender::GoBack()
{
    m_space.log.TakeMarks();
    m_scheme.recovery->OnGoBack();
    if (!m_space.byPipe)
    {
        m_space.nxt = m_space.Una();
    }
    m_transmitter.SendOnlyNewData(false);
    m_transmitter.HoldUntil(Time());
    m_controller->OnPosition(m_space.nxt);
}

void
Sender::LowerSmss(uint32_t smss)
{
    if (smss >= m_space.Smss())
    {
        return;
    }
    // RFC 1191 section 6.4: what was too big is resent at once, and is no sign of congestion.
    if (m_space.log.FlightSize() > 0)
    {
        ResendAll();
        m_timer.Stop();
    }
    m_space.budget.used = 0;
    m_controller->LowerSmss(smss);
}

void
Sender::NoteReduction()
{
    m_reducedEnd = m_space.Max();
    if (m_options.ecn)
    {
        m_transmitter.RequestCwr();
    }
}

void
Sender::CheckInvariants(const Time& now) const
{
    m_space.log.CheckInvariants();
    const Seq una = m_space.Una();
    const Phase phase = m_space.phase;
    NS_ABORT_MSG_UNLESS(una <= m_space.nxt && m_space.nxt <= m_space.Max() &&
                            m_space.Max() <= m_space.queue.End(),
                        "SND.UNA, SND.NXT and the highest byte sent are out of order");
    NS_ABORT_MSG_UNLESS(m_controller->Cwnd() >= m_space.Smss(), "cwnd is below one segment");
    NS_ABORT_MSG_UNLESS(phase == Phase::OPEN || phase == Phase::DISORDER || una < m_phaseEnd,
                        "a phase has outlived the data that it covers");
    const bool waiting = m_space.log.FlightSize() > 0 || m_space.FinIsOutstanding();
    NS_ABORT_MSG_UNLESS(!waiting || TimerDeadline() || HeldUntil(now),
                        "data is outstanding, and no timer runs");
}

} // namespace ns3::rfc5681
