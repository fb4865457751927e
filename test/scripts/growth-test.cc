// SPDX-License-Identifier: GPL-2.0-only

// How the window grows and what it lets out: RFC 5681 sections 2 and 3.1.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
SendLimit(Suite& s)
{
    Exchange(s, "[send-limit] the sender never exceeds cwnd, even by one byte", R"(
        open; write 100000; > 0:4000
        +100 < ack 499; cwnd 4499                               (stock departs)
        < ack 500; > 4000:5000
    )");

    Exchange(s, "[send-limit] the sender keeps within rwnd when that is below cwnd", R"(
        open win 2000; write 100000; > 0:2000
        +100 < ack 1000; > 2000:3000
        < ack 3000 win 3000; > 3000:6000
        (stock agrees)
    )");

    Exchange(s, "[send-limit] the sender never exceeds rwnd, even by one byte", R"(
        open win 2999; write 100000; > 0:2000
        +100 < ack 0 win 3000; > 2000:3000
    )");

    Exchange(s, "[send-limit] the window on a SYN is not scaled, and later ones are", R"(
        connect; > syn; write 100000
        +100 < syn ack 0 mss 1000 ws 3 win 2000; > maybe ack 0; > 0:2000
        +100 < ack 1000 win 375; > 2000:4000
    )");

    Exchange(s, "[send-limit] a window from an older segment is ignored", R"(
        open win 2000; write 100000; > 0:2000
        +100 < 0:100 ack 1000; > 2000:3000; < seq 100
        either < seq 100 ack 0 win 60000 | < seq 0 ack 1000 win 60000
        +100
    )");
}

void
SlowStart(Suite& s)
{
    Exchange(s, "[slow-start-increase] each ACK of a segment adds one SMSS", R"(
        open; write 100000; > 0:4000; +100
        for n 1000 4000 do < ack n; cwnd 4000+n; > 2*n+2000:2*n+4000
        decided window slow-start slow-start-increase 4000
        (stock agrees)
    )");

    Exchange(s, "[slow-start-increase] an ACK of several segments adds one SMSS", R"(
        either set SlowStart=ByteCounting | set SlowStart=PerAck
        open; write 100000; > 0:4000
        +100 < ack 4000; cwnd 5000; > 4000:9000
    )");

    Exchange(s, "[slow-start-increase] an ACK of SMSS + 1 bytes adds one SMSS", R"(
        open; write 4000; > 0:4000; +100 < ack 1001; cwnd 5000
    )");

    Exchange(s, "[slow-start-increase] an ACK of nothing new adds nothing", R"(
        open; write 4000; > 0:4000; +100 < ack 1000
        < ack 1000; < ack 0; < ack 1000 win 50000; cwnd 5000; undecided
    )");

    Exchange(s, "[slow-start-increase] cwnd grows although the application is the limit", R"(
        open
        for n 1000 6000 do write 1000; > n-1000:n; +100 < ack n; cwnd 4000+n
    )");

    Exchange(s, "[slow-start-increase] GrowOnlyWhenLimited waits for a full window", R"(
        set GrowOnlyWhenLimited=true
        open
        for n 1000 6000 do write 1000; > n-1000:n; +100 < ack n; cwnd 4000
        write 100000; > 6000:10000
        +100 < ack 7000; cwnd 5000; > 10000:12000
    )");

    Exchange(s, "[byte-counting] ten ACKs of one segment add one SMSS", R"(
        open; write 4000; > 0:4000; +100
        for n 100 1000 by 100 do < ack n; cwnd 4000+n           (stock departs)
    )");

    Exchange(s, "[byte-counting] a small segment adds its own size", R"(
        open; write 999; > 0:999; +100 < ack 999; cwnd 4999
    )");

    Exchange(s, "[byte-counting] PerAck adds one SMSS whatever the ACK covers", R"(
        set SlowStart=PerAck
        open; write 100; > 0:100; +100 < ack 100; cwnd 5000
    )");

    Exchange(s, "[byte-counting] ACK division gains nothing in congestion avoidance", R"(
        set InitialSlowStartThreshold=2000
        open; write 4000; > 0:4000; +100
        for n 50 3950 by 50 do < ack n; cwnd 4000
        < ack 4000; cwnd 5000
    )");
}

