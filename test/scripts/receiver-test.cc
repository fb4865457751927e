// SPDX-License-Identifier: GPL-2.0-only

// When the socket acknowledges, and with what: RFC 5681 section 4.2 and RFC 2018.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Delay(Suite& s)
{
    Exchange(s, "[delayed-ack] a lone segment waits for DelAckTimeout", R"(
        open; < 0:1000; decided later first-segment delayed-ack 1000; received 1000
        +200 > ack 1000; decided now ack-timer ack-delay 1000; +1000
    )");

    Exchange(s, "[delayed-ack] a reply carries the ACK, and no other follows", R"(
        open; < 0:100; +50 write 100; > 0:100 ack 100; +100 < ack 100; +1000
    )");

    Exchange(s, "[delayed-ack] a reply restarts the count of unacknowledged segments", R"(
        open; < 0:100; +50 write 100; > 0:100 ack 100; +100 < 100:200 ack 100; +200 > ack 200
    )");

    Exchange(s, "[delayed-ack] DelAckCount 1 acknowledges each segment", R"(
        set DelAckCount=1
        open
        for n 0 3000 do < n:n+1000; > ack n+1000
        +1000
        (stock agrees)
    )");

    Exchange(s, "[ack-every-second] every second full segment is acknowledged at once", R"(
        open
        for n 0 8000 by 2000 do +1 < n:n+1000; +1 < n+1000:n+2000; > ack n+2000
        decided now second-segment ack-every-second 10000; +1000
    )");

    Exchange(s, "[ack-every-second] every second small segment is acknowledged at once", R"(
        set SegmentSize=1460
        either let L 1 | let L 536 | let L 1448
        open; < 0:L; < L:2*L; > ack 2*L; < 2*L:3*L; < 3*L:4*L; > ack 4*L
    )");

    Exchange(s, "[ack-every-second] pure ACKs do not count as segments", R"(
        open; < 0:1000; < ack 0 x3; +200 > ack 1000
    )");

    Exchange(s, "[ack-delay] DelAckTimeout may be 500 ms", R"(
        set DelAckTimeout=500ms
        open; < 0:1000; +500 > ack 1000
    )");

    Exchange(s, "[ack-delay] the timer runs from the oldest segment", R"(
        set DelAckCount=3
        open; < 0:50; +150 < 50:100; +50 > ack 100
    )");

    Exchange(s, "[ack-delay] each delayed ACK starts its timer anew", R"(
        open; < 0:1000; +50 < 1000:2000; > ack 2000; +100 < 2000:3000; +200 > ack 3000
    )");

    Exchange(s, "[ack-delay] data with an old ACK number is accepted and acknowledged", R"(
        open; write 2000; > 0:2000; +100 < ack 2000
        < 0:1000 ack 1000; received 1000                        (stock departs)
        +200 > ack 1000
    )");

    Exchange(s, "[ack-delay] data on the last ACK of the handshake is acknowledged", R"(
        listen; < syn mss 1000; > syn ack 0; +100 < 0:1000 ack 0; received 1000; +200 > ack 1000
    )");

    Exchange(s, "[ack-delay] a full congestion window does not hold the ACK", R"(
        open; write 100000; > 0:4000; +100 < 0:1000; +200 > ack 1000
    )");
}

void
Gaps(Suite& s)
{
    Exchange(s, "[ack-out-of-order] each segment above a gap gets a duplicate at once", R"(
        open
        for n 1000 4000 do < n:n+1000; > ack 0; decided now out-of-order ack-out-of-order 0
        received 0; +1000
        (stock agrees)
    )");

    Exchange(s, "[ack-out-of-order] a gap of one byte causes a duplicate ACK", R"(
        open; < 1:1001; > ack 0; received 0
    )");

    Exchange(s,
             "[ack-out-of-order] duplicates repeat the window although the application reads",
             R"(
        set RcvBufSize=20000
        open; stop-reading; < 0:1000; < 1000:2000; > ack 2000 win 18000
        for n 3000 6000 do read 500; < n:n+1000; > ack 2000 win 18000
    )");

    Exchange(s, "[ack-out-of-order] a duplicate ACK replaces a pending delayed ACK", R"(
        open; < 0:1000; +10 < 2000:3000; > ack 1000; +1000
    )");

    Exchange(s, "[ack-out-of-order] the duplicate is a pure ACK even when data leaves too", R"(
        open; write 100000; > 0:4000
        +100 < 1000:2000 ack 1000; > maybe 4000:5000; > maybe 5000:6000; > ack 0
        > maybe 4000:5000; > maybe 5000:6000; flight 5000
    )");

    Exchange(s, "[ack-gap-fill] a segment that fills the gap is acknowledged at once", R"(
        open; < 1000:2000; > ack 0
        +100 < 0:1000; > ack 2000; decided now gap-fill ack-gap-fill 2000; received 2000
        < 2000:3000; +200 > ack 3000
        (stock agrees)
    )");

    Exchange(s, "[ack-gap-fill] filling the start of a gap is acknowledged at once", R"(
        open; < 3000:4000; > ack 0
        for n 0 1000 do < n:n+1000; > ack n+1000; decided now gap-fill ack-gap-fill
    )");

    Exchange(s, "[ack-gap-fill] filling a gap's middle or end is acknowledged at once", R"(
        open; < 4000:5000; > ack 0; < 1000:2000; > ack 0; < 3000:4000; > ack 0
    )");

    Exchange(s, "[ack-gap-fill] a segment that overlaps held data is acknowledged at once", R"(
        open; < 500:1000; > ack 0
        < 0:1000; > ack 1000; received 1000                     (stock departs)
    )");

    Exchange(s, "[ack-gap-fill] one segment may span several held blocks", R"(
        open
        for n 100 700 by 200 do < n:n+100; > ack 0
        < 50:750; > ack 0; < 0:60; > ack 800; received 800
    )");
}

