// SPDX-License-Identifier: GPL-2.0-only

// Duplicate ACKs, fast retransmit and fast recovery: RFC 5681 sections 3.2 and 4.3.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Duplicates(Suite& s)
{
    Exchange(s, "[duplicate-ack] an ACK is not a duplicate unless data is outstanding", R"(
        open; grow 10; < ack 0 x5; undecided; cwnd 10000
        write 100000; > 0:10000; +100 < ack 0; > 10000:11000
    )");

    Exchange(s, "[duplicate-ack] a segment with data is not a duplicate ACK", R"(
        open; grow 10; write 100000; > 0:10000; +100
        < 0:100; < 100:200; > ack 200
        < 200:300; < 300:400; > ack 400; cwnd 10000; ssthresh >= 65535*16384
    )");

    Exchange(s, "[duplicate-ack] a FIN is not a duplicate ACK", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x2; < fin; > ack 1; cwnd 10000
        < ack 0; > 0:1000
    )");

    Exchange(s, "[duplicate-ack] a SYN is not a duplicate ACK", R"(
        open; write 4000; > 0:4000; +100 < ack 0 x2
        either < syn seq -1 ack 0 | < syn seq 0 ack 0
        > ack 0; cwnd 4000
    )");

    Exchange(s, "[duplicate-ack] an ACK below SND.UNA is not a duplicate", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 2000; < ack 1000 x5; cwnd 11000
        (stock agrees)
    )");

    Exchange(s, "[duplicate-ack] a window update is not a duplicate ACK", R"(
        open; grow 10; write 100000; > 0:10000; +100
        < win 59999; < win 60000; < win 60001                   (stock departs)
        cwnd 10000; ssthresh >= 65535*16384
    )");

    Exchange(s, "[duplicate-ack] a duplicate must repeat the window of the last ACK", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < win 50000; < win 50000 x2; < win 50000; > 0:1000
    )");

    Exchange(s, "[duplicate-ack] duplicates are recognised under window scaling", R"(
        open ws 4; grow 10; write 10000; > 0:10000; +100 < ack 0 x2; < ack 0; > 0:1000
    )");
}

void
LimitedTransmit(Suite& s)
{
    Exchange(s, "[limited-transmit] two duplicates send two segments, with cwnd unchanged", R"(
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0; > 10000:11000; cwnd 10000; decided window limited-transmit limited-transmit
        < ack 0; > 11000:12000; cwnd 10000
    )");

    Exchange(s, "[limited-transmit] rwnd must allow the segment", R"(
        open win 11999; grow 10; write 100000; > 0:10000
        +100 < ack 0; > 10000:11000; < ack 0; +100
    )");

    Exchange(s, "[limited-transmit] FlightSize stays within cwnd + 2 SMSS", R"(
        set InitialSlowStartThreshold=9500
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x2; > 10000:12000
        < ack 1000; flight 11000; < ack 1000; > 12000:13000; < ack 1000; flight 12000
    )");

    Exchange(s, "[limited-transmit] limited transmit sends only new data", R"(
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x2; +100
    )");

    Exchange(s, "[limited-transmit] limited transmit resends nothing after a timeout", R"(
        open; grow 10; write 100000; > 0:10000; +1000 > 0:1000
        +100 < ack 0 x2; cwnd 1000; +100
    )");

    Exchange(s, "[limited-transmit] an ACK of new data ends the allowance", R"(
        open; grow 10; write 100000; > 0:10000; +100 < ack 0 x2; > 10000:12000
        < ack 3000; cwnd 11000; > 12000:14000
    )");

    Exchange(s, "[limited-transmit] LimitedTransmit = false sends nothing on a duplicate", R"(
        set LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000; +100 < ack 0 x2; +100
    )");

    Exchange(s, "[limited-transmit-sack] only new SACK information releases a segment", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000
        +100 < ack 0 sack 1000:2000; > 10000:11000
        either < ack 0 sack 1000:2000 | < ack 0 | < ack 0 sack -1000:0 | < ack 0 sack 50000:51000
        +100
    )");

    Exchange(s, "[limited-transmit-sack] a second new block releases a second segment", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000
        +100 < ack 0 sack 1000:2000; > 10000:11000; < ack 0 sack 1000:3000; > 11000:12000
        cwnd 10000
    )");
}

void
FastRetransmit(Suite& s)
{
    Exchange(s, "[fast-retransmit] the third duplicate resends SND.UNA at once", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 2000; < ack 2000 x2; +50 < ack 2000; > 2000:3000
        decided window fast-retransmit loss-reduction 2000
        (stock agrees)
    )");

    Exchange(s, "[fast-retransmit] other segments do not reset the count of duplicates", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x2
        either < 0:100 | < win 50000 | < ack -1000
        < ack 0; > 0:1000
    )");

    Exchange(s, "[fast-retransmit] an ACK of new data resets the count of duplicates", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x2; < ack 1000; < ack 1000 x2; < ack 1000; > 1000:2000
    )");

    Exchange(s, "[fast-retransmit] later duplicates resend nothing", R"(
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000; < ack 0 x6; +100
    )");

    Exchange(s, "[fast-retransmit] the very first segment can be resent", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open; write 4000; > 0:4000; +100 < ack 0 x3; > 0:1000; ssthresh 2000
    )");

    Exchange(s, "[fast-retransmit] the timer leaves the retransmission a whole RTO", R"(
        open; grow 10; write 10000; > 0:10000; +600 < ack 0 x3; > 0:1000; +1000 > 0:1000
    )");

    Exchange(s, "[loss-reduction] the third duplicate halves FlightSize, not cwnd", R"(
        open; grow 20; write 9000; > 0:9000; +100 < ack 0 x3; > 0:1000
        ssthresh 4500                                           (stock departs)
    )");

    Exchange(s, "[loss-reduction] the FlightSize that is halved excludes limited transmit", R"(
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x3; > 10000:12000; > 0:1000; flight 12000; ssthresh 5000
    )");

    Exchange(s, "[loss-reduction] limited transmit is excluded below a full cwnd too", R"(
        open; grow 10; write 9500; > 0:9500; write 100000
        +100 < ack 0 x3; > 9500:11500; > 0:1000; ssthresh 4750
    )");

    Exchange(s, "[loss-reduction] SACKed data is still part of FlightSize", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100
        for n 2000 4000 do < ack 0 sack 1000:n; > maybe 0:1000
        flight 10000; ssthresh 5000
    )");

    Exchange(s, "[loss-reduction] the third duplicate leaves two segments at least", R"(
        open; write 3000; > 0:3000; +100 < ack 0 x3; > 0:1000; ssthresh 2000
    )");
}

