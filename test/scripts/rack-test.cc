// SPDX-License-Identifier: GPL-2.0-only

// Recovery = Rack: RACK-TLP (RFC 8985) with PRR (RFC 9937). The round trip is 100 ms.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Detection(Suite& s)
{
    Exchange(s, "RACK starts a recovery once three segments are SACKed", R"(
        set Recovery=Rack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:2000; < sack 1000:3000; undecided
        < sack 1000:4000; > 0:1000; ssthresh 5000
        decided window fast-retransmit loss-reduction
    )");

    Exchange(s, "RACK takes one SACK for a loss after a quarter of the minimum RTT", R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000
        +100 < sack 1000:2000
        +25 > 0:1000; decided window fast-retransmit loss-reduction
    )");

    Exchange(s,
             "a short loss probe that is SACKed within the minimum RTT still shows the losses",
             R"(
        unaudited; set Recovery=Rack
        open sackok; write 2010; > 0:2010; +200 > 2000:2010
        +99 < sack 2000:2010; > 0:1000; > anything; decided window fast-retransmit loss-reduction
    )");

    Exchange(s, "new data does not put the timeout off after a probe has gone unanswered", R"(
        unaudited; set Recovery=Rack
        open sackok; grow 10; write 2000; > 0:2000; +200 > 1000:2000
        +400 write 1000; > 2000:3000; +400 write 1000; > 3000:4000; +200 > 0:1000
    )");

    Exchange(s, "RACK does not resend a segment that arrives within the reordering window", R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000
        +100 < sack 1000:2000; +20 < ack 2000; +2000; ssthresh >= 1000000
    )");

    Exchange(s, "after reordering, RACK waits for its timer although three segments are SACKed", R"(
        set Recovery=Rack
        open sackok; grow 10; write 2000; > 0:2000
        +100 < sack 1000:2000; < ack 2000
        write 5000; > 2000:7000
        +100 < sack 3000:7000
        +25 > 2000:3000
    )");

    Exchange(s, "a D-SACK widens the reordering window by a quarter of the minimum RTT", R"(
        set Recovery=Rack
        open sackok; grow 10; write 2000; > 0:2000
        +100 < sack 1000:2000; +25 > 0:1000
        +10 < ack 2000; +90 < ack 2000 sack 0:1000
        write 2000; > 2000:4000
        +100 < sack 3000:4000
        +50 > 2000:3000
    )");

    Exchange(s,
             "RFC 8985 section 9.1 example 1: the ACK of a repair reveals a loss at the tail",
             R"(
        set Recovery=Rack
        open sackok; grow 10
        write 1000; > 0:1000; +30 write 1000; > 1000:2000; +30 write 1000; > 2000:3000
        +70 < sack 1000:2000; > 0:1000
        +100 < ack 2000; > 2000:3000
    )");

    Exchange(s,
             "[reduce-twice] RFC 8985 section 9.1 example 2: a lost retransmission cuts again",
             R"(
        set Recovery=Rack
        open sackok; grow 20; write 20000; > 0:20000
        +100 < sack 2000:20000; > 0:2000; ssthresh 10000
        +100 < sack 1000:20000; > 0:1000; ssthresh 5000
        decided window second-loss reduce-twice
    )");

    Exchange(s, "ReduceTwice = false repairs a lost retransmission without a second cut", R"(
        unaudited; set Recovery=Rack ReduceTwice=false
        open sackok; grow 20; write 20000; > 0:20000
        +100 < sack 2000:20000; > 0:2000
        +100 < sack 1000:20000; > 0:1000; ssthresh 10000
    )");

    Exchange(s, "RFC 8985 section 3.5: a timeout spares the segments that have just left", R"(
        set Recovery=Rack LossProbe=false
        open sackok; write 1000; > 0:1000
        +990 write 2000; > 1000:3000
        +10 > 0:1000; cwnd 1000
        +1 < ack 1000; +89 < ack 3000; +3000
    )");

    Exchange(s, "a SACK block that covers only the FIN shows that the last segment is lost", R"(
        set Recovery=Rack
        open sackok; write 1000; > 0:1000; close; > fin seq 1000
        +100 < sack 1000:1001
        +25 > 0:1000
        +100 < ack 1001; state FIN_WAIT_2
    )");

    Exchange(s, "without SACK, Rack recovers as NewReno does", R"(
        set Recovery=Rack
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x3; > 0:1000; cwnd 8000
        +100 < ack 3000; > 3000:4000; decided window partial-ack inflation
    )");

    Exchange(s, "RACK resends data that the peer has SACKed and then discarded", R"(
        unaudited; set Recovery=Rack
        open sackok; write 4000; > 0:4000
        +100 < sack 1000:4000; > 0:1000
        +100 < ack 1000; > 1000:3000
    )");
}

