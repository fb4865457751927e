// SPDX-License-Identifier: GPL-2.0-only

// What an algorithm is told. One that records its calls runs on this socket and on the stock one.
// Its window is constant and its peer is stock, so both sockets meet the same packets.

#include "../harness/transfer.h"

#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-rfc5681.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace ns3::rfc5681::test
{
namespace
{

using State = TcpSocketState;
using Sample = TcpRateOps::TcpRateSample;

/// All that the algorithms of one run were told.
struct Log
{
    /// Each begins with its time in milliseconds. The calls of one ACK may come in any order.
    std::multiset<std::string> calls;
    std::vector<Sample> samples;
    bool stock{false};
    Time until{Time::Max()}; //!< Later calls are left out.
};

Log g_log;

class Recorder : public TcpCongestionOps
{
  public:
    static constexpr uint32_t WINDOW = 10000;

    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpRfc5681TestRecorder")
                                .SetParent<TcpCongestionOps>()
                                .AddConstructor<Recorder>();
        return tid;
    }

    std::string GetName() const override
    {
        return "Recorder";
    }

    void Init(Ptr<State> tcb) override
    {
        Note("Init", tcb->m_segmentSize, tcb->m_useEcn);
    }

    void PktsAcked(Ptr<State> tcb, uint32_t segments, const Time& rtt) override
    {
        // The stock socket measures to a millisecond, and its first sample is the handshake's.
        const auto tenths = [](const Time& time) { return std::lround(time.GetSeconds() * 10); };
        Note("PktsAcked",
             segments,
             tcb->m_lastAckedSackedBytes,
             tcb->m_lastAckedSeq,
             tcb->m_highTxMark.Get(),
             tenths(rtt),
             tenths(tcb->m_minRtt));
    }

    void IncreaseWindow(Ptr<State> tcb, uint32_t segments) override
    {
        // The stock socket also calls this for the ACK that ends a recovery. RFC 5681 does not.
        if (!g_log.stock || Simulator::Now() != m_recoveredAt)
        {
            Note("IncreaseWindow", segments, tcb->m_cWnd.Get(), tcb->m_bytesInFlight.Get());
        }
    }

    uint32_t GetSsThresh(Ptr<const State> tcb, uint32_t /* bytesInFlight */) override
    {
        Note("GetSsThresh", tcb->m_cWnd.Get());
        return WINDOW;
    }

    void CongestionStateSet(Ptr<State> tcb, State::TcpCongState_t state) override
    {
        m_recoveredAt = tcb->m_congState == State::CA_RECOVERY ? Simulator::Now() : m_recoveredAt;
        // The stock socket announces CWR only from ns-3.48.
        if (state != State::CA_CWR && tcb->m_congState != State::CA_CWR)
        {
            Note(State::TcpCongStateName[state], tcb->m_minRtt < Time::Max());
        }
    }

    void CwndEvent(Ptr<State> /* tcb */, State::TcpCAEvent_t event) override
    {
        static const std::vector<std::string> names{"TX_START",
                                                    "CWND_RESTART",
                                                    "COMPLETE_CWR",
                                                    "LOSS",
                                                    "ECN_NO_CE",
                                                    "ECN_IS_CE",
                                                    "DELAYED_ACK",
                                                    "NON_DELAYED_ACK"};
        Note("event", names.at(event));
    }

    Ptr<TcpCongestionOps> Fork() override
    {
        return CopyObject<Recorder>(this);
    }

  private:
    template <typename... Values>
    static void Note(const char* call, const Values&... values)
    {
        std::ostringstream text;
        text << Simulator::Now().GetMilliSeconds() << " ms: " << call;
        ((text << ' ' << values), ...);
        if (Simulator::Now() < g_log.until)
        {
            g_log.calls.insert(text.str());
        }
    }

    Time m_recoveredAt;
};

class RateRecorder : public Recorder
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpRfc5681TestRateRecorder")
                                .SetParent<Recorder>()
                                .AddConstructor<RateRecorder>();
        return tid;
    }

    bool HasCongControl() const override
    {
        return true;
    }

    void CongControl(Ptr<State> /* tcb */,
                     const TcpRateOps::TcpRateConnection& /* totals */,
                     const Sample& sample) override
    {
        g_log.samples.push_back(sample);
    }
};

using Setup = std::function<void(Transfer&)>;

