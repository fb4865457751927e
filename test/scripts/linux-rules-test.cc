// SPDX-License-Identifier: GPL-2.0-only

// Each of Linux's rules alone, beside the RFC's. The values follow from the manual's page on the
// Linux preset, which the recordings in test/linux back. The round trip is 100 ms.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Timeouts(Suite& s)
{
    Exchange(s, "TimeoutRule: MinRto bounds the whole RTO, or the margin above SRTT", R"(
        unaudited; set MinRto=200ms
        either set TimeoutRule=Rfc; let T 200 | set TimeoutRule=Linux; let T 300
        open; grow 20; rto >= T; rto <= T+1
    )");

    Exchange(s, "TimeoutRule: Linux leaves room in cwnd for what is still in flight", R"(
        unaudited; set Recovery=Rack LossProbe=false MinRto=200ms
        either set TimeoutRule=Rfc; let W 1000 | set TimeoutRule=Linux; let W 3000
        set ClockGranularity=1us
        open sackok; write 1000; > 0:1000; +290 write 2000; > 1000:3000
        +10 > 0:1000; cwnd W; decided window timeout loss-window
    )");
}

void
Hosts(Suite& s)
{
    Exchange(s, "SackCompression: the fourth and later duplicates share an ACK", R"(
        unaudited; set SackCompression=900us
        open sackok; < 1000:2000; > ack 0 sack 1000:2000; < 2000:3000; > ack 0 sack 1000:3000
        < 3000:4000; > ack 0 sack 1000:4000
        < 4000:5000; < 5000:6000; +1 > ack 0 sack 1000:6000
        < 6000:7000; < 8000:9000; > ack 0 sack 8000:9000,1000:7000
    )");

    Exchange(s, "AutoTuneBuffers: each segment opens the window by two, and gets its ACK", R"(
        unaudited; set AutoTuneBuffers=true RcvBufSize=68240 WindowScaling=true
        open ws 0; < 0:1000; > ack 1000 win 33120; < 1000:2000; > ack 2000 win 34120
        < 2000:3000; < 3000:4000; > ack 4000 win 34120
    )");

    Exchange(s, "BurstRule: Linux sends two segments at least, and waits for room for them", R"(
        unaudited; set Recovery=Rack BurstRule=Linux
        open sackok; grow 20; write 100000; > 0:20000
        +100 < ack 1000; > 20000:22000; < ack 1500; < ack 3500; > 22000:26000
    )");

    Exchange(s, "BurstRule: Linux ends each burst with PSH", R"(
        unaudited; set Recovery=Rack BurstRule=Linux Push=true
        open sackok; grow 20; write 100000; > 0:1000 no psh; > 1000:2000 psh
        > 2000:3000 no psh; > 3000:4000 psh; > 4000:20000
    )");

    Exchange(s, "PingPong: a pushed or short segment is acknowledged once it is read", R"(
        unaudited; set PingPong=true
        open; < 0:1000; +200 > ack 1000
        < 1000:2000 psh; > ack 2000; decided now push one-ack-per-segment
        stop-reading; < 2000:2600; +10 read 100; +10 keep-reading; > ack 2600
    )");

    Exchange(s, "PingPong: segments that keep to a smaller size are not short", R"(
        unaudited; set PingPong=true
        open; < 0:1000; +200 > ack 1000
        < 1000:1500; > ack 1500; < 1500:2000; +200 > ack 2000
    )");

    Exchange(s, "PingPong: an end that answers at once delays ACKs, until one waits in vain", R"(
        unaudited; set PingPong=true QuickAcks=16
        open; < 0:100; > ack 100; write 100; > 0:100
        +100 < 100:200 ack 100; +200 > ack 200; < 200:300; > ack 300
    )");

    Exchange(s, "[proportional-rate] ReductionRule: Linux uses PRR without SACK too", R"(
        unaudited; set Recovery=Rack ReductionRule=Linux LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x3; > 0:1000; ssthresh 5000; < ack 0 x2
        < ack 0; > 10000:11000; decided window prr proportional-rate
    )");
}

