// SPDX-License-Identifier: GPL-2.0-only

#include "wrapper.h"

#include "../../base/messages.h"
#include "../../tcp-rfc5681.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

namespace
{

using Phase = TcpRfc5681Algorithm::Phase;

uint32_t
FlightSizeOf(const TcpSocketState& tcb)
{
    return std::max<int64_t>(tcb.m_highTxMark.Get() - tcb.m_lastAckedSeq, 0);
}

} // namespace

TcpRfc5681Algorithm::Window
StockWrapper::Load(const TcpSocketState& tcb) const
{
    return {tcb.m_segmentSize, tcb.m_cWnd, tcb.m_ssThresh, m_pacingRate};
}

void
StockWrapper::Store(const Algorithm::Window& window, TcpSocketState& tcb)
{
    tcb.m_cWnd = std::clamp(window.cwnd, window.smss, 1U << 30U);
    tcb.m_ssThresh = window.ssthresh;
    m_pacingRate = window.pacingRate;
    if (m_pacingRate.GetBitRate() > 0)
    {
        // The stock socket works out a rate of its own. Made huge, that is capped at this one.
        m_users = m_users.value_or(
            Pacing{tcb.m_pacing, tcb.m_pacingSsRatio, tcb.m_pacingCaRatio, tcb.m_maxPacingRate});
        Pacing{true, UINT16_MAX, UINT16_MAX, std::min(m_pacingRate, m_users->most)}.Apply(tcb);
    }
    else if (m_users)
    {
        std::exchange(m_users, std::nullopt)->Apply(tcb);
    }
}

void
StockWrapper::Pacing::Apply(TcpSocketState& tcb) const
{
    tcb.m_pacing = on;
    tcb.m_pacingSsRatio = ssRatio;
    tcb.m_pacingCaRatio = caRatio;
    tcb.m_pacingRate = tcb.m_maxPacingRate = most;
}

void
StockWrapper::Open(TcpSocketState& tcb)
{
    m_una = tcb.m_lastAckedSeq;
    if (m_algorithm.GetNeeds().eachMark)
    {
        m_echo = ObjectFactory("ns3::TcpDctcp").Create<TcpCongestionOps>();
    }
    if (const auto* reno = dynamic_cast<const TcpRfc5681*>(&m_algorithm))
    {
        WarnOnce(
            "stock socket",
            "ns3::TcpRfc5681 is on a stock socket, so it does the window arithmetic only. Loss "
            "recovery, the restart after idleness and the ACKs are ns-3's, and the attributes of "
            "ns3::TcpRfc5681Socket have no effect.");
        const uint32_t bound = reno->InitialWindowBound(tcb.m_segmentSize);
        if (tcb.m_cWnd == tcb.m_initialCWnd * tcb.m_segmentSize && tcb.m_cWnd > bound)
        {
            // A late SYN/ACK makes the stock socket apply its initial window again.
            tcb.m_initialCWnd = bound / tcb.m_segmentSize;
            tcb.m_cWnd = bound;
            tcb.m_cWndInfl = bound;
        }
    }
    Tell(tcb, Algorithm::Event::OPEN);
}

void
StockWrapper::Tell(TcpSocketState& tcb, Algorithm::Event::Kind kind)
{
    Algorithm::Window window = Load(tcb);
    const Time now = Simulator::Now();
    // The segment that drew the last ACK was the last to leave, if none is in flight.
    m_algorithm.OnEvent(window,
                        {kind, now, m_ack.phase, tcb.m_bytesInFlight, m_ack.rtt, m_ack.sentAt});
    Store(window, tcb);
}

void
StockWrapper::CongestionStateSet(TcpSocketState& tcb, TcpSocketState::TcpCongState_t state)
{
    m_endedRecovery =
        tcb.m_congState == TcpSocketState::CA_RECOVERY && state == TcpSocketState::CA_OPEN;
    m_recoveryBegins = state == TcpSocketState::CA_RECOVERY;
    m_ack.phase = static_cast<Phase>(state);
    std::exchange(m_open, true) ? Tell(tcb, Algorithm::Event::NEW_PHASE) : Open(tcb);
}

void
StockWrapper::CwndEvent(TcpSocketState& tcb, TcpSocketState::TcpCAEvent_t event)
{
    if (event == TcpSocketState::CA_EVENT_TX_START)
    {
        Tell(tcb, Algorithm::Event::FLIGHT_START);
    }
    else if (m_echo)
    {
        m_echo->CwndEvent(&tcb, event);
    }
}

