// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc9438.h"

#include "base/attribute-tools.h"
#include "base/compat.h"
#include "cubic/curve.h"
#include "cubic/hystart-plus-plus.h"
#include "cubic/hystart.h"
#include "cubic/linux-curve.h"
#include "send/control/controller.h"
#include "send/control/rules.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <cmath>
#include <typeinfo>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TcpRfc9438");
NS_OBJECT_ENSURE_REGISTERED(TcpRfc9438);

struct TcpRfc9438::State
{
    /// What section 4.9.2 saves before a reduction.
    struct Saved
    {
        rfc5681::Curve curve;
        bool firstSlowStart;
        uint32_t cwnd;
    };

    rfc5681::Curve curve;
    rfc5681::LinuxCurve linuxCurve;
    rfc5681::HyStartPlusPlus hyStartPlusPlus;
    rfc5681::HyStart hyStart;
    bool firstSlowStart{true};
    std::optional<Saved> saved;
    bool reducing{false}; //!< Whether the last reduction's recovery still goes on.
    Time smoothedRtt;
    Time lastAckAt;
    double spareBytes{0}; //!< Growth of less than a byte.
    std::optional<Reason> reason;

    bool endedRecovery{false}; //!< On a stock socket: whether the present ACK ended recovery.
    SequenceNumber32 timedOut; //!< On a stock socket: SND.UNA at the last loss.
};

TypeId
TcpRfc9438::GetTypeId()
{
    using rfc5681::compat::EnumAccessor;
    static TypeId tid =
        TypeId("ns3::TcpRfc9438")
            .SetParent<TcpCongestionOps>()
            .SetGroupName("TcpRfc5681")
            .AddConstructor<TcpRfc9438>()
            .AddAttribute("Beta",
                          "The share of the flight that a congestion event leaves.",
                          DoubleValue(0.7),
                          MakeDoubleAccessor(&TcpRfc9438::m_beta),
                          MakeDoubleChecker<double>(0.01, 0.99))
            .AddAttribute("C",
                          "The scale of the cubic function, in segments for each cubed second.",
                          DoubleValue(0.4),
                          MakeDoubleAccessor(&TcpRfc9438::m_c),
                          MakeDoubleChecker<double>(1e-6, 1e6))
            .AddAttribute("FastConvergence",
                          "Aim lower after a loss that came before the last maximum, to make room "
                          "for other flows.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TcpRfc9438::m_fastConvergence),
                          MakeBooleanChecker())
            .AddAttribute("RenoFriendly",
                          "Never grow more slowly than Reno would.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TcpRfc9438::m_renoFriendly),
                          MakeBooleanChecker())
            .AddAttribute("HyStart",
                          "What may end slow start before a loss: RFC 9406, the first HyStart as "
                          "Linux has it, or nothing.",
                          EnumValue(HYSTART_PLUS_PLUS),
                          EnumAccessor<HyStart>(&TcpRfc9438::m_hyStart),
                          MakeEnumChecker(HYSTART_PLUS_PLUS,
                                          "PlusPlus",
                                          HYSTART_ORIGINAL,
                                          "Original",
                                          HYSTART_OFF,
                                          "Off"))
            .AddAttribute(
                "Arithmetic",
                "The RFC's equations, or Linux's: whole segments, and a slow start that "
                "counts every segment.",
                EnumValue(ARITHMETIC_RFC9438),
                EnumAccessor<Arithmetic>(&TcpRfc9438::m_arithmetic),
                MakeEnumChecker(ARITHMETIC_RFC9438, "Rfc9438", ARITHMETIC_LINUX, "Linux"));
    return tid;
}

TcpRfc9438::TcpRfc9438()
    : m_state(std::make_unique<State>())
{
}

TcpRfc9438::TcpRfc9438(const TcpRfc9438& other)
    : TcpCongestionOps(other),
      TcpRfc5681OpsExtras(other),
      m_beta(other.m_beta),
      m_c(other.m_c),
      m_fastConvergence(other.m_fastConvergence),
      m_renoFriendly(other.m_renoFriendly),
      m_hyStart(other.m_hyStart),
      m_arithmetic(other.m_arithmetic),
      m_state(std::make_unique<State>())
{
}