/// \param node the one that records. Node 0 sends.
Log
Record(bool ours, const Setup& setup, uint32_t node = 0, TypeId algorithm = Recorder::GetTypeId())
{
    g_log = {};
    g_log.stock = !ours;
    Transfer t;
    t.client.ending = t.server.ending = Talker::STAY_OPEN;
    t.link.nodes.Get(node)->GetObject<TcpL4Protocol>()->SetAttribute("SocketType",
                                                                     TypeIdValue(algorithm));
    setup(t);
    if (ours)
    {
        t.tcp.SetAttribute("InitialWindow", StringValue("Rfc6928"));
        t.tcp.SetAttribute("Recovery", StringValue("Sack"));
        t.tcp.FollowSocketType();
        t.tcp.Install(t.link.nodes.Get(node));
    }
    t.Run();
    return g_log;
}

/// Checks that both sockets make the same calls, and that those named are among them.
void
Compare(const Setup& setup, const std::vector<std::string>& expected, uint32_t node = 0)
{
    const std::multiset<std::string> stock = Record(false, setup, node).calls;
    const std::multiset<std::string> here = Record(true, setup, node).calls;
    const auto without = [](const auto& one, const auto& other) {
        std::ostringstream text;
        std::set_difference(one.begin(),
                            one.end(),
                            other.begin(),
                            other.end(),
                            std::ostream_iterator<std::string>(text, "\n"));
        return text.str();
    };
    CHECK_MSG(here == stock,
              "only here:\n"
                  << without(here, stock) << "only on stock:\n"
                  << without(stock, here));
    for (const std::string& call : expected)
    {
        CHECK_MSG(std::any_of(here.begin(),
                              here.end(),
                              [&](const auto& each) { return each.find(call) != each.npos; }),
                  "no call is " << call);
    }
}

void
Ecn(Transfer& t, uint32_t marked)
{
    Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue("On"));
    t.link.onCrossing = [marked](Crossing& crossing) {
        crossing.mark =
            crossing.length > 0 && crossing.tcp.GetSequenceNumber().GetValue() / 1000 == marked;
    };
}

void
AddCallCases(Suite& suite)
{
    suite.Add("a clean transfer makes the stock socket's calls", [] {
        Compare([](Transfer& t) { t.client.toWrite = 31000; },
                {"Init 1000", "CA_OPEN 1", "TX_START", "PktsAcked 2 2000", "IncreaseWindow 2"});
    });
    suite.Add("so does a fast recovery, with its duplicates and the ACK that ends it", [] {
        Compare(
            [](Transfer& t) {
                t.client.toWrite = 10000;
                t.drops = {3};
            },
            {"CA_DISORDER", "CA_RECOVERY", "GetSsThresh", "COMPLETE_CWR", "PktsAcked 7"});
    });
    suite.Add("so does a recovery with a partial ACK", [] {
        Compare(
            [](Transfer& t) {
                t.client.toWrite = 10000;
                t.drops = {1, 3};
            },
            {"PktsAcked 1 1000 3001", "PktsAcked 7 1000 10001"});
    });
    suite.Add("so does a timeout", [] {
        Compare(
            [](Transfer& t) {
                t.client.toWrite = 4000;
                t.drops = {3};
                // The stock socket counts no segment for the ACK that ends the repair.
                g_log.until = MilliSeconds(1400);
            },
            {"GetSsThresh", "event LOSS", "CA_LOSS"});
    });
    suite.Add("so does an ECN echo", [] {
        Compare(
            [](Transfer& t) {
                t.client.toWrite = 31000;
                Ecn(t, 4);
            },
            {"GetSsThresh", "COMPLETE_CWR"});
    });
    suite.Add("a receiver's algorithm hears of the same marks and delayed ACKs", [] {
        Compare(
            [](Transfer& t) {
                t.client.toWrite = 8000;
                t.tcp.SetAttribute("QuickAcks", StringValue("1")); // As the stock socket has.
                Ecn(t, 4);
            },
            {"ECN_IS_CE", "ECN_NO_CE", "event DELAYED_ACK", "NON_DELAYED_ACK"},
            1);
    });
    suite.Add("Init() sees the helper's attributes", [] {
        const Log log = Record(true, [](Transfer& t) {
            t.tcp.SetAttribute("SegmentSize", StringValue("700"));
            t.tcp.SetAttribute("UseEcn", StringValue("On"));
        });
        CHECK(log.calls.count("0 ms: Init 700 1") > 0 && log.calls.count("0 ms: Init 1000 0") == 0);
    });
    suite.Add("CongControl() gets the stock socket's samples, and no other algorithm gets any", [] {
        const Setup setup = [](Transfer& t) { t.client.toWrite = 41000; };
        CHECK(Record(true, setup).samples.empty());
        const auto stock = Record(false, setup, 0, RateRecorder::GetTypeId()).samples;
        const auto here = Record(true, setup, 0, RateRecorder::GetTypeId()).samples;
        CHECK(here.size() == stock.size() && here.size() > 20);
        for (std::size_t i = 0; i < std::min(here.size(), stock.size()); ++i)
        {
            CHECK_EQ(here[i].m_ackedSacked, stock[i].m_ackedSacked);
            CHECK_EQ(here[i].m_priorInFlight, stock[i].m_priorInFlight);
            CHECK_EQ(here[i].m_priorDelivered, stock[i].m_priorDelivered);
            CHECK_EQ(here[i].m_delivered, stock[i].m_delivered);
            // Each sample spans one round trip. Before ns-3.41 some stock ones span two.
            const double rate = 8.0 * stock[i].m_delivered / 0.1;
            CHECK_MSG(std::abs(here[i].m_deliveryRate.GetBitRate() - rate) <= rate / 100,
                      "sample " << i << " is " << here[i].m_deliveryRate << ", not " << rate);
        }
    });
}