void
OneAck(Suite& s)
{
    Exchange(s, "[one-ack-per-segment] data with a FIN gets one ACK", R"(
        open
        < 0:1000 fin; > ack 1001; decided now fin one-ack-per-segment   (stock departs)
        +1000; received 1000
    )");

    Exchange(s, "[one-ack-per-segment] a second segment with a FIN gets one ACK", R"(
        open; < 0:1000; < 1000:2000 fin; > ack 2001; +1000; received 2000
    )");

    Exchange(s, "[one-ack-per-segment] old data gets one ACK", R"(
        open; < 0:1000; < 1000:2000; > ack 2000
        < 0:1000; > ack 2000; decided now old-data one-ack-per-segment; +1000; received 2000
    )");

    Exchange(s, "[one-ack-per-segment] a pure ACK is not acknowledged", R"(
        open; write 1000; > 0:1000; +100 < ack 1000 x3; < win 100; +1000
    )");

    Exchange(s, "[one-ack-per-segment] filling a gap before a FIN gets one ACK", R"(
        open; < 1000:2000 fin; > ack 0; closed 0; < 0:1000; > ack 2001; +1000; closed 1
    )");

    Exchange(s, "[one-ack-per-segment] reading from an open window sends no update", R"(
        set RcvBufSize=20000
        open; stop-reading; < 0:1000; < 1000:2000; > ack 2000 win 18000; +100 read 2000; +1000
    )");

    Exchange(s, "[one-ack-per-segment] reading from a zero window sends one update", R"(
        set RcvBufSize=2000
        open; stop-reading; < 0:1000; < 1000:2000; > ack 2000 win 0
        +100 read 2000; > ack 2000 win 2000; decided now window-update one-ack-per-segment; +1000
    )");
}

void
SackBlocks(Suite& s)
{
    Exchange(s, "the newest SACK block comes first, then the others by recency", R"(
        open sackok
        < 5000:6000; > ack 0 sack 5000:6000
        < 1000:2000; > ack 0 sack 1000:2000,5000:6000
        < 3000:4000; > ack 0 sack 3000:4000,1000:2000,5000:6000
        < 6000:7000; > ack 0 sack 5000:7000,3000:4000,1000:2000
    )");

    Exchange(s, "SACK blocks merge and disappear as the gaps fill", R"(
        open sackok
        for n 1000 5000 by 2000 do < n:n+1000; > anything
        < 2000:3000; > ack 0 sack 1000:4000,5000:6000
        < 0:1000; > ack 4000 sack 5000:6000
        < 4000:5000; > ack 6000
    )");

    Exchange(s, "four SACK blocks fit, and one left out returns when there is room", R"(
        open sackok
        for n 100 700 by 200 do < n:n+100; > anything
        < 900:1000; > ack 0 sack 900:1000,700:800,500:600,300:400
        < 800:900; > ack 0 sack 700:1000,500:600,300:400,100:200
    )");

    Exchange(s, "three SACK blocks fit beside timestamps", R"(
        open sackok ts 1
        for n 100 500 by 200 do < n:n+100; > anything
        < 700:800; > ack 0 sack 700:800,500:600,300:400
    )");

    Exchange(s, "a segment that arrives twice brings its block to the front", R"(
        open sackok; < 1000:2000; > anything; < 3000:4000; > anything
        < 1000:2000; > ack 0 sack 1000:2000,3000:4000
    )");

    Exchange(s, "there are no blocks unless both ends offered SACK", R"(
        either open | set Sack=false; open sackok
        < 1000:2000; > ack 0
    )");
}

Suite g_suite("receiver", [](Suite& s) {
    Delay(s);
    Gaps(s);
    OneAck(s);
    SackBlocks(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
