// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TRANSFER_H
#define TCP_RFC5681_TRANSFER_H

#include "suite.h"
#include "talker.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-helper.h"

#include <set>

namespace ns3::rfc5681::test
{

/// A client that sends segments of 1000 bytes to a server, over a Link with a 100 ms round trip.
struct Transfer
{
    explicit Transfer(bool ipv6 = false)
        : link(MilliSeconds(50), DataRate("100Mbps"), ipv6)
    {
        Config::SetDefault("ns3::TcpSocket::SegmentSize", StringValue("1000"));
        client.toWrite = 100000;
        server.ending = Talker::CLOSE_AFTER_PEER;
        link.onCrossing = [this](Crossing& crossing) {
            if (crossing.length > 0 &&
                drops.erase(crossing.tcp.GetSequenceNumber().GetValue() / 1000) > 0)
            {
                crossing.extraDelays.clear();
            }
            crossings.push_back(crossing);
        };
    }

    /// Runs to the end, and checks that both streams arrived.
    void Run()
    {
        server.Listen(link);
        client.Connect(link);
        Simulator::Stop(Hours(1));
        Simulator::Run();
        CHECK_EQ(server.read, client.toWrite);
        CHECK_EQ(client.read, server.toWrite);
        CHECK_EQ(server.wrongBytes + client.wrongBytes + server.errors + client.errors, 0);
    }

    /// Keeps each value of a trace source of `end` in `values`.
    template <typename T>
    static void Record(Talker& end, const std::string& source, std::vector<T>& values)
    {
        end.onSocket = [&end, source, &values, earlier = end.onSocket] {
            CHECK(end.socket->TraceConnectWithoutContext(
                source,
                Sink<T, T>::Of([&values](auto, auto value) { values.push_back(value); })));
            if (earlier)
            {
                earlier();
            }
        };
    }

    Link link;
    TcpRfc5681Helper tcp; //!< For the test to install.
    Talker client;
    Talker server;
    std::set<uint32_t> drops; //!< Segments, numbered from 0, whose first copy is lost.
    std::vector<Crossing> crossings;
};

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_TRANSFER_H
