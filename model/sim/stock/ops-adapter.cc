// SPDX-License-Identifier: GPL-2.0-only

#include "ops-adapter.h"

#include "../../base/compat.h"
#include "private-fields.h"

#include "ns3/tcp-cubic.h"
#include "ns3/tcp-dctcp.h"
#include "ns3/tcp-htcp.h"
#include "ns3/tcp-illinois.h"
#include "ns3/tcp-ledbat.h"
#include "ns3/tcp-linux-reno.h"
#include "ns3/tcp-vegas.h"
#include "ns3/tcp-veno.h"
#include "ns3/tcp-yeah.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

namespace
{

using State = TcpSocketState;

/// \return the whole segments in `bytes` and `spare`, which keeps the rest
uint32_t
Segments(uint32_t bytes, uint32_t& spare, uint32_t smss)
{
    bytes += spare;
    spare = bytes % smss;
    return bytes / smss;
}

} // namespace

OpsAdapter::OpsAdapter(Ptr<TcpCongestionOps> ops,
                       Ptr<State> tcb,
                       Ptr<TcpRateOps> rateOps,
                       bool setsRate)
    : m_ops(ops),
      m_tcb(tcb),
      // TcpRateLinux takes its input only from ns-3's own send buffer.
      m_totals(const_cast<TcpRateOps::TcpRateConnection&>(rateOps->GetConnectionRate())),
      m_controls(ops->HasCongControl()),
      m_isDctcp(DynamicCast<TcpDctcp>(ops)),
      m_isLedbat(DynamicCast<TcpLedbat>(ops)),
      m_cubic(PeekPointer(DynamicCast<TcpCubic>(ops))),
      m_growsUnused(DynamicCast<TcpCubic>(ops) || DynamicCast<TcpLinuxReno>(ops)),
      m_wantsSamples(DynamicCast<TcpVegas>(ops) || DynamicCast<TcpVeno>(ops) ||
                     DynamicCast<TcpYeah>(ops) || DynamicCast<TcpIllinois>(ops) ||
                     DynamicCast<TcpHtcp>(ops)),
      m_setsRate(setsRate)
{
    m_totals = {};
}

TcpRfc5681Algorithm::Needs
OpsAdapter::GetNeeds() const
{
    return {m_controls, m_controls, m_tcb->m_ecnMode == State::DctcpEcn};
}

void
OpsAdapter::Load(const Window& window)
{
    m_tcb->m_segmentSize = window.smss;
    m_tcb->m_ssThresh = window.ssthresh;
    m_tcb->m_cWnd = window.cwnd;
    m_loadedRate = m_tcb->m_pacingRate;
}

void
OpsAdapter::Store(Window& window)
{
    window.cwnd = m_tcb->m_cWnd;
    window.ssthresh = m_tcb->m_ssThresh;
    m_setsRate = m_setsRate || m_tcb->m_pacingRate.Get() != m_loadedRate;
    // ns-3's algorithms count on a socket that sends the initial window at once.
    if (m_setsRate && (m_acked || m_tcb->m_paceInitialWindow))
    {
        window.pacingRate = m_tcb->m_pacingRate;
    }
}

void
OpsAdapter::OnAck(Window& window, const Ack& ack)
{
    m_acked = true;
    Load(window);
    TellOfAck(ack);
    m_controls ? TellOfRate(window, ack) : Grow(ack);
    Store(window);
}

void
OpsAdapter::TellOfAck(const Ack& ack)
{
    State& tcb = *m_tcb;
    if (!ack.rtt.IsZero())
    {
        // ns-3's minimum is of smoothed values. It starts anew with the first ACK of data, because
        // Hybla waits for an RTT to equal it, and none would equal that of the handshake.
        tcb.m_minRtt = m_leastSmoothed = Min(m_leastSmoothed, ack.smoothedRtt);
    }
    if (tcb.m_ecnMode == State::DctcpEcn &&
        (ack.marked > 0 || tcb.m_ecnState == State::ECN_ECE_RCVD))
    {
        tcb.m_ecnState = ack.marked > 0 ? State::ECN_ECE_RCVD : State::ECN_IDLE;
    }
    compat::SetCwndLimited(tcb, ack.cwndLimited);
    // A duplicate counts as one segment, and the ACK that fills the gap leaves those out. As on the
    // stock socket, the ACK that ends a fast recovery counts all that it covers.
    const uint32_t bytes = ack.endsRecovery ? ack.acked : ack.delivered;
    const uint32_t segments =
        ack.acked > 0 ? Segments(bytes, m_spareDelivered, tcb.m_segmentSize) : 1;
    // SRTT takes in the peer's ACK delay, which an algorithm that goes by delay takes for a queue.
    m_ops->PktsAcked(m_tcb, segments, m_wantsSamples ? ack.rtt : ack.smoothedRtt);
}

void
OpsAdapter::Grow(const Ack& ack)
{
    // RFC 9438 section 5.8. ns-3's CUBIC would leap to where its curve had got meanwhile.
    if (const Time last = std::exchange(m_lastAckAt, ack.now);
        m_cubic != nullptr && !ack.cwndLimited)
    {
        Pause(*m_cubic, ack.now - last, ack.now);
    }
    // Before ns-3.47, Ledbat can grow only on the ACK that ends a recovery.
    const uint32_t credit = m_isLedbat && ack.endsRecovery ? ack.acked : ack.credit;
    // DCTCP is written for a socket that lets the window rest for a round trip after a cut. Before
    // ns-3.42 CUBIC does not ask whether cwnd is in use, and LinuxReno never does in slow start.
    const bool rests =
        (m_isDctcp && ack.phase == Phase::CWR) || (m_growsUnused && !ack.cwndLimited);
    if (credit > 0 && !rests)
    {
        m_ops->IncreaseWindow(m_tcb, Segments(credit, m_spareCredit, m_tcb->m_segmentSize));
    }
}

