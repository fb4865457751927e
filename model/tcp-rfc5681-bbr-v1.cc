// SPDX-License-Identifier: GPL-2.0-only

// BBR version 1 (draft-cardwell-iccrg-bbr-congestion-control-00), with the values and the two
// additions of Linux 6.12. The bandwidth is the highest rate of the last ten round trips. ProbeBW
// is a cycle of eight steps of about one RTT each: one faster, one slower, and six at the
// bandwidth. Loss does not change the model, unless it looks like that of a policer.

#include "tcp-rfc5681-bbr-v1.h"

#include "algorithms/bbr/policer.h"
#include "base/deadline.h"

#include <algorithm>
#include <utility>

namespace ns3
{

using rfc5681::InSeconds;

NS_OBJECT_ENSURE_REGISTERED(TcpBbrV1);

namespace
{
constexpr double HIGH_GAIN = 739.0 / 256; //!< 2 / ln 2, which doubles the rate in a round trip.
constexpr double DRAIN_GAIN = 88.0 / 256; //!< Its inverse, which drains that queue in one.
constexpr uint32_t STEPS = 8;
constexpr uint64_t BANDWIDTH_ROUNDS = STEPS + 2; //!< So that the last probe is always remembered.
constexpr double RTT_LIFE = 10;                  //!< In seconds.
} // namespace

struct TcpBbrV1::Own
{
    rfc5681::PolicerDetector policer;
    uint64_t lost{0};
    uint32_t lostByThisAck{0};
    uint32_t step{0};
    double stepBegan{0};
    double rttAt{0};
    Phase phase{Phase::OPEN}; //!< At the last ACK that delivered data, or the last timeout.
    bool conserving{false};   //!< Whether this is the first round trip of a fast recovery.
};

TypeId
TcpBbrV1::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TcpBbrV1")
                            .SetParent<TcpBbrBase>()
                            .SetGroupName("TcpRfc5681")
                            .AddConstructor<TcpBbrV1>()
                            .AddTraceSource("Policed",
                                            "Whether the flow keeps to the rate of a policer.",
                                            MakeTraceSourceAccessor(&TcpBbrV1::m_policed),
                                            "ns3::TracedValueCallback::Bool");
    return tid;
}

TcpBbrV1::TcpBbrV1()
    : m_own(std::make_unique<Own>())
{
}

TcpBbrV1::~TcpBbrV1() = default;

TcpRfc5681Algorithm::Needs
TcpBbrV1::GetNeeds() const
{
    // So the repairs at the end of a response count as the path's doing, and can end Startup.
    Needs needs = TcpBbrBase::GetNeeds();
    needs.limitedByWrites = true;
    return needs;
}

void
TcpBbrV1::OnAck(Window& window, const Ack& ack)
{
    CountRound(ack);
    if (ack.rate.deliveryRate.GetBitRate() > 0)
    {
        Measure(window, ack);
    }
    Advance(window, ack);
    WatchRtt(window, ack);
    SetPacing(window, m_pacingGain, ack.smoothedRtt);
    SetCwnd(window, ack);
    m_own->lostByThisAck = 0;
    Explain(window);
}

void
TcpBbrV1::Measure(Window& window, const Ack& ack)
{
    const double rate = static_cast<double>(ack.rate.deliveryRate.GetBitRate()) / 8;
    const bool limited = ack.rate.sent.applicationLimited;
    if (!limited || rate >= m_flow.maxBandwidth.Get())
    {
        m_flow.maxBandwidth.Add(rate, m_flow.round, BANDWIDTH_ROUNDS);
    }
    if (m_policed && InProbeBw() && m_flow.roundStart && m_own->policer.HasServed())
    {
        m_own->policer = {};
        m_policed = false;
        BeginCycle();
    }
    WatchForPolicer(window, m_own->lostByThisAck > 0, limited);
    // The largest burst of five to ten round trips, in whole segments, and at most 100 ms of data.
    m_flow.extraAcked.Add(std::ceil(Excess(window, ack) / window.smss), m_flow.round / 5, 1);
    const double most = m_flow.pipeFilled ? std::floor(0.1 * m_flow.bandwidth / window.smss) : 0;
    m_extraAcked = static_cast<uint32_t>(std::min(m_flow.extraAcked.Get(), most)) * window.smss;
}

