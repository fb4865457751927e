// SPDX-License-Identifier: GPL-2.0-only

// Recovery = Sack: RFC 6675.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Entry(Suite& s)
{
    Exchange(s, "three ACKs with new blocks start recovery, without inflation", R"(
        set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000
        +100 < sack 1000:2000; > 10000:11000; < sack 1000:3000; > 11000:12000
        < sack 1000:4000; > 0:1000; ssthresh 5000; cwnd 5000
        decided window fast-retransmit loss-reduction
    )");

    Exchange(s, "one ACK starts recovery if it SACKs more than two SMSS", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100
        either < sack 1000:3000; cwnd 10000 | < sack 1000:3001; > 0:1000; cwnd 5000
    )");

    Exchange(s, "one ACK starts recovery if it SACKs three separate blocks", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:1100,2000:2100,3000:3100; > 0:1000
    )");

    Exchange(s, "three duplicates start recovery although they SACK few bytes", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:1100; < sack 1000:1200; < sack 1000:1300; > 0:1000
    )");

    Exchange(s, "[duplicate-ack] new blocks make a duplicate, whatever the window or data", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:1100 win 50000; < 0:100 sack 1000:1200; < sack 1000:1300 win 40000
        > 0:1000
    )");

    Exchange(s, "[duplicate-ack] new blocks make a duplicate although SND.UNA moves", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < ack 1000 sack 2000:2100; < sack 2000:2200; < sack 2000:2300; > 1000:2000
    )");

    Exchange(s, "[duplicate-ack] under Sack, an ACK without new blocks is not a duplicate", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < ack 0 x5; < sack 1000:2000 x5; cwnd 10000
    )");

    Exchange(s, "[loss-reduction] under Sack, the halved FlightSize excludes limited transmit", R"(
        set Recovery=Sack
        open sackok; grow 20; write 10000; > 0:10000; +100 < ack 0 win 10000; write 100000
        < sack 1000:3000; < sack 1000:4000; > 0:1000; ssthresh 5000
    )");

    Exchange(s, "[limited-transmit-sack] under Sack the pipe decides how much leaves", R"(
        set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000; +100
        either < sack 1000:1999 | < sack 1000:3000; > 10000:12000
        +100
    )");

    Exchange(s, "a peer without SACK gets NewReno", R"(
        either set Recovery=Sack; open | set Recovery=Sack Sack=false; open sackok
        grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000; cwnd 8000
        +100 < ack 2000; > 2000:3000; cwnd 7000; +100 < ack 10000; cwnd 5000
    )");
}

void
NextSegment(Suite& s)
{
    Exchange(s, "lost data goes first, then new data, as the pipe empties", R"(
        set Recovery=Sack LimitedTransmit=false
        open sackok; grow 10; write 100000; > 0:10000  # 0 and 4000 are lost
        +100 < sack 1000:4000; > 0:1000
        for n 6000 7000 do < sack 5000:n,1000:4000
        < sack 5000:8000,1000:4000; > 4000:5000; > 10000:11000
        for n 9000 10000 do < sack 5000:n,1000:4000; > n+2000:n+3000
        +100 < ack 4000 sack 5000:10000; > 13000:14000; cwnd 5000
        < ack 10000; > 14000:15000; cwnd 5000; ssthresh 5000
    )");

    Exchange(s, "[recovery-rate] a burst of losses is repaired at half the rate", R"(
        set Recovery=Sack LimitedTransmit=false
        open sackok; grow 20; write 100000; > 0:20000
        +100 < sack 17000:20000; > 0:10000
        +100 < ack 1000 sack 17000:20000; > 10000:11000
    )");

    Exchange(s, "with no new data, a hole that is not yet known lost is resent", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:8000; > 0:1000; < sack 9000:10000,1000:8000; > 8000:9000
    )");

    Exchange(s, "new data goes before a hole that is not yet known lost", R"(
        set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000
        +100 < sack 9000:10000,1000:8000; > 0:1000; > 10000:13000
    )");

    Exchange(s, "the rescue retransmission comes once, after the first resend is ACKed", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:7000; > 0:1000
        +100 < ack 7000; > 9000:10000; < ack 7000; +100
        < ack 7000 sack 9000:10000; > 7000:9000
    )");

    Exchange(s, "an ACK of only the first resend allows no rescue retransmission", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 2000:9000; > 0:2000; +100 < ack 1000 sack 2000:9000; < ack 9000; > 9000:10000
    )");

    Exchange(s, "the rescue retransmission counts in the pipe", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100 < sack 1000:7000; > 0:1000
        +100 < ack 7000; > 9000:10000; write 100000; > 10000:11000
    )");

    Exchange(s, "a hole of less than one SMSS is resent without its neighbours", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 4300:10000,1000:4000; > 0:1000; > 4000:4300
    )");

    Exchange(s, "blocks above the recovery point outlive the recovery", R"(
        set Recovery=Sack
        open sackok; grow 10; write 14000; > 0:10000
        +100 < sack 1000:10000; > 0:1000; > 10000:14000
        +100 < sack 11000:13000,1000:10000; > 10000:11000
        < ack 10000; cwnd 5000
        < sack 13000:14000; > 10000:11000; ssthresh 2000
    )");
}