void
Probes(Suite& s)
{
    // PRR releases one segment for each that is delivered, so P1 and P2 leave one after the other.
    Exchange(s,
             "[one-loss-probe] RFC 8985 figure 1: a probe of P3 leads to the repair of P1 and P2",
             R"(
        set Recovery=Rack
        open sackok; write 4000; > 0:4000
        +100 < ack 1000
        +200 > 3000:4000; decided window loss-probe one-loss-probe
        +100 < sack 3000:4000; > 1000:2000
        +100 < ack 2000 sack 3000:4000; > 2000:3000
        +100 < ack 4000; flight 0
    )");

    // Here the ACK of P0 comes with the SACK of P3, so PRR releases both, as the figure shows.
    Exchange(s, "RFC 8985 figure 1: the SACK of P2 shows that the repair of P1 is lost", R"(
        set Recovery=Rack
        open sackok; write 4000; > 0:4000
        +200 > 3000:4000
        +100 < ack 1000 sack 3000:4000; > 1000:3000
        +100 < sack 2000:4000; > 1000:2000
        +100 < ack 4000; flight 0
    )");

    Exchange(s, "a loss probe is new data if there is any", R"(
        set Recovery=Rack
        open sackok; write 100000; > 0:4000
        +200 > 4000:5000; decided window loss-probe one-loss-probe
    )");

    Exchange(s, "with one segment out, a loss probe also waits for a delayed ACK", R"(
        set Recovery=Rack
        open sackok; write 1000; > 0:1000; +400 > 0:1000
    )");

    Exchange(s, "[one-loss-probe] a probe that gets no answer is followed by a timeout", R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000
        +200 > 1000:2000
        +1000 > 0:1000; decided window timeout loss-window
    )");

    Exchange(s, "[probe-repair] a probe that repaired the only loss lowers the window later", R"(
        set Recovery=Rack Dsack=true
        open sackok; grow 10; write 2000; > 0:2000; +100 < ack 1000
        +400 > 1000:2000
        +100 < ack 2000; ssthresh >= 1000000
        write 8000; > 2000:10000
        +100 < ack 3000; ssthresh 4000; cwnd 4000; decided window probe-repair probe-repair
    )");

    Exchange(s, "a probe that D-SACK reports as a duplicate costs nothing", R"(
        set Recovery=Rack Dsack=true
        open sackok; grow 10; write 2000; > 0:2000; +100 < ack 1000
        +400 > 1000:2000
        +100 < ack 2000 sack 1000:2000
        write 8000; > 2000:10000
        +100 < ack 3000; ssthresh >= 1000000
    )");

    Exchange(s, "a lost FIN is probed for, and needs no timeout", R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000; close; > fin seq 2000
        +100 < ack 2000
        +400 > fin seq 2000
    )");

    Exchange(s, "after the FIN has left, the probe is still the last data segment", R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000; close; > fin seq 2000
        +200 > 1000:2000
        +100 < sack 1000:2000; > 0:1000
        +100 < ack 2001; state FIN_WAIT_2
    )");

    Exchange(s, "a FIN that was lost with the tail is resent once later data has arrived", R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000; close; > fin seq 2000
        +200 > 1000:2000
        +100 < ack 2000; > fin seq 2000
    )");

    Exchange(s,
             "[probe-repair] without D-SACK, a duplicate ACK shows that a probe was needless",
             R"(
        set Recovery=Rack
        open sackok; write 2000; > 0:2000
        +200 > 1000:2000
        +10 < ack 2000
        +90 < ack 2000
        write 1000; > 2000:3000
        +100 < ack 3000; ssthresh >= 1000000
    )");

    Exchange(s, "LossProbe = false leaves a loss at the tail to the timeout", R"(
        set Recovery=Rack LossProbe=false
        open sackok; write 2000; > 0:2000; +1000 > 0:1000
    )");
}

void
Reduction(Suite& s)
{
    // The figure sends its last segment on ACK 19. The RFC's pseudocode, which is followed here,
    // sends it on ACK 20, because inflight is not above ssthresh on ACK 19.
    Exchange(s,
             "[proportional-rate] RFC 9937 figure 1: one loss, and a segment for every second ACK",
             R"(
        set Recovery=Rack
        open sackok; grow 20; write 100000; > 0:20000; +100
        < sack 1000:2000; > 20000:21000; cwnd 20000
        < sack 1000:3000; > 21000:22000; cwnd 20000
        < sack 1000:4000; > 0:1000; cwnd 19000; ssthresh 10000
        for n 0 6000 do < sack 1000:5000+2*n; cwnd 18000-n; < sack 1000:6000+2*n; > 22000+n:23000+n
        < sack 1000:19000; cwnd 11000; decided window prr proportional-rate
        < sack 1000:20000; cwnd 10000
        < sack 1000:21000; > 29000:30000; cwnd 10000
        +100 < sack 1000:22000; > 30000:31000; cwnd 10000
        < ack 22000; > 31000:32000; cwnd 10000; decided window recovery-end deflation
    )");

    Exchange(s,
             "[proportional-rate] RFC 9937 figure 2: fifteen losses, and one repair for each ACK",
             R"(
        set Recovery=Rack
        open sackok; grow 20; write 100000; > 0:20000; +100
        < sack 15000:16000; > 20000:21000; cwnd 20000
        < sack 15000:17000; > 21000:22000; cwnd 20000
        < sack 15000:18000; > 0:1000; cwnd 5000
        < sack 15000:19000; > 1000:2000; cwnd 5000
        < sack 15000:20000; > 2000:3000; cwnd 5000
        +100 < sack 15000:21000; > 3000:4000; < sack 15000:22000; > 4000:5000
        < ack 1000 sack 15000:22000; > 5000:7000; cwnd 6000
        < ack 2000 sack 15000:22000; > 7000:9000; cwnd 7000
    )");

    Exchange(s, "with Rack, a smaller MTU resends the flight and is no sign of congestion", R"(
        unaudited; set Recovery=Rack SegmentSize=1400
        open sackok; write 2800; > 0:2800; +10
        let M 1300-H; too-big 1300 0; > anything
        +100 < ack M; > anything; < ack 2800; ssthresh >= 1000000
    )");
}

Suite g_suite("rack", [](Suite& s) {
    Detection(s);
    Probes(s);
    Reduction(s);
});

} // namespace

} // namespace ns3::rfc5681::test::script
