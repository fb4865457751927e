// SPDX-License-Identifier: GPL-2.0-only

// Explicit congestion notification: RFC 3168 section 6.1.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Negotiation(Suite& s)
{
    Exchange(s, "the SYN asks for ECN, and is not ECN-capable itself", R"(
        set UseEcn=On
        connect; > syn ece cwr; +100 < syn ack 0 ece mss 1000; > ack 0; write 1000; > 0:1000 ect
    )");

    Exchange(s, "the SYN-ACK agrees with ECE alone", R"(
        either set UseEcn=On | set UseEcn=AcceptOnly
        listen; < syn ece cwr mss 1000; > syn ack 0 ece; +100 < ack 0; write 1000; > 0:1000 ect
    )");

    Exchange(s, "UseEcn = AcceptOnly or Off does not request ECN", R"(
        either set UseEcn=AcceptOnly | set UseEcn=Off
        connect; > syn; +100 < syn ack 0 ece mss 1000; > ack 0; write 1000; > 0:1000
    )");

    Exchange(s, "UseEcn = Off refuses a request for ECN", R"(
        listen; < syn ece cwr mss 1000; > syn ack 0; +100 < ack 0; write 1000; > 0:1000
    )");

    Exchange(s, "a SYN requests ECN only with both ECE and CWR", R"(
        set UseEcn=On
        listen; either < syn | < syn ece | < syn cwr
        > syn ack 0; +100 < ack 0; write 1000; > 0:1000
    )");

    Exchange(s, "a SYN-ACK with both ECE and CWR, or neither, refuses ECN", R"(
        set UseEcn=On
        connect; > syn ece cwr; either +100 < syn ack 0 | +100 < syn ack 0 ece cwr
        > ack 0; write 1000; > 0:1000
    )");

    Exchange(s, "marks and echoes are ignored if ECN was not negotiated", R"(
        set UseEcn=On
        open; write 4000; > 0:4000; +100 < ack 1000 ece; cwnd 5000
        < 0:1000 ce; < 1000:2000 ce; > ack 2000
    )");
}

void
Receiver(Suite& s)
{
    Exchange(s, "a mark is echoed on every ACK until CWR comes", R"(
        set UseEcn=On DelAckCount=1
        open ece; < 0:1000 ect; > ack 1000; < 1000:2000 ce; > ack 2000 ece
        < 2000:3000 ect; > ack 3000 ece; < 4000:5000 ect; > ack 3000 ece
        write 100; > 0:100 ece ect
        < 3000:4000 ect cwr; > ack 5000
    )");

    Exchange(s, "a delayed ACK echoes a mark on either of its segments", R"(
        set UseEcn=On
        open ece; either < 0:1000 ce; > maybe ack 1000 ece; < 1000:2000 | < 0:1000; < 1000:2000 ce
        > maybe ack 2000 ece; +200 > maybe ack 2000 ece; < 5000:6000; > ack 2000 ece
    )");

    Exchange(s, "a mark on the segment with CWR is echoed", R"(
        set UseEcn=On DelAckCount=1
        open ece; < 0:1000 ce; > ack 1000 ece; < 1000:2000 ce cwr; > ack 2000 ece
    )");

    Exchange(s, "a mark outside the window is ignored", R"(
        set UseEcn=On RcvBufSize=4000
        open ece; < 0:1000; < 1000:2000; > ack 2000
        either < 1000:2000 ce | < 6000:7000 ce | < 1000000:1001000 ce
        > ack 2000
    )");
}

void
Sender(Suite& s)
{
    Exchange(s, "an echo halves the window, resends nothing, and the next new data has CWR", R"(
        set UseEcn=On
        open ece; grow 10; write 100000; > 0:10000 ect
        +100 < ack 1000 ece; ssthresh 5000; cwnd 5000; decided window ecn loss-reduction
        for n 2000 5000 do < ack n ece; cwnd 5000
        < ack 6000 ece; > 10000:11000 ect cwr; < ack 7000 ece; > 11000:12000 ect
    )");

    Exchange(s, "a window is cut once, and the next may be cut again", R"(
        set UseEcn=On
        open ece; grow 20; write 20000; > 0:20000 ect; +100
        for n 1000 20000 do < ack n ece; cwnd 10000; ssthresh 10000
        write 10000; > 20000:21000 ect cwr; > 21000:30000 ect
        +100 < ack 21000 ece; ssthresh 5000; cwnd 5000
    )");

    Exchange(s, "growth goes on when the echoes stop", R"(
        set UseEcn=On
        open ece; write 4000; > 0:4000 ect; +100 < ack 4000 ece; cwnd 2000
        write 2000; > 4000:5000 ect cwr; > 5000:6000 ect; +100 < ack 6000; cwnd 3000
    )");

    Exchange(s, "a loss in a window that was cut for a mark is resent without a second cut", R"(
        set UseEcn=On
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open ece sackok; grow 20; write 20000; > 0:20000 ect; +100 < ack 1000 ece; ssthresh 10000
        < ece sack 2000:3000; < ece sack 2000:4000; < ece sack 2000:5000; > 1000:2000
        ssthresh 10000; +100 < ack 20000 ece; cwnd 10000; ssthresh 10000
    )");

    Exchange(s, "a loss just after a window that was cut for a mark cuts again", R"(
        set UseEcn=On
        open ece; grow 20; write 20000; > 0:20000 ect; +100 < ack 1000 ece; < ack 20000 ece
        write 10000; > anything; +100 < ack 20000 x3; > 20000:21000; ssthresh 5000
    )");

    Exchange(s, "an echo in a window that was cut for a loss does not cut again", R"(
        set UseEcn=On
        open ece; grow 20; write 20000; > 0:20000 ect; +100 < ack 0 x3; > 0:1000
        < ece; ssthresh 10000; cwnd 14000; +100 < ack 20000 ece; ssthresh 10000; cwnd 10000
        write 2000; > 20000:21000 ect cwr; > 21000:22000 ect
    )");

    Exchange(s, "a retransmission lost after a mark does cut again", R"(
        set UseEcn=On
        open ece; grow 20; write 20000; > 0:20000 ect; +100 < ack 1000 ece
        < ece x3; > 1000:2000; +1000 > 1000:2000; ssthresh 5000
    )");

    Exchange(s, "retransmissions after a timeout have neither ECT nor CWR", R"(
        set UseEcn=On
        open ece; write 100000; > 0:4000 ect; +1000 > 0:1000
        +100 < ack 3000; > 3000:4000; > 4000:5000 ect cwr
    )");

    Exchange(s, "an echo never raises a window of one segment, and stalls it for one RTO", R"(
        set UseEcn=On InitialCwnd=1
        open ece; write 100000; > 0:1000 ect
        +100 < ack 1000 ece; cwnd 1000; +1000 > 1000:2000 ect cwr
    )");

    Exchange(s, "a window probe has neither ECT nor CWR", R"(
        set UseEcn=On
        open ece; write 100000; > 0:4000 ect; +100 < ack 4000 ece win 0; +1000 > 4000:4001
    )");
}

Suite g_suite("ecn", [](Suite& s) {
    Negotiation(s);
    Receiver(s);
    Sender(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