void
Timeouts(Suite& s)
{
    Exchange(s, "a receiver that reneges gets everything again after a timeout", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100 < sack 1000:10000; > 0:1000
        +100 < ack 1000; > anything  # the peer has discarded what it SACKed
        +1000 > 1000:2000; +100 < ack 2000; > 2000:4000
    )");

    Exchange(s, "blocks from before a timeout are forgotten", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100 < sack 2000:10000; > 0:2000
        +1000 > 0:1000; +100 < ack 1000; > 1000:3000
    )");

    Exchange(s, "data that is SACKed after a timeout is not resent", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +1000 > 0:1000
        +100 < ack 1000 sack 2000:9000; > 1000:2000; > maybe 9000:10000
        +100 < ack 9000; > maybe 9000:10000; +100 < ack 10000; +5000
    )");

    Exchange(s, "the blocks of an ACK that another has overtaken count", R"(
        unaudited; either set Recovery=Sack | set Recovery=Rack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < ack 2000; < ack 1000 sack 3000:6000; > 2000:3000; > anything
        decided window fast-retransmit loss-reduction
    )");

    Exchange(s, "nothing is resent when SACKs after a timeout reach the end of the data", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +1000 > 0:1000
        +100 < ack 1000 sack 2000:10000; > 1000:2000; < sack 2000:10000
        +2000 > 1000:2000; +100 < ack 10000; +5000
    )");

    Exchange(s, "no recovery starts until the data from before a timeout is acknowledged", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +1000 > 0:1000; +100
        for n 2000 9000 do < sack 1000:n; ssthresh 5000; cwnd 1000
    )");
}

void
StrangeBlocks(Suite& s)
{
    Exchange(s, "a D-SACK is not a duplicate ACK", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100 < ack 4000
        for n 0 3000 do < sack n:n+1000
        < sack 5000:7000; < sack 5000:6000,5000:7000; < sack 6000:7000,5000:7000; cwnd 11000
    )");

    Exchange(s, "a D-SACK does not hide the blocks behind it", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack -1000:0,1000:4000; > 0:1000
    )");

    Exchange(s, "a SACK block may include the FIN", R"(
        set Recovery=Sack
        open sackok; write 4000; > 0:4000; close; > fin; +100 < sack 1000:4001; > 0:1000
    )");

    Exchange(s, "blocks that are empty, reversed or of unsent data are ignored", R"(
        set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000; +100
        for n 1000 4000 do < sack n:n; < sack n+4000:n; < sack n+10000:n+14000
        for n 1000 4000 do < sack n+2147483648:n; < sack n:n+2147483648
        cwnd 10000; < ack 10000; > 10000:21000
    )");

    Exchange(s, "a block that covers SND.UNA does not stop the transfer", R"(
        set Recovery=Sack
        open sackok; write 4000; > 0:4000; +100 < sack 0:4000; > anything
        +900 > maybe 0:1000; +100 > maybe 0:1000
        cwnd 1000; +100 < ack 4000; write 1000; > 4000:5000
    )");

    Exchange(s, "recovery starts at SND.UNA although a block covers it", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100 < sack 0:1000,2000:6000; > 0:1000
    )");

    Exchange(s, "blocks from a peer that never offered SACK are ignored", R"(
        set Recovery=Sack
        open; grow 10; write 10000; > 0:10000; +100 < sack 1000:9000; cwnd 10000
    )");
}

Suite g_suite("sack", [](Suite& s) {
    Entry(s);
    NextSegment(s);
    Timeouts(s);
    StrangeBlocks(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