TcpRfc9438::~TcpRfc9438() = default;

std::string
TcpRfc9438::GetName() const
{
    return "TcpRfc9438";
}

Ptr<TcpCongestionOps>
TcpRfc9438::Fork()
{
    if (typeid(*this) != typeid(TcpRfc9438))
    {
        return DynamicCast<TcpCongestionOps>(rfc5681::CloneByTypeId(*this));
    }
    return CopyObject<TcpRfc9438>(this);
}

void
TcpRfc9438::PktsAcked(Ptr<TcpSocketState> tcb, uint32_t /* segmentsAcked */, const Time& rtt)
{
    State& state = *m_state;
    state.smoothedRtt = rtt;
    const Time sample = CurrentAck() ? CurrentAck()->rtt : rtt;
    if (sample.IsZero())
    {
        return;
    }
    const bool slowStart = tcb->m_cWnd < tcb->m_ssThresh;
    bool ends = false;
    if (m_arithmetic == ARITHMETIC_LINUX || m_hyStart == HYSTART_ORIGINAL)
    {
        const Time now = Simulator::Now();
        const bool believed = state.linuxCurve.AddRtt(sample, now);
        ends = believed && slowStart && m_hyStart == HYSTART_ORIGINAL &&
               state.hyStart.OnRtt(*tcb, sample, state.linuxCurve.MinRtt(), now);
    }
    if (slowStart && m_hyStart == HYSTART_PLUS_PLUS && state.firstSlowStart)
    {
        ends = state.hyStartPlusPlus.OnRtt(*tcb, sample);
    }
    if (ends)
    {
        NS_LOG_INFO("HyStart ends slow start at " << tcb->m_cWnd);
        tcb->m_ssThresh = tcb->m_cWnd.Get();
        state.firstSlowStart = false;
        state.reason = {"hystart-exit", "hystart"};
    }
}

void
TcpRfc9438::IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked)
{
    NS_LOG_FUNCTION(this << segmentsAcked);
    State& state = *m_state;
    uint32_t acked = CurrentAck() ? CurrentAck()->bytes : segmentsAcked * tcb->m_segmentSize;
    const Time now = Simulator::Now();
    const Time sinceLastAck = now - std::exchange(state.lastAckAt, now);
    if (std::exchange(state.endedRecovery, false))
    {
        return;
    }
    if (!(CurrentAck() ? CurrentAck()->cwndLimited : rfc5681::StockWindowWasFull(*tcb, acked)))
    {
        state.curve.Pause(sinceLastAck); // [cubic-growth] Section 5.8
        return;
    }
    // At equality RFC 5681 section 4.3 asks for avoidance, since that is how a recovery ends.
    if (tcb->m_cWnd < tcb->m_ssThresh)
    {
        acked = SlowStart(*tcb, acked);
    }
    if (acked > 0)
    {
        CongestionAvoidance(*tcb, acked);
    }
}

uint32_t
TcpRfc9438::SlowStart(TcpSocketState& tcb, uint32_t acked)
{
    State& state = *m_state;
    const uint32_t cwnd = tcb.m_cWnd;
    uint32_t step = std::min(acked, tcb.m_segmentSize);
    uint32_t left = 0;
    state.reason.reset();
    if (m_hyStart == HYSTART_PLUS_PLUS && state.firstSlowStart)
    {
        step = std::min(state.hyStartPlusPlus.Increase(tcb, acked), tcb.m_ssThresh.Get() - cwnd);
        state.reason = {state.hyStartPlusPlus.IsConservative() ? "conservative-slow-start"
                                                               : "slow-start",
                        "hystart"};
    }
    else if (m_arithmetic == ARITHMETIC_LINUX)
    {
        step = std::min(acked, tcb.m_ssThresh.Get() - cwnd);
        left = acked - step;
    }
    tcb.m_cWnd = std::min<uint64_t>(uint64_t{cwnd} + step, rfc5681::Controller::MAX_WINDOW);
    return left;
}

