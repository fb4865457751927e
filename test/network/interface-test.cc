// SPDX-License-Identifier: GPL-2.0-only

// TcpRfc5681Algorithm as a user's algorithm meets it, and the like treatment of every algorithm.

#include "../../examples/lab/paced-cc.cc" // NOLINT(bugprone-suspicious-include)
#include "../harness/bottleneck.h"
#include "../harness/transfer.h"

#include "ns3/pointer.h"
#include "ns3/tcp-l4-protocol.h"

namespace ns3::rfc5681::test
{
namespace
{

/// RFC 5681's arithmetic, as a user would write it against ns-3's interface.
class PlainReno : public TcpCongestionOps
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpRfc5681TestPlainReno")
                                .SetParent<TcpCongestionOps>()
                                .AddConstructor<PlainReno>();
        return tid;
    }

    std::string GetName() const override
    {
        return "PlainReno";
    }

    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segments) override
    {
        if (tcb->m_cWnd < tcb->m_ssThresh)
        {
            tcb->m_cWnd += std::min(segments, 1U) * tcb->m_segmentSize;
        }
        else if (m_counted += segments * tcb->m_segmentSize; m_counted >= tcb->m_cWnd)
        {
            m_counted -= tcb->m_cWnd;
            tcb->m_cWnd += tcb->m_segmentSize;
        }
        if (s_rate.GetBitRate() > 0)
        {
            tcb->m_pacingRate = s_rate;
        }
    }

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t flight) override
    {
        m_counted = 0;
        return std::max(flight / 2, 2 * tcb->m_segmentSize);
    }

    Ptr<TcpCongestionOps> Fork() override
    {
        return CopyObject<PlainReno>(this);
    }

    static inline DataRate s_rate{0}; //!< A pacing rate to set.

  private:
    uint32_t m_counted{0};
};

/// Keeps a window of ten segments, and all that it is told.
class Listener : public TcpRfc5681Algorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpRfc5681TestListener")
                                .SetParent<TcpRfc5681Algorithm>()
                                .AddConstructor<Listener>();
        return tid;
    }

    Needs GetNeeds() const override
    {
        return s_needs;
    }

    void OnAck(Window& window, const Ack& ack) override
    {
        window.cwnd = 10 * window.smss;
        acks.push_back(ack);
    }

    void OnCongestion(Window& /* window */, const Congestion& congestion) override
    {
        signs.push_back(congestion.kind);
    }

    void OnLoss(Window& /* window */, const Loss& loss) override
    {
        losses.push_back(loss);
    }

    uint64_t Sum(uint32_t Ack::*field) const
    {
        uint64_t sum = 0;
        for (const Ack& ack : acks)
        {
            sum += ack.*field;
        }
        return sum;
    }

    static inline Needs s_needs;
    std::vector<Ack> acks;
    std::vector<Congestion::Kind> signs;
    std::vector<Loss> losses;
};

Ptr<Object>
AlgorithmOf(const Talker& end)
{
    PointerValue algorithm;
    end.socket->GetAttribute("CongestionOps", algorithm);
    return algorithm.GetObject();
}

Ptr<Listener>
Listen(Transfer& t, Listener::Needs needs)
{
    Listener::s_needs = needs;
    t.tcp.SetAttribute("Preset", StringValue("Modern"));
    t.tcp.SetAttribute("RandomIsn", StringValue("false"));
    t.tcp.SetCongestionOps(Listener::GetTypeId().GetName());
    t.tcp.Install(t.link.nodes);
    t.client.ending = t.server.ending = Talker::STAY_OPEN;
    t.Run();
    return DynamicCast<Listener>(AlgorithmOf(t.client));
}

void
AddSampleCases(Suite& suite)
{
    using Ack = Listener::Ack;
    suite.Add("the samples add up to what was sent and lost, and a timer's losses are told", [] {
        Transfer t;
        t.drops = {30, 31, 98}; // Only RACK's timer finds the last, with one segment behind it.
        const Ptr<Listener> told = Listen(t, {true, true, false});
        CHECK_EQ(told->Sum(&Ack::acked), 100000);
        CHECK_EQ(told->Sum(&Ack::delivered), 100000);
        CHECK_EQ(told->Sum(&Ack::lost), 3000);
        CHECK_EQ(told->acks.back().totalDelivered, 100000);
        CHECK(told->signs == std::vector(2, Listener::Congestion::LOSS));
        CHECK(told->losses.size() == 3 && !told->losses[0].byTimer && told->losses[2].byTimer);
        CHECK_EQ(told->losses.at(1).sent.lostSince, 2000);
        // Ten segments in each round trip of 100 ms are 800 kb/s.
        const Ack& steady = told->acks.at(12);
        CHECK(std::abs(steady.rate.deliveryRate.GetBitRate() / 8e5 - 1) < 0.01);
        CHECK(steady.rate.sent.inFlight == 10000 && steady.priorInFlight == 10000 &&
              steady.inFlight == 8000);
        CHECK(steady.minRtt.GetMilliSeconds() == 100 && steady.rtt.GetMilliSeconds() == 100);
        CHECK(steady.cwndLimited && !steady.rate.sent.applicationLimited);
    });
    suite.Add("an algorithm that asks for no rate samples gets none", [] {
        Transfer t;
        const Ptr<Listener> told = Listen(t, {});
        CHECK(told->acks.size() == 50 &&
              std::all_of(told->acks.begin(), told->acks.end(), [](const Ack& ack) {
                  return ack.rate.delivered == 0;
              }));
    });
    suite.Add("[echo-each-mark] an algorithm that asks for each mark learns the bytes marked", [] {
        Transfer t;
        t.link.onCrossing = [](Crossing& crossing) {
            const uint32_t number = crossing.tcp.GetSequenceNumber().GetValue() / 1000;
            crossing.mark = crossing.length > 0 && number % 10 < 3;
        };
        const Ptr<Listener> told = Listen(t, {false, true, true});
        CHECK_EQ(told->Sum(&Ack::marked), 30000);
        CHECK_EQ(told->signs.at(0), Listener::Congestion::MARK);
    });
}