void
StockWrapper::PktsAcked(TcpSocketState& tcb, const Time& rtt)
{
    HandOver(tcb);
    m_pending = true;
    m_ack.now = Simulator::Now();
    m_ack.credit = 0;
    m_ack.acked =
        std::max<int64_t>(tcb.m_lastAckedSeq - std::exchange(m_una, tcb.m_lastAckedSeq), 0);
    m_ack.delivered = std::exchange(tcb.m_lastAckedSackedBytes, 0); // An ACK can bring two calls.
    m_ack.marked = tcb.m_ecnState == TcpSocketState::ECN_ECE_RCVD ? m_ack.delivered : 0;
    m_ack.totalDelivered += m_ack.delivered;
    m_ack.sndUna += m_ack.acked;
    m_ack.sndMax = m_ack.sndUna + FlightSizeOf(tcb);
    m_ack.inFlight = tcb.m_bytesInFlight;
    m_ack.priorInFlight = m_ack.inFlight + m_ack.delivered;
    m_ack.paced = tcb.m_pacing;
    m_ack.rtt = m_ack.smoothedRtt = rtt;
    m_ack.minRtt = tcb.m_minRtt == Time::Max() ? Time() : tcb.m_minRtt;
    m_ack.sentAt = m_ack.now - rtt;
}

void
StockWrapper::IncreaseWindow(TcpSocketState& tcb, uint32_t segments)
{
    const uint32_t acked = segments * tcb.m_segmentSize;
    const auto* reno = dynamic_cast<const TcpRfc5681*>(&m_algorithm);
    m_ack.cwndLimited = uint64_t{FlightSizeOf(tcb)} + acked + tcb.m_segmentSize > tcb.m_cWnd;
    // The stock socket would credit the ACK that ends a recovery with the whole window.
    m_ack.endsRecovery = std::exchange(m_endedRecovery, false);
    const bool rests = reno != nullptr && reno->growOnlyWhenLimited && !m_ack.cwndLimited;
    m_ack.credit = m_ack.endsRecovery || rests ? 0 : acked;
    m_pending = true;
    if (!m_algorithm.HasCongControl())
    {
        HandOver(tcb);
    }
}

void
StockWrapper::CongControl(TcpSocketState& tcb, const TcpRateOps::TcpRateSample& sample)
{
    Algorithm::Rate& rate = m_ack.rate;
    rate.delivered = std::max(sample.m_delivered, 0);
    rate.deliveryRate =
        sample.m_interval.IsZero() || rate.delivered == 0 ? DataRate(0) : sample.m_deliveryRate;
    rate.sendElapsed = sample.m_sendElapsed;
    rate.ackElapsed = sample.m_ackElapsed;
    rate.sent.delivered =
        m_ack.totalDelivered - std::min<uint64_t>(rate.delivered, m_ack.totalDelivered);
    rate.sent.inFlight = m_ack.priorInFlight = sample.m_priorInFlight;
    rate.sent.applicationLimited = sample.m_isAppLimited;
    m_ack.lost = sample.m_bytesLoss;
    if (!m_algorithm.GetNeeds().ownsRecovery &&
        (m_ack.phase == Phase::RECOVERY || tcb.m_congState == TcpSocketState::CA_CWR))
    {
        tcb.m_cWnd =
            std::min(tcb.m_cWnd.Get(), tcb.m_ssThresh.Get()); // The socket leaves it to us.
    }
    HandOver(tcb);
}

void
StockWrapper::HandOver(TcpSocketState& tcb)
{
    if (std::exchange(m_pending, false))
    {
        Algorithm::Window window = Load(tcb);
        m_algorithm.OnAck(window, m_ack);
        m_ack.endsRecovery = false;
        Store(window, tcb);
    }
}

uint32_t
StockWrapper::GetSsThresh(TcpSocketState& tcb, uint32_t pipe)
{
    HandOver(tcb);
    // The stock socket asks again on a repeated timeout, and offers its pipe for FlightSize.
    const auto* reno = dynamic_cast<const TcpRfc5681*>(&m_algorithm);
    const bool again = std::exchange(m_lastLoss, tcb.m_lastAckedSeq) == tcb.m_lastAckedSeq;
    if (again && tcb.m_congState == TcpSocketState::CA_LOSS &&
        (reno == nullptr || reno->standard == TcpRfc5681::RFC5681))
    {
        return tcb.m_ssThresh;
    }
    // The socket announces a fast recovery before it asks, and a timeout afterwards.
    using Congestion = Algorithm::Congestion;
    const bool mark =
        tcb.m_ecnState == TcpSocketState::ECN_ECE_RCVD && m_ack.phase != Phase::RECOVERY;
    const Congestion::Kind kind = std::exchange(m_recoveryBegins, false) ? Congestion::LOSS
                                  : mark                                 ? Congestion::MARK
                                                                         : Congestion::TIMEOUT;
    Algorithm::Window window = Load(tcb);
    m_algorithm.OnCongestion(
        window,
        {kind, Simulator::Now(), std::min(std::max(pipe, FlightSizeOf(tcb)), window.cwnd)});
    Store(window, tcb);
    // The socket ends a recovery at ssthresh, which such an algorithm may have left infinite.
    return m_algorithm.GetNeeds().ownsRecovery ? window.cwnd : window.ssthresh;
}

} // namespace ns3::rfc5681
