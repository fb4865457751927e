// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc9438.h"

#include "algorithms/cubic/curve.h"
#include "algorithms/cubic/hystart-plus-plus.h"
#include "algorithms/cubic/hystart.h"
#include "algorithms/cubic/linux-curve.h"
#include "base/compat.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"

#include <cmath>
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
    bool undone{false};
    Time lastAckAt;
    double spareBytes{0}; //!< Growth of less than a byte.
};

TypeId
TcpRfc9438::GetTypeId()
{
    using rfc5681::compat::EnumAccessor;
    static TypeId tid =
        TypeId("ns3::TcpRfc9438")
            .SetParent<TcpRfc5681Algorithm>()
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

TcpRfc9438::~TcpRfc9438() = default;

void
TcpRfc9438::OnAck(Window& window, const Ack& ack)
{
    State& state = *m_state;
    const bool ends = !ack.rtt.IsZero() && EndsSlowStart(window, ack);
    if (ends)
    {
        NS_LOG_INFO("HyStart ends slow start at " << window.cwnd);
        window.ssthresh = window.cwnd;
        state.firstSlowStart = false;
    }
    const Time sinceLastAck = ack.now - std::exchange(state.lastAckAt, ack.now);
    if (!ack.cwndLimited)
    {
        state.curve.Pause(sinceLastAck); // [cubic-growth] Section 5.8
    }
    else if (ack.credit > 0)
    {
        // At equality RFC 5681 section 4.3 asks for avoidance, since that is how a recovery ends.
        const uint32_t acked = window.cwnd < window.ssthresh ? SlowStart(window, ack) : ack.credit;
        if (acked > 0)
        {
            CongestionAvoidance(window, acked, ack);
        }
    }
    if (ends)
    {
        window.reason = {"hystart-exit", "hystart"};
    }
}

bool
TcpRfc9438::EndsSlowStart(const Window& window, const Ack& ack)
{
    State& state = *m_state;
    const bool needsMinimum = m_arithmetic == ARITHMETIC_LINUX || m_hyStart == HYSTART_ORIGINAL;
    const bool believed = needsMinimum && state.linuxCurve.AddRtt(ack.rtt, ack.now);
    // An ACK that undoes a cut was timed before slow start resumed.
    if (std::exchange(state.undone, false) || window.cwnd >= window.ssthresh)
    {
        return false;
    }
    if (m_hyStart == HYSTART_ORIGINAL)
    {
        return believed && state.hyStart.OnRtt(window, ack, state.linuxCurve.MinRtt());
    }
    return m_hyStart == HYSTART_PLUS_PLUS && state.firstSlowStart &&
           state.hyStartPlusPlus.OnRtt(ack);
}

uint32_t
TcpRfc9438::SlowStart(Window& window, const Ack& ack)
{
    const rfc5681::HyStartPlusPlus& hyStart = m_state->hyStartPlusPlus;
    const uint32_t room = window.ssthresh - window.cwnd;
    if (m_hyStart == HYSTART_PLUS_PLUS && m_state->firstSlowStart)
    {
        window.cwnd += std::min(hyStart.Increase(window.smss, ack), room);
        window.reason = {hyStart.IsConservative() ? "conservative-slow-start" : "slow-start",
                         "hystart"};
        return 0;
    }
    const bool countsAll = m_arithmetic == ARITHMETIC_LINUX;
    const uint32_t step = std::min(ack.credit, countsAll ? room : window.smss);
    window.cwnd += step;
    return countsAll ? ack.credit - step : 0;
}

void
TcpRfc9438::CongestionAvoidance(Window& window, uint32_t acked, const Ack& ack)
{
    State& state = *m_state;
    const rfc5681::CubicConstants constants{m_beta, m_c, m_fastConvergence, m_renoFriendly};
    const uint32_t smss = window.smss;
    state.firstSlowStart = false;
    const double segments =
        m_arithmetic == ARITHMETIC_LINUX
            ? state.linuxCurve.Increase(constants, window.cwnd / smss, 1.0 * acked / smss, ack.now)
            : state.curve.Increase(constants,
                                   (window.cwnd + state.spareBytes) / smss,
                                   1.0 * acked / smss,
                                   ack.now,
                                   ack.smoothedRtt);
    const double bytes = state.spareBytes + segments * smss;
    const double whole = std::floor(bytes);
    state.spareBytes = bytes - whole;
    if (whole > 0)
    {
        window.cwnd += static_cast<uint32_t>(std::min<double>(whole, INT32_MAX));
        window.reason = {state.curve.IsRenoFriendly() ? "reno-friendly" : "cubic", "cubic-growth"};
    }
}

void
TcpRfc9438::OnCongestion(Window& window, const Congestion& congestion)
{
    NS_LOG_FUNCTION(this << congestion.flightSize);
    State& state = *m_state;
    if (!std::exchange(state.reducing, true))
    {
        state.saved = {state.curve, state.firstSlowStart, window.cwnd};
    }
    const rfc5681::CubicConstants constants{m_beta, m_c, m_fastConvergence, m_renoFriendly};
    state.curve.OnCongestion(constants, 1.0 * window.cwnd / window.smss);
    state.linuxCurve.OnCongestion(constants, window.cwnd / window.smss);
    state.firstSlowStart = false;
    // [cubic-reduction]
    const auto kept = static_cast<uint32_t>(std::llround(congestion.flightSize * m_beta));
    window.ssthresh = std::max(kept, 2 * window.smss);
}

void
TcpRfc9438::OnEvent(Window& window, const Event& event)
{
    State& state = *m_state;
    switch (event.kind)
    {
    case Event::OPEN:
        state = {};
        break;
    case Event::FLIGHT_START:
        // Section 4.2: the time of the cubic function stands still while the sender is idle. Linux
        // counts that from its last transmission, and so leaves the last round trip out too.
        state.curve.Pause(event.now - std::exchange(state.lastAckAt, event.now));
        state.linuxCurve.Pause(event.now - event.lastSentAt, event.now);
        break;
    case Event::NEW_PHASE:
        state.reducing = state.reducing && event.phase != Phase::OPEN;
        if (event.phase == Phase::LOSS)
        {
            state.curve.OnTimeout();
            state.linuxCurve = {};
            state.hyStart = {};
        }
        break;
    case Event::RESTART:
    case Event::NEW_SMSS:
        state.curve.EndEpoch();
        break;
    case Event::UNDO: // Section 4.9.2
        if (state.saved && window.cwnd < state.saved->cwnd)
        {
            state.curve = state.saved->curve;
            state.firstSlowStart = state.saved->firstSlowStart;
        }
        state.saved.reset();
        state.undone = true;
        break;
    }
}

} // namespace ns3
