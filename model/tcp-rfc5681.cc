// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681.h"

#include "base/attribute-tools.h"
#include "base/compat.h"
#include "base/messages.h"
#include "send/control/controller.h"
#include "send/control/rules.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <typeinfo>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TcpRfc5681");
NS_OBJECT_ENSURE_REGISTERED(TcpRfc5681);

using rfc5681::FlightSizeOf;

TypeId
TcpRfc5681::GetTypeId()
{
    using rfc5681::compat::EnumAccessor;
    static TypeId tid =
        TypeId("ns3::TcpRfc5681")
            .SetParent<TcpCongestionOps>()
            .SetGroupName("TcpRfc5681")
            .AddConstructor<TcpRfc5681>()
            .AddAttribute("Standard",
                          "The RFC to follow. It decides whatever is left at ByStandard.",
                          TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                          EnumValue(RFC5681),
                          EnumAccessor<Rule>(&TcpRfc5681::m_standard),
                          MakeEnumChecker(RFC5681, "Rfc5681", RFC2581, "Rfc2581"))
            .AddAttribute("InitialWindow",
                          "The bound on IW. Rfc2414 is RFC 2581's experimental equation 1. "
                          "Rfc6928 is ten segments, and Unlimited leaves it to InitialCwnd. Those "
                          "two do not conform.",
                          EnumValue(BY_STANDARD),
                          EnumAccessor<Rule>(&TcpRfc5681::m_initialWindow),
                          MakeEnumChecker(BY_STANDARD,
                                          "ByStandard",
                                          RFC5681,
                                          "Rfc5681",
                                          RFC2581,
                                          "Rfc2581",
                                          RFC2414,
                                          "Rfc2414",
                                          RFC6928,
                                          "Rfc6928",
                                          UNLIMITED,
                                          "Unlimited"))
            .AddAttribute("SlowStart",
                          "What an ACK adds in slow start: the bytes it covers, up to a limit, "
                          "or one SMSS. Unlimited adds all of them, as Linux does.",
                          EnumValue(BY_STANDARD),
                          EnumAccessor<Rule>(&TcpRfc5681::m_slowStart),
                          MakeEnumChecker(BY_STANDARD,
                                          "ByStandard",
                                          BYTE_COUNTING,
                                          "ByteCounting",
                                          PER_ACK,
                                          "PerAck",
                                          UNLIMITED,
                                          "Unlimited"))
            .AddAttribute("SlowStartLimit",
                          "The most that byte counting adds for one ACK, in SMSS. "
                          "2 is RFC 3465's experiment, and does not conform.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&TcpRfc5681::m_slowStartLimit),
                          MakeUintegerChecker<uint32_t>(1, 2))
            .AddAttribute("Avoidance",
                          "How congestion avoidance grows: one SMSS for each cwnd of bytes "
                          "acknowledged, or SMSS * SMSS / cwnd for each ACK.",
                          EnumValue(BY_STANDARD),
                          EnumAccessor<Rule>(&TcpRfc5681::m_avoidance),
                          MakeEnumChecker(BY_STANDARD,
                                          "ByStandard",
                                          BYTE_COUNTING,
                                          "ByteCounting",
                                          EQUATION_3,
                                          "Equation3"))
            .AddAttribute("GrowOnlyWhenLimited",
                          "Grow cwnd only while it is what limits the sender.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TcpRfc5681::m_growOnlyWhenLimited),
                          MakeBooleanChecker());
    return tid;
}

std::string
TcpRfc5681::GetName() const
{
    return "TcpRfc5681";
}

Ptr<TcpCongestionOps>
TcpRfc5681::Fork()
{
    if (typeid(*this) != typeid(TcpRfc5681))
    {
        return DynamicCast<TcpCongestionOps>(rfc5681::CloneByTypeId(*this));
    }
    return CopyObject<TcpRfc5681>(this);
}

uint32_t
TcpRfc5681::SlowStart(const TcpSocketState& tcb, uint32_t acked)
{
    // [slow-start-increase]
    const Rule rule = rfc5681::SlowStartRule(GetRules());
    if (rule == PER_ACK)
    {
        return tcb.m_segmentSize;
    }
    if (rule == UNLIMITED)
    {
        return std::min(acked, tcb.m_ssThresh.Get() - tcb.m_cWnd.Get());
    }
    // [byte-counting] Equation 2. RFC 3465 withholds its larger limit after a timeout.
    const uint32_t limit = m_afterTimeout ? 1 : m_slowStartLimit;
    return std::min(acked, limit * tcb.m_segmentSize);
}

uint32_t
TcpRfc5681::CongestionAvoidance(const TcpSocketState& tcb, uint32_t acked)
{
    const uint64_t smss = tcb.m_segmentSize;
    const uint32_t cwnd = std::max(tcb.m_cWnd.Get(), 1U);
    m_afterTimeout = false;
    m_roundLeft -= acked;
    if (rfc5681::AvoidanceRule(GetRules()) == EQUATION_3)
    {
        // [avoidance-round-up]
        const auto step = static_cast<uint32_t>(std::clamp<uint64_t>(smss * smss / cwnd, 1, smss));
        return m_standard == RFC2581 ? step : LimitToRound(tcb, step);
    }
    m_bytesCounted += acked;
    const uint32_t step = m_bytesCounted >= cwnd ? LimitToRound(tcb, tcb.m_segmentSize) : 0;
    if (step > 0)
    {
        m_bytesCounted %= cwnd;
    }
    return step;
}

