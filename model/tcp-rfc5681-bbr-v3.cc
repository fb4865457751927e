// SPDX-License-Identifier: GPL-2.0-only

// BBR version 3; the sections are those of draft-ietf-ccwg-bbr-06. It probes for bandwidth only
// every two to three seconds, or as often as Reno would fill the path, and the bandwidth is the
// highest rate of the last two such cycles. Unlike version 1 it answers loss, with the bounds of
// algorithms/bbr/bounds.h.

#include "tcp-rfc5681-bbr-v3.h"

#include "algorithms/bbr/bounds.h"
#include "base/deadline.h"

#include "ns3/boolean.h"
#include "ns3/double.h"

#include <optional>
#include <utility>

namespace ns3
{

using rfc5681::InSeconds;

NS_OBJECT_ENSURE_REGISTERED(TcpBbrV3);

namespace
{
using Bounds = rfc5681::BbrBounds;

constexpr double STARTUP_GAIN = 2.77; //!< 4 ln 2, which doubles the rate in a round trip.
constexpr double CWND_GAIN = 2;
constexpr double PROBE_RTT_INTERVAL = 5; //!< In seconds.
constexpr double RTT_LIFE = 10;
} // namespace

struct TcpBbrV3::Own
{
    rfc5681::BbrRules rules;
    Bounds bounds;
    double rate{0}; //!< The sample of the present ACK, or zero.
    bool sack{true};
    bool lossSinceAck{false}; //!< Whether the present ACK has found one.
    bool flat{false};         //!< BBR.full_bw_now
    uint64_t drainRound{0};
    uint64_t cycle{0};
    uint64_t period{0};        //!< The clock of the allowance for bursts of ACKs.
    uint64_t periodBegan{0};   //!< In round trips.
    double probeAt{0};         //!< When the next probe is due.
    uint64_t waitingSince{0};  //!< The round trip from which Reno's time for it counts.
    bool probeSamples{false};  //!< Whether ACKs are of data that left in a probe.
    bool probeStopping{false}; //!< Whether those end with this round trip.
    bool lastTooHigh{false};
    bool lastCautious{false};
    bool saved{false}; //!< Whether the bounds before the present recovery are.
    std::optional<State> undoTo;
    double recentRtt{Bounds::NONE}; //!< The least since ProbeRTT was last due.
    double recentRttAt{0};
    double rttAt{0};
};

TypeId
TcpBbrV3::GetTypeId()
{
    const char* signature = "ns3::TracedValueCallback::Double";
    static TypeId tid =
        TypeId("ns3::TcpBbrV3")
            .SetParent<TcpBbrBase>()
            .SetGroupName("TcpRfc5681")
            .AddConstructor<TcpBbrV3>()
            .AddAttribute("DrainGain",
                          "The pacing gain in Drain.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&TcpBbrV3::m_drainGain),
                          MakeDoubleChecker<double>(0.01, 1))
            .AddAttribute("DownGain",
                          "The pacing gain in ProbeBW_DOWN.",
                          DoubleValue(0.9),
                          MakeDoubleAccessor(&TcpBbrV3::m_downGain),
                          MakeDoubleChecker<double>(0.01, 1))
            .AddAttribute("KernelRules",
                          "Depart from the draft where Google's kernel of 2025 does: ignore ECN, "
                          "count in whole segments, look for a rise in the rate and for heavy loss "
                          "on every ACK, and end Drain only when the queue has gone.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TcpBbrV3::m_kernelRules),
                          MakeBooleanChecker())
            .AddTraceSource("MaxBandwidth",
                            "BBR.max_bw, in bits each second.",
                            MakeTraceSourceAccessor(&TcpBbrV3::m_maxBandwidth),
                            signature)
            .AddTraceSource("BandwidthShortTerm",
                            "BBR.bw_shortterm, in bits each second, or infinity.",
                            MakeTraceSourceAccessor(&TcpBbrV3::m_bandwidthShortTerm),
                            signature)
            .AddTraceSource("InflightShortTerm",
                            "BBR.inflight_shortterm, in bytes, or infinity.",
                            MakeTraceSourceAccessor(&TcpBbrV3::m_inflightShortTerm),
                            signature)
            .AddTraceSource("InflightLongTerm",
                            "BBR.inflight_longterm, in bytes, or infinity.",
                            MakeTraceSourceAccessor(&TcpBbrV3::m_inflightLongTerm),
                            signature);
    return tid;
}

TcpBbrV3::TcpBbrV3()
    : m_own(std::make_unique<Own>())
{
}

TcpBbrV3::~TcpBbrV3() = default;

void
TcpBbrV3::OnAck(Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    CountRound(ack);
    own.rate = static_cast<double>(ack.rate.deliveryRate.GetBitRate()) / 8;
    if (std::exchange(own.lossSinceAck, false) && own.rules.judgesEachAck)
    {
        own.bounds.RecallLoss(); // So the loss that ends a probe lowers the short-term bounds too.
    }
    const bool lossRoundEnds = own.bounds.AddSample(ack, own.rate);
    if (own.rate > 0 && (!ack.rate.sent.applicationLimited || own.rate >= flow.maxBandwidth.Get()))
    {
        flow.maxBandwidth.Add(own.rate, own.cycle, 1); // Section 5.5.5
    }
    const bool probing = m_state == STARTUP || m_state == PROBE_BW_REFILL || m_state == PROBE_BW_UP;
    if (lossRoundEnds && own.bounds.LossRuns() > 0 && !probing)
    {
        own.bounds.Lower(flow.maxBandwidth.Get(), window); // Section 5.5.10.3
        window.reason = {"bbr-short-term", "other-algorithm"};
    }
    if (ack.delivered > 0)
    {
        AllowForBursts(window, ack);
        CheckStart(window, ack, lossRoundEnds);
        if (flow.pipeFilled && !AdaptLongTermModel(window, ack))
        {
            AdvanceCycle(window, ack);
        }
    }
    WatchRtt(window, ack);
    if (lossRoundEnds)
    {
        own.bounds.NextRound(ack, own.rate);
    }
    flow.bandwidth = std::min(flow.maxBandwidth.Get(), own.bounds.values.bwShortTerm);
    SetPacing(window, m_pacingGain, ack.smoothedRtt);
    SetCwnd(window, ack);
    own.saved = own.saved && flow.recovering;
    Show(window);
}

void
TcpBbrV3::AllowForBursts(const Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    const rfc5681::BbrRules& rules = own.rules;
    if (flow.roundStart && (!flow.pipeFilled || flow.round >= own.periodBegan + rules.extraRounds))
    {
        own.periodBegan = flow.round;
        ++own.period;
    }
    flow.extraAcked.Add(Excess(window, ack), own.period, flow.pipeFilled ? rules.extraPeriods : 1);
    const double extra = std::min(flow.extraAcked.Get(), rules.extraSeconds * flow.bandwidth);
    m_extraAcked = static_cast<uint32_t>(
        rules.wholeSegments ? std::ceil(extra / window.smss) * window.smss : extra);
}

void
TcpBbrV3::CheckStart(Window& window, const Ack& ack, bool lossRoundEnds)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    const bool looks =
        flow.roundStart || (own.rules.judgesEachAck && own.rate >= 1.25 * flow.plateau);
    if (!own.flat && looks && own.rate > 0 && !ack.rate.sent.applicationLimited)
    {
        own.flat = IsFlat(own.rate);
        flow.pipeFilled = flow.pipeFilled || own.flat;
    }
    // Six separate losses rule out one chance burst. Without SACK only one shows in a round trip.
    const bool heavy = own.sack ? lossRoundEnds && flow.recovering && own.bounds.LossRuns() >= 6 &&
                                      own.bounds.IsTooHigh(ack.rate.sent)
                                : ack.phase == Phase::RECOVERY;
    const auto pipe = [&] { return Budget(window, Product(1, flow.bandwidth)); };
    if (m_state == STARTUP && !flow.pipeFilled && heavy)
    {
        own.undoTo = STARTUP;
        own.flat = flow.pipeFilled = true;
        own.bounds.values.inflightLongTerm =
            std::max(own.rules.wholeSegments ? pipe() : Product(1, flow.bandwidth),
                     own.bounds.InflightLatest());
    }
    if (m_state == STARTUP && flow.pipeFilled)
    {
        Enter(DRAIN, m_drainGain, CWND_GAIN);
        own.drainRound = flow.round;
        window.ssthresh = static_cast<uint32_t>(pipe()); // It is there to be looked at.
    }
    if (m_state == DRAIN &&
        ((own.rules.looksAhead ? AtNextBurst(window, ack, ack.inFlight) : ack.inFlight) <= pipe() ||
         flow.round > own.drainRound + own.rules.drainRounds))
    {
        StartDown();
    }
}

