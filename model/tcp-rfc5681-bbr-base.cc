// SPDX-License-Identifier: GPL-2.0-only

// BBR keeps a model of its path: the highest rate at which it has lately delivered, and the least
// RTT. It paces at a multiple of that bandwidth, and bounds its flight by a multiple of their
// product. Each state has its own two multiples, which are called gains. Neither quantity shows
// while the other does, so the flow now and then sends faster, and now and then holds back.
//
//   Startup --> Drain --> ProbeBW: Down --> Cruise --> Refill --> Up --> Down ...
//      ^                     ^
//      +----- ProbeRTT ------+     from any state, when the least RTT is stale

#include "tcp-rfc5681-bbr-base.h"

#include "base/deadline.h"

#include "ns3/log.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{

using rfc5681::InSeconds;

NS_LOG_COMPONENT_DEFINE("TcpBbrBase");
NS_OBJECT_ENSURE_REGISTERED(TcpBbrBase);

TypeId
TcpBbrBase::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpBbrBase")
            .SetParent<TcpRfc5681Algorithm>()
            .SetGroupName("TcpRfc5681")
            .AddTraceSource("State",
                            "The state of BBR.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_state),
                            "ns3::TcpBbrBase::StateTracedCallback")
            .AddTraceSource("Bandwidth",
                            "The estimate of the bandwidth that is in use.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_bandwidth),
                            "ns3::TracedValueCallback::DataRate")
            .AddTraceSource("MinRtt",
                            "The estimate of the RTT without a queue.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_minRtt),
                            "ns3::TracedValueCallback::Time")
            .AddTraceSource("PacingGain",
                            "The pacing rate as a multiple of the bandwidth.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_pacingGain),
                            "ns3::TracedValueCallback::Double")
            .AddTraceSource("CwndGain",
                            "The target of cwnd as a multiple of the bandwidth-delay product.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_cwndGain),
                            "ns3::TracedValueCallback::Double")
            .AddTraceSource("ExtraAcked",
                            "The bytes that cwnd allows for ACKs that come in bursts.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_extraAcked),
                            "ns3::TracedValueCallback::Uint32")
            .AddTraceSource("Round",
                            "The round trips so far.",
                            MakeTraceSourceAccessor(&TcpBbrBase::m_round),
                            "ns3::TracedValueCallback::Uint32");
    return tid;
}

TcpRfc5681Algorithm::Needs
TcpBbrBase::GetNeeds() const
{
    Needs needs;
    needs.rateSamples = needs.ownsRecovery = true;
    return needs;
}

void
TcpBbrBase::WindowedMax::Add(double value, uint64_t time, uint64_t age)
{
    while (!m_peaks.empty() && m_peaks.back().second <= value)
    {
        m_peaks.pop_back();
    }
    if (m_peaks.empty() || m_peaks.back().first < time)
    {
        m_peaks.emplace_back(time, value);
    }
    while (m_peaks.front().first + age < time)
    {
        m_peaks.erase(m_peaks.begin());
    }
}

void
TcpBbrBase::Open(Window& window, const Event& event, double pacingGain, double cwndGain)
{
    m_flow = {};
    m_flow.now = m_flow.burstBegan = InSeconds(event.now);
    m_flow.minRtt = InSeconds(event.smoothedRtt);
    m_flow.initialCwnd = window.cwnd;
    // Connections that share a link do not open at the same instant.
    const auto opened = static_cast<uint64_t>(event.now.GetTimeStep());
    std::seed_seq seeds{uint64_t{RngSeedManager::GetSeed()},
                        RngSeedManager::GetRun(),
                        opened,
                        opened >> 32U};
    m_flow.random.seed(seeds);
    m_flow.guessedRate = true;
    m_extraAcked = 0;
    Enter(STARTUP, pacingGain, cwndGain);
    Pace(window, pacingGain, event.smoothedRtt);
}

void
TcpBbrBase::Enter(State state, double pacingGain, double cwndGain)
{
    NS_LOG_INFO(this << " enters state " << state << " in round " << m_flow.round);
    m_pacingGain = pacingGain;
    m_cwndGain = cwndGain;
    m_state = state;
}

bool
TcpBbrBase::InProbeBw() const
{
    return m_state.Get() >= PROBE_BW_DOWN && m_state.Get() <= PROBE_BW_UP;
}

double
TcpBbrBase::Random()
{
    // The standard's distributions differ between libraries.
    return static_cast<double>(m_flow.random() - 1) / std::minstd_rand::max();
}

void
TcpBbrBase::CountRound(const Ack& ack)
{
    m_flow.now = InSeconds(ack.now);
    m_flow.delivered = ack.totalDelivered;
    m_flow.roundStart = ack.rate.delivered > 0 && ack.rate.sent.delivered >= m_flow.roundEnd;
    if (m_flow.roundStart)
    {
        m_flow.roundEnd = m_flow.delivered;
        m_round = static_cast<uint32_t>(++m_flow.round);
    }
}