uint32_t
TcpRfc5681::LimitToRound(const TcpSocketState& tcb, uint32_t wanted)
{
    // [avoidance-increase] Neither method keeps this bound alone: equation 3 exceeds it with
    // divided ACKs or a huge cwnd, and counting does when more than cwnd is in flight.
    if (m_roundLeft < 0)
    {
        m_roundLeft = FlightSizeOf(tcb);
        m_roundGrowth = 0;
    }
    const uint32_t granted = std::min(wanted, tcb.m_segmentSize - m_roundGrowth);
    m_roundGrowth += granted;
    return granted;
}

void
TcpRfc5681::ResetAvoidance()
{
    m_bytesCounted = 0;
    m_roundLeft = -1;
}

void
TcpRfc5681::OnWindowSet()
{
    ResetAvoidance();
}

void
TcpRfc5681::IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked)
{
    NS_LOG_FUNCTION(this << segmentsAcked);
    const uint32_t acked = CurrentAck() ? CurrentAck()->bytes : segmentsAcked * tcb->m_segmentSize;
    if (std::exchange(m_endedRecovery, false) || acked == 0)
    {
        return;
    }
    const uint32_t cwnd = tcb->m_cWnd;
    if (m_growOnlyWhenLimited && !CurrentAck() && !rfc5681::StockWindowWasFull(*tcb, acked))
    {
        return;
    }
    // At equality the RFC allows either. Avoidance is what must follow a fast recovery.
    const bool slowStart = cwnd < tcb->m_ssThresh;
    const auto add = [&tcb](uint64_t step) {
        tcb->m_cWnd = std::min<uint64_t>(tcb->m_cWnd + step, rfc5681::Controller::MAX_WINDOW);
    };
    const uint32_t step = slowStart ? SlowStart(*tcb, acked) : CongestionAvoidance(*tcb, acked);
    add(step);
    if (slowStart && m_slowStart == UNLIMITED && step < acked)
    {
        add(CongestionAvoidance(*tcb, acked - step)); // The part of the ACK beyond ssthresh
    }
}

uint32_t
TcpRfc5681::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight)
{
    NS_LOG_FUNCTION(this << bytesInFlight);
    ResetAvoidance();
    if (!CurrentAck())
    {
        // The stock socket asks again on a repeated timeout, and offers its pipe for FlightSize.
        const bool again = std::exchange(m_timedOut, tcb->m_lastAckedSeq) == tcb->m_lastAckedSeq;
        if (again && tcb->m_congState == TcpSocketState::CA_LOSS && m_standard == RFC5681)
        {
            return tcb->m_ssThresh;
        }
        bytesInFlight = std::max(bytesInFlight, FlightSizeOf(*tcb));
    }
    // [loss-reduction] Equation 4. [reduce-twice] Recovery swells FlightSize, so without cwnd as
    // a bound a second loss would raise ssthresh.
    return std::max(std::min(bytesInFlight, tcb->m_cWnd.Get()) / 2, 2 * tcb->m_segmentSize);
}

void
TcpRfc5681::CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t newState)
{
    m_afterTimeout = m_afterTimeout || newState == TcpSocketState::CA_LOSS;
    if (CurrentAck())
    {
        return;
    }
    if (!std::exchange(m_started, true))
    {
        StartOnStockSocket(*tcb);
    }
    // The stock socket would grow cwnd on the ACK that ends recovery.
    m_endedRecovery =
        tcb->m_congState == TcpSocketState::CA_RECOVERY && newState == TcpSocketState::CA_OPEN;
}

void
TcpRfc5681::StartOnStockSocket(TcpSocketState& tcb) const
{
    rfc5681::WarnOnce(
        "stock socket",
        "ns3::TcpRfc5681 is on a stock socket, so it does the window arithmetic only, and the "
        "attributes of ns3::TcpRfc5681Socket have no effect. These clauses need "
        "TcpRfc5681Helper: send-limit, initial-window (its count of segments), "
        "initial-window-after-syn-loss, path-mtu, duplicate-ack, limited-transmit, "
        "limited-transmit-sack, fast-retransmit, inflation, recovery-send, recovery-rate, "
        "restart-window, and the receiver's: delayed-ack, ack-every-second, ack-delay, "
        "ack-out-of-order, ack-gap-fill, one-ack-per-segment.");
    const uint32_t bound =
        rfc5681::InitialWindowBound(rfc5681::InitialWindowRule(GetRules()), tcb.m_segmentSize);
    if (tcb.m_cWnd == tcb.m_initialCWnd * tcb.m_segmentSize && tcb.m_cWnd > bound)
    {
        // A late SYN/ACK makes the stock socket apply its initial window again.
        tcb.m_initialCWnd = bound / tcb.m_segmentSize;
        tcb.m_cWnd = bound;
        tcb.m_cWndInfl = bound;
    }
}

} // namespace ns3