bool
TcpBbrV3::AdaptLongTermModel(const Window& window, const Ack& ack)
{
    Own& own = *m_own;
    if (own.probeStopping && m_flow.roundStart)
    {
        own.probeSamples = own.probeStopping = false;
        own.cycle += InProbeBw() && !ack.rate.sent.applicationLimited ? 1 : 0;
        if (InProbeBw() && own.lastCautious && !own.lastTooHigh)
        {
            StartRefill(); // Section 5.3.3.6: the old bound was safe, so go beyond it at once.
            return true;
        }
    }
    double& bound = own.bounds.values.inflightLongTerm;
    const bool tooHigh = own.bounds.IsTooHigh(ack.rate.sent);
    if (tooHigh && own.probeSamples && own.rules.judgesEachAck)
    {
        EndProbe(window, ack.rate.sent.inFlight, ack.rate.sent.applicationLimited);
    }
    else if (!tooHigh && bound != Bounds::NONE)
    {
        bound = std::max<double>(bound, ack.rate.sent.inFlight);
        if (m_state == PROBE_BW_UP && ack.cwndLimited && window.cwnd >= std::floor(bound))
        {
            own.bounds.Grow(window, ack.delivered, m_flow.roundStart);
        }
    }
    return false;
}

void
TcpBbrV3::AdvanceCycle(const Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    const double bound = std::floor(own.bounds.values.inflightLongTerm);
    const double flight =
        own.rules.looksAhead ? AtNextBurst(window, ack, ack.priorInFlight) : ack.inFlight;
    const auto lookForPlateau = [&] {
        flow.plateau = own.rate;
        flow.flatRounds = 0;
        own.flat = false;
    };
    if (m_state == PROBE_BW_DOWN || m_state == PROBE_BW_CRUISE)
    {
        // Section 5.3.3.8: Reno takes as many round trips to fill a path as that has segments.
        const double renoRounds = std::min(Target(window) / window.smss, 63.0);
        if (flow.now > own.probeAt ||
            static_cast<double>(flow.round + 1 - own.waitingSince) >= renoRounds)
        {
            StartRefill();
        }
        else if (m_state == PROBE_BW_DOWN && flight <= own.bounds.WithHeadroom(window.smss) &&
                 flight <= Budget(window, Product(1, flow.maxBandwidth.Get())))
        {
            Enter(PROBE_BW_CRUISE, 1, CWND_GAIN);
        }
    }
    else if (m_state == PROBE_BW_REFILL && flow.roundStart)
    {
        own.probeSamples = true;
        lookForPlateau();
        own.bounds.BeginGrowth(window);
        Enter(PROBE_BW_UP, 1.25, 2.25);
    }
    else if (m_state == PROBE_BW_UP)
    {
        // cwnd stops the flight within a segment of the bound, and this ACK has lowered it again.
        own.lastCautious =
            own.lastTooHigh &&
            (own.rules.looksAhead ? flight : ack.priorInFlight) + window.smss > bound;
        if (!own.lastCautious && ack.cwndLimited && window.cwnd >= bound)
        {
            lookForPlateau(); // The bound limits the rate, and not the path.
        }
        else if (own.lastCautious || own.flat)
        {
            own.lastTooHigh = false;
            StartDown();
        }
    }
}

