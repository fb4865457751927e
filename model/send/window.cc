// SPDX-License-Identifier: GPL-2.0-only

#include "window.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("TcpRfc5681Window");
} // namespace ns3

namespace ns3::rfc5681
{

using Clause = TcpRfc5681Clause;

Window::Window(const Settings& settings, Ptr<TcpSocketState> tcb, const DecisionTrace& trace)
    : m_settings(settings),
      m_tcb(tcb),
      m_trace(trace)
{
}

uint32_t
Window::InitialWindow() const
{
    if (m_synWasLost)
    {
        return Smss(); // [initial-window-after-syn-loss]
    }
    const uint64_t asked = uint64_t{m_settings.initialCwnd} * Smss();
    return std::min<uint64_t>(asked, m_settings.arithmetic->InitialWindow(Smss()));
}

void
Window::LimitSegments()
{
    // [initial-window] The bound is on segments too, however small they are.
    m_segmentLimit = (m_tcb->m_cWnd + Smss() - 1) / Smss();
    m_segmentsSent = 0;
    m_settings.arithmetic->ResetAvoidance();
}

void
Window::Open(bool synWasLost)
{
    m_settings.CheckInitialCwnd(Smss());
    m_settings.arithmetic->m_onOwnSocket = true;
    m_synWasLost = synWasLost && !m_settings.IsRfc2581();
    m_tcb->m_ssThresh = m_settings.initialSsThresh;
    m_tcb->m_cWnd = m_burst = InitialWindow();
    m_settings.algorithm->CongestionStateSet(m_tcb, TcpSocketState::CA_OPEN);
    m_tcb->m_congState = TcpSocketState::CA_OPEN;
    LimitSegments();
    if (m_synWasLost)
    {
        Publish("syn-loss", Clause::INITIAL_WINDOW_AFTER_SYN_LOSS);
    }
    else
    {
        Publish("handshake", Clause::INITIAL_WINDOW);
    }
}

void
Window::OnAcked(uint32_t bytes, const Time& smoothedRtt)
{
    m_segmentLimit.reset();
    m_ackedSinceBurst += bytes;
    m_segmentsAcked = (m_spareAcked + bytes) / Smss();
    m_spareAcked = (m_spareAcked + bytes) % Smss();
    m_settings.arithmetic->m_exactAcked = bytes;

    const uint32_t cwnd = m_tcb->m_cWnd;
    const uint32_t ssthresh = m_tcb->m_ssThresh;
    m_settings.algorithm->PktsAcked(m_tcb, m_segmentsAcked, smoothedRtt);
    PublishGrowth(cwnd, ssthresh);
}

void
Window::Grow(bool wasLimit, bool repairing)
{
    if (!wasLimit && m_settings.arithmetic->m_growOnlyWhenLimited)
    {
        return;
    }
    const uint32_t cwnd = m_tcb->m_cWnd;
    const uint32_t ssthresh = m_tcb->m_ssThresh;
    // An ACK that fills a hole also covers all that arrived before the timeout. Credited with that,
    // Cubic would leap far past ssthresh and into the next timeout. Two is what a delayed ACK
    // brings.
    m_settings.algorithm->IncreaseWindow(m_tcb,
                                         repairing ? std::min(m_segmentsAcked, 2U)
                                                   : m_segmentsAcked);
    PublishGrowth(cwnd, ssthresh);
}

void
Window::PublishGrowth(uint32_t oldCwnd, uint32_t oldSsThresh)
{
    if (m_tcb->m_cWnd == oldCwnd && m_tcb->m_ssThresh == oldSsThresh)
    {
        return;
    }
    if (oldCwnd < oldSsThresh)
    {
        Publish("slow-start", Clause::SLOW_START_INCREASE);
    }
    else
    {
        Publish("avoidance", Clause::AVOIDANCE_INCREASE);
    }
}

void
Window::LowerSsThresh(uint32_t flightSize)
{
    // [reduce-twice] In a recovery the algorithm's window is ssthresh, so this lowers it again.
    const uint32_t outstanding = std::min(flightSize, m_tcb->m_cWnd.Get());
    m_tcb->m_ssThresh = m_settings.algorithm->GetSsThresh(m_tcb, outstanding);
}

void
Window::NoteLoss()
{
    // RFC 6928 section 2: one loss in a burst of more than 4 KB ends the larger restart window.
    m_burstHadLoss = m_burstHadLoss || (m_ackedSinceBurst < m_burst &&
                                        m_ackedSinceBurst + m_tcb->m_bytesInFlight.Get() > 4096);
}

void
Window::EnterRecovery(std::optional<uint32_t> flightSize, uint32_t inflation)
{
    NoteLoss();
    SetState(TcpSocketState::CA_RECOVERY);
    if (flightSize)
    {
        LowerSsThresh(*flightSize);
    }
    m_tcb->m_cWnd = m_tcb->m_ssThresh.Get();
    m_inflation = inflation;
    m_segmentLimit.reset();
    Publish("fast-retransmit", Clause::LOSS_REDUCTION);
}

void
Window::Inflate()
{
    m_inflation += Smss(); // [inflation]
    Publish("duplicate-ack", Clause::INFLATION);
}

void
Window::OnPartialAck(uint32_t acked)
{
    // RFC 6582 section 3.2 step 3. A cwnd of less than one segment would stall the recovery.
    m_inflation -= acked >= Smss() ? acked - Smss() : acked;
    m_inflation = std::max(m_inflation, int64_t{Smss()} - m_tcb->m_cWnd.Get());
    Publish("partial-ack", Clause::INFLATION);
}

void
Window::Deflate()
{
    m_inflation = 0; // [deflation]
    m_tcb->m_cWnd = m_tcb->m_ssThresh.Get();
    Signal(TcpSocketState::CA_EVENT_COMPLETE_CWR);
    Publish("recovery-end", Clause::DEFLATION);
}

void
Window::OnTimeout(uint32_t flightSize, bool repeated)
{
    NoteLoss();
    const bool hold = repeated && !m_settings.IsRfc2581(); // [repeat-timeout]
    if (!hold)
    {
        LowerSsThresh(flightSize);
    }
    Signal(TcpSocketState::CA_EVENT_LOSS);
    m_settings.algorithm->CongestionStateSet(m_tcb, TcpSocketState::CA_LOSS);
    m_tcb->m_congState = TcpSocketState::CA_LOSS;
    m_tcb->m_cWnd = Smss(); // [loss-window]
    m_inflation = 0;
    LimitSegments();
    Publish(hold ? "repeat-timeout" : "timeout",
            hold ? Clause::REPEAT_TIMEOUT : Clause::LOSS_WINDOW);
}

void
Window::OnEcnEcho(uint32_t flightSize)
{
    SetState(TcpSocketState::CA_CWR);
    LowerSsThresh(flightSize);
    // RFC 3168 section 6.1.2 halves cwnd down to one segment, below ssthresh's floor of two.
    const uint32_t cwnd = m_tcb->m_cWnd;
    const uint32_t ssthresh = m_tcb->m_ssThresh;
    m_tcb->m_cWnd = std::min(ssthresh > 2 * Smss() ? cwnd : cwnd / 2, ssthresh);
    Publish("ecn", Clause::LOSS_REDUCTION);
}

void
Window::Restart(bool outstanding)
{
    const TcpRfc5681& rules = *m_settings.arithmetic;
    uint32_t initial = InitialWindow();
    if (m_burstHadLoss && rules.InitialWindowRule() == TcpRfc5681::RFC6928)
    {
        initial = std::min(initial, TcpRfc5681::InitialWindow(TcpRfc5681::RFC2414, Smss()));
    }
    const uint32_t cwnd = m_tcb->m_cWnd;
    m_tcb->m_cWnd = m_burst =
        std::min(rules.RestartWindow(initial, cwnd), outstanding ? cwnd : initial);
    m_ackedSinceBurst = 0;
    LimitSegments();
    if (m_tcb->m_cWnd != cwnd)
    {
        Signal(TcpSocketState::CA_EVENT_CWND_RESTART);
        Publish("idle", Clause::RESTART_WINDOW);
    }
}

void
Window::LowerSmss(uint32_t smss)
{
    // [path-mtu] The same number of segments as before, and those that were too big are gone.
    m_tcb->m_cWnd = static_cast<uint32_t>(uint64_t{m_tcb->m_cWnd} * smss / Smss());
    m_tcb->m_segmentSize = smss;
    m_segmentsSent = 0;
    m_settings.arithmetic->ResetAvoidance();
    Publish("path-mtu", Clause::PATH_MTU);
}

void
Window::SetState(TcpSocketState::TcpCongState_t state)
{
    if (m_tcb->m_congState.Get() != state)
    {
        m_settings.algorithm->CongestionStateSet(m_tcb, state);
        m_tcb->m_congState = state;
    }
}

void
Window::Signal(TcpSocketState::TcpCAEvent_t event)
{
    m_settings.algorithm->CwndEvent(m_tcb, event);
}

void
Window::Publish(std::string_view cause, Clause::Key clause)
{
    m_tcb->m_cWnd = std::clamp(m_tcb->m_cWnd.Get(), Smss(), TcpRfc5681::MAX_WINDOW);
    m_tcb->m_cWndInfl = static_cast<uint32_t>(
        std::clamp<int64_t>(m_tcb->m_cWnd.Get() + m_inflation, Smss(), TcpRfc5681::MAX_WINDOW));
    Report(cause, clause);
}

void
Window::Report(std::string_view cause, Clause::Key clause) const
{
    NS_LOG_INFO(cause << ": cwnd " << Cwnd() << ", ssthresh " << m_tcb->m_ssThresh);
    if (!m_trace.IsEmpty())
    {
        m_trace({TcpRfc5681Decision::WINDOW,
                 cause,
                 Clause::Get(clause).id,
                 m_tcb->m_lastAckedSeq,
                 Cwnd(),
                 m_tcb->m_ssThresh,
                 m_tcb->m_bytesInFlight});
    }
}

} // namespace ns3::rfc5681
