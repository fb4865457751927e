// SPDX-License-Identifier: GPL-2.0-only

// ns-3's own trace sources, on their usual Config paths.

#include "../harness/transfer.h"

#include "ns3/tcp-socket-base.h"

#include <algorithm>
#include <array>
#include <map>

namespace ns3::rfc5681::test
{
namespace
{

using Counts = std::map<std::string, int>;
using PacketSource = Sink<Ptr<const Packet>, const TcpHeader&, Ptr<const TcpSocketBase>>;

template <typename T>
void
Count(Counts& counts, std::initializer_list<const char*> sources)
{
    for (const std::string source : sources)
    {
        int& count = counts[source];
        Config::ConnectWithoutContext("/NodeList/*/$ns3::TcpL4Protocol/SocketList/*/" + source,
                                      Sink<T, T>::Of([&count](auto, auto) { ++count; }));
    }
}

void
EverySourceFires()
{
    Config::SetDefault("ns3::TcpSocketState::EnablePacing", StringValue("true"));
    Transfer t;
    t.tcp.SetAttribute("UseEcn", StringValue("On"));
    t.tcp.Install(t.link.nodes);
    t.link.onCrossing = [](Crossing& c) { c.mark = c.tcp.GetSequenceNumber().GetValue() == 20001; };
    t.server.readDelay = MilliSeconds(30);
    t.server.ending = Talker::SHUTDOWN_AFTER_WRITING;
    Counts counts;
    // By now the server has forked, and the SYN/ACK is on its way.
    After(MilliSeconds(75), [&] {
        Count<uint32_t>(counts,
                        {"CongestionWindow",
                         "CongestionWindowInflated",
                         "SlowStartThreshold",
                         "BytesInFlight",
                         "AdvWND",
                         "RWND"});
        Count<Time>(counts, {"RTO", "RTT"});
        Count<SequenceNumber32>(counts,
                                {"NextTxSequence",
                                 "HighestSequence",
                                 "HighestRxSequence",
                                 "HighestRxAck",
                                 "EcnEchoSeq",
                                 "EcnCeSeq",
                                 "EcnCwrSeq",
                                 "RxBuffer/NextRxSequence",
                                 "TxBuffer/UnackSequence"});
        Count<TcpSocket::TcpStates_t>(counts, {"State"});
        Count<TcpSocketState::TcpCongState_t>(counts, {"CongState"});
        Count<TcpSocketState::EcnState_t>(counts, {"EcnState"});
        Count<DataRate>(counts, {"PacingRate"});
    });
    t.Run();
    CHECK_EQ(counts.size(), 21);
    for (const auto& [source, count] : counts)
    {
        CHECK_MSG(count > 0, source << " never fired");
    }
}

void
TxAndRxShowTheWire()
{
    Transfer t;
    t.tcp.Install(t.link.nodes);
    t.drops = {10};
    std::array<std::vector<std::pair<TcpHeader, uint32_t>>, 2> traced;
    t.client.onSocket = [&] {
        for (const std::size_t from : {0, 1})
        {
            t.client.socket->TraceConnectWithoutContext(
                from == 0 ? "Tx" : "Rx",
                PacketSource::Of([&traced, from](auto packet, auto& header, auto) {
                    traced.at(from).emplace_back(header, packet->GetSize());
                }));
        }
    };
    t.Run();
    std::array<std::size_t, 2> next{};
    for (const Crossing& crossing : t.crossings)
    {
        const auto& [header, size] = traced.at(crossing.from).at(next.at(crossing.from)++);
        CHECK(header == crossing.tcp && size == crossing.length &&
              header.GetOptionList().size() == crossing.tcp.GetOptionList().size());
    }
    CHECK(next[0] == traced[0].size() && next[1] == traced[1].size() && next[0] > 100);
}

void
AddCases(Suite& suite)
{
    suite.Add("every source fires on its Config path", EverySourceFires);
    suite.Add("Tx and Rx show the segments on the wire", TxAndRxShowTheWire);
    suite.Add("both ends show their first window, and pass through the states of RFC 9293", [] {
        Transfer t;
        t.tcp.Install(t.link.nodes);
        std::array<std::vector<uint32_t>, 2> cwnd;
        std::array<std::vector<TcpSocket::TcpStates_t>, 2> states;
        Transfer::Record(t.client, "CongestionWindow", cwnd[0]);
        Transfer::Record(t.server, "CongestionWindow", cwnd[1]);
        Transfer::Record(t.client, "State", states[0]);
        Transfer::Record(t.server, "State", states[1]);
        t.Run();
        CHECK(cwnd[0].at(0) == 4000 && cwnd[1] == std::vector<uint32_t>{4000});
        using S = TcpSocket;
        CHECK(states[0] == (std::vector{S::SYN_SENT,
                                        S::ESTABLISHED,
                                        S::FIN_WAIT_1,
                                        S::FIN_WAIT_2,
                                        S::TIME_WAIT,
                                        S::CLOSED}));
        CHECK(states[1] == (std::vector{S::CLOSE_WAIT, S::LAST_ACK, S::CLOSED}));
    });
    suite.Add("CongestionWindow fires once for each change, with the inflation", [] {
        Transfer t;
        t.tcp.SetAttribute("DelAckCount", StringValue("1"));
        t.tcp.Install(t.link.nodes);
        t.drops = {6};
        std::vector<uint32_t> cwnd;
        Transfer::Record(t.client, "CongestionWindow", cwnd);
        t.Run();
        // Ten segments are out at the loss. Nine of them and two of limited transmit give
        // duplicates.
        const std::vector<uint32_t>
            expected{4, 5, 6, 7, 8, 9, 10, 8, 9, 10, 11, 12, 13, 14, 15, 16, 5};
        CHECK(cwnd.size() > expected.size() &&
              std::equal(expected.begin(),
                         expected.end(),
                         cwnd.begin(),
                         [](auto segments, auto bytes) { return segments * 1000 == bytes; }));
    });
    suite.Add("MaxPacingRate holds in a recovery too", [] {
        Transfer t;
        t.tcp.SetAttribute("Recovery", StringValue("Sack"));
        t.tcp.SetAttribute("EnablePacing", StringValue("true"));
        t.tcp.SetAttribute("MaxPacingRate", StringValue("2Mbps"));
        t.tcp.Install(t.link.nodes);
        t.drops = {40, 41, 42, 43, 44, 45, 46, 47};
        std::vector<Time> resent;
        uint32_t highest = 0;
        t.client.onSocket = [&] {
            t.client.socket->TraceConnectWithoutContext(
                "Tx",
                PacketSource::Of([&](auto packet, auto& header, auto) {
                    const uint32_t seq = header.GetSequenceNumber().GetValue();
                    if (packet->GetSize() > 0 && seq < highest)
                    {
                        resent.push_back(Simulator::Now());
                    }
                    highest = std::max(highest, seq);
                }));
        };
        t.Run();
        CHECK_EQ(resent.size(), 8);
        for (std::size_t i = 1; i < resent.size(); ++i)
        {
            CHECK(resent[i] - resent[i - 1] >= MicroSeconds(3999));
        }
    });
    suite.Add("pacing spreads a window at the rate of PacingSsRatio", [] {
        Config::SetDefault("ns3::TcpSocketState::EnablePacing", StringValue("true"));
        Config::SetDefault("ns3::TcpSocketState::PaceInitialWindow", StringValue("true"));
        Transfer t;
        t.tcp.Install(t.link.nodes);
        std::vector<double> sent;
        t.link.onCrossing = [&](Crossing& c) {
            if (c.length > 0)
            {
                sent.push_back(Simulator::Now().GetSeconds());
            }
        };
        t.Run();
        // Twice four segments in 100 ms.
        CHECK(std::abs(sent.at(3) - sent.at(2) - 0.0125) < 0.0001);
    });
}

const Suite SOURCES("sources", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