void
TcpBbrV3::StartDown()
{
    Own& own = *m_own;
    own.bounds.ForgetRound();
    own.waitingSince = m_flow.round + (Random() < 0.5 ? 1 : 0);
    own.probeAt = m_flow.now + 2 + Random();
    own.probeStopping = true;
    m_flow.roundEnd = m_flow.delivered;
    Enter(PROBE_BW_DOWN, m_downGain, CWND_GAIN);
}

void
TcpBbrV3::StartRefill()
{
    m_own->bounds.ForgetShortTerm();
    m_own->lastCautious = m_own->probeStopping = false;
    m_flow.roundEnd = m_flow.delivered;
    Enter(PROBE_BW_REFILL, 1, CWND_GAIN);
}

void
TcpBbrV3::WatchRtt(Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    const bool due = flow.now > own.recentRttAt + PROBE_RTT_INTERVAL;
    double rtt = InSeconds(ack.rtt);
    if (own.rules.wholeMicroseconds && rtt > 1e-6)
    {
        const int64_t ticks = ack.now.GetMicroSeconds() - (ack.now - ack.rtt).GetMicroSeconds();
        rtt = static_cast<double>(ticks) / 1e6;
    }
    if (rtt > 0 && (rtt < own.recentRtt || due))
    {
        own.recentRtt = rtt;
        own.recentRttAt = flow.now;
    }
    if (own.recentRtt != Bounds::NONE &&
        (own.recentRtt < flow.minRtt || flow.minRtt == 0 || flow.now > own.rttAt + RTT_LIFE))
    {
        flow.minRtt = own.recentRtt;
        own.rttAt = own.recentRttAt;
    }
    if (due && !flow.idleRestart && m_state != PROBE_RTT)
    {
        Enter(PROBE_RTT, 1, 0.5);
        SaveCwnd(window);
        flow.probeRttEnd = 0;
        flow.roundEnd = flow.delivered;
        own.probeStopping = true;
    }
    window.holdsBack = m_state == PROBE_RTT;
    if (m_state == PROBE_RTT && HoldForRtt(ack, ProbeRttCwnd(window)))
    {
        LeaveProbeRtt(window);
    }
    flow.idleRestart = flow.idleRestart && ack.rate.delivered == 0;
}

