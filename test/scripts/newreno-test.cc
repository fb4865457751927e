// SPDX-License-Identifier: GPL-2.0-only

// Recovery = NewReno: RFC 6582.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Recovery(Suite& s)
{
    Exchange(s, "a partial ACK resends the next hole and deflates by what it covers", R"(
        set Recovery=NewReno LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000  # 0 and 4000 are lost
        +100 < ack 0 x8; > 0:1000; > 10000:13000; cwnd 13000
        +100 < ack 4000; > 4000:5000; > 13000:14000; cwnd 10000; ssthresh 5000
        decided window partial-ack inflation
        for n 14000 16000 do < ack 4000; > n:n+1000
        +100 < ack 13000; cwnd 5000; ssthresh 5000; > 17000:18000
        decided window recovery-end deflation
    )");

    Exchange(s, "a partial ACK of less than one SMSS adds nothing back", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000; +100
        either < ack 999; > maybe 999:1999; cwnd 7001 | < ack 1000; > 1000:2000; cwnd 8000
    )");

    Exchange(s, "a partial ACK of more than cwnd does not make cwnd underflow", R"(
        set Recovery=NewReno
        open; grow 40; write 40000; > 0:40000; +100 < ack 0 x3; > 0:1000; cwnd 23000
        +100 < ack 39000; > 39000:40000; cwnd >= 1000; cwnd <= 20000
        +100 < ack 40000; cwnd 20000
    )");

    Exchange(s, "one byte short of the recovery point is a partial ACK", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x8; > 0:1000
        +100 < ack 9999; > 9999:10000; +100 < ack 10000; cwnd 5000
    )");

    Exchange(s, "the recovery point includes limited-transmit data", R"(
        set Recovery=NewReno
        open; grow 10; write 12000; > 0:10000; +100 < ack 0 x9; > 10000:12000; > 0:1000
        +100 < ack 10000; > 10000:11000
    )");

    Exchange(s, "[recovery-rate] NewReno repairs one hole a round trip and cuts once", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x6; > 0:1000
        for n 1000 3000 do +100 < ack n; > n:n+1000; ssthresh 5000
        +100 < ack 10000; cwnd 5000
    )");

    Exchange(s, "duplicates after a partial ACK start no second fast retransmit", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x8; > 0:1000
        +100 < ack 2000; > 2000:3000; < ack 2000 x4; ssthresh 5000
    )");

    Exchange(s, "[inflation] NewReno renews the cap at a partial ACK", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x50; > 0:1000; cwnd 15000
        +100 < ack 2000; > 2000:3000; cwnd 14000; < ack 2000; cwnd 15000
        < ack 2000 x50; cwnd <= 22000
    )");
}

void
Timeouts(Suite& s)
{
    Exchange(s, "only the first partial ACK restarts the timer", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000
        +100 < ack 1000; > 1000:2000; +100 < ack 2000; > 2000:3000
        +900 > 2000:3000; cwnd 1000
    )");

    Exchange(s, "a timeout ends the recovery", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000; +1000 > 0:1000
        +100 < ack 0; cwnd 1000; < ack 4000; cwnd 2000; > 4000:6000
    )");

    Exchange(s, "duplicates of data from before a timeout start no fast retransmit", R"(
        set Recovery=NewReno LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000; +1000 > 0:1000; +100
        either < ack 5000; > 5000:7000 | < ack 10000; > 10000:12000
        < x4; cwnd 2000; ssthresh 5000
    )");

    Exchange(s, "duplicates of data sent after a timeout start a fast retransmit", R"(
        set Recovery=NewReno LimitedTransmit=false
        open; grow 10; write 14000; > 0:10000; +1000 > 0:1000
        +100 < ack 10000; > 10000:12000; +100 < ack 11000; > 12000:14000
        < ack 11000 x3; > 11000:12000; ssthresh 2000
    )");

    Exchange(s, "on request, Reno takes duplicates of data from before a timeout for a loss", R"(
        set Recovery=Reno LimitedTransmit=false IgnoreDuplicatesAfterTimeout=false
        open; grow 10; write 10000; > 0:10000; +1000 > 0:1000
        +100 < ack 5000; > 5000:7000; < ack 5000 x3; > 5000:6000; > anything; ssthresh 2000
    )");
}

Suite g_suite("newreno", [](Suite& s) {
    Recovery(s);
    Timeouts(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