void
TcpRfc9438::CongestionAvoidance(TcpSocketState& tcb, uint32_t acked)
{
    State& state = *m_state;
    const rfc5681::CubicConstants constants{m_beta, m_c, m_fastConvergence, m_renoFriendly};
    const uint32_t smss = tcb.m_segmentSize;
    const uint32_t cwnd = tcb.m_cWnd;
    const Time now = Simulator::Now();
    state.firstSlowStart = false;
    double segments = 0;
    bool friendly = false;
    if (m_arithmetic == ARITHMETIC_LINUX)
    {
        segments = state.linuxCurve.Increase(constants, cwnd / smss, 1.0 * acked / smss, now);
    }
    else
    {
        segments = state.curve.Increase(constants,
                                        (cwnd + state.spareBytes) / smss,
                                        1.0 * acked / smss,
                                        now,
                                        state.smoothedRtt);
        friendly = state.curve.IsRenoFriendly();
    }
    const double bytes = state.spareBytes + segments * smss;
    const double whole = std::floor(bytes);
    state.spareBytes = bytes - whole;
    state.reason = {friendly ? "reno-friendly" : "cubic", "cubic-growth"};
    tcb.m_cWnd =
        static_cast<uint32_t>(std::min<double>(cwnd + whole, rfc5681::Controller::MAX_WINDOW));
}

uint32_t
TcpRfc9438::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight)
{
    NS_LOG_FUNCTION(this << bytesInFlight);
    State& state = *m_state;
    const uint32_t smss = tcb->m_segmentSize;
    const uint32_t cwnd = tcb->m_cWnd;
    if (!CurrentAck())
    {
        // The stock socket asks again on a repeated timeout, and offers its pipe for FlightSize.
        if (std::exchange(state.timedOut, tcb->m_lastAckedSeq) == tcb->m_lastAckedSeq &&
            tcb->m_congState == TcpSocketState::CA_LOSS)
        {
            return tcb->m_ssThresh;
        }
        bytesInFlight = std::min(std::max(bytesInFlight, rfc5681::FlightSizeOf(*tcb)), cwnd);
    }
    if (!std::exchange(state.reducing, true))
    {
        state.saved = {state.curve, state.firstSlowStart, cwnd};
    }
    const rfc5681::CubicConstants constants{m_beta, m_c, m_fastConvergence, m_renoFriendly};
    state.curve.OnCongestion(constants, 1.0 * cwnd / smss);
    state.linuxCurve.OnCongestion(constants, cwnd / smss);
    state.firstSlowStart = false;
    // [cubic-reduction]
    return std::max(static_cast<uint32_t>(std::llround(bytesInFlight * m_beta)), 2 * smss);
}

void
TcpRfc9438::CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t newState)
{
    State& state = *m_state;
    if (newState == TcpSocketState::CA_LOSS)
    {
        state.curve.OnTimeout();
        state.linuxCurve = {};
        state.hyStart = {};
    }
    const bool open = newState == TcpSocketState::CA_OPEN;
    state.reducing = state.reducing && !open;
    // The stock socket would credit the ACK that ends a recovery with the whole window.
    state.endedRecovery = !CurrentAck() && open && tcb->m_congState == TcpSocketState::CA_RECOVERY;
}

void
TcpRfc9438::CwndEvent(Ptr<TcpSocketState> /* tcb */, TcpSocketState::TcpCAEvent_t event)
{
    if (event == TcpSocketState::CA_EVENT_TX_START)
    {
        // Section 4.2: the time of the cubic function stands still while the sender is idle.
        const Time now = Simulator::Now();
        const Time idle = now - std::exchange(m_state->lastAckAt, now);
        m_state->curve.Pause(idle);
        m_state->linuxCurve.Pause(idle);
    }
}

void
TcpRfc9438::OnOpen()
{
    *m_state = {};
}

void
TcpRfc9438::OnWindowSet()
{
    m_state->curve.EndEpoch();
}

void
TcpRfc9438::OnUndo(uint32_t cwnd)
{
    // Section 4.9.2
    State& state = *m_state;
    if (state.saved && cwnd < state.saved->cwnd)
    {
        state.curve = state.saved->curve;
        state.firstSlowStart = state.saved->firstSlowStart;
    }
    state.saved.reset();
}

std::optional<TcpRfc5681OpsExtras::Reason>
TcpRfc9438::ExplainGrowth() const
{
    return m_state->reason;
}

} // namespace ns3