void
TcpBbrV1::WatchForPolicer(Window& window, bool loss, bool applicationLimited)
{
    rfc5681::PolicerDetector& policer = m_own->policer;
    policer.OnSample({m_flow.now, m_flow.delivered, m_own->lost},
                     m_flow.roundStart,
                     loss,
                     applicationLimited);
    const bool policed = policer.Rate() > 0;
    m_flow.bandwidth = policed ? policer.Rate() : m_flow.maxBandwidth.Get();
    if (policed && !m_policed)
    {
        window.reason = {"bbr-policer", "other-algorithm"};
    }
    m_policed = policed;
    if (policed && InProbeBw() && m_state != PROBE_BW_CRUISE)
    {
        BeginStep(2);
    }
}

void
TcpBbrV1::Advance(Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    const double product = flow.maxBandwidth.Get() * flow.minRtt;
    if (InProbeBw())
    {
        const bool lasted = flow.now - m_own->stepBegan > flow.minRtt;
        bool ends = lasted;
        if (m_state == PROBE_BW_UP)
        {
            const double flight = AtNextBurst(window, ack, ack.priorInFlight);
            ends = lasted &&
                   (m_own->lostByThisAck > 0 || flight >= Budget(window, m_pacingGain * product));
        }
        else if (m_state == PROBE_BW_DOWN)
        {
            ends = lasted || AtNextBurst(window, ack, ack.priorInFlight) <= Budget(window, product);
        }
        if (ends)
        {
            BeginStep(m_own->step + 1);
        }
    }
    if (!flow.pipeFilled && flow.roundStart && !ack.rate.sent.applicationLimited)
    {
        flow.pipeFilled = IsFlat(flow.maxBandwidth.Get());
    }
    if (m_state == STARTUP && flow.pipeFilled)
    {
        Enter(DRAIN, DRAIN_GAIN, HIGH_GAIN);
        window.ssthresh =
            Budget(window, product); // It is there to be looked at, and rules nothing.
    }
    if (m_state == DRAIN && AtNextBurst(window, ack, ack.inFlight) <= Budget(window, product))
    {
        BeginCycle();
    }
}

void
TcpBbrV1::BeginStep(uint32_t step)
{
    m_own->step = step % STEPS;
    m_own->stepBegan = m_flow.now;
    if (m_policed || m_own->step > 1)
    {
        Enter(PROBE_BW_CRUISE, 1, 2);
    }
    else
    {
        m_own->step == 0 ? Enter(PROBE_BW_UP, 1.25, 2) : Enter(PROBE_BW_DOWN, 0.75, 2);
    }
}

void
TcpBbrV1::BeginCycle()
{
    // Any step but the slow one, since there is no queue to drain.
    BeginStep(2 + static_cast<uint32_t>(Random() * (STEPS - 1)));
}

void
TcpBbrV1::WatchRtt(Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    const bool stale = flow.now > m_own->rttAt + RTT_LIFE;
    if (const double rtt = InSeconds(ack.rtt);
        rtt > 0 && (rtt < flow.minRtt || flow.minRtt == 0 || stale))
    {
        flow.minRtt = rtt;
        m_own->rttAt = flow.now;
    }
    if (stale && !flow.idleRestart && m_state != PROBE_RTT)
    {
        Enter(PROBE_RTT, 1, 1);
        SaveCwnd(window);
        flow.probeRttEnd = 0;
    }
    window.holdsBack = m_state == PROBE_RTT;
    if (m_state == PROBE_RTT && HoldForRtt(ack, MIN_PIPE * window.smss))
    {
        LeaveProbeRtt(window);
    }
    flow.idleRestart = flow.idleRestart && ack.rate.delivered == 0;
}

void
TcpBbrV1::LeaveProbeRtt(Window& window)
{
    m_own->rttAt = m_flow.now;
    window.cwnd = std::max(window.cwnd, m_flow.priorCwnd);
    m_flow.pipeFilled ? BeginCycle() : Enter(STARTUP, HIGH_GAIN, HIGH_GAIN);
}

