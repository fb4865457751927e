// SPDX-License-Identifier: GPL-2.0-only

// The 22 test cases of draft-ietf-ccwg-bbr-06, appendix A, and what is particular to version 1.
// They see BBR only through its trace sources. test/linux compares both versions with the kernel.

#include "../harness/bottleneck.h"
#include "../harness/suite.h"

#include "ns3/config.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-bbr-base.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::rfc5681::test
{

namespace
{

using Bbr = TcpBbrBase;
constexpr double BULK = -1;

/// By default the path carries 1,000 segments a second, and holds 40 of them outside its queue.
class Flow : public Bottleneck
{
  public:
    struct Values
    {
        Bbr::State state{Bbr::STARTUP};
        double time{0};
        uint32_t round{0};
        double pacingGain{0};
        double cwndGain{0};
        double maxBandwidth{0}; //!< In segments a second, as is the next.
        double bandwidthShortTerm{INFINITY};
        double longTerm{INFINITY}; //!< In segments, as are the rest.
        double extraAcked{0};
        double cwnd{0};
        double flight{0};
    };

    explicit Flow(const Path& first = {1000, 0.04, 300},
                  const std::string& version = "ns3::TcpBbrV3")
        : Bottleneck(version, first)
    {
        Install(0);
        Install(1);
        client.toWrite = 0;
        client.ending = Talker::STAY_OPEN;
        client.onSocket = [this] { Watch(); };
        link.onCrossing = [this, carry = link.onCrossing](Crossing& crossing) {
            carry(crossing);
            if (!crossing.extraDelays.empty() && delay)
            {
                crossing.extraDelays[0] += Seconds(delay(crossing));
            }
        };
        After(Seconds(1.1 * first.rtt), [this] { Write(); });
    }

    /// Runs `action` on entering a state for the `count`-th time.
    void On(Bbr::State state, const std::function<void()>& action, int count = 1)
    {
        m_hooks.emplace_back([this, state, action, count]() mutable {
            if (now.state == state && --count == 0)
            {
                action();
            }
        });
    }

    /// \return the change that comes `later` changes after the `count`-th entry into a state
    Values At(Bbr::State state, std::size_t later = 0, int count = 1) const
    {
        for (std::size_t i = 0; i + later < changes.size(); ++i)
        {
            if (changes[i].state == state && --count == 0)
            {
                return changes[i + later];
            }
        }
        CHECK_MSG(false, "state " << state << " or what follows it was not reached");
        return {};
    }

    void LoseEvery(uint32_t count)
    {
        loses = [count, seen = 0U]() mutable { return ++seen % count == 0; };
    }

    /// Lets ACKs through only at multiples of 30 ms.
    void BatchAcks()
    {
        delay = [](const Crossing& crossing) {
            return crossing.from == 1 ? 0.03 - std::fmod(Simulator::Now().GetSeconds(), 0.03) : 0;
        };
    }

    /// Drops what exceeds 300 segments a second, after a burst of 500.
    void Police()
    {
        loses = [this, tokens = 500.0, last = 0.0]() mutable {
            const double time = Simulator::Now().GetSeconds();
            tokens = std::min(tokens + 300 * (time - std::exchange(last, time)), 500.0);
            const bool drops = tokens < 1;
            tokens -= drops ? 0 : 1;
            policed += drops && !arrivals.empty() ? 1 : 0;
            return drops;
        };
    }

    double offered{BULK}; //!< Segments that the application writes in a second.
    std::function<double(const Crossing&)> delay;
    Ptr<Object> algorithm;
    Values now;
    std::vector<Values> changes; //!< Of the state.
    std::vector<Values> rounds;
    double policed{0}; //!< Drops after the warm-up.

  private:
    template <typename T>
    static void Follow(Object& object, const std::string& source, double& field, double unit)
    {
        object.TraceConnectWithoutContext(source, Sink<T, T>::Of([&field, unit](T, T value) {
                                              field = value / unit;
                                          }));
    }

    void Watch()
    {
        PointerValue pointer;
        client.socket->GetAttribute("CongestionOps", pointer);
        algorithm = pointer.GetObject();
        Follow<double>(*algorithm, "PacingGain", now.pacingGain, 1);
        Follow<double>(*algorithm, "CwndGain", now.cwndGain, 1);
        Follow<double>(*algorithm, "MaxBandwidth", now.maxBandwidth, 8 * SMSS);
        Follow<double>(*algorithm, "BandwidthShortTerm", now.bandwidthShortTerm, 8 * SMSS);
        Follow<double>(*algorithm, "InflightLongTerm", now.longTerm, SMSS);
        Follow<uint32_t>(*algorithm, "ExtraAcked", now.extraAcked, SMSS);
        Follow<uint32_t>(*client.socket, "CongestionWindow", now.cwnd, SMSS);
        Follow<uint32_t>(*client.socket, "BytesInFlight", now.flight, SMSS);
        algorithm->TraceConnectWithoutContext(
            "Round",
            Sink<uint32_t, uint32_t>::Of([this](auto, auto round) {
                now.time = Simulator::Now().GetSeconds();
                now.round = round;
                rounds.push_back(now);
            }));
        algorithm->TraceConnectWithoutContext(
            "State",
            Sink<Bbr::State, Bbr::State>::Of([this](auto, auto state) {
                now.time = Simulator::Now().GetSeconds();
                now.state = state;
                changes.push_back(now);
                std::for_each(m_hooks.begin(), m_hooks.end(), [](auto& hook) { hook(); });
            }));
    }

    /// The backlog stays small, so that a change of `offered` shows at once.
    void Write()
    {
        const double queued = (500000.0 - client.socket->GetTxAvailable()) / SMSS;
        m_due = offered == BULK ? now.flight + 20 - queued : m_due + offered / 500;
        if (const double whole = std::floor(m_due); whole >= 1)
        {
            client.socket->Send(Create<Packet>(static_cast<uint32_t>(whole) * SMSS));
            m_due -= whole;
        }
        After(MilliSeconds(2), [this] { Write(); });
    }

    std::vector<std::function<void()>> m_hooks;
    double m_due{0};
};

template <typename Test>
std::ptrdiff_t
Count(const std::vector<Flow::Values>& all, Test test)
{
    return std::count_if(all.begin(), all.end(), test);
}

void
AddStart(Suite& suite)
{
    suite.Add("A.1 Startup ends three round trips into a plateau", [] {
        Flow flow;
        flow.Run(1);
        const Flow::Values drain = flow.changes.at(0);
        CHECK_EQ(drain.state, Bbr::DRAIN);
        CHECK_MSG(std::abs(drain.maxBandwidth - 1000) < 20, drain.maxBandwidth);
        const auto flat = Count(flow.rounds, [](auto& each) {
            return each.state == Bbr::STARTUP && each.maxBandwidth > 800;
        });
        CHECK_MSG(flat == 3 || flat == 4, flat);
    });
    suite.Add("A.2 heavy loss ends Startup although the application is the limit", [] {
        Flow flow({1000, 0.1, 300});
        flow.offered = 500;
        After(Seconds(3), [&] { flow.LoseEvery(5); });
        flow.Run(4);
        CHECK_MSG(flow.At(Bbr::DRAIN).time > 3 && flow.At(Bbr::DRAIN).time < 3.5,
                  flow.At(Bbr::DRAIN).time);
        CHECK(flow.now.longTerm < INFINITY);
    });
    // The kernel goes on doubling too, and ends 5 MB in 0.71 s on a path of 100 Mb/s and 40 ms.
    suite.Add("under Linux, one burst of losses that a timer finds does not end Startup", [] {
        Flow flow;
        flow.Install(0, {"Preset", "Linux"});
        flow.loses = [seen = 0]() mutable { return ++seen <= 8; };
        flow.Run(1.5);
        CHECK_MSG(flow.At(Bbr::DRAIN).maxBandwidth > 950, flow.At(Bbr::DRAIN).maxBandwidth);
    });
    suite.Add("A.3 Drain paces at a half, until the flight fits the path", [] {
        Flow flow;
        flow.Run(1);
        const Flow::Values drain = flow.At(Bbr::DRAIN);
        const Flow::Values next = flow.At(Bbr::DRAIN, 1);
        CHECK(drain.pacingGain == 0.5 && drain.flight > 60);
        CHECK(next.state == Bbr::PROBE_BW_DOWN && next.flight <= 41 && next.flight > 36);
    });
    suite.Add("A.4 Drain ends after three whole round trips, whatever is in flight", [] {
        Flow flow;
        // A path that lost only a tenth of its rate would still drain at half of it.
        flow.loses = [&] {
            flow.path.segmentsPerSecond = flow.now.maxBandwidth > 950 ? 400 : 1000;
            return false;
        };
        flow.Run(4);
        CHECK_EQ(flow.At(Bbr::DRAIN, 1).round, flow.At(Bbr::DRAIN).round + 4);
        CHECK(flow.At(Bbr::DRAIN, 1).flight > 50);
    });
    suite.Add("A.7 and A.20 a limited flow stays in Startup, and returns to it from ProbeRTT", [] {
        Flow flow;
        flow.offered = 200;
        flow.Run(7);
        CHECK_EQ(flow.changes.size(), 2);
        CHECK(flow.changes.at(0).state == Bbr::PROBE_RTT && flow.changes.at(0).time > 5);
        CHECK_EQ(flow.now.state, Bbr::STARTUP);
    });
    suite.Add("A.12 Startup finds the bandwidth although ACKs come in batches", [] {
        Flow flow;
        flow.BatchAcks();
        flow.Run(1.5);
        const Flow::Values drain = flow.At(Bbr::DRAIN);
        CHECK_MSG(drain.maxBandwidth > 950 && drain.extraAcked > 20 && drain.cwnd > 2 * 40 + 20,
                  drain.maxBandwidth << " " << drain.extraAcked << " " << drain.cwnd);
    });
}

void
AddProbes(Suite& suite)
{
    suite.Add("A.5 and A.8 a probe ends at a plateau, and Down ends when the queue has gone", [] {
        Flow flow;
        flow.Run(4.5);
        const Flow::Values up = flow.At(Bbr::PROBE_BW_UP);
        const Flow::Values down = flow.At(Bbr::PROBE_BW_UP, 1);
        const Flow::Values cruise = flow.At(Bbr::PROBE_BW_UP, 2);
        CHECK(up.pacingGain == 1.25 && up.cwndGain == 2.25 && flow.overflows == 0);
        CHECK(down.state == Bbr::PROBE_BW_DOWN && down.pacingGain == 0.9 && down.flight > 50);
        CHECK_EQ(down.round, up.round + 3);
        CHECK(cruise.state == Bbr::PROBE_BW_CRUISE && cruise.flight <= 41 && cruise.flight > 36);
    });
    suite.Add("A.6 and A.7 a limited flow stays in its probe, until heavy loss ends it", [] {
        Flow flow;
        flow.On(Bbr::PROBE_BW_UP, [&] { flow.offered = 500; });
        After(Seconds(4), [&] { flow.LoseEvery(5); });
        flow.Run(4.5);
        const Flow::Values down = flow.At(Bbr::PROBE_BW_UP, 1);
        CHECK(flow.At(Bbr::PROBE_BW_UP).time < 3);
        CHECK_MSG(down.state == Bbr::PROBE_BW_DOWN && down.time > 4 && down.time < 4.15, down.time);
        CHECK(flow.now.longTerm == INFINITY); // Section 5.5.10.2: such a flight tests no bound.
    });
    suite.Add("A.9 Down gives way to the next probe if the queue stays", [] {
        Flow flow({1000, 0.02, 300});
        flow.On(
            Bbr::PROBE_BW_DOWN,
            [&] { flow.path.segmentsPerSecond = 800; },
            2);
        flow.Run(3);
        const Flow::Values next = flow.At(Bbr::PROBE_BW_DOWN, 1, 2);
        CHECK_EQ(next.state, Bbr::PROBE_BW_REFILL);
    });
    suite.Add("A.15 the long-term bound doubles its step, and finds ten times the bandwidth", [] {
        Flow flow({400, 0.05, 6});
        After(Seconds(6), [&] { flow.path = {4000, 0.05, 60}; });
        CHECK(flow.Run(10, 9) > 0.8);
        int doublings = 0;
        for (std::size_t i = 2; i < flow.rounds.size(); ++i)
        {
            const double step = flow.rounds[i - 1].longTerm - flow.rounds[i - 2].longTerm;
            const double next = flow.rounds[i].longTerm - flow.rounds[i - 1].longTerm;
            doublings +=
                flow.rounds[i].time > 6 && step >= 1 && next >= 1.5 * step && next < INFINITY ? 1
                                                                                              : 0;
        }
        CHECK_MSG(doublings >= 3 && flow.now.maxBandwidth > 3900,
                  doublings << " " << flow.now.maxBandwidth);
    });
    suite.Add("A.21 loss in a probe ends it, and lowers the long-term bound by 0.3 at most", [] {
        Flow flow({1000, 0.04, 10});
        double lowered = 0;
        flow.On(Bbr::PROBE_BW_UP, [&] {
            flow.LoseEvery(2);
            After(Seconds(0.03), [&] { flow.loses = nullptr; });
            After(Seconds(0.2), [&] { lowered = flow.now.longTerm; });
        });
        flow.Run(4);
        const Flow::Values up = flow.At(Bbr::PROBE_BW_UP);
        const Flow::Values down = flow.At(Bbr::PROBE_BW_UP, 1);
        CHECK(down.state == Bbr::PROBE_BW_DOWN && down.round <= up.round + 2);
        CHECK_MSG(up.longTerm < INFINITY && lowered < up.longTerm && lowered >= 0.7 * 40,
                  up.longTerm << " to " << lowered);
    });
    suite.Add("A.22 a pause in Refill leaves the bandwidth alone, and the probe follows", [] {
        Flow flow;
        flow.On(Bbr::PROBE_BW_REFILL, [&] { flow.offered = 100; });
        flow.Run(4);
        const Flow::Values next = flow.At(Bbr::PROBE_BW_REFILL, 1);
        CHECK(next.state == Bbr::PROBE_BW_UP &&
              next.round == flow.At(Bbr::PROBE_BW_REFILL).round + 1);
        CHECK(flow.now.maxBandwidth > 980);
    });
}

void
AddPaths(Suite& suite)
{
    suite.Add("A.10 ProbeRTT comes after five seconds, for 200 ms at half the path", [] {
        Flow flow;
        CHECK(flow.Run(7, 6.5) > 0.95);
        const Flow::Values probe = flow.At(Bbr::PROBE_RTT);
        const Flow::Values next = flow.At(Bbr::PROBE_RTT, 1);
        CHECK_MSG(probe.cwndGain == 0.5 && probe.time > 5 && probe.time < 6, probe.time);
        CHECK(next.time - probe.time >= 0.2 && next.time - probe.time < 0.3 && next.cwnd <= 21);
        CHECK_EQ(flow.At(Bbr::PROBE_RTT, 2).state, Bbr::PROBE_BW_CRUISE);
    });
    suite.Add("A.11 a pause stands in for ProbeRTT", [] {
        Flow flow;
        After(Seconds(1.5), [&] { flow.offered = 0; });
        After(Seconds(8), [&] { flow.offered = BULK; });
        CHECK(flow.Run(9, 8.2) > 0.95);
        CHECK_EQ(Count(flow.changes, [](auto& each) { return each.state == Bbr::PROBE_RTT; }), 0);
    });
    suite.Add("A.13 a cruising flow allows for ACKs in batches", [] {
        Flow flow({1000, 0.01, 300});
        After(Seconds(1), [&] { flow.BatchAcks(); });
        const double goodput = flow.Run(4, 2);
        CHECK_MSG(goodput > 0.95 && flow.now.extraAcked > 20,
                  goodput << " " << flow.now.extraAcked);
    });
    suite.Add("A.14 a path that holds less than a segment keeps a window of four", [] {
        Flow flow({20, 0.01, 50});
        const double goodput = flow.Run(30, 10);
        CHECK_MSG(goodput > 0.9 && std::abs(flow.now.maxBandwidth - 20) < 1,
                  goodput << " " << flow.now.maxBandwidth);
        CHECK_EQ(Count(flow.rounds, [](auto& each) { return each.cwnd < 4; }), 0);
    });
    suite.Add("A.16 the model follows a bandwidth that falls to a tenth", [] {
        Flow flow({2000, 0.04, 200});
        After(Seconds(1), [&] { flow.path = {200, 0.04, 20}; });
        flow.Run(10);
        CHECK(Count(flow.rounds,
                    [](auto& each) { return each.time < 4 && each.bandwidthShortTerm < 700; }) > 0);
        CHECK_MSG(std::abs(flow.now.maxBandwidth - 200) < 10, flow.now.maxBandwidth);
    });
    suite.Add("A.17 behind a policer the flow settles at its rate", [] {
        Flow flow;
        flow.Police();
        const double rate = 1000 * flow.Run(30, 10);
        const double lost = flow.policed / static_cast<double>(flow.arrivals.size());
        CHECK(Count(flow.rounds, [](auto& each) { return each.bandwidthShortTerm < INFINITY; }) >
              0);
        CHECK_MSG(rate > 0.9 * 300 && lost < 0.1, rate << " a second, and " << lost << " lost");
    });
    for (const bool timeout : {false, true})
    {
        suite.Add(
            timeout ? "A.19 a spurious timeout is taken back"
                    : "A.18 a spurious recovery is taken back",
            [=] {
                Flow flow;
                flow.On(Bbr::PROBE_BW_UP, [&] {
                    const double until = Simulator::Now().GetSeconds() + 1.5;
                    flow.delay = [=, late = 4](const Crossing& crossing) mutable {
                        const double held = std::max(until - Simulator::Now().GetSeconds(), 0.0);
                        return crossing.from == 1 ? 0 : timeout ? held : late-- > 0 ? 0.03 : 0;
                    };
                });
                flow.Run(4.5);
                CHECK_EQ(flow.At(Bbr::PROBE_BW_UP, 1).state, Bbr::PROBE_BW_DOWN);
                const Flow::Values again = flow.At(Bbr::PROBE_BW_UP, 0, 2);
                CHECK_MSG(again.round <= flow.At(Bbr::PROBE_BW_UP, 1).round + 4, again.round);
                CHECK(again.longTerm == INFINITY && again.bandwidthShortTerm == INFINITY);
            });
    }
    suite.Add("marks keep the queue short (section 3.7)", [] {
        Flow marked({1000, 0.04, 300, 0, 5});
        Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue("On"));
        CHECK(marked.Run(4.5, 1) > 0.7 && marked.now.longTerm < INFINITY);
        CHECK_MSG(marked.MeanQueue() < 3, marked.MeanQueue());
    });
}

void
AddVersion1(Suite& suite)
{
    suite.Add("version 1 cycles through eight steps, and holds four segments every ten seconds",
              [] {
                  Flow flow({1000, 0.04, 300}, "ns3::TcpBbrV1");
                  CHECK(flow.Run(12, 1) > 0.95);
                  CHECK(std::abs(flow.At(Bbr::DRAIN).pacingGain - std::log(2) / 2) < 0.01);
                  CHECK(flow.At(Bbr::PROBE_BW_UP).pacingGain == 1.25 &&
                        flow.At(Bbr::PROBE_BW_UP, 1).pacingGain == 0.75);
                  const double cycle =
                      flow.At(Bbr::PROBE_BW_UP, 0, 3).time - flow.At(Bbr::PROBE_BW_UP, 0, 2).time;
                  CHECK_MSG(cycle > 7 * 0.04 && cycle < 10 * 0.04, cycle);
                  CHECK(flow.At(Bbr::PROBE_RTT).time > 10 && flow.At(Bbr::PROBE_RTT, 1).cwnd == 4);
              });
    suite.Add("version 1 allows for ACKs in batches", [] {
        Flow flow({1000, 0.005, 300}, "ns3::TcpBbrV1");
        After(Seconds(1), [&] { flow.BatchAcks(); });
        CHECK(flow.Run(4, 2) > 0.95 && flow.now.extraAcked > 20);
    });
    suite.Add("version 1 detects a policer, and keeps to its rate", [] {
        Flow flow({1000, 0.04, 300}, "ns3::TcpBbrV1");
        flow.Police();
        double bandwidth = 0;
        std::vector<double> found;
        After(Seconds(0.1), [&] {
            flow.algorithm->TraceConnectWithoutContext(
                "Bandwidth",
                Sink<DataRate, DataRate>::Of(
                    [&](auto, auto rate) { bandwidth = rate.GetBitRate() / 8000.0; }));
            flow.algorithm->TraceConnectWithoutContext("Policed",
                                                       Sink<bool, bool>::Of([&](bool was, bool) {
                                                           was ? found.push_back(bandwidth)
                                                               : void();
                                                       }));
        });
        flow.Run(8);
        CHECK_MSG(!found.empty() && std::abs(found[0] - 300) < 300.0 / 8, found.size());
    });
}

const Suite BBR("bbr", [](Suite& suite) {
    AddStart(suite);
    AddProbes(suite);
    AddPaths(suite);
    AddVersion1(suite);
});

} // namespace

} // namespace ns3::rfc5681::test