bool
TcpBbrBase::IsFlat(double rate)
{
    const bool rises = rate >= 1.25 * m_flow.plateau;
    m_flow.plateau = rises ? rate : m_flow.plateau;
    m_flow.flatRounds = rises ? 0 : m_flow.flatRounds + 1;
    return m_flow.flatRounds >= 3;
}

double
TcpBbrBase::Excess(const Window& window, const Ack& ack)
{
    double explained = m_flow.bandwidth * (m_flow.now - m_flow.burstBegan);
    if (m_flow.burstAcked <= explained)
    {
        m_flow.burstBegan = m_flow.now;
        m_flow.burstAcked = explained = 0;
    }
    m_flow.burstAcked += ack.delivered;
    return std::min<double>(m_flow.burstAcked - explained, window.cwnd);
}

double
TcpBbrBase::AtNextBurst(const Window& window, const Ack& ack, uint32_t inFlight) const
{
    const double arriving = std::floor(m_flow.bandwidth * InSeconds(ack.heldFor) / window.smss);
    return inFlight - arriving * window.smss + (m_pacingGain > 1.0 ? window.burst : 0);
}

void
TcpBbrBase::Pace(Window& window, double gain, const Time& smoothedRtt)
{
    constexpr double MARGIN = 0.99; // So that a queue drains and does not grow.
    Flow& flow = m_flow;
    if (flow.guessedRate)
    {
        flow.guessedRate = smoothedRtt.IsZero();
        const double rtt = flow.guessedRate ? 0.001 : InSeconds(smoothedRtt);
        flow.pacingRate = MARGIN * gain * window.cwnd / rtt;
    }
    // In Startup a low estimate only shows that the flow has not tried yet.
    const double rate = MARGIN * gain * flow.bandwidth;
    flow.pacingRate = flow.pipeFilled && rate > 0 ? rate : std::max(rate, flow.pacingRate);
    window.pacingRate = DataRate(std::max<uint64_t>(std::llround(8 * flow.pacingRate), 1));
}

void
TcpBbrBase::SaveCwnd(const Window& window)
{
    const bool lowered = m_flow.recovering || m_state == PROBE_RTT;
    m_flow.priorCwnd = std::max(window.cwnd, lowered ? m_flow.priorCwnd : 0);
}

bool
TcpBbrBase::HoldForRtt(const Ack& ack, double cwnd)
{
    if (m_flow.probeRttEnd > 0)
    {
        m_flow.probeRttRound = m_flow.probeRttRound || m_flow.roundStart;
    }
    else if (ack.inFlight <= cwnd)
    {
        m_flow.probeRttEnd = m_flow.now + 0.2;
        m_flow.probeRttRound = false;
        m_flow.roundEnd = m_flow.delivered;
    }
    return m_flow.probeRttRound && ProbeRttIsOver();
}

bool
TcpBbrBase::ProbeRttIsOver() const
{
    return m_flow.probeRttEnd > 0 && m_flow.now > m_flow.probeRttEnd;
}

void
TcpBbrBase::RestartFromIdle(Window& window, const Event& event)
{
    // The pause has emptied the queue, so the flow returns at the bandwidth and no faster.
    m_flow.idleRestart = true;
    m_flow.burstAcked = 0;
    if (InProbeBw())
    {
        SetPacing(window, 1, event.smoothedRtt);
    }
    else if (m_state == PROBE_RTT && ProbeRttIsOver())
    {
        LeaveProbeRtt(window);
    }
}

void
TcpBbrBase::Explain(Window& window)
{
    static constexpr std::array<Reason, 7> REASONS{{{"bbr-startup", "other-algorithm"},
                                                    {"bbr-drain", "other-algorithm"},
                                                    {"bbr-down", "other-algorithm"},
                                                    {"bbr-cruise", "other-algorithm"},
                                                    {"bbr-refill", "other-algorithm"},
                                                    {"bbr-up", "other-algorithm"},
                                                    {"bbr-probe-rtt", "other-algorithm"}}};
    if (std::exchange(m_explained, m_state.Get()) != m_state.Get() && window.reason.cause.empty())
    {
        window.reason = REASONS.at(m_explained);
    }
    if (std::exchange(m_shownBandwidth, m_flow.bandwidth) != m_flow.bandwidth)
    {
        m_bandwidth = DataRate(std::llround(8 * m_flow.bandwidth));
    }
    if (std::exchange(m_shownRtt, m_flow.minRtt) != m_flow.minRtt)
    {
        m_minRtt = Seconds(m_flow.minRtt);
    }
}

} // namespace ns3