void
Windows(Suite& s)
{
    Hosts(s);
    Exchange(s, "ReductionRule: a cut halves FlightSize, or cwnd in whole segments", R"(
        unaudited
        either set ReductionRule=Rfc; let T 3500 | set ReductionRule=Linux; let T 10000
        open; grow 21; write 7000; > 0:7000; +1000 > 0:1000; ssthresh T
    )");

    Exchange(s, "[proportional-rate] ReductionRule: Linux spreads the cut for an ECN echo", R"(
        unaudited; set Recovery=Rack UseEcn=On ReductionRule=Linux
        open sackok ece; grow 10; write 100000; > 0:10000 ect
        +100 < ack 1000 ece; ssthresh 5000; cwnd 10000; > 10000:11000 ect cwr
        < ack 2000 ece; cwnd 9000; < ack 3000 ece; > 11000:12000 ect
        < ack 4000 ece; < ack 5000 ece; > 12000:13000 ect
        < ack 6000 ece; < ack 7000 ece; > 13000:14000 ect
        < ack 8000 ece; < ack 9000 ece; < ack 10000 ece; cwnd 5000; > 14000:15000 ect
    )");

    Exchange(s, "GrowthRule: Linux lets slow start reach twice the flight, used or not", R"(
        unaudited; set GrowOnlyWhenLimited=true
        either set GrowthRule=Rfc; let W 4000 | set GrowthRule=Linux; let W 6000
        open; write 3000; > 0:3000; +100 < ack 1000; < ack 2000; < ack 3000; cwnd W
    )");

    Exchange(s, "GrowthRule: Linux counts the ACK that ends a recovery", R"(
        unaudited; set Recovery=Sack
        either set GrowthRule=Rfc; let W 2000 | set GrowthRule=Linux; let W 3000
        open sackok; write 4000; > 0:4000; +100 < sack 1000:4000; > 0:1000
        write 1000; > 4000:5000; +100 < ack 5000; ssthresh 2000; cwnd W
    )");

    Exchange(s, "IdleRule: a pause of one RTO gives the restart window, or half of cwnd", R"(
        unaudited
        either set IdleRule=Rfc; let W 4000 | set IdleRule=Linux; let W 10000
        open; grow 20; +1500 write 100000; > 0:W; cwnd W
    )");

    Exchange(s, "IdleRule: an RTO without an ACK takes cwnd half of the way to what is used", R"(
        unaudited; set Recovery=Rack
        either set IdleRule=Rfc; let W 20000 | set IdleRule=Linux; let W 12000
        open sackok; grow 20; write 1000; > 0:1000; +400 > 0:1000
        +700 write 1000; > 1000:2000; cwnd W
    )");

    Exchange(s, "WindowRule: cwnd bounds the bytes, or the packets", R"(
        unaudited; set Recovery=Rack
        either set WindowRule=Rfc; let F 1100 | set WindowRule=Linux; let F 1000
        open sackok; grow 10; for n 0 900 by 100 do write 100; > n:n+100
        write 100; > maybe 1000:1100; flight F
    )");

    Exchange(s, "WindowRule: for Linux a partly SACKed segment has not arrived", R"(
        unaudited; set Recovery=Rack ClockGranularity=1us
        either set WindowRule=Rfc; let D 25; let A 0 | set WindowRule=Linux; let D 100; let A 3000
        open sackok; write 4000; > 0:4000; +100 < sack 3500:4000; +D > A:A+1000; > anything
    )");
}