uint32_t
TcpBbrV1::Budget(const Window& window, double bytes, double extra) const
{
    // A burst may wait in the sender's queue, one in its device and one at the receiver. An even
    // count leaves no segment to wait for a delayed ACK, and a probe needs room on a short path.
    const double path = m_flow.minRtt > 0 ? std::ceil(bytes / window.smss) : 10;
    const double segments = 2 * std::ceil((path + (extra + 3 * window.burst) / window.smss) / 2);
    return static_cast<uint32_t>(
        std::min<double>((segments + (m_state == PROBE_BW_UP ? 2 : 0)) * window.smss, 1U << 30U));
}

void
TcpBbrV1::SetPacing(Window& window, double gain, const Time& smoothedRtt)
{
    Pace(window, gain, smoothedRtt);
    // About a millisecond of data, and two segments at least from 1.2 Mb/s up.
    const auto fit =
        static_cast<uint32_t>(std::min(m_flow.pacingRate / 1024, 65215.0) / window.smss);
    window.burst = std::clamp(fit, m_flow.pacingRate < 150000 ? 1U : 2U, 127U) * window.smss;
}

void
TcpBbrV1::SetCwnd(Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    own.conserving = own.conserving && !flow.roundStart;
    if (ack.delivered > 0)
    {
        window.cwnd -= std::min(own.lostByThisAck, window.cwnd - window.smss);
        const bool recovering = ack.phase == Phase::RECOVERY || ack.phase == Phase::LOSS;
        if (std::exchange(own.phase, ack.phase) != Phase::RECOVERY && ack.phase == Phase::RECOVERY)
        {
            own.conserving = true;
            flow.roundEnd = flow.delivered;
            window.cwnd = 0;
        }
        else if (flow.recovering && !recovering)
        {
            own.conserving = false;
            window.cwnd = std::max(window.cwnd, flow.priorCwnd);
        }
        flow.recovering = recovering;

        const uint32_t target =
            Budget(window, m_cwndGain * flow.bandwidth * flow.minRtt, m_extraAcked);
        const uint32_t grown = window.cwnd + ack.delivered;
        if (own.conserving)
        {
            window.cwnd =
                std::max(window.cwnd, ack.inFlight + ack.delivered); // One out for one in.
        }
        else
        {
            const bool grows = window.cwnd < target || flow.delivered < flow.initialCwnd;
            window.cwnd = flow.pipeFilled ? std::min(grown, target) : grows ? grown : window.cwnd;
            window.cwnd = std::max(window.cwnd, MIN_PIPE * window.smss);
        }
    }
    if (m_state == PROBE_RTT)
    {
        window.cwnd = std::min(window.cwnd, MIN_PIPE * window.smss);
    }
}

void
TcpBbrV1::OnCongestion(Window& window, const Congestion& /* congestion */)
{
    SaveCwnd(window);
}

void
TcpBbrV1::OnLoss(Window& /* window */, const Loss& loss)
{
    m_own->lost += loss.bytes;
    m_own->lostByThisAck += loss.byTimer ? 0 : loss.bytes;
}

void
TcpBbrV1::OnEvent(Window& window, const Event& event)
{
    Flow& flow = m_flow;
    flow.now = InSeconds(event.now);
    if (event.kind == Event::OPEN)
    {
        *m_own = {};
        m_policed = false;
        Open(window, event, HIGH_GAIN, HIGH_GAIN);
        m_own->rttAt = flow.now;
        SetPacing(window, HIGH_GAIN, event.smoothedRtt);
    }
    else if (event.kind == Event::FLIGHT_START && event.applicationLimited)
    {
        RestartFromIdle(window, event);
    }
    else if (event.kind == Event::NEW_PHASE && event.phase == Phase::LOSS)
    {
        SaveCwnd(window);
        m_own->phase = Phase::LOSS;
        flow.recovering = flow.roundStart = true;
        flow.plateau = 0;
        WatchForPolicer(window, true, false);
    }
    else if (event.kind == Event::UNDO)
    {
        flow.plateau = flow.flatRounds = 0;
        m_own->policer = {};
        WatchForPolicer(window, false, false);
    }
    Explain(window);
}

} // namespace ns3
