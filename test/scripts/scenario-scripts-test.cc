// SPDX-License-Identifier: GPL-2.0-only

// Faults reported against other TCPs, as scripts. The expected outcomes are model-labelled: a
// language model worked them out from the RFCs.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Sender(Suite& s)
{
    Exchange(s, "the peer's data with an old ACK number is no sign of loss", R"(
        open; grow 10; write 10000; > 0:10000; +10
        for n 0 2000 by 2000 do < n:n+1000; < n+1000:n+2000; > ack n+2000
        +90 < ack 10000; cwnd 11000; ssthresh >= 65535*16384
    )");

    Exchange(s, "a rising window is no sign of loss", R"(
        open win 20000; grow 10; write 100000; > 0:10000; +100
        < win 22000; < win 24000; < win 26000; undecided; cwnd 10000; ssthresh >= 65535*16384
    )");

    Exchange(s, "a loss while rwnd is full is repaired without exceeding rwnd", R"(
        either set Recovery=Reno | set Recovery=NewReno
        either open win 10000 | open win 10500
        grow 20; write 100000; > 0:10000
        +100 < ack 0 x3; > 0:1000; < ack 0 x6
        +100 < ack 10000; > 10000:15000
    )");

    Exchange(s, "with SACK, a loss while rwnd is full is repaired within rwnd", R"(
        either set Recovery=Reno | set Recovery=Sack
        either open sackok win 10000 | open sackok win 10500
        grow 20; write 100000; > 0:10000
        +100 < sack 1000:2000; < sack 1000:3000; < sack 1000:4000; > 0:1000
        for n 5000 10000 do < sack 1000:n
        +100 < ack 10000; > 10000:15000
    )");

    Exchange(s, "SACK recovery starts although two duplicates were lost", R"(
        set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000
        +100 < sack 1000:4000; > 0:1000; ssthresh 5000
        +100 < ack 10000; > 10000:15000
    )");

    Exchange(s, "reordering in slow start adds one SMSS in all", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; grow 8; write 100000; > 0:8000
        +100 < sack 1000:2000; > 8000:9000; < sack 1000:3000; > 9000:10000; cwnd 8000
        < ack 3000; cwnd 9000; > 10000:12000
    )");

    Exchange(s, "losing a whole flight sets ssthresh to half of it", R"(
        open; grow 20; write 100000; > 0:20000; +1000 > 0:1000; ssthresh 10000; cwnd 1000
    )");

    Exchange(s, "an outage of eight seconds cuts ssthresh once", R"(
        open; grow 20; write 100000; > 0:20000
        +1000 > 0:1000; ssthresh 10000; cwnd 1000
        +2000 > 0:1000; ssthresh 10000; cwnd 1000
        +4000 > 0:1000; ssthresh 10000; cwnd 1000
        +8000 > 0:1000; +100 < ack 1000; > 1000:3000; ssthresh 10000
    )");

    Exchange(s, "more duplicates than segments do no harm", R"(
        open; write 2000; > 0:2000; +100 < ack 1000
        < ack 1000 x5; > 1000:2000; cwnd <= 5000
        +100 < ack 2000; cwnd 2000; write 100000; > 2000:4000
    )");

    Exchange(s, "one loss in twenty segments follows RFC 5681 section 3.2 step by step", R"(
        open; grow 20; write 100000; > 0:20000; +100
        < ack 0; > 20000:21000; < ack 0; > 21000:22000; cwnd 20000
        < ack 0; > 0:1000; ssthresh 10000; cwnd 13000
        for n 14000 22000 do < ack 0; cwnd n
        for n 23000 29000 do < ack 0; cwnd n; > n-1000:n
        +100 < ack 0 x2; > anything; < ack 22000; cwnd 10000; > anything
    )");

    Exchange(s, "the retransmission leaves although cwnd is under the flight", R"(
        open; grow 20; write 20000; > 0:20000
        +100 < ack 0 x3; > 0:1000; cwnd 13000; flight 20000
    )");

    Exchange(s, "a window that closes just after recovery is probed", R"(
        open; grow 20; write 20000; > 0:20000; +100 < ack 0 x19; > 0:1000
        +100 < ack 20000 win 0; write 100000
        +1000 > 20000:20001; +100 < ack 20000; +1900 > 20000:20001; +100 < ack 20000
        +3900 > 20000:20001; +100 < ack 20000
        +2900 < win 60000; > 20000:24000; ssthresh 10000
    )");

    Exchange(s, "neither a stretch ACK nor ACK division adds more than one SMSS", R"(
        open; write 4000; > 0:4000; +100
        either < ack 4000 | for n 100 1000 by 100 do < ack n
        cwnd 5000
    )");
}

void
Receiver(Suite& s)
{
    Exchange(s, "every second segment is acknowledged, whatever the sender's size", R"(
        set SegmentSize=1460
        either open; let L 1460 | open; let L 536 | open ts 1; let L 1448
        for n 0 18*L by 2*L do +1 < n:n+L; +1 < n+L:n+2*L; > ack n+2*L
    )");

    Exchange(s, "a trickle of small segments does not postpone the delayed ACK", R"(
        open
        for n 0 900 by 100 do +150 < n:n+50; +150 < n+50:n+100; > ack n+100
        +1000
    )");

    Exchange(s, "with a large DelAckCount, more data does not postpone the delayed ACK", R"(
        set DelAckCount=100
        open
        for n 0 900 by 100 do +100 < n:n+50; +150 < n+50:n+100; +50 > ack n+100
    )");

    Exchange(s, "no ACK follows the one that a reply carried", R"(
        open; < 0:50; +50 write 50; > 0:50 ack 50; +100 < ack 50; +1000
    )");

    Exchange(s, "segments that fill a gap in parts, and an old one, are each acknowledged", R"(
        open; < 0:1000; < 3000:4000; > ack 1000; < 4000:5000; > ack 1000
        +10 < 1000:2000; > ack 2000; +10 < 2000:3500; > ack 5000; +10 < 0:1000; > ack 5000
        received 5000; +1000
    )");
}

Suite g_suite("scenario-scripts", [](Suite& s) {
    Sender(s);
    Receiver(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