void
TcpBbrV3::LeaveProbeRtt(Window& window)
{
    m_own->recentRttAt = m_flow.now;
    m_own->bounds.ForgetShortTerm();
    window.cwnd = std::max(window.cwnd, m_flow.priorCwnd);
    if (m_flow.pipeFilled)
    {
        StartDown();
        Enter(PROBE_BW_CRUISE, 1, CWND_GAIN);
    }
    else
    {
        Enter(STARTUP, STARTUP_GAIN, CWND_GAIN);
    }
}

double
TcpBbrV3::Product(double gain, double bandwidth) const
{
    return m_flow.minRtt > 0 ? gain * bandwidth * m_flow.minRtt : m_flow.initialCwnd;
}

double
TcpBbrV3::Budget(const Window& window, double bytes) const
{
    const double least = std::max(3 * window.burst, MIN_PIPE * window.smss);
    const double whole = std::ceil(std::max(bytes, least) / window.smss);
    return std::min<double>((whole + (m_state == PROBE_BW_UP ? 2 : 0)) * window.smss, 1U << 30U);
}

double
TcpBbrV3::Target(const Window& window) const
{
    const double product = Product(1, m_flow.bandwidth);
    return std::min<double>(m_own->rules.wholeSegments ? Budget(window, product) : product,
                            window.cwnd);
}

double
TcpBbrV3::ProbeRttCwnd(const Window& window) const
{
    const double segments = std::ceil(Product(0.5, m_flow.bandwidth) / window.smss);
    return std::max<double>(segments, MIN_PIPE) * window.smss;
}

void
TcpBbrV3::SetPacing(Window& window, double gain, const Time& smoothedRtt)
{
    Pace(window, gain, smoothedRtt);
    const auto fit =
        static_cast<uint32_t>(std::min(m_flow.pacingRate / 1000, 65536.0) / window.smss);
    window.burst = std::max(fit, 2U) * window.smss;
}

void
TcpBbrV3::SetCwnd(Window& window, const Ack& ack)
{
    Flow& flow = m_flow;
    const Bounds& bounds = m_own->bounds;
    const bool recovering = ack.phase == Phase::RECOVERY || ack.phase == Phase::LOSS;
    double cwnd = window.cwnd;
    const bool restores = m_own->rules.takesBackCuts || !ack.endsRecovery;
    if (std::exchange(flow.recovering, recovering) && !recovering && restores)
    {
        cwnd = std::max<double>(cwnd, flow.priorCwnd);
    }
    const double target = Budget(window, Product(m_cwndGain, flow.bandwidth) + m_extraAcked);
    if (flow.pipeFilled)
    {
        cwnd = std::min(cwnd + ack.delivered, target);
    }
    else if (cwnd < target || flow.delivered < flow.initialCwnd)
    {
        cwnd += ack.delivered;
    }
    if (m_state == PROBE_RTT)
    {
        cwnd = std::min(cwnd, ProbeRttCwnd(window));
    }
    if (m_state == PROBE_RTT || m_state == PROBE_BW_CRUISE)
    {
        cwnd = std::min(cwnd, bounds.WithHeadroom(window.smss));
    }
    else if (InProbeBw())
    {
        cwnd = std::min(cwnd, bounds.values.inflightLongTerm);
    }
    cwnd = std::min(cwnd, bounds.values.inflightShortTerm);
    window.cwnd = std::max(static_cast<uint32_t>(cwnd), MIN_PIPE * window.smss);
}