void
OpsAdapter::TellOfRate(Window& window, const Ack& ack)
{
    const Rate& rate = ack.rate;
    static const TcpRateOps::TcpRateSample BLANK; // Making one parses the text "0bps".
    TcpRateOps::TcpRateSample sample = BLANK;
    sample.m_delivered = rate.delivered > 0 ? static_cast<int32_t>(rate.delivered) : -1;
    sample.m_ackedSacked = ack.delivered;
    sample.m_bytesLoss = ack.lost;
    sample.m_priorInFlight = ack.priorInFlight;
    sample.m_priorDelivered = static_cast<uint32_t>(rate.sent.delivered);
    sample.m_isAppLimited = rate.sent.applicationLimited;
    sample.m_sendElapsed = rate.sendElapsed;
    sample.m_ackElapsed = rate.ackElapsed;
    m_totals.m_delivered = ack.totalDelivered;
    if (rate.delivered > 0)
    {
        m_totals.m_deliveredTime = ack.now;
        m_totals.m_firstSentTime = ack.sentAt;
        m_totals.m_txItemDelivered = sample.m_priorDelivered;
    }
    if (rate.deliveryRate.GetBitRate() > 0)
    {
        sample.m_deliveryRate = rate.deliveryRate;
        sample.m_interval = Max(rate.sendElapsed, rate.ackElapsed);
        sample.m_priorTime = ack.now - rate.ackElapsed;
        // A rate that the application set says something of the path only if it is the higher one.
        if (!sample.m_isAppLimited || rate.delivered * m_totals.m_rateInterval.GetDouble() >=
                                          m_totals.m_rateDelivered * sample.m_interval.GetDouble())
        {
            m_totals.m_rateDelivered = sample.m_delivered;
            m_totals.m_rateInterval = sample.m_interval;
            m_totals.m_rateAppLimited = sample.m_isAppLimited;
        }
    }
    // One stands for "yes". BBR writes a count of bytes there to mark the samples of its RTT probe.
    m_totals.m_appLimited = sample.m_isAppLimited ? 1 : 0;
    m_ops->CongControl(m_tcb, m_totals, sample);
    window.holdsBack = m_totals.m_appLimited > 1;
}

void
OpsAdapter::OnCongestion(Window& window, const Congestion& congestion)
{
    Load(window);
    if (congestion.kind == Congestion::MARK)
    {
        m_tcb->m_ecnState = State::ECN_ECE_RCVD;
    }
    const uint32_t answer = m_ops->GetSsThresh(m_tcb, congestion.flightSize);
    Store(window);
    window.ssthresh = answer;
    if ((m_isDctcp && congestion.kind != Congestion::MARK) || DynamicCast<TcpVegas>(m_ops))
    {
        // DCTCP would cut only for its recent marks, against RFC 8257 section 3.5, and Vegas by one
        // segment.
        TcpRfc5681Algorithm::OnCongestion(window, congestion);
    }
}

void
OpsAdapter::TellOfPhase(Phase phase)
{
    const State::TcpCongState_t old = m_tcb->m_congState;
    const bool calm = phase == Phase::OPEN || phase == Phase::DISORDER;
    if (phase == Phase::LOSS)
    {
        m_ops->CwndEvent(m_tcb, State::CA_EVENT_LOSS);
    }
    else if (calm && (old == State::CA_RECOVERY || (old == State::CA_CWR && !m_controls)))
    {
        m_ops->CwndEvent(m_tcb, State::CA_EVENT_COMPLETE_CWR);
    }
    m_ops->CongestionStateSet(m_tcb, static_cast<State::TcpCongState_t>(phase));
}

void
OpsAdapter::OnEvent(Window& window, const Event& event)
{
    Load(window);
    if (event.kind == Event::OPEN)
    {
        m_tcb->m_minRtt = event.smoothedRtt.IsZero() ? Time::Max() : event.smoothedRtt;
        m_ops->CongestionStateSet(m_tcb, State::CA_OPEN);
    }
    else if (event.kind == Event::NEW_PHASE)
    {
        TellOfPhase(event.phase);
    }
    else if (event.kind == Event::FLIGHT_START)
    {
        if (m_cubic != nullptr)
        {
            Pause(*m_cubic, event.now - std::exchange(m_lastAckAt, event.now), event.now);
        }
        m_totals.m_appLimited = event.applicationLimited ? 1 : 0;
        m_ops->CwndEvent(m_tcb, State::CA_EVENT_TX_START);
    }
    else if (event.kind == Event::RESTART)
    {
        m_ops->CwndEvent(m_tcb, State::CA_EVENT_CWND_RESTART);
    }
    Store(window);
}

void
OpsAdapter::OnReceiverEvent(ReceiverEvent event)
{
    if (event == ReceiverEvent::ACK_DELAYED || event == ReceiverEvent::ACK_IMMEDIATE)
    {
        m_ops->CwndEvent(m_tcb,
                         event == ReceiverEvent::ACK_DELAYED ? State::CA_EVENT_DELAYED_ACK
                                                             : State::CA_EVENT_NON_DELAYED_ACK);
    }
    else if (m_tcb->m_ecnMode !=
             State::DctcpEcn) // It would send ACKs that the receiver sends here.
    {
        m_ops->CwndEvent(m_tcb,
                         event == ReceiverEvent::MARKED ? State::CA_EVENT_ECN_IS_CE
                                                        : State::CA_EVENT_ECN_NO_CE);
    }
}

} // namespace ns3::rfc5681