void
Avoidance(Suite& s)
{
    Exchange(s, "[avoidance-increase] one SMSS when a whole window is acknowledged", R"(
        set InitialSlowStartThreshold=3999
        open; write 100000; > 0:4000; +100
        for n 1000 3000 do < ack n; cwnd 4000; > n+3000:n+4000  (stock departs)
        < ack 4000; cwnd 5000; > 7000:9000; decided window avoidance avoidance-increase; +100
        for n 5000 8000 do < ack n; cwnd 5000; > n+4000:n+5000
        < ack 9000; cwnd 6000; > 13000:15000
    )");

    Exchange(s, "[avoidance-increase] byte counting grows as fast with delayed ACKs", R"(
        set InitialSlowStartThreshold=2000
        open; write 100000; > 0:4000
        +100 < ack 3000; cwnd 4000; > 4000:7000
        +100 < ack 6000; cwnd 5000; > 7000:11000  # 2000 bytes count towards the next step
        +100 < ack 8000; cwnd 5000; > 11000:13000
        < ack 9000; cwnd 6000; > 13000:15000
    )");

    Exchange(s, "[avoidance-increase] a byte below ssthresh is still slow start", R"(
        set InitialSlowStartThreshold=4001
        open; write 4000; > 0:4000
        +100 < ack 1000; cwnd >= 4001; cwnd <= 5000; decided window slow-start slow-start-increase
    )");

    Exchange(s, "[avoidance-increase] an ACK of many windows adds one SMSS", R"(
        open; grow 20; write 20000; > 0:20000
        +1000 > 0:1000; +100 < ack 1000; > 1000:3000; +2000 > 1000:2000; ssthresh 2000
        +100 < ack 2000; > 2000:4000; +100 < ack 3000; > anything; cwnd <= 3000
        < ack 19000; > anything; cwnd <= 4000
        < ack 19001; cwnd <= 4000
    )");

    Exchange(s, "[avoidance-increase] a flight of many windows adds one SMSS", R"(
        open; grow 20; write 20000; > 0:20000; +100 < ack 0 x3; > 0:1000
        +100 < ack 1000; < ack 1000 x3; > 1000:2000; +100 < ack 2000; cwnd 5000
        for n 3000 20000 do < ack n; cwnd <= 6000
    )");

    Exchange(s, "[avoidance-increase] a loss resets the count of bytes acknowledged", R"(
        set InitialSlowStartThreshold=2000 LimitedTransmit=false
        open; write 7000; > 0:4000
        +100 < ack 3000; > 4000:7000
        +100 < ack 3000 x3; > 3000:4000; +100 < ack 7000; cwnd 2000
        write 2000; > 7000:9000
        +100 < ack 8000; cwnd 2000; < ack 9000; cwnd 3000
    )");

    Exchange(s, "[avoidance-increase] equation 3 adds its share for each ACK", R"(
        set InitialSlowStartThreshold=2000 Avoidance=Equation3
        open; write 4000; > 0:4000
        +100 < ack 1000; cwnd 4250; < ack 2000; cwnd 4485; < ack 4000; cwnd 4707
    )");

    Exchange(s, "[avoidance-increase] equation 3 adds one SMSS a round trip at most", R"(
        set InitialSlowStartThreshold=2000 Avoidance=Equation3
        open; write 4000; > 0:4000; +100
        for n 100 4000 by 100 do < ack n; cwnd <= 5000
    )");

    Exchange(s, "[avoidance-round-up] equation 3 adds one byte where it gives zero", R"(
        set SegmentSize=10 InitialSlowStartThreshold=195 Avoidance=Equation3
        open; grow 20; write 30; > 0:30  # 10 * 10 is less than cwnd
        +100 < ack 10; cwnd 201; < ack 20; cwnd 202; < ack 30; cwnd 203
    )");

    Exchange(s, "[avoidance-round-up] equation 3 has no additive constant", R"(
        set InitialSlowStartThreshold=9500 Avoidance=Equation3
        open; grow 10; write 1000; > 0:1000; +100 < ack 1000; cwnd 10100
    )");
}

Suite g_suite("growth", [](Suite& s) {
    SendLimit(s);
    SlowStart(s);
    Avoidance(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