double
Goodput(const std::string& algorithm,
        const std::pair<std::string, std::string>& setting,
        double loss)
{
    Bottleneck flow(algorithm, {1000, 0.04, 100, loss});
    flow.Install(0, setting);
    flow.Install(1, setting);
    return flow.Run(60);
}

void
AddFairnessCases(Suite& suite)
{
    using Setting = std::pair<std::string, std::string>;
    for (const Setting& setting : {Setting{"Recovery", "Reno"},
                                   Setting{"Recovery", "NewReno"},
                                   Setting{"Recovery", "Sack"},
                                   Setting{"Preset", "Modern"}})
    {
        suite.Add("a user's plain Reno gets the goodput of ours, with " + setting.second, [=] {
            for (const double loss : {0.01, 0.03})
            {
                const double plain = Goodput(PlainReno::GetTypeId().GetName(), setting, loss);
                const double ours = Goodput("ns3::TcpRfc5681", setting, loss);
                CHECK_MSG(std::abs(plain / ours - 1) <= 0.02, plain << " against " << ours);
            }
        });
    }
    suite.Add("a pacing rate that IncreaseWindow() sets is obeyed", [] {
        PlainReno::s_rate = DataRate("2Mbps"); // A quarter of the link
        const double share = Goodput(PlainReno::GetTypeId().GetName(), {"Preset", "Modern"}, 0);
        PlainReno::s_rate = DataRate(0);
        CHECK_MSG(std::abs(share - 0.25) < 0.005, "it uses " << share);
    });
}

void
AddTotalsCases(Suite& suite)
{
    using Ack = Listener::Ack;
    for (const std::string way : {"SACK", "no SACK", "a stock socket"})
    {
        suite.Add("with " + way + ", each byte is delivered once, and an outage is a timeout", [=] {
            Listener::s_needs = {};
            Config::SetDefault("ns3::TcpSocketBase::Sack",
                               StringValue(way == "no SACK" ? "false" : "true"));
            Bottleneck flow(Listener::GetTypeId().GetName(), {1000, 0.04, 100, 0.02});
            if (way != "a stock socket")
            {
                flow.Install(0, {"Recovery", "Reno"});
                flow.Install(1, {"Recovery", "Reno"});
            }
            flow.client.toWrite = 400000;
            flow.client.ending = Talker::STAY_OPEN;
            flow.loses = [] { return Now() > Seconds(0.5) && Now() < Seconds(0.7); };
            flow.Run(30);
            const Ptr<Listener> heard = DynamicCast<Listener>(AlgorithmOf(flow.client));
            CHECK_EQ(heard->Sum(&Ack::delivered), 400000);
            CHECK(std::count(heard->signs.begin(),
                             heard->signs.end(),
                             Listener::Congestion::TIMEOUT) > 0);
        });
    }
    suite.Add("a loss that a tail probe repairs is reported too", [] {
        Listener::s_needs = {};
        Bottleneck flow(Listener::GetTypeId().GetName(), {});
        flow.Install(0);
        flow.Install(1);
        flow.client.toWrite = 3000;
        flow.client.ending = Talker::STAY_OPEN;
        flow.loses = [seen = 0]() mutable { return ++seen == 3; };
        After(Seconds(2), [&] { flow.client.socket->Send(Create<Packet>(1000)); });
        flow.Run(3);
        CHECK_EQ(DynamicCast<Listener>(AlgorithmOf(flow.client))->Sum(&Ack::lost), 1000);
    });
    suite.Add("a rate sample counts the marks since its segment left", [] {
        Listener::s_needs = {true, true, true};
        Bottleneck flow(Listener::GetTypeId().GetName(), {1000, 0.04, 100, 0, 0});
        flow.Install(0);
        flow.Install(1);
        flow.Run(1);
        const Ack last = DynamicCast<Listener>(AlgorithmOf(flow.client))->acks.back();
        CHECK(last.rate.delivered > 0 && last.rate.sent.markedSince == last.rate.delivered);
    });
}

void
AddExampleCases(Suite& suite)
{
    for (const bool stock : {false, true})
    {
        suite.Add(
            std::string("the paced example fills the link with its target in the queue, on ") +
                (stock ? "a stock socket" : "this socket"),
            [=] {
                Bottleneck flow("ns3::TcpPaced", {1000, 0.04, 100});
                if (!stock)
                {
                    flow.Install(0);
                    flow.Install(1);
                }
                double queued = 0;
                flow.client.onSocket = [&] {
                    Config::ConnectWithoutContext(
                        "/NodeList/0/$ns3::TcpL4Protocol/SocketList/0/CongestionOps/$ns3::TcpPaced/"
                        "Queued",
                        Sink<double, double>::Of([&](auto, auto value) { queued = value; }));
                };
                const double goodput = flow.Run(8, 4);
                CHECK_MSG(goodput > 0.98 && flow.overflows == 0, "it uses " << goodput);
                CHECK_MSG(std::abs(flow.MeanQueue() - 6) < 2, "the queue is " << flow.MeanQueue());
                CHECK_MSG(std::abs(queued - 6) < 1.5, "it traces " << queued);
            });
    }
}

const Suite INTERFACE("interface", [](Suite& suite) {
    AddSampleCases(suite);
    AddFairnessCases(suite);
    AddTotalsCases(suite);
    AddExampleCases(suite);
});

} // namespace
} // namespace ns3::rfc5681::test
