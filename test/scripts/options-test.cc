// SPDX-License-Identifier: GPL-2.0-only

// What the handshake settles: MSS (RFC 9293), window scale and timestamps (RFC 7323), and SACK.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Mss(Suite& s)
{
    Exchange(s, "the SYN announces SegmentSize", R"(
        set SegmentSize=1460 Timestamp=false
        connect; > syn mss 1460 no ack                          (stock departs)
    )");

    Exchange(s, "the MSS leaves room for timestamps", R"(
        set SegmentSize=1448
        either connect; > syn mss 1460 | listen; < syn mss 1460 ts 1; > syn ack 0 mss 1460
    )");

    Exchange(s, "the peer's smaller MSS is obeyed", R"(
        open mss 500; let S 500; write 100000; > 0:2000
    )");

    Exchange(s, "the peer's larger MSS changes nothing", R"(
        open mss 9000; write 100000; > 0:4000
    )");

    Exchange(s, "the size of timestamps is subtracted from the peer's MSS", R"(
        open mss 1000 ts 1; let S 988; write 100000; > 0:4*988
    )");

    Exchange(s, "without an MSS option, SegmentSize is used", R"(
        open no mss; write 100000; > 0:4000
        (stock agrees)
    )");

    Exchange(s, "DefaultMss replaces a missing MSS option", R"(
        set DefaultMss=536
        either open no mss; let S 536 | open mss 1000
        write 100000; > 0:4*S
    )");
}

void
Negotiation(Suite& s)
{
    Exchange(s, "a SYN-ACK offers only what the SYN did", R"(
        listen; < syn mss 1000; > syn ack 0 no ws no sackok no ts
        +100 < ack 0; write 1000; > 0:1000 no ts no mss
    )");

    Exchange(s, "an option that is turned off is not offered", R"(
        set WindowScaling=false Sack=false Timestamp=false
        either connect | listen; < syn mss 1000 ws 2 sackok ts 1
        > syn no ws no sackok no ts
    )");

    Exchange(s, "a repeated SYN has the same options", R"(
        set RcvBufSize=200000
        connect; > syn mss 1012 ws 2 sackok; +3000 > syn mss 1012 ws 2 sackok
    )");

    Exchange(s, "the offered window is scaled after the SYN", R"(
        set RcvBufSize=200000
        listen; < syn mss 1000 ws 0; > syn ack 0 ws 2 win 65535
        +100 < ack 0; < 1000:2000; > ack 0 win 50000
    )");

    Exchange(s, "the offered window is not scaled if the peer does not scale", R"(
        set RcvBufSize=200000
        open; < 1000:2000; > ack 0 win 65535
    )");

    Exchange(s, "a delayed ACK echoes the timestamp of its first segment", R"(
        open ts 1; < 0:1000 ts 500; < 1000:2000 ts 501; > ack 2000 echo 500
    )");

    Exchange(s, "the timestamp echo ignores data above a gap until the gap is filled", R"(
        open ts 1; < 0:1000 ts 500; +200 > ack 1000 echo 500
        < 2000:3000 ts 702; > ack 1000 echo 500
        < 1000:2000 ts 703; > ack 3000 echo 703
    )");

    Exchange(s, "an older timestamp is not echoed", R"(
        open ts 1; < 0:1000 ts 500; +200 > ack 1000 echo 500
        < 0:1000 ts 400; > ack 1000 echo 500
    )");

    Exchange(s, "Nagle's algorithm holds a small segment while data is in flight", R"(
        set TcpNoDelay=false
        open; write 100; > 0:100; write 100; write 100; +100 < ack 100; > 100:300
        write 1500; > 300:1300; +100 < ack 1300; > 1300:1800
    )");
}

Suite g_suite("options", [](Suite& s) {
    Mss(s);
    Negotiation(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
