// SPDX-License-Identifier: GPL-2.0-only

#include "controller.h"

#include "schemes.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("TcpRfc5681Window");
}

namespace ns3::rfc5681
{

using Event = TcpRfc5681Algorithm::Event;

Controller::Controller(SendSpace& space, Algorithm& algorithm, WindowObserver& observer)
    : m_space(space),
      m_window(space.window),
      m_algorithm(algorithm),
      m_needs(algorithm.GetNeeds()),
      m_observer(observer),
      m_growth(MakeGrowthRule(space.settings)),
      m_reduction(MakeReductionRule(space.settings)),
      m_idle(MakeIdleRule(space.settings)),
      m_pacer(MakePacer(space)),
      m_sampler(m_needs.rateSamples ? std::make_unique<RateSampler>() : nullptr)
{
}

uint32_t
Controller::InitialWindow() const
{
    // [initial-window-after-syn-loss]
    return m_synWasLost ? m_window.smss : m_space.settings.InitialWindow(m_window.smss);
}

void
Controller::Open(uint32_t smss, uint32_t synRepeats)
{
    // RFC 6928 section 2 puts one repeat down to a round trip above the first RTO.
    const Settings& settings = m_space.settings;
    const Settings::Rule rule = settings.InitialWindowRule();
    const uint32_t excused = rule == Settings::RFC6928 || rule == Settings::UNLIMITED ? 1 : 0;
    m_synWasLost = synRepeats > excused && !settings.IsRfc2581();
    m_window.smss = smss;
    m_window.ssthresh = settings.initialSsThresh;
    m_window.cwnd = InitialWindow();
    m_burst = {m_space.Una(), m_space.Una() + m_window.cwnd};
    m_provenAt = m_space.now;
    Tell(Event::OPEN);
    m_observer.OnPhase(Phase::OPEN);
    Publish(m_synWasLost ? cause::SYN_LOSS : cause::HANDSHAKE);
}

void
Controller::Tell(Event::Kind kind)
{
    m_algorithm.OnEvent(m_window,
                        {kind,
                         m_space.now,
                         m_space.phase,
                         m_space.log.InFlight(),
                         m_space.rto->Smoothed().value_or(Time()),
                         m_space.lastSentAt,
                         m_sampler && m_sampler->IsApplicationLimited(),
                         m_space.sackAgreed});
}

void
Controller::OnFlightStart()
{
    Tell(Event::FLIGHT_START);
    PublishAnswer(cause::ALGORITHM);
}

void
Controller::OnSent(Range bytes, uint32_t inUse)
{
    m_growth->OnSent(m_space, bytes, uint64_t{inUse} + m_window.smss > m_space.cwnd);
    if (m_sampler)
    {
        const bool alone = m_space.log.FlightSize() == bytes.Size() && !m_space.log.Head()->resent;
        m_sampler->OnSent(m_space.log, alone, m_space.now);
    }
    if (const double rate = m_pacer->OnSent(bytes); rate > 0)
    {
        m_observer.OnPacingRate(DataRate(static_cast<uint64_t>(rate)));
    }
}

bool
Controller::Defers(uint32_t inUse)
{
    const bool defers = m_pacer->Defers(inUse);
    if (defers && m_space.cwnd < m_space.rwnd)
    {
        m_growth->OnSent(m_space, {m_space.nxt, m_space.nxt}, true);
    }
    return defers;
}

bool
Controller::IsUsed(Seq seq) const
{
    // An algorithm that sets cwnd itself has no slow start, whatever ssthresh is.
    return m_growth->WasLimit(m_space, seq) || (!OwnsRecovery() && m_growth->MayRunAhead(m_window));
}

void
Controller::OnStop(uint32_t inUse, bool sent)
{
    if (!sent && m_space.Max() < m_space.queue.End() &&
        uint64_t{inUse} + m_window.smss > m_space.cwnd)
    {
        m_growth->OnBlocked(m_space);
    }
    if (sent && m_space.settings.idleRestart && !OwnsRecovery() &&
        m_idle->Decay(m_space, IsUsed(m_space.Una()), m_provenAt, InitialWindow()))
    {
        Publish(cause::UNUSED);
    }
}

void
Controller::OnWrite()
{
    const SentLog& log = m_space.log;
    if (m_sampler && !log.HasLost() && uint64_t{log.InFlight()} + m_window.smss <= m_space.cwnd)
    {
        m_sampler->MarkApplicationLimited(log.InFlight());
    }
}

void
Controller::OnDrained()
{
    if (!m_needs.limitedByWrites ||
        (!m_growth->TrustsSmallFlights() && m_space.log.FlightSize() < 10 * m_window.smss))
    {
        OnWrite(); // Whatever comes next will find the sender like this.
    }
}

void
Controller::OnLosses(const LossMarks& marks, bool byTimer, uint32_t delivered)
{
    for (const auto& [serial, bytes] : marks.segments)
    {
        m_sample.lost += bytes;
        m_algorithm.OnLoss(m_window,
                           {m_space.now,
                            bytes,
                            byTimer,
                            std::exchange(m_lastLost, serial) + 1 == serial,
                            m_sampler ? m_sampler->OnLost(serial, bytes) : Algorithm::Snapshot{},
                            m_sample.totalDelivered + delivered});
    }
    PublishAnswer(cause::ALGORITHM);
}

void
Controller::OnAck(const AckEvent& ack, const Losses& losses, const Time& rtt)
{
    Algorithm::Ack& sample = m_sample;
    m_provenAt = ack.Advances() ? ack.now : m_provenAt;
    sample.cwndLimited = IsUsed(ack.acked.begin);
    // RFC 3168 section 6.1.2: an ACK with an echo does not grow the window.
    const bool mayGrow = !ack.ece && !losses.repairedByProbe && m_space.phase != Phase::RECOVERY &&
                         (sample.cwndLimited || !m_space.settings.growOnlyWhenLimited);
    sample.credit = mayGrow ? m_growth->Credit(m_space, ack, losses, m_undone) : 0;
    m_undone = false;
    if (ack.Advances() || ack.repeats || ack.delivered > 0 || sample.credit > 0)
    {
        const Rto& rto = *m_space.rto;
        sample.now = ack.now;
        sample.phase = m_space.phase;
        sample.endsRecovery = ack.phase == Phase::RECOVERY && m_space.phase != Phase::RECOVERY;
        sample.acked = ack.acked.Size();
        sample.delivered = ack.delivered;
        sample.marked = ack.marked;
        sample.totalDelivered += ack.delivered;
        sample.sndUna = m_space.Una();
        sample.sndMax = m_space.Max();
        sample.priorInFlight = ack.priorInFlight;
        sample.inFlight = m_space.log.InFlight();
        sample.paced = m_pacer->Paces();
        sample.heldFor = sample.paced ? Max(m_pacer->Until() - ack.now, Time()) : sample.heldFor;
        sample.rtt = rtt;
        sample.minRtt = rto.Least();
        sample.smoothedRtt = rto.Smoothed().value_or(Time());
        sample.sentAt = ack.AnswersWhatLeftAt(rto.Least());
        if (m_sampler)
        {
            sample.rate = m_sampler->OnAck(ack, m_space.log, rto.Least());
        }
        m_algorithm.OnAck(m_window, sample);
        sample.lost = 0;
        if (m_sampler && m_window.holdsBack)
        {
            m_sampler->MarkApplicationLimited(sample.inFlight);
        }
    }
    const bool slow = m_publishedCwnd < m_publishedSsThresh;
    const bool grows = sample.credit > 0 && !OwnsRecovery();
    PublishAnswer(!grows ? cause::ALGORITHM : slow ? cause::SLOW_START : cause::AVOIDANCE);
}

void
Controller::SetPhase(Phase phase)
{
    m_space.phase = phase;
    Tell(Event::NEW_PHASE);
    m_observer.OnPhase(phase);
}

void
Controller::LowerSsThresh(Congestion::Kind kind, uint32_t flightSize)
{
    const uint32_t basis = m_reduction->Basis(flightSize + m_space.log.Padding(), m_window);
    m_algorithm.OnCongestion(m_window, {kind, m_space.now, basis});
    m_reduction->Round(m_window);
    // RFC 6928 section 2: one loss in a burst of more than 4 KB ends the larger restart window.
    m_burstHadLoss = m_burstHadLoss || (kind != Congestion::MARK && m_space.Una() < m_burst.end &&
                                        m_space.Max() - m_burst.begin > 4096);
}

void
Controller::SetRecoveryWindow(int64_t cwnd, const Cause& cause)
{
    m_window.cwnd = m_window.ssthresh;
    m_recoveryWindow = std::clamp<int64_t>(cwnd, m_window.smss, MAX_WINDOW);
    Publish(cause);
}

void
Controller::Deflate()
{
    m_recoveryWindow.reset();
    m_window.cwnd = OwnsRecovery() ? m_window.cwnd : m_window.ssthresh;
    Publish(cause::RECOVERY_END);
}

void
Controller::SetLossWindow(const Cause& cause)
{
    SetPhase(Phase::LOSS);
    m_recoveryWindow.reset();
    m_window.cwnd = m_space.rto->LossWindow(m_window.smss, m_space.log);
    Publish(cause);
}

bool
Controller::CutAtOnce(Congestion::Kind kind, const Cause& cause)
{
    const uint32_t cwnd = m_window.cwnd;
    const uint32_t floor = 2 * m_window.smss;
    const bool toOne =
        kind == Congestion::MARK && !m_needs.eachMark && m_reduction->CutsToOneSegment();
    if (!OwnsRecovery())
    {
        m_window.ssthresh = std::max(m_window.ssthresh, toOne ? 0 : floor);
        m_window.cwnd =
            std::min(toOne && m_window.ssthresh <= floor ? cwnd / 2 : cwnd, m_window.ssthresh);
    }
    Publish(cause);
    return !OwnsRecovery() && toOne && cwnd <= m_window.smss;
}

void
Controller::Undo(uint32_t cwnd, uint32_t ssthresh, const Cause& cause)
{
    m_undone = true;
    Tell(Event::UNDO);
    m_window.ssthresh = ssthresh;
    m_window.cwnd = cwnd;
    m_recoveryWindow.reset();
    Publish(cause);
}

void
Controller::Limit(uint32_t most, const Cause& cause)
{
    if (m_window.cwnd > most)
    {
        m_window.cwnd = most;
        Publish(cause);
    }
}

void
Controller::RestartIfIdle()
{
    // [restart-window] Only sending data resets this clock. A wait for a backed-off timer is not
    // idleness, so the backoff counts while data is outstanding, and only then.
    const Settings& settings = m_space.settings;
    const bool outstanding = m_space.log.FlightSize() > 0;
    const int64_t rto = (outstanding ? m_space.rto->Get() : m_space.rto->Base()).GetTimeStep();
    const int64_t idle = m_space.now.GetTimeStep() - m_space.lastSentAt.GetTimeStep();
    if (idle <= rto || !settings.idleRestart || OwnsRecovery() ||
        (outstanding && !m_idle->CountsWithDataOut()))
    {
        return;
    }
    uint32_t initial = InitialWindow();
    if (m_burstHadLoss && settings.InitialWindowRule() == Settings::RFC6928)
    {
        initial =
            std::min(initial, TcpRfc5681Rules{Settings::RFC2414}.InitialWindowBound(m_window.smss));
    }
    // RFC 2581 has plain IW, and the minimum only with a larger IW.
    const bool plain =
        settings.IsRfc2581() && settings.InitialWindowRule() == Settings::RFC2581 && !outstanding;
    m_idle->Shrink(m_window, plain ? initial : std::min(initial, m_window.cwnd), (idle - 1) / rto);
    m_burst = {m_space.Una(), m_space.Una() + m_window.cwnd};
    m_provenAt = m_space.now;
    m_space.BudgetSegments();
    if (m_window.cwnd != m_publishedCwnd || m_window.ssthresh != m_publishedSsThresh)
    {
        m_recoveryWindow.reset();
        Tell(Event::RESTART);
        Publish(cause::IDLE);
    }
}

void
Controller::LowerSmss(uint32_t smss)
{
    // [path-mtu] The same number of segments as before, and those that were too big are gone.
    m_window.cwnd = static_cast<uint32_t>(uint64_t{m_window.cwnd} * smss / m_window.smss);
    m_window.smss = smss;
    m_recoveryWindow.reset();
    Tell(Event::NEW_SMSS);
    Publish(cause::PATH_MTU);
}

void
Controller::PublishAnswer(const Cause& usual)
{
    if (!m_window.reason.cause.empty())
    {
        const Algorithm::Reason reason = std::exchange(m_window.reason, {});
        Publish({reason.cause, reason.requirement});
    }
    else if (m_window.cwnd != m_publishedCwnd || m_window.ssthresh != m_publishedSsThresh)
    {
        Publish(usual);
    }
}

void
Controller::Publish(const Cause& cause)
{
    m_publishedCwnd = m_window.cwnd = std::clamp(m_window.cwnd, m_window.smss, MAX_WINDOW);
    m_publishedSsThresh = m_window.ssthresh;
    m_space.cwnd = m_recoveryWindow.value_or(m_window.cwnd);
    Report(cause);
    if (!m_window.reason.cause.empty())
    {
        const Algorithm::Reason reason = std::exchange(m_window.reason, {});
        Report(
            {reason.cause, reason.requirement}); // The algorithm explains its part in the change.
    }
}

void
Controller::Report(const Cause& cause) const
{
    NS_LOG_INFO(cause.name << ": cwnd " << m_space.cwnd << ", ssthresh " << m_window.ssthresh);
    // RFC 5681's clauses on a cut do not describe an algorithm that makes its own.
    const bool own = OwnsRecovery() && (cause.requirement == cause::FAST_RETRANSMIT.requirement ||
                                        cause.requirement == cause::SECOND_LOSS.requirement ||
                                        cause.requirement == cause::RECOVERY_END.requirement);
    m_observer.OnDecision(m_space,
                          {cause.name, own ? cause::ALGORITHM.requirement : cause.requirement});
}

} // namespace ns3::rfc5681
