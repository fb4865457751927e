// SPDX-License-Identifier: GPL-2.0-only

// Faults reported against other TCPs that take a whole transfer to show. The expected outcomes
// are model-labelled: a language model worked them out from the RFCs. Segments are numbered from 1.

#include "../harness/script-path.h"
#include "../harness/suite.h"

#include <algorithm>
#include <random>
#include <utility>

namespace ns3::rfc5681::test::script
{
namespace
{

/// One ACK for each segment, so that counts of duplicates are exact.
Settings
Recovering(const std::string& recovery, bool sack)
{
    return {{"Recovery", recovery}, {"Sack", sack ? "true" : "false"}, {"DelAckCount", "1"}};
}

void
Transfer(Path& path, int64_t bytes)
{
    path.a.Write(bytes);
    RunFor(60000);
    CHECK_EQ(path.b.Seen().received, path.Origin() + bytes);
}

/// Each recovery, by duplicates or by the timer, in order.
std::vector<Decided>
Reductions(const Path& path)
{
    std::vector<Decided> all = path.Decisions("fast-retransmit");
    for (const Decided& timeout : path.Decisions("timeout"))
    {
        all.push_back(timeout);
    }
    std::sort(all.begin(), all.end(), [](auto& x, auto& y) { return x.ms < y.ms; });
    return all;
}

void
RecoveriesInARow(const std::string& recovery, bool sack)
{
    Path path(Recovering(recovery, sack));
    path.OpenAndGrow(12);
    path.Drop({1, 3});
    path.drop = [first = path.drop, recovering = false, done = false](const Sent& sent) mutable {
        recovering |= sent.resent;
        const bool third = recovering && !done && sent.fromA && sent.length > 0 && !sent.resent;
        done |= third;
        return first(sent) || third;
    };
    Transfer(path, 100000);
    CHECK(path.Decisions("fast-retransmit").size() >= 2);
    for (const Decided& start : path.Decisions("fast-retransmit"))
    {
        const auto next = std::find_if(path.log.begin(), path.log.end(), [&](const Sent& sent) {
            return sent.fromA && sent.ms >= start.ms;
        });
        CHECK(next != path.log.end() && next->ms == start.ms && next->seq == start.sequence);
    }
}

void
ThinStream(bool loss)
{
    Path path(Settings{{"DelAckCount", "1"}});
    path.Open();
    path.Drop(loss ? std::multiset<int64_t>{2000} : std::multiset<int64_t>{});
    for (int i = 0; i < 3000; ++i)
    {
        path.a.Write(1000);
        RunFor(10);
    }
    path.a.Write(1000000);
    RunFor(60000);
    CHECK_EQ(path.b.Seen().received, 4000000);
    const std::vector<Decided> cuts = Reductions(path);
    CHECK_EQ(cuts.size(), loss ? 1 : 0);
    for (const Decided& cut : cuts)
    {
        // A round trip holds ten writes, and three or four more leave before the third duplicate.
        CHECK_MSG(cut.ssthresh >= 5000 && cut.ssthresh <= 7000, cut.ssthresh);
    }
}

void
LostRetransmission(const std::string& recovery, bool sack)
{
    Path path(Recovering(recovery, sack));
    path.OpenAndGrow(20);
    path.Drop({1, 1});
    Transfer(path, 1000000);
    const std::vector<Decided> cuts = Reductions(path);
    CHECK(cuts.size() >= 2);
    if (cuts.size() >= 2)
    {
        CHECK_EQ(cuts[0].ssthresh, 10000);
        CHECK_EQ(cuts[1].ssthresh, 5000);
        CHECK_EQ(cuts[1].cwnd, 1000);
    }
    CHECK_EQ(path.Resent(), "1 1");
}

void
ThreeHoles(const std::string& recovery, bool sack)
{
    Path path(Recovering(recovery, sack));
    path.OpenAndGrow(20);
    path.Drop({1, 5, 9});
    Transfer(path, 100000);
    if (recovery != "Reno")
    {
        CHECK_EQ(path.Resent(), "1 5 9");
        CHECK_EQ(Reductions(path).size(), 1);
        CHECK_EQ(path.a.Seen().ssthresh, 10000);
    }
}

void
HeavyLoss()
{
    const std::array<const char*, 2> recoveries{"Reno", "NewReno"};
    for (unsigned seed = 1; seed <= 50; ++seed)
    {
        Path path(Settings{{"Recovery", recoveries.at(seed % 2)},
                           {"Sack", "false"},
                           {"DataRetries", "15"}});
        path.drop = [random = std::mt19937(seed)](const Sent&) mutable {
            return random() % 10 == 0;
        };
        path.Open();
        for (int64_t left = 500000; left > 0; left -= 300)
        {
            path.a.Write(std::min<int64_t>(left, 300));
        }
        RunFor(3600000);
        CHECK_MSG(path.b.Seen().received == 500000, "seed " << seed);
    }
}

void
LateReader()
{
    Path path(Settings{{"RcvBufSize", "8000"}});
    path.b.KeepReading(false);
    path.Open();
    path.a.Write(100000);
    RunFor(2000 - NowMs());
    const size_t before = path.log.size();
    path.b.KeepReading(true);
    CHECK_EQ(path.b.Seen().received, 8000);
    RunFor(1);
    CHECK(path.log.size() == before + 1 && !path.log.back().fromA);
    RunFor(60000);
    CHECK(path.BytesSent(true, 2000, 2100) >= 1000);
    CHECK_EQ(path.b.Seen().received, 100000);
    CHECK_EQ(Reductions(path).size() + path.Decisions("limited-transmit").size(), 0);
}

void
FlightSizeUnderSack()
{
    Path path(Recovering("Sack", true));
    path.OpenAndGrow(20);
    path.Drop({1, 5, 1});
    path.a.Write(100000);
    for (int step = 0; step < 200; ++step)
    {
        RunFor(13);
        CHECK_EQ(path.a.Seen().flight, path.FlightAt(NowMs()));
    }
    CHECK_EQ(path.Resent(), "1 5 1");
}

void
LostHandshake(size_t lost)
{
    Path path(Settings{});
    path.drop = [&](const Sent&) { return path.log.size() == lost; };
    path.a.Write(20000);
    path.b.Write(20000);
    path.Open();
    RunFor(60000);
    CHECK_EQ(path.a.Seen().received, 20000);
    CHECK_EQ(path.b.Seen().received, 20000);
    for (const bool fromA : {true, false})
    {
        const auto from = [&](const Sent& sent) { return sent.fromA == fromA; };
        const auto syns = std::count_if(path.log.begin(), path.log.end(), [&](const Sent& sent) {
            return from(sent) && sent.syn;
        });
        const auto first = std::find_if(path.log.begin(), path.log.end(), [&](const Sent& sent) {
            return from(sent) && sent.length > 0;
        });
        // B cannot know that A's first SYN was lost.
        CHECK_EQ(syns > 1, lost == 1 || (lost == 0 && fromA));
        const double ms = first == path.log.end() ? 0 : first->ms;
        CHECK_EQ(path.BytesSent(fromA, ms, ms + 50), syns > 1 ? 1000 : 4000);
    }
}

void
Request(double pauseMs)
{
    Path path(Settings{});
    path.Open();
    path.a.Write(200000);
    for (int step = 0; step < 1000 && path.b.Seen().received < 200000; ++step)
    {
        RunFor(10);
    }
    RunFor(pauseMs - 50);
    const int64_t cwnd = path.a.Seen().cwnd;
    CHECK(cwnd > 40000);
    path.b.Write(100);
    RunFor(51);
    CHECK_EQ(path.a.Seen().received, 100);
    const double ms = NowMs();
    path.a.Write(200000);
    RunFor(60000);
    CHECK_EQ(path.b.Seen().received, 400000);
    CHECK_EQ(path.BytesSent(true, ms, ms + 50), pauseMs > 1000 ? 4000 : cwnd);
}

void
LargeWindow(const std::string& avoidance)
{
    Path path(Settings{{"SegmentSize", "536"},
                       {"InitialSlowStartThreshold", "300000"},
                       {"Avoidance", avoidance}});
    path.delayMs = 25;
    path.Open();
    path.a.Write(100000000);
    RunFor(20 * 50);
    const int64_t start = path.a.Seen().cwnd;
    CHECK(start >= 300000);
    for (int trip = 20; trip < 100; ++trip)
    {
        const int64_t before = path.a.Seen().cwnd;
        RunFor(50);
        CHECK(path.a.Seen().cwnd <= before + 536);
    }
    // Equation 3 gains a byte for each delayed ACK: 300000 / 536 / 2 in a round trip.
    CHECK(path.a.Seen().cwnd - start >= 78 * (avoidance == "Equation3" ? 279 : 536));
}

void
PastTheSynWindow()
{
    Path path(Settings{{"SegmentSize", "1460"}});
    path.megabitsPerSecond = 100;
    path.Open();
    path.a.Write(100000000);
    RunFor(1500);
    CHECK(path.FlightAt(NowMs()) > 10 * int64_t{65535});
    CHECK(path.Decisions("avoidance").empty());
}

void
DelayJump()
{
    Path path(Settings{{"Timestamp", "false"}, {"DelAckCount", "1"}});
    path.OpenAndGrow(20);
    path.delayMs = 1500;
    path.a.Write(100000);
    RunFor(1001);
    CHECK_EQ(path.a.Seen().cwnd, 1000);
    CHECK_EQ(path.Decisions("timeout").size(), 1);
    RunFor(2100); // a second timeout, then the ACKs of the first copies
    CHECK_EQ(path.a.Seen().rtoMs, 4000);
    RunFor(300000);
    CHECK_EQ(path.b.Seen().received, path.Origin() + 100000);
    CHECK(path.a.Seen().rtoMs > 3000);
    CHECK_EQ(path.Decisions("timeout").size(), 1);
}

void
LimitedByReceiver()
{
    Path path(Settings{{"RcvBufSize", "20000"}, {"SndBufSize", "131072"}});
    path.megabitsPerSecond = 10;
    path.delayMs = 100;
    path.drop = [done = false](const Sent& sent) mutable {
        return sent.ms >= 8000 && sent.length > 0 && !std::exchange(done, true);
    };
    path.Open();
    path.a.Write(100000000);
    int64_t largest = 0;
    while (NowMs() < 10000)
    {
        RunFor(10);
        largest = std::max(largest, path.a.Seen().cwnd);
        CHECK(path.FlightAt(NowMs()) <= 20000);
    }
    CHECK(largest > 20000);
    CHECK_EQ(Reductions(path).size(), 1);
    CHECK(path.a.Seen().ssthresh <= 10000);
}

Suite g_suite("scenario-paths", [](Suite& s) {
    using Recovery = std::pair<std::string, bool>;
    for (const Recovery& recovery : {Recovery{"Reno", false}, {"NewReno", false}, {"Sack", true}})
    {
        const auto add = [&](const char* name, void (*body)(const std::string&, bool)) {
            s.Add(recovery.first + ": " + name, [=] { body(recovery.first, recovery.second); });
        };
        add("each of two close recoveries starts at SND.UNA", RecoveriesInARow);
        add("a lost retransmission lowers ssthresh again", LostRetransmission);
        add("three holes in a window are mended", ThreeHoles);
    }
    s.Add("a thin stream may grow cwnd and then use it", [] { ThinStream(false); });
    s.Add("a thin stream's loss halves FlightSize", [] { ThinStream(true); });
    s.Add("small writes survive a tenth of all packets lost", HeavyLoss);
    s.Add("a window update after a long pause gets a restart window", LateReader);
    s.Add("the traced flight is FlightSize, whatever is SACKed", FlightSizeUnderSack);
    s.Add("both ends write, and the SYN is lost", [] { LostHandshake(0); });
    s.Add("both ends write, and the SYN-ACK is lost", [] { LostHandshake(1); });
    s.Add("both ends write, and the last ACK is lost", [] { LostHandshake(2); });
    s.Add("a request after five seconds gets a restart window", [] { Request(5000); });
    s.Add("a request after half a second gets the whole window", [] { Request(500); });
    s.Add("byte counting grows a window past SMSS squared", [] { LargeWindow("ByteCounting"); });
    s.Add("equation 3 grows a window past SMSS squared", [] { LargeWindow("Equation3"); });
    s.Add("slow start passes the window of the SYN-ACK", PastTheSynWindow);
    s.Add("a jump in delay times out, and the RTO then follows it", DelayJump);
    s.Add("a sender held by rwnd halves FlightSize", LimitedByReceiver);
});

} // namespace
} // namespace ns3::rfc5681::test::script
