// SPDX-License-Identifier: GPL-2.0-only

// Every algorithm of this ns-3 runs on this socket about as well as on the stock one, and does what
// it is known for.

#include "../../model/base/attribute-tools.h"
#include "../harness/bottleneck.h"
#include "../harness/suite.h"

#include "ns3/config.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/tcp-congestion-ops.h"

#include <algorithm>
#include <cmath>

namespace ns3::rfc5681::test
{
namespace
{

using Path = Bottleneck::Path;

/// \return the algorithms of ns-3 and of this module. Those of tests have no group.
std::vector<std::string>
Algorithms()
{
    std::vector<std::string> names;
    for (const TypeId& type : TypesUnder(TcpCongestionOps::GetTypeId()))
    {
        // The module's later algorithms never run on a stock socket unless they are made to.
        if (type.GetGroupName() == "Internet" || type.GetName() == "ns3::TcpRfc5681" ||
            type.GetName() == "ns3::TcpRfc9438")
        {
            names.push_back(type.GetName());
        }
    }
    return names;
}

/// With delayed ACKs, the last segment of an odd window waits a round trip for its ACK. Delay-based
/// algorithms take that for a queue, and their goodput on either socket then depends on chance.
void
AckEverySegment()
{
    Config::SetDefault("ns3::TcpSocket::DelAckCount", StringValue("1"));
}

double
Goodput(const std::string& algorithm,
        const Path& path,
        bool ours,
        double seconds,
        double warmUp = 0)
{
    Bottleneck flow(algorithm, path);
    if (ours)
    {
        flow.Install(0);
        flow.Install(1);
    }
    return flow.Run(seconds, warmUp);
}

void
CompareAll(const Path& path, double seconds)
{
    const std::vector<std::string> names = Algorithms();
    CHECK(names.size() >= 18);
    for (const std::string& name : names)
    {
        // On a stock socket DCTCP and Vegas all but ignore loss. Here they answer it as Reno does.
        const bool ignores = name == "ns3::TcpDctcp" || (name == "ns3::TcpVegas" && path.loss > 0);
        Config::SetDefault("ns3::Node::TcpRfc5681", StringValue("Off"));
        const double stock = Goodput(ignores ? "ns3::TcpLinuxReno" : name, path, false, seconds);
        const double here = Goodput(name, path, true, seconds);
        CHECK_MSG(stock > 0 && here >= 0.85 * stock,
                  name << " uses " << here << " of the link here, and " << stock << " on stock");
    }
}

void
AddRegistryCases(Suite& suite)
{
    suite.Add("each gets at least 0.85 of its stock goodput on a clean path", [] {
        CompareAll({250, 0.08, 20}, 6);
    });
    suite.Add("each gets at least 0.85 of its stock goodput at 1% loss", [] {
        AckEverySegment();
        CompareAll({400, 0.08, 32, 0.01}, 12);
    });
}

void
AddDelayCases(Suite& suite)
{
    suite.Add("with delayed ACKs and like recovery, Ledbat keeps its stock goodput at 1% loss", [] {
        const Path path{500, 0.04, 40, 0.01};
        const double stock = Goodput("ns3::TcpLedbat", path, false, 20);
        Config::SetDefault("ns3::TcpRfc5681::InitialWindow", StringValue("Rfc6928"));
        Bottleneck flow("ns3::TcpLedbat", path);
        flow.Install(0, {"Recovery", "Sack"});
        flow.Install(1, {"Recovery", "Sack"});
        const double here = flow.Run(20);
        CHECK_MSG(here >= 0.85 * stock, here << " against " << stock);
    });
    suite.Add("Hybla's rho is the RTT over 50 ms, and it outruns Reno on a long path", [] {
        const Path path{1000, 0.25, 250, 0.01};
        const double reno = Goodput("ns3::TcpNewReno", path, true, 10);
        Bottleneck flow("ns3::TcpHybla", path);
        flow.Install(0);
        flow.Install(1);
        double rho = 1;
        flow.client.onSocket = [&] {
            PointerValue hybla;
            flow.client.socket->GetAttribute("CongestionOps", hybla);
            hybla.GetObject()->TraceConnectWithoutContext(
                "Rho",
                Sink<double, double>::Of([&](auto, auto value) { rho = value; }));
        };
        const double hybla = flow.Run(10);
        CHECK_MSG(std::abs(rho - 5) < 0.1, "rho is " << rho);
        CHECK_MSG(hybla > 2 * reno, hybla << " against " << reno);
    });
    suite.Add("Vegas fills the link with a queue between its alpha and beta, where Reno has more",
              [] {
                  AckEverySegment();
                  for (const std::string name : {"ns3::TcpVegas", "ns3::TcpLinuxReno"})
                  {
                      Bottleneck flow(name, {250, 0.08, 40});
                      flow.Install(0);
                      flow.Install(1);
                      // As on Linux, slow start overshoots, and Vegas then sheds a segment in each
                      // round trip.
                      const double goodput = flow.Run(15, 10);
                      CHECK_MSG(goodput > 0.95, name << " uses " << goodput);
                      // Alpha is 2 and beta is 4, and Vegas rounds its estimate up.
                      const double queue = flow.MeanQueue();
                      CHECK_MSG(name == "ns3::TcpVegas" ? queue > 1 && queue <= 4 : queue > 15,
                                name << " keeps a queue of " << queue);
                  }
              });
}

void
AddBbrCases(Suite& suite)
{
    suite.Add("BBR fills a link that loses 0.3%, where Reno cannot", [] {
        const Path path{1000, 0.06, 60, 0.003};
        const double bbr = Goodput("ns3::TcpBbr", path, true, 8, 2);
        const double reno = Goodput("ns3::TcpLinuxReno", path, true, 8, 2);
        CHECK_MSG(bbr > 0.9 && reno < 0.6, "BBR uses " << bbr << ", and Reno " << reno);
    });
    suite.Add("BBR regains the link after a timeout has discarded the SACKs", [] {
        // Its start overflows the queue, and RFC 6675 needs the timer for a lost retransmission.
        Config::SetDefault("ns3::TcpRfc5681::InitialWindow", StringValue("Rfc6928"));
        Bottleneck flow("ns3::TcpBbr", {250, 0.2, 40});
        flow.Install(0, {"Recovery", "Sack"});
        flow.Install(1, {"Recovery", "Sack"});
        const double goodput = flow.Run(10, 6);
        CHECK_MSG(goodput > 0.9, "it uses " << goodput);
        CHECK_EQ(flow.overflows, 0);
    });
    suite.Add("BBR drains to four segments for 200 ms once its RTT is ten seconds old", [] {
        Bottleneck flow("ns3::TcpBbr", {250, 0.08, 40});
        flow.Install(0);
        flow.Install(1);
        CHECK(flow.Run(13, 3) > 0.9);
        std::vector<double> low;
        for (const Bottleneck::Arrival& arrival : flow.arrivals)
        {
            if (arrival.flight <= 4)
            {
                low.push_back(arrival.time);
            }
        }
        CHECK_MSG(!low.empty() && low.front() > 10 && low.back() - low.front() > 0.1 &&
                      low.back() - low.front() < 0.5,
                  "a low flight from " << (low.empty() ? 0 : low.front()) << " to "
                                       << (low.empty() ? 0 : low.back()));
    });
}

void
AddDctcpCases(Suite& suite)
{
    static constexpr Path path{5000, 0.01, 100, 0, 10};
    suite.Add("Reno, which halves at a mark, leaves DCTCP's link partly idle", [] {
        Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue("On"));
        const double goodput = Goodput("ns3::TcpLinuxReno", path, true, 1.6, 0.8);
        CHECK_MSG(goodput < 0.92, "it uses " << goodput);
    });
    using Ends = std::pair<const char*, std::vector<uint32_t>>;
    for (const Ends& ends :
         {Ends{"our receiver", {0, 1}}, Ends{"a stock receiver", {0}}, Ends{"a stock sender", {1}}})
    {
        suite.Add(std::string("DCTCP holds the queue at the threshold with no drop, with ") +
                      ends.first,
                  [ends] {
                      Bottleneck flow("ns3::TcpDctcp", path);
                      for (const uint32_t node : ends.second)
                      {
                          flow.Install(node);
                      }
                      const double goodput = flow.Run(1.6, 0.8);
                      CHECK_MSG(goodput > 0.98, "it uses " << goodput);
                      CHECK_MSG(std::abs(flow.MeanQueue() - path.markAt) < path.markAt / 2,
                                "the queue is " << flow.MeanQueue());
                      CHECK_EQ(flow.overflows, 0);
                  });
    }
}

const Suite ALGORITHMS("algorithms", [](Suite& suite) {
    AddRegistryCases(suite);
    AddDelayCases(suite);
    AddBbrCases(suite);
    AddDctcpCases(suite);
});

} // namespace
} // namespace ns3::rfc5681::test
