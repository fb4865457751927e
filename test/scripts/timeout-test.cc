// SPDX-License-Identifier: GPL-2.0-only

// The retransmission timer (RFC 6298) and what a timeout does to the window.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Window(Suite& s)
{
    Exchange(s, "[loss-window] a timeout leaves one segment, and slow start follows", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000
        +1000 > 0:1000; cwnd 1000; decided window timeout loss-window 0
        +100 < ack 1000; cwnd 2000; > 1000:3000
        +100 < ack 2000; cwnd 3000; > 3000:5000
    )");

    Exchange(s, "[loss-window] the loss window is one segment whatever IW is", R"(
        either set SegmentSize=536 | set SegmentSize=3000
        open; write 2*S; > 0:2*S; +1000 > 0:S; cwnd S
        (stock agrees)
    )");

    Exchange(s, "[loss-window] the loss window is one segment, however small", R"(
        open; write 100; > 0:100; +1000 > 0:100
        write 100; +100 < ack 100; > 100:200
    )");

    Exchange(s, "[loss-window] what the receiver already has is skipped", R"(
        open; grow 10; write 100000; > 0:10000; +1000 > 0:1000
        +100 < ack 10000; cwnd 2000; > 10000:12000
    )");

    Exchange(s, "[loss-window] slow start gives way to avoidance at the new ssthresh", R"(
        open; grow 7; write 7000; > 0:7000; +1000 > 0:1000; ssthresh 3500
        +100 < ack 7000; cwnd 2000
        for n 8000 9000 do write 1000; > n-1000:n; +100 < ack n; cwnd <= n-5000
        write 1000; > 9000:10000; +100 < ack 10000; cwnd >= 3500; cwnd <= 4000
    )");

    Exchange(s,
             "[avoidance-increase] avoidance goes on growing while go-back-N works through a large "
             "flight",
             R"(
        open; grow 40; write 40000; > 0:40000; +1000 > 0:1000
        +100 < ack 1000; > 1000:3000; +2000 > 1000:2000; ssthresh 2000
        +100 < ack 2000; cwnd 2000; > 2000:4000
        +100 < ack 4000; cwnd 3000; > 4000:7000
        +100 < ack 6000; > 7000:9000; < ack 7000; cwnd 4000; > 9000:11000
        +100 < ack 9000; > 11000:13000; < ack 11000; cwnd 5000; > 13000:16000
    )");

    Exchange(s, "by default, Reno ignores the duplicates that go-back-N causes", R"(
        open; grow 10; write 10000; > 0:10000; +1000 > 0:1000
        +100 < ack 5000; > 5000:7000; < ack 5000 x3; ssthresh 5000; cwnd 2000
    )");

    Exchange(s, "[loss-reduction] a timeout halves FlightSize", R"(
        open; grow 10; write 9000; > 0:9000; +1000 > 0:1000; ssthresh 4500
        flight 9000
    )");

    Exchange(s, "[loss-reduction] a timeout halves FlightSize, not cwnd", R"(
        open; grow 20; write 6000; > 0:6000; +1000 > 0:1000; ssthresh 3000
    )");

    Exchange(s, "[loss-reduction] a timeout leaves ssthresh at two segments or more", R"(
        open; write 3000; > 0:3000; +1000 > 0:1000; ssthresh 2000
        (stock agrees)
    )");

    Exchange(s, "[loss-reduction] a timeout after limited transmit halves cwnd at most", R"(
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x2; > 10000:12000; +900 > 0:1000; ssthresh 5000
    )");

    Exchange(s, "[repeat-timeout] ssthresh stays as the first timeout left it", R"(
        open; grow 20; write 100000; > 0:20000
        +1000 > 0:1000; ssthresh 10000
        +2000 > 0:1000; ssthresh 10000; cwnd 1000               (stock departs)
        decided window repeat-timeout repeat-timeout
        +4000 > 0:1000; ssthresh 10000; cwnd 1000
    )");

    Exchange(s, "[repeat-timeout] a partly acknowledged segment is still the same segment", R"(
        open; grow 20; write 20000; > 0:20000; +1000 > 0:1000
        +100 < ack 500; > anything; +2000 > 500:1500; ssthresh 10000
    )");

    Exchange(s, "[repeat-timeout] the first timeout of a later segment cuts again", R"(
        open; grow 20; write 100000; > 0:20000; +1000 > 0:1000
        either let N 1000 | let N 20000
        +100 < ack N; > N:N+2000
        +2000 > N:N+1000; ssthresh 2000; decided window timeout loss-window
    )");
}