void
TcpBbrV3::NoteCongestion(bool newRun)
{
    // Once for each recovery. The draft saves at the first loss of each round trip, which would
    // overwrite the bounds as soon as the loss has ended a probe.
    m_own->bounds.NoteLoss(m_flow.delivered, newRun);
    if (!std::exchange(m_own->saved, true))
    {
        m_own->bounds.Save();
        m_own->undoTo.reset();
    }
}

void
TcpBbrV3::OnLoss(Window& window, const Loss& loss)
{
    Own& own = *m_own;
    m_flow.now = InSeconds(loss.now);
    m_flow.delivered = loss.totalDelivered;
    Loss seen = loss;
    seen.sent.inFlight -= own.rules.mergesSacks && own.saved ? loss.sent.aheadInBurst : 0;
    // The kernel counts the ACKs that find a loss, and the draft the runs of lost segments.
    NoteCongestion(own.rules.judgesEachAck ? !loss.byTimer && !own.lossSinceAck : !loss.follows);
    own.lossSinceAck = !loss.byTimer;
    if (own.probeSamples && own.bounds.IsTooHigh(seen.sent))
    {
        EndProbe(window, own.bounds.InflightAt(seen, window.smss), loss.sent.applicationLimited);
        Show(window);
    }
}

void
TcpBbrV3::EndProbe(const Window& window, double inFlight, bool applicationLimited)
{
    Own& own = *m_own;
    own.lastTooHigh = true;
    own.probeSamples = false; // One answer for each probe.
    if (!applicationLimited)
    {
        own.bounds.values.inflightLongTerm =
            std::max(inFlight, own.bounds.Cut(Target(window), window.smss));
    }
    if (m_state == PROBE_BW_UP)
    {
        own.undoTo = PROBE_BW_UP;
        StartDown();
    }
}

void
TcpBbrV3::OnCongestion(Window& window, const Congestion& congestion)
{
    m_flow.now = InSeconds(congestion.now);
    SaveCwnd(window);
    if (congestion.kind == Congestion::MARK && m_own->rules.answersMarks)
    {
        // Section 3.7 requires an answer and names none. A mark counts as heavy loss.
        NoteCongestion(true);
        if (m_own->probeSamples || m_state == STARTUP)
        {
            m_flow.pipeFilled = true;
            EndProbe(window, congestion.flightSize, false);
            Show(window);
        }
    }
}

void
TcpBbrV3::OnEvent(Window& window, const Event& event)
{
    Flow& flow = m_flow;
    Own& own = *m_own;
    flow.now = InSeconds(event.now);
    if (event.kind == Event::OPEN)
    {
        own = Own();
        Open(window, event, STARTUP_GAIN, CWND_GAIN);
        own.sack = event.sack;
        own.rules = m_kernelRules ? rfc5681::BbrRules::Kernel() : own.rules;
        own.bounds = Bounds(own.rules, own.sack);
        own.rttAt = own.recentRttAt = flow.now;
        SetPacing(window, STARTUP_GAIN, event.smoothedRtt);
    }
    else if (event.kind == Event::FLIGHT_START && event.applicationLimited) // Section 5.4.1
    {
        RestartFromIdle(window, event);
    }
    else if (event.kind == Event::NEW_PHASE && event.phase == Phase::LOSS)
    {
        SaveCwnd(window);
        flow.recovering = true;
    }
    else if (event.kind == Event::UNDO) // Section 5.5.11.2
    {
        own.bounds.Restore();
        own.flat = false;
        flow.plateau = flow.flatRounds = 0;
        const std::optional<State> before = std::exchange(own.undoTo, std::nullopt);
        const bool returns = before && own.rules.takesBackCuts;
        flow.pipeFilled = flow.pipeFilled && !(returns && before == STARTUP);
        if (returns && m_state != *before && m_state != PROBE_RTT)
        {
            before == STARTUP ? Enter(STARTUP, STARTUP_GAIN, CWND_GAIN) : StartRefill();
        }
    }
    Show(window);
}

void
TcpBbrV3::Show(Window& window)
{
    const Bounds::Values& values = m_own->bounds.values;
    m_maxBandwidth = 8 * m_flow.maxBandwidth.Get();
    m_bandwidthShortTerm = 8 * values.bwShortTerm;
    m_inflightShortTerm = values.inflightShortTerm;
    m_inflightLongTerm = values.inflightLongTerm;
    Explain(window);
}

} // namespace ns3