void
Detectors(Suite& s)
{
    Exchange(s, "RackRule: Linux gives the probe and the reordering timer 2 ms of slack", R"(
        unaudited; set Recovery=Rack ClockGranularity=1us
        either set RackRule=Rfc; let D 0 | set RackRule=Linux; let D 2
        open sackok; write 3000; > 0:3000
        either +200+D > 2000:3000 | +100 < sack 1000:3000; +25+D > 0:1000
    )");

    Exchange(s, "RackRule: Linux's RTT is the highest segment's 200 ms, not the repair's 100", R"(
        unaudited; set Recovery=Rack ClockGranularity=1us LossProbe=false RackRule=Linux
        open sackok; grow 10; write 5000; > 0:5000; +50 write 1000; > 5000:6000
        +50 < sack 1000:4000; > 0:1000; +100 < ack 5000; +52 > 5000:6000
    )");

    Exchange(s, "UndoRule: an undo restores cwnd without a burst, or at once", R"(
        unaudited; set Eifel=true
        either set UndoRule=Rfc; let W 6000 | set UndoRule=Linux; let W 10000
        open ts 1; grow 10; write 10000; > 0:10000; +1000 > 0:1000
        +50 < ack 8000 echo 301; cwnd W; ssthresh >= 1000000
    )");

    Exchange(s, "UndoRule: Linux believes an old echo on the ACK of everything", R"(
        unaudited; set Eifel=true
        either set UndoRule=Rfc; let W 2000 | set UndoRule=Linux; let W 10000
        open ts 1; grow 10; write 10000; > 0:10000; +1000 > 0:1000
        +50 < ack 10000 echo 301; cwnd W
    )");
}

void
Connections(Suite& s)
{
    Exchange(s, "ConnectionRule: the FIN leaves with data that waited, and with each copy", R"(
        unaudited; set ConnectionRule=Linux
        open; write 4500; > 0:4000; close; +100 < ack 4000; > 4000:4500 fin; state FIN_WAIT_1
        +1000 > 4000:4500 fin; +100 < ack 4501; state FIN_WAIT_2
    )");

    Exchange(s, "ConnectionRule: a FIN that the peer left out of its ACK is resent alone", R"(
        unaudited; set ConnectionRule=Linux
        open; write 4500; > 0:4000; close; +100 < ack 4000; > 4000:4500 fin
        +100 < ack 4500; +1000 > fin seq 4500
    )");

    Exchange(s, "ConnectionRule: the loss probe is the segment with the FIN", R"(
        unaudited; set Recovery=Rack ConnectionRule=Linux
        open sackok; write 2000; > 0:2000; close; > fin seq 2000
        +200 > fin seq 2000; +100 < sack 2000:2001; > 0:1000; > anything
    )");

    Exchange(s, "ConnectionRule: window probes and keep-alives are empty", R"(
        unaudited; set ConnectionRule=Linux KeepAlive=true KeepAliveTime=10s KeepAliveInterval=1s
        open; write 5000; > 0:4000; +100 < ack 4000 win 0; +1000 > seq 3999
        +100 < ack 4000 win 60000; > 4000:5000; +100 < ack 5000
        +10000 > seq 4999; +1000 > seq 4999
    )");

    Exchange(s, "ConnectionRule: an ACK from below the window is answered, and not believed", R"(
        unaudited; set ConnectionRule=Linux
        open; write 1000; > 0:1000; +100 < 0:1000; < 1000:2000; > ack 2000
        < seq 500 ack 1000; > ack 2000; flight 1000
    )");

    Exchange(s, "ConnectionRule: the reset for unread data has an ACK field and a timestamp", R"(
        unaudited; set ConnectionRule=Linux
        open ts 1; stop-reading; < 0:1000 ts 700; close; > rst seq 0 ack 1000 echo 700
    )");

    Exchange(s, "ConnectionRule: a stock peer still gets a lone FIN and probes with a byte", R"(
        unaudited; set ConnectionRule=Linux
        open no mss; write 4500; > 0:4000; close; +100 < 0:1000; < 1000:2000; > ack 2000
        < seq 500 ack 4000 win 0; flight 0; +1000 > 4000:4001
        +100 < ack 4000 win 60000; > 4000:4500; > fin seq 4500
    )");
}

Suite g_suite("linux-rules", [](Suite& s) {
    Timeouts(s);
    Windows(s);
    Detectors(s);
    Connections(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