void
Timer(Suite& s)
{
    Exchange(s, "the first sample R gives an RTO of 3 R", R"(
        set MinRto=1ms
        open; rto 300; write 1000; > 0:1000; +300 > 0:1000
    )");

    Exchange(s, "later samples update RTTVAR before SRTT", R"(
        set MinRto=1ms
        either open | open ts 1
        write 1000; > 0:1000
        +180 < ack 1000; rto 340  # SRTT 110, RTTVAR 57.5
        write 1000; > 1000:2000; +340 > 1000:2000
    )");

    Exchange(s, "the variance term is the clock's granularity at least", R"(
        set MinRto=1ms ClockGranularity=500ms
        open; write 1000; > 0:1000; +600 > 0:1000
    )");

    Exchange(s, "each timeout doubles the RTO, up to a minute or more", R"(
        set DataRetries=10
        open; write 1000; > 0:1000
        +1000 > 0:1000; +2000 > 0:1000; +4000 > 0:1000; +8000 > 0:1000; +16000 > 0:1000
        +32000 > 0:1000; rto >= 60000; +59999
    )");

    Exchange(s, "an ACK of new data restarts the timer", R"(
        open; write 3000; > 0:3000
        +200 < ack 1000; +1000 > 1000:2000
        (stock agrees)
    )");

    Exchange(s, "sending more data does not restart the timer", R"(
        open; write 1000; > 0:1000; +600 write 1000; > 1000:2000; +400 > 0:1000
    )");

    Exchange(s, "a duplicate ACK does not restart the timer", R"(
        open; write 2000; > 0:2000; +600 < ack 0; +400 > 0:1000
    )");

    Exchange(s, "the timer stops when everything is acknowledged", R"(
        open; write 1000; > 0:1000; +100 < ack 1000; +100000; ssthresh >= 65535*16384
    )");

    Exchange(s, "the timer fires on time after the RTO has shrunk", R"(
        open; write 1000; > 0:1000; +1000 > 0:1000; +2000 > 0:1000; +100 < ack 1000
        write 2000; > 1000:3000; rto 4000
        +100 < ack 2000; rto 1000; +1000 > 2000:3000
    )");

    Exchange(s, "Karn: a retransmission gives no RTT sample, so the backoff stays", R"(
        open; write 1000; > 0:1000; +1000 > 0:1000
        +100 < ack 1000; write 1000; > 1000:2000
        +2000 > 1000:2000                                       (stock departs)
    )");

    Exchange(s, "Karn: a fast retransmission gives no RTT sample", R"(
        set MinRto=1ms
        open; write 4000; > 0:4000; +100 < ack 0 x3; > 0:1000
        +250 < ack 1000; rto 300
    )");

    Exchange(s, "Karn: a timestamp makes the ACK of a retransmission a sample", R"(
        open ts 1; write 1000; > 0:1000; +1000 > 0:1000
        +100 < ack 1000; rto 1000
    )");

    Exchange(s, "Karn: an echo from before the first copy is no sample, and undoes nothing", R"(
        unaudited; either set Eifel=false | set Eifel=true
        open ts 1; +20000 write 2000; > 0:2000; +1000 > 0:1000
        +100 < ack 1000 echo 101; rto 2000; ssthresh 2000; > 1000:2000
    )");

    Exchange(s, "sending a pure ACK leaves the backoff alone", R"(
        open; write 1000; > 0:1000; +1000 > 0:1000
        +100 < 0:1000; < 1000:2000; > ack 2000
        +1900 > 0:1000; +4000 > 0:1000
    )");

    Exchange(s, "the SYN backs off, and the RTO is then three seconds", R"(
        set ConnTimeout=1s
        connect; > syn; +1000 > syn; +2000 > syn
        +100 < syn ack 0 mss 1000; > ack 0
        write 1000; > 0:1000; +3000 > 0:1000
    )");

    Exchange(s, "the connection fails after DataRetries retransmissions", R"(
        set DataRetries=2
        open; write 1000; > 0:1000; +1000 > 0:1000; +2000 > 0:1000; +3999; error 0
        +1 > maybe rst; error 1; state CLOSED; sockets 0; +100000
    )");

    Exchange(s, "an ACK of new data resets the count of retries", R"(
        set DataRetries=1
        open; write 2000; > 0:2000; +1000 > 0:1000
        +100 < ack 1000; > 1000:2000; +2000 > 1000:2000; error 0
    )");
}

Suite g_suite("timeout", [](Suite& s) {
    Window(s);
    Timer(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