void
FastRecovery(Suite& s)
{
    Exchange(s, "[inflation] ssthresh + 3 SMSS, then one SMSS for each duplicate", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x3; > 0:1000; cwnd 8000
        for n 9000 14000 do < ack 0; cwnd n; ssthresh 5000; decided window duplicate-ack inflation
    )");

    Exchange(s, "[inflation] an ACK that is not a duplicate does not inflate cwnd", R"(
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000
        < win 50000; < 0:100; < ack -1000; cwnd 8000
    )");

    Exchange(s, "[inflation] inflation stops at the segments that were outstanding", R"(
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x3; > 0:1000; < ack 0 x50; cwnd 15000
    )");

    Exchange(s, "[inflation] InflationCap turns the limit off", R"(
        set InflationCap=false
        open; grow 10; write 10000; > 0:10000
        +100 < ack 0 x3; > 0:1000; < ack 0 x50; cwnd 58000
    )");

    Exchange(s, "[recovery-send] new data leaves once cwnd passes FlightSize", R"(
        set LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x3; > 0:1000; < ack 0 x2; cwnd 10000
        for n 10000 13000 do < ack 0; > n:n+1000
    )");

    Exchange(s, "[recovery-send] limited-transmit data counts against the inflated window", R"(
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x3; > 10000:12000; > 0:1000; < ack 0 x4; cwnd 12000
        for n 12000 13000 do < ack 0; > n:n+1000
    )");

    Exchange(s, "[recovery-send] data written during recovery leaves at once", R"(
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x9; > 0:1000
        write 100000; > 10000:14000
    )");

    Exchange(s, "[deflation] the next ACK of new data sets cwnd to ssthresh", R"(
        set LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000; +100 < ack 0 x9; > anything
        +100 < ack 10000; cwnd 5000; decided window recovery-end deflation   (stock departs)
        > 14000:15000
    )");

    Exchange(s, "[deflation] under Reno, an ACK of one byte ends the recovery", R"(
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x8; > 0:1000
        +100 < ack 1; cwnd 5000; +100
    )");

    Exchange(s, "[deflation] avoidance follows a recovery, with a byte count of zero", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100
        for n 2000 10000 do < ack 0 sack 1000:n; > maybe 0:1000
        +100 < ack 10000; cwnd 5000; write 5000; > 10000:15000; +100
        for n 11000 14000 do < ack n; cwnd 5000
        < ack 15000; cwnd 6000
    )");

    Exchange(s, "[recovery-rate] the round trip after a loss carries half the flight", R"(
        set LimitedTransmit=false
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 20; write 100000; > 0:20000; +100
        for n 2000 3000 do < ack 0 sack 1000:n
        < ack 0 sack 1000:4000; > 0:1000
        for n 5000 11000 do < ack 0 sack 1000:n
        for n 12000 20000 do < ack 0 sack 1000:n; > n+8000:n+9000
        +100
    )");

    Exchange(s, "[reduce-twice] losses in two successive windows cut twice", R"(
        set LimitedTransmit=false
        either set Recovery=Reno | set Recovery=NewReno
        open; grow 20; write 100000; > 0:20000
        +100 < ack 0 x19; > 0:1000; > 20000:29000; ssthresh 10000
        +100 < ack 20000; > 29000:30000
        < ack 20000 x3; > 20000:21000; ssthresh 5000; cwnd 8000
    )");

    Exchange(s, "[reduce-twice] a lost retransmission cuts twice", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 20; write 100000; > 0:20000; +100
        for n 2000 20000 do < ack 0 sack 1000:n; > anything
        ssthresh 10000; flight 29000
        +1000 > 0:1000; ssthresh 5000; cwnd 1000
    )");

    Exchange(s, "[reduce-twice] Reno's second fast retransmit never raises ssthresh", R"(
        open; grow 20; write 100000; > 0:20000; +100 < ack 0 x18; > anything; ssthresh 10000
        +100 < ack 2000; flight 26000; < ack 2000 x3; > 2000:3000; ssthresh 5000
    )");

    Exchange(s, "[reduce-twice] a retransmission that is lost after a timeout cuts again", R"(
        open; grow 20; write 100000; > 0:20000; +1000 > 0:1000; ssthresh 10000
        +100 < ack 1000; > 1000:3000; +2000 > 1000:2000; ssthresh 2000
    )");
}

Suite g_suite("fast-recovery", [](Suite& s) {
    Duplicates(s);
    LimitedTransmit(s);
    FastRetransmit(s);
    FastRecovery(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