/// A user's subclass, which changes nothing.
class Derived : public TcpRfc5681
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::TcpRfc5681TestDerived").SetParent<TcpRfc5681>().AddConstructor<Derived>();
        return tid;
    }
};

void
AddOwnClassCases(Suite& suite)
{
    suite.Add("a subclass of TcpRfc5681 keeps the helper's Standard and InitialWindow", [] {
        for (const auto& [name, value, cwnd] : {std::tuple{"Standard", "Rfc2581", 2000},
                                                std::tuple{"InitialWindow", "Rfc6928", 10000}})
        {
            Transfer t;
            t.tcp.SetAttribute(name, StringValue(value));
            t.tcp.SetCongestionOps(Derived::GetTypeId().GetName());
            t.tcp.Install(t.link.nodes);
            std::vector<uint32_t> client;
            std::vector<uint32_t> server;
            Transfer::Record(t.client, "CongestionWindow", client);
            Transfer::Record(t.server, "CongestionWindow", server);
            t.Run();
            CHECK_EQ(client.at(0), cwnd);
            CHECK_EQ(server.at(0), cwnd);
        }
    });
    suite.Add(
        "[cubic-reduction] on a stock socket, TcpRfc9438 cuts to 0.7 and regains it at K",
        [] {
            Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpRfc9438"));
            Config::SetDefault("ns3::TcpRfc9438::RenoFriendly", StringValue("false"));
            Config::SetDefault("ns3::TcpSocket::InitialSlowStartThreshold", StringValue("40000"));
            Transfer t;
            t.client.toWrite = 2'500'000;
            t.client.realContent = t.server.realContent = false;
            t.drops = {150};
            std::vector<uint32_t> ssthresh;
            double peak = 0;
            Time cutAt;
            Time regainedAt;
            t.client.onSocket = [&] {
                t.client.socket->TraceConnectWithoutContext(
                    "CongestionWindow",
                    Sink<uint32_t, uint32_t>::Of([&](auto, auto cwnd) {
                        if (ssthresh.size() < 2)
                        {
                            peak = cwnd;
                            cutAt = Simulator::Now();
                        }
                        else if (cwnd < peak - 1000)
                        {
                            regainedAt = Simulator::Now();
                        }
                    }));
            };
            Transfer::Record(t.client, "SlowStartThreshold", ssthresh);
            t.Run();
            CHECK_MSG(std::abs(ssthresh.at(1) / peak - 0.7) < 0.03,
                      ssthresh.at(1) << " of " << peak);
            // By RFC 9438's equations 1 and 2, the window is one segment short cbrt(1 / C) before
            // K.
            const double expected = std::cbrt(peak / 1000 * 0.3 / 0.4) - std::cbrt(1 / 0.4);
            const double took = (regainedAt - cutAt).GetSeconds();
            CHECK_MSG(std::abs(took - expected) < 0.4, took << " s, expected " << expected);
        });
}

const Suite CALLS("calls", [](Suite& suite) {
    AddCallCases(suite);
    AddOwnClassCases(suite);
});

} // namespace
} // namespace ns3::rfc5681::test
