// SPDX-License-Identifier: GPL-2.0-only

// The phases of a sender, and what moves it from one to the next. "All acknowledged" means all that
// was outstanding when the phase began. A timeout leads to LOSS from any phase, and so does
// Tahoe's third duplicate. An undo leads from RECOVERY or LOSS back to OPEN.
//
//          duplicate ACK or SACK                 a loss is detected
//   OPEN -------------------------> DISORDER -------------------------> RECOVERY
//    ^ ^ |  <---------------------     |                                 ^  |  ^
//    | | |     the gap is filled       | ECN echo                        |  |  |
//    | | |                             v            a loss, with no      |  |  |
//    | | +---------- ECN echo ------> CWR --------- second cut ----------+  |  |
//    | |                               |                                    |  |
//    | +------ all acknowledged -------+------------------------------------+  |
//    |         (Reno: any ACK of new data)                                     |
//    +-------- all acknowledged ----- LOSS --------- a new loss ---------------+
//
// One rule times round trips: the oldest segment that an ACK newly reports, unless Karn's rule
// forbids it. One rule restarts the timer: SND.UNA moves, or the segment there is resent.

#include "sender.h"

#include "ns3/abort.h"

#include <typeinfo>
#include <utility>

namespace ns3::rfc5681
{

using Congestion = Controller::Congestion;

Sender::Sender(const Settings& settings,
               const Options& options,
               const ByteQueue& queue,
               const EcnFeedback& ecn,
               TcpRfc5681Algorithm& algorithm,
               WindowObserver& observer,
               Ptr<RttEstimator> estimator)
    : m_settings(settings),
      m_options(options),
      m_observer(observer),
      m_space{settings, queue, options.sack, options.manners, MakeRto(settings, estimator)},
      m_controller(m_space, algorithm, observer),
      m_scheme(MakeScheme(m_space, m_controller)),
      m_timer(m_space),
      m_reader(m_space, options, ecn),
      m_transmitter(m_space, m_controller, m_scheme, observer)
{
    if (g_checkInvariants)
    {
        m_invariants =
            std::make_unique<Invariants>(m_space, typeid(algorithm) == typeid(TcpRfc5681));
    }
}

void
Sender::Open(const Segment& last,
             uint32_t smss,
             const Time& began,
             uint32_t repeats,
             const Time& now)
{
    m_space.now = m_space.lastSentAt = now;
    m_reader.Open(last);
    m_observer.OnPosition(m_space);
    if (repeats == 0)
    {
        m_space.rto->AddHandshake(now - began);
        m_observer.OnRtt(now - began, now - began);
    }
    m_controller.Open(smss, repeats);
    m_space.BudgetSegments();
}

bool
Sender::AcksUnsentData(const Segment& segment) const
{
    return Unwrap(segment.ack, m_space.Una()) >
           std::max(m_space.NextSeq(), m_space.log.ProbedEnd());
}

void
Sender::OnAck(const Segment& segment, bool bare, const Time& now)
{
    m_space.now = now;
    const AckEvent& ack = m_reader.Read(segment, bare);
    m_timer.OnAck(ack);
    if (!bare && ack.priorFlightSize == 0 && !ack.Advances() && !ack.hasSack &&
        m_space.fin == Fin::UNSENT)
    {
        UpdateTimer(false); // This end only receives.
        return;
    }
    if (m_space.budget.limit && m_scheme.policy->MakesRoom(ack))
    {
        m_space.budget.limit.reset();
    }
    const Window before = m_space.window;
    m_observer.OnAck(m_space, ack);
    const Time rtt = SampleRtt(ack);
    const Verdict verdict = JudgeReduction(ack);
    EndPhase(ack);
    const Losses losses = DetectLosses(ack);
    if (const bool spread = AnswerEcho(ack, losses);
        !spread || m_scheme.recovery->ShouldStart(losses))
    {
        Recover(ack, losses);
    }
    m_controller.OnAck(ack, losses, rtt);
    if (verdict.mostSegments > 0)
    {
        m_controller.Limit(verdict.mostSegments * m_space.Smss(), verdict.cause);
    }
    const bool postponed = m_space.rto->IsPostponedBy(ack, m_space.log);
    UpdateTimer(postponed || (ack.Advances() && !m_scheme.recovery->HoldsTimer()));
    if (m_invariants)
    {
        m_invariants->CheckGrowth(ack,
                                  before,
                                  !losses.repairedByProbe && verdict.kind == Verdict::NONE &&
                                      m_space.phase != Phase::RECOVERY);
        postponed ? m_invariants->Excuse() : void();
    }
}

Time
Sender::SampleRtt(const AckEvent& ack)
{
    // RFC 6298 section 3: for resent data the echo says which copy arrived, to a millisecond.
    const auto echoed =
        ack.oldestRtt || !ack.echo ? 0 : static_cast<int32_t>(TimestampAt(ack.now) - *ack.echo);
    if (!ack.oldestRtt && echoed <= 0)
    {
        return {};
    }
    // The oldest segment is timed, so that the RTO allows for the peer's ACK delay.
    const Time rtt = ack.oldestRtt ? *ack.oldestRtt : MilliSeconds(echoed);
    const Time newest = ack.newestRtt.value_or(Max(rtt, m_space.rto->Least()));
    m_space.rto->AddSample(rtt, ack.newestRtt, {m_space.Una(), m_space.Max()});
    m_observer.OnRtt(*m_space.rto->Smoothed(), newest);
    return newest;
}

Verdict
Sender::JudgeReduction(const AckEvent& ack)
{
    const Verdict verdict = m_scheme.undo->OnAck(ack);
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
    const bool covered =
        (phase == Phase::LOSS || phase == Phase::CWR) && m_space.Una() >= m_phaseEnd;
    if (phase == Phase::RECOVERY || m_spreading ? m_scheme.recovery->End(m_phaseEnd) : covered)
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
    losses.marks = TakeMarks(false, ack.delivered);
    if (losses.repairedByProbe && m_space.lossProbeSize > 0)
    {
        m_controller.OnLosses({0, 0, false, {{0, m_space.lossProbeSize}}}, false, ack.delivered);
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

LossMarks
Sender::TakeMarks(bool byTimer, uint32_t delivered)
{
    LossMarks marks = m_space.log.TakeMarks();
    if (marks.bytes > 0)
    {
        m_observer.OnPosition(m_space);
        m_controller.OnLosses(marks, byTimer, delivered);
    }
    return marks;
}

bool
Sender::AnswerEcho(const AckEvent& ack, const Losses& losses)
{
    // RFC 3168 section 6.1.2: once for each window of data. A loss that a probe has repaired gets
    // the same answer, since nothing is left to resend.
    const Phase before = m_space.phase;
    const bool echo = ack.ece && before != Phase::RECOVERY && m_space.Una() > m_reducedEnd &&
                      ack.priorFlightSize > 0;
    if (!echo && !(losses.repairedByProbe && before != Phase::CWR))
    {
        return false;
    }
    const uint32_t priorCwnd = m_space.window.cwnd;
    const Congestion::Kind kind = echo ? Congestion::MARK : Congestion::LOSS;
    m_scheme.undo->Forget();
    SetPhase(Phase::CWR);
    m_controller.LowerSsThresh(kind, ack.priorFlightSize);
    NoteReduction();
    m_phaseEnd = m_reducedEnd;
    // Otherwise the congestion lay in a window that is wholly acknowledged.
    const bool lasts = echo && m_space.Una() < m_phaseEnd;
    m_spreading = lasts && m_scheme.recovery->Spread(ack, priorCwnd);
    if (!m_spreading && m_controller.CutAtOnce(kind, echo ? cause::ECN : cause::PROBE_REPAIR))
    {
        // The window cannot shrink, so the rate does.
        m_controller.Pacing().HoldUntil(ack.now + m_space.rto->Get());
    }
    if (!lasts)
    {
        SetPhase(before);
    }
    return m_spreading;
}

void
Sender::Recover(const AckEvent& ack, const Losses& losses)
{
    Recovery& recovery = *m_scheme.recovery;
    if (recovery.ShouldStart(losses))
    {
        StartRecovery(ack, losses);
    }
    else if (m_space.phase == Phase::RECOVERY || m_spreading)
    {
        recovery.OnAck(ack, losses);
    }
    else
    {
        recovery.OnAckOutside(ack, losses);
    }
}

void
Sender::UpdateTimer(bool restart)
{
    if (m_timer.FollowWindow() && m_space.log.FlightSize() > 0)
    {
        ResendAll(); // The window shrank, and the peer discarded what it cut off.
    }
    m_timer.Update(restart);
}

void
Sender::SetPhase(Phase phase)
{
    if (m_space.phase != phase)
    {
        m_spreading = false;
        m_transmitter.SendOnlyNewData(false);
        m_controller.SetPhase(phase);
    }
}

void
Sender::Abandon()
{
    if (m_space.phase == Phase::RECOVERY || m_spreading)
    {
        m_controller.Deflate();
        SetPhase(Phase::OPEN);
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
    m_observer.OnPosition(m_space);
    if (m_scheme.undo->WasTimeout())
    {
        m_space.rto->AdaptToSpuriousTimeout();
    }
    const uint32_t burst = std::min(ack.acked.Size(), m_controller.InitialWindow());
    const uint32_t smooth =
        m_controller.OwnsRecovery() ? MAX_WINDOW : m_scheme.policy->InUse() + burst;
    if (const std::optional<Window> window = m_scheme.undo->Response(smooth))
    {
        m_controller.Undo(window->cwnd, window->ssthresh, cause);
    }
    else
    {
        m_controller.Report(cause); // An ECN echo keeps the window reduced.
        Abandon();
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
    const Cause& cause =
        m_space.phase == Phase::RECOVERY ? cause::SECOND_LOSS : cause::FAST_RETRANSMIT;
    const uint32_t priorCwnd = m_spreading ? m_space.cwnd : m_space.window.cwnd;
    Recovery& recovery = *m_scheme.recovery;
    m_scheme.undo->BeforeLoss(false, cuts);
    if (!recovery.SlowStartsAfterLoss())
    {
        SetPhase(Phase::RECOVERY);
    }
    else
    {
        // Before the cut, which would otherwise be reported as the algorithm's answer to them.
        m_scheme.detector->OnGoBack();
        TakeMarks(false, ack.delivered);
    }
    if (cuts)
    {
        recovery.LowerSsThresh(Congestion::LOSS);
        NoteReduction();
    }
    if (recovery.SlowStartsAfterLoss())
    {
        StartFromLossWindow(cause);
        return;
    }
    m_phaseEnd = m_space.Max();
    recovery.Start(ack, losses, priorCwnd, cause);
    m_scheme.detector->OnRecovery();
    m_space.budget.limit.reset();
    m_controller.Pacing().Release();
}

std::optional<Transmission>
Sender::Take(const Time& now, uint32_t optionBytes)
{
    m_space.now = now;
    const std::optional<Transmission> next = m_transmitter.Take(optionBytes);
    // RFC 6298 section 5: no segment is resent by the timer less than an RTO after its last copy.
    UpdateTimer(next && next->kind == Transmission::RESENT && next->bytes.begin == m_space.Una() &&
                !m_scheme.recovery->HoldsTimer());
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
    m_space.now = now;
    Expiry expiry = m_timer.IsPersisting() ? Expiry{} : m_scheme.detector->OnDeadline(now);
    if (expiry.action == Expiry::LOOK)
    {
        expiry.losses.marks = TakeMarks(true);
        AckEvent nothing;
        nothing.now = now;
        Recover(nothing, expiry.losses);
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
        m_timer.IsPersisting() ? m_transmitter.RequestWindowProbe() : OnRetransmissionTimeout();
    }
    UpdateTimer(expiry.action != Expiry::LOOK);
    if (m_invariants && (expiry.action == Expiry::PROBE || expiry.action == Expiry::WAIT))
    {
        m_invariants->Excuse(); // RFC 8985 section 7.3
    }
    return true;
}

void
Sender::OnRetransmissionTimeout()
{
    m_space.rto->BackOff(); // [timer-backoff]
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
        m_space.rto->NoteTimeout(m_space.Max());
    }
    const bool hold = repeated && !m_settings.IsRfc2581();
    const bool alreadyCut = !m_settings.reduceTwice &&
                            (m_space.phase == Phase::RECOVERY || m_space.phase == Phase::CWR);
    const bool cuts = !hold && !alreadyCut;
    m_scheme.undo->BeforeLoss(true, cuts);
    m_scheme.undo->OnTimeout(repeated);
    m_scheme.detector->OnTimeout(m_space.now);
    TakeMarks(true);
    if (cuts)
    {
        m_scheme.recovery->LowerSsThresh(Congestion::TIMEOUT);
    }
    StartFromLossWindow(hold ? cause::REPEAT_TIMEOUT : cause::TIMEOUT);
    m_space.lastSentAt = m_space.now; // The wait for the timer was not idleness.
}

void
Sender::StartFromLossWindow(const Cause& cause)
{
    m_spreading = false;
    m_controller.SetLossWindow(cause);
    m_space.BudgetSegments();
    m_phaseEnd = m_space.Max();
    NoteReduction();
    GoBack();
}

void
Sender::ResendAll()
{
    m_scheme.undo->Forget();
    Abandon();
    if (m_space.phase == Phase::DISORDER)
    {
        SetPhase(Phase::OPEN);
    }
    m_scheme.detector->OnGoBack();
    m_space.log.TakeMarks();
    GoBack();
}

void
Sender::GoBack()
{
    m_scheme.recovery->OnGoBack();
    m_scheme.policy->GoBack();
    m_transmitter.SendOnlyNewData(false);
    m_controller.Pacing().Release();
    m_observer.OnPosition(m_space);
}

void
Sender::LowerSmss(uint32_t smss, const Time& now)
{
    if (smss >= m_space.Smss())
    {
        return;
    }
    // RFC 1191 section 6.4: what was too big is resent at once, and is no sign of congestion.
    m_space.now = now;
    if (m_space.log.FlightSize() > 0)
    {
        ResendAll();
        m_timer.Stop();
    }
    m_space.budget.used = 0;
    m_controller.LowerSmss(smss);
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
Sender::CheckInvariants()
{
    if (m_invariants)
    {
        const Phase phase = m_space.phase;
        NS_ABORT_MSG_UNLESS(phase == Phase::OPEN || phase == Phase::DISORDER ||
                                m_space.Una() < m_phaseEnd,
                            "a phase has outlived the data that it covers");
        m_invariants->Check(*m_scheme.policy,
                            m_transmitter,
                            Earliest(TimerDeadline(), HeldUntil(m_space.now)));
    }
}

} // namespace ns3::rfc5681
