// SPDX-License-Identifier: GPL-2.0-only

#include "ops-controller.h"

#include "../../base/compat.h"
#include "../../base/messages.h"

#include "ns3/log.h"

#include <array>
#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("TcpRfc5681Window");
} // namespace ns3

namespace ns3::rfc5681
{

uint32_t
InitialWindowFor(const Settings& settings, const Rules& rules, uint32_t smss)
{
    const bool unbounded = settings.initialCwndWasSet && settings.initialCwndWins;
    const uint32_t bound =
        unbounded ? Controller::MAX_WINDOW : InitialWindowBound(InitialWindowRule(rules), smss);
    return std::min<uint64_t>(uint64_t{settings.initialCwnd} * smss,
                              std::min(bound, Controller::MAX_WINDOW));
}

OpsController::OpsController(const ControlParts& parts)
    : m_settings(parts.settings),
      m_tcb(parts.tcb),
      m_algorithm(parts.algorithm),
      m_policy(parts.policy),
      m_extras(dynamic_cast<TcpRfc5681OpsExtras*>(PeekPointer(parts.algorithm))),
      m_smoothedRtt(parts.initialRtt),
      m_observer(parts.observer)
{
}

uint32_t
OpsController::AlgorithmCwnd() const
{
    return m_tcb->m_cWnd;
}

uint32_t
OpsController::SsThresh() const
{
    return m_tcb->m_ssThresh;
}

uint32_t
OpsController::InitialWindow() const
{
    // [initial-window-after-syn-loss]
    return m_synWasLost ? m_smss : InitialWindowFor(m_settings, m_policy->GetRules(), m_smss);
}

void
OpsController::Open(const SentLog& log, uint32_t smss, const std::optional<Time>& rtt)
{
    m_log = &log;
    m_tcb->m_segmentSize = m_smss = smss;
    OnPosition(log.Una());
    m_tcb->m_minRtt = rtt.value_or(Time::Max());
    if (rtt)
    {
        m_smoothedRtt = *rtt;
        m_hasRtt = true;
        compat::SetRtt(*m_tcb, *rtt, *rtt);
    }
    if (m_extras != nullptr)
    {
        m_extras->SetAck({});
        m_extras->OnOpen();
    }
    m_synWasLost = !rtt && !m_settings.rfc2581;
    m_tcb->m_ssThresh = m_settings.initialSsThresh;
    m_tcb->m_cWnd = m_burst = InitialWindow();
    SetPhase(Phase::OPEN);
    NoteWindowSet();
    Publish(m_synWasLost ? cause::SYN_LOSS : cause::HANDSHAKE);
}

void
OpsController::OnPosition(Seq nxt)
{
    m_nxt = nxt;
    m_tcb->m_lastAckedSeq = Wrap(m_log->Una());
    m_tcb->m_nextTxSequence = Wrap(nxt);
    m_tcb->m_highTxMark = Wrap(m_log->Max());
    m_tcb->m_bytesInFlight = m_log->InFlight(); // Algorithms expect the pipe here.
    m_observer.OnFlightSize(m_log->FlightSize());
}

void
OpsController::OnRtt(const Time& smoothed, const Time& sample)
{
    m_smoothedRtt = smoothed;
    m_sample = sample;
    m_hasRtt = true;
    // The minimum starts anew with the first ACK of data. Hybla waits for a smoothed RTT to equal
    // it, and none would equal that of the handshake's small segments.
    m_tcb->m_minRtt = m_leastSmoothed = Min(m_leastSmoothed, smoothed);
    compat::SetRtt(*m_tcb, smoothed, sample);
}

void
OpsController::OnFlightStart(const Time& /* now */)
{
    Signal(TcpSocketState::CA_EVENT_TX_START);
    if (HasChanged())
    {
        Publish(cause::ALGORITHM);
    }
}

void
OpsController::TellOfAck(const AckEvent& ack, uint32_t forGrowth, bool cwndLimited)
{
    const Time sample = std::exchange(m_sample, Time());
    m_tcb->m_lastAckedSackedBytes = ack.delivered;
    if (HearsEachMark() && m_tcb->m_ecnState != TcpSocketState::ECN_DISABLED &&
        (ack.ece || m_tcb->m_ecnState == TcpSocketState::ECN_ECE_RCVD))
    {
        m_tcb->m_ecnState = ack.ece ? TcpSocketState::ECN_ECE_RCVD : TcpSocketState::ECN_IDLE;
    }
    if (!ack.Advances() && !ack.repeats && ack.delivered == 0)
    {
        return;
    }
    // A duplicate counts as one segment, and the ACK that fills the gap leaves those out. As on the
    // stock socket, the ACK that completes a fast recovery counts all that it covers.
    uint32_t segments = 1;
    if (ack.Advances())
    {
        const uint32_t bytes =
            m_spareBytes + (CompletesRecovery(ack) ? ack.acked.Size() : ack.delivered);
        segments = bytes / m_smss;
        m_spareBytes = bytes % m_smss;
    }
    compat::SetCwndLimited(*m_tcb, cwndLimited);
    if (m_extras != nullptr)
    {
        m_extras->SetAck({forGrowth, sample, cwndLimited});
    }
    m_algorithm->PktsAcked(m_tcb, segments, m_hasRtt ? m_smoothedRtt : Time());
}

void
OpsController::SetPhase(Phase phase)
{
    static constexpr std::array STATES{TcpSocketState::CA_OPEN,
                                       TcpSocketState::CA_DISORDER,
                                       TcpSocketState::CA_CWR,
                                       TcpSocketState::CA_RECOVERY,
                                       TcpSocketState::CA_LOSS};
    const TcpSocketState::TcpCongState_t state = STATES.at(static_cast<std::size_t>(phase));
    if (m_tcb->m_congState == TcpSocketState::CA_CWR && !IsRecovering(phase) &&
        !OwnsRecoveryWindow())
    {
        Signal(TcpSocketState::CA_EVENT_COMPLETE_CWR);
    }
    m_algorithm->CongestionStateSet(m_tcb, state);
    m_tcb->m_congState = state;
}

void
OpsController::LowerSsThresh(uint32_t flightSize)
{
    const uint32_t cwnd = m_tcb->m_cWnd;
    if (m_settings.reductionRule == BY_LINUX)
    {
        const uint32_t ssthresh = m_algorithm->GetSsThresh(m_tcb, cwnd);
        m_tcb->m_ssThresh = ssthresh < MAX_WINDOW ? ssthresh / m_smss * m_smss : ssthresh;
        return;
    }
    // [reduce-twice] In a recovery the algorithm's window is ssthresh, so this lowers it again.
    m_tcb->m_ssThresh = m_algorithm->GetSsThresh(m_tcb, std::min(flightSize, cwnd));
}

void
OpsController::OnLoss(std::optional<uint32_t> flightSize)
{
    const uint32_t cwnd = m_tcb->m_cWnd;
    if (flightSize)
    {
        LowerSsThresh(*flightSize); // [loss-reduction]
    }
    if (flightSize && HearsEachMark() && !OwnsRecoveryWindow() &&
        SsThresh() > cwnd / 2 + 2 * m_smss)
    {
        WarnOnce("DCTCP loss",
                 m_algorithm->GetInstanceTypeId().GetName() +
                     " kept more than half its window after a loss. RFC 8257 section 3.5 (MUST) "
                     "asks DCTCP to react to a loss as RFC 5681 does.");
    }
    m_recoveryPoint = m_log->Max();
    // RFC 6928 section 2: one loss in a burst of more than 4 KB ends the larger restart window.
    m_burstHadLoss = m_burstHadLoss ||
                     (m_log->Una() - m_burstBegin < m_burst && m_log->Max() - m_burstBegin > 4096);
}

void
OpsController::StartFromLossWindow(std::optional<uint32_t> flightSize, const Cause& cause)
{
    OnLoss(flightSize);
    Signal(TcpSocketState::CA_EVENT_LOSS);
    SetPhase(Phase::LOSS);
    // [loss-window] Linux adds what it still believes to be in flight.
    m_tcb->m_cWnd = m_smss + (m_settings.timeoutRule == BY_LINUX ? m_log->InFlight() : 0);
    m_excess = 0;
    NoteWindowSet();
    Publish(cause);
}

void
OpsController::Undo(Windows windows, const Cause& cause)
{
    if (m_extras != nullptr)
    {
        m_extras->OnUndo(m_tcb->m_cWnd);
    }
    if (m_tcb->m_congState == TcpSocketState::CA_RECOVERY)
    {
        Signal(TcpSocketState::CA_EVENT_COMPLETE_CWR);
    }
    m_tcb->m_ssThresh = windows.ssthresh;
    m_tcb->m_cWnd = windows.cwnd;
    m_excess = 0;
    Publish(cause);
}

void
OpsController::Limit(uint32_t most, const Cause& cause)
{
    if (m_tcb->m_cWnd > most)
    {
        m_tcb->m_cWnd = most;
        Publish(cause);
    }
}

void
OpsController::Restart(int64_t timeouts)
{
    const Rules rules = m_policy->GetRules();
    const TcpRfc5681::Rule rule = InitialWindowRule(rules);
    const uint32_t cwnd = m_tcb->m_cWnd;
    uint32_t initial = InitialWindow();
    if (m_burstHadLoss && rule == TcpRfc5681::RFC6928)
    {
        initial = std::min(initial, InitialWindowBound(TcpRfc5681::RFC2414, m_smss));
    }
    // [restart-window] RFC 2581 has plain IW, and the minimum only with a larger IW.
    const bool plain = m_settings.rfc2581 && rule == TcpRfc5681::RFC2581;
    m_burst = plain && m_log->FlightSize() == 0 ? initial : std::min(initial, cwnd);
    if (m_settings.idleRule == BY_LINUX)
    {
        // RFC 2861: halve for each RTO, and remember most of the old window in ssthresh.
        const uint32_t segments = cwnd / m_smss;
        m_tcb->m_ssThresh = std::max(SsThresh(), (segments / 2 + segments / 4) * m_smss);
        m_burst = std::max(m_burst, (segments >> std::min<int64_t>(timeouts, 31)) * m_smss);
    }
    m_tcb->m_cWnd = m_burst;
    m_burstBegin = m_log->Una();
    NoteWindowSet();
    if (HasChanged())
    {
        Signal(TcpSocketState::CA_EVENT_CWND_RESTART);
        Publish(cause::IDLE);
    }
}

void
OpsController::LowerSmss(uint32_t smss)
{
    // [path-mtu] The same number of segments as before, and those that were too big are gone.
    m_tcb->m_cWnd = static_cast<uint32_t>(uint64_t{m_tcb->m_cWnd} * smss / m_smss);
    m_tcb->m_segmentSize = m_smss = smss;
    NoteWindowSet();
    Publish(cause::PATH_MTU);
}

void
OpsController::OnReceiverEvent(ReceiverEvent event)
{
    if (event == ReceiverEvent::ACK_DELAYED || event == ReceiverEvent::ACK_IMMEDIATE)
    {
        Signal(event == ReceiverEvent::ACK_DELAYED ? TcpSocketState::CA_EVENT_DELAYED_ACK
                                                   : TcpSocketState::CA_EVENT_NON_DELAYED_ACK);
    }
    else if (!HearsEachMark()) // DCTCP would send ACKs of its own, which the receiver sends here.
    {
        Signal(event == ReceiverEvent::MARKED ? TcpSocketState::CA_EVENT_ECN_IS_CE
                                              : TcpSocketState::CA_EVENT_ECN_NO_CE);
    }
}

void
OpsController::NoteWindowSet()
{
    if (m_extras != nullptr)
    {
        m_extras->OnWindowSet();
    }
}

void
OpsController::Signal(TcpSocketState::TcpCAEvent_t event)
{
    m_algorithm->CwndEvent(m_tcb, event);
}

bool
OpsController::Paces() const
{
    return m_tcb->m_pacing && (m_tcb->m_paceInitialWindow || m_log->Una() > SentLog::FIRST_BYTE);
}

void
OpsController::Publish(const Cause& cause)
{
    m_tcb->m_cWnd = std::clamp(m_tcb->m_cWnd.Get(), m_smss, MAX_WINDOW);
    m_published = {m_tcb->m_cWnd, m_tcb->m_ssThresh};
    m_cwnd = std::clamp<int64_t>(m_published.cwnd + m_excess, m_smss, MAX_WINDOW);
    m_tcb->m_cWndInfl = m_cwnd;
    Report(cause);
}

void
OpsController::Report(const Cause& cause) const
{
    NS_LOG_INFO(cause.name << ": cwnd " << m_cwnd << ", ssthresh " << m_tcb->m_ssThresh);
    m_observer.OnDecision(cause);
}

} // namespace ns3::rfc5681
