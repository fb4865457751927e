// SPDX-License-Identifier: GPL-2.0-only

#include "window-controller.h"

#include "../../base/compat.h"
#include "transmission-time.h"

namespace ns3::rfc5681
{

bool
WindowController::OwnsRecoveryWindow() const
{
    return false;
}

Time
WindowController::OnSent(Range bytes, uint32_t used, const Time& /* now */)
{
    const bool full = uint64_t{used} + m_smss > m_cwnd;
    if (full)
    {
        m_fullUntil = m_nxt;
    }
    const uint32_t flightSize = m_log->FlightSize();
    if (bytes.end == m_log->Max() &&
        (full || m_log->Una() >= m_usage.end || (!m_usage.full && flightSize > m_usage.flightSize)))
    {
        m_usage = {m_log->Max(), full, flightSize};
    }
    return Paces() ? PacingGap(bytes.Size()) : Time();
}

Time
WindowController::PacingGap(uint32_t size)
{
    // The rate is that which ns-3 documents for its pacing attributes.
    TcpSocketState& tcb = *m_tcb;
    const uint32_t cwnd = tcb.m_cWnd;
    const double percent = cwnd < tcb.m_ssThresh / 2 ? tcb.m_pacingSsRatio : tcb.m_pacingCaRatio;
    const double bitsPerRtt = 8.0 * std::max(cwnd, m_log->FlightSize()) * percent / 100;
    const auto most = static_cast<double>(tcb.m_maxPacingRate.GetBitRate());
    const double rate =
        m_smoothedRtt.IsZero() ? most : std::min(bitsPerRtt / m_smoothedRtt.GetSeconds(), most);
    tcb.m_pacingRate = DataRate(static_cast<uint64_t>(std::max(rate, 1.0)));
    return TransmissionTime(size, tcb.m_pacingRate);
}

void
WindowController::OnDrained()
{
}

bool
WindowController::WasLimit(const AckEvent& ack) const
{
    if (m_settings.growthRule == BY_RFC)
    {
        return ack.acked.begin < m_fullUntil;
    }
    // Linux lets slow start go on to twice the flight, which is what the next round trip can use.
    const uint32_t cwnd = m_tcb->m_cWnd;
    return m_usage.full || (cwnd < SsThresh() && cwnd < 2 * uint64_t{m_usage.flightSize});
}

uint32_t
WindowController::BytesForGrowth(const AckEvent& ack) const
{
    return m_settings.growthRule == BY_LINUX ? ack.delivered : ack.acked.Size();
}

void
WindowController::OnAck(const AckEvent& ack)
{
    const uint32_t bytes = BytesForGrowth(ack);
    m_segmentsAcked = (m_spareAcked + bytes) / m_smss;
    m_spareAcked = (m_spareAcked + bytes) % m_smss;
    TellOfAck(ack, bytes, WasLimit(ack));
    PublishGrowth();
}

void
WindowController::Grow(const AckEvent& ack)
{
    // [deflation] The ACK that ends a recovery adds nothing. But an algorithm that was written for
    // the stock socket is credited with all that it covers, as there. Before ns-3.47, that is the
    // only ACK on which Ledbat can grow.
    if (m_extras == nullptr && CompletesRecovery(ack))
    {
        m_segmentsAcked = ack.acked.Size() / m_smss;
    }
    else if (ack.phase == Phase::RECOVERY && m_settings.growthRule == BY_RFC)
    {
        return;
    }
    // An undo may have changed the window since OnAck().
    const bool wasLimit = WasLimit(ack);
    // ns-3's DCTCP is written for a socket that lets the window rest for a round trip after a cut.
    const bool rests = HearsEachMark() && m_tcb->m_congState == TcpSocketState::CA_CWR;
    if (rests || (!wasLimit && m_policy->GetRules().growOnlyWhenLimited))
    {
        return;
    }
    if (m_settings.growthRule == BY_LINUX && m_extras != nullptr)
    {
        m_extras->SetAck({BytesForGrowth(ack), Time(), wasLimit});
    }
    // An ACK that fills a hole also covers all that arrived before the timeout. Credited with that,
    // Cubic would leap far past ssthresh and into the next timeout. Two is what a delayed ACK
    // brings.
    const bool repairing = ack.phase == Phase::LOSS && m_settings.growthRule == BY_RFC;
    m_algorithm->IncreaseWindow(m_tcb, repairing ? std::min(m_segmentsAcked, 2U) : m_segmentsAcked);
    PublishGrowth();
}

void
WindowController::PublishGrowth()
{
    if (!HasChanged())
    {
        return;
    }
    if (const auto reason = m_extras != nullptr ? m_extras->ExplainGrowth() : std::nullopt)
    {
        Publish({reason->cause, reason->requirement});
    }
    else
    {
        Publish(m_published.cwnd < m_published.ssthresh ? cause::SLOW_START : cause::AVOIDANCE);
    }
}

void
WindowController::AfterAck(const AckEvent& /* ack */, uint32_t /* lost */)
{
    if (HasChanged())
    {
        Publish(cause::ALGORITHM); // It did so on hearing of a new state.
    }
}

void
WindowController::StartRecovery(std::optional<uint32_t> flightSize)
{
    OnLoss(flightSize);
    m_tcb->m_cWnd = std::clamp(SsThresh(), m_smss, MAX_WINDOW);
}

void
WindowController::SetRecoveryWindow(int64_t excess, const Cause& cause)
{
    m_excess = excess;
    Publish(cause);
}

void
WindowController::EndRecovery()
{
    m_excess = 0; // [deflation]
    m_tcb->m_cWnd = SsThresh();
    Signal(TcpSocketState::CA_EVENT_COMPLETE_CWR);
    Publish(cause::RECOVERY_END);
}

bool
WindowController::Reduce(uint32_t flightSize, const Cause& cause)
{
    const bool forMark = cause.name == cause::ECN.name;
    const uint32_t cwnd = m_tcb->m_cWnd;
    if (forMark)
    {
        m_tcb->m_ecnState = TcpSocketState::ECN_ECE_RCVD;
    }
    LowerSsThresh(flightSize);
    // RFC 3168 section 6.1.2 halves cwnd down to one segment, below ssthresh's floor of two.
    // DCTCP and Linux stop at two.
    const bool belowFloor = forMark && !HearsEachMark() && m_settings.reductionRule == BY_RFC;
    if (!belowFloor)
    {
        m_tcb->m_ssThresh = std::max(SsThresh(), 2 * m_smss);
    }
    m_tcb->m_cWnd = std::min(belowFloor && SsThresh() <= 2 * m_smss ? cwnd / 2 : cwnd, SsThresh());
    Publish(cause);
    return belowFloor && cwnd <= m_smss;
}

} // namespace ns3::rfc5681
