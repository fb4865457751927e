// SPDX-License-Identifier: GPL-2.0-only

// Peers that lie or send nonsense. None may crash the socket or gain more than the RFC allows.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Acks(Suite& s)
{
    Exchange(s, "ACKs of one byte each gain one byte each", R"(
        open; write 100000; > 0:4000; +100
        for n 1 499 by 1 do < ack n
        cwnd 4499
    )");

    Exchange(s, "forged duplicates release half a window at most", R"(
        set LimitedTransmit=false
        either set Recovery=Reno | set Recovery=NewReno
        open; grow 10; write 100000; > 0:10000; +100 < ack 0 x500; > 0:1000; > 10000:15000
    )");

    Exchange(s, "forged duplicates of a lone segment release little", R"(
        set LimitedTransmit=false
        open; write 1000; > 0:1000; +100 < ack 0 x100; > 0:1000; cwnd <= 5000
        +100 < ack 1000; cwnd 2000
    )");

    Exchange(s, "divided partial ACKs neither inflate NewReno's window nor resend", R"(
        set Recovery=NewReno
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000
        for n 10 500 by 10 do < ack n; cwnd <= 8000-n
    )");

    Exchange(s, "divided partial ACKs do not renew NewReno's cap", R"(
        set Recovery=NewReno LimitedTransmit=false
        open; grow 10; write 100000; > 0:10000; +100 < ack 0 x50; > 0:1000; > 10000:15000
        for n 1 3 by 1 do < ack n; < ack n x50; cwnd <= 15000
    )");

    Exchange(s, "one-byte SACK blocks release no more than has left the network", R"(
        set Recovery=Sack
        open sackok; grow 10; write 100000; > 0:10000; +100
        for n 1001 1002 by 1 do < sack 1000:n
        < sack 1000:1003; > 0:1000
        for n 1004 1400 by 1 do < sack 1000:n
    )");

    Exchange(s, "an ACK of unsent data gets an ACK and changes nothing", R"(
        open; write 100000; > 0:4000; +100
        either < ack 4001 win 0 | < ack 100000 | < ack 2000000000
        > ack 0 seq 4000; cwnd 4000; flight 4000
        < ack 1000; > 4000:6000
    )");

    Exchange(s, "ACKs of unsent data cannot keep up an endless exchange", R"(
        open; < ack 5000 x100; > ack 0; for n 2 50 by 1 do > maybe ack 0
        < ack 0; < ack 5000; > ack 0
    )");

    Exchange(s, "the data on a segment that acknowledges unsent data is dropped", R"(
        open; < 0:1000 ack 1; > ack 0; received 0
    )");

    Exchange(s, "the ACK field of a segment outside the window is ignored", R"(
        open; write 100000; > 0:4000; +100 < seq 1000000 ack 4000; > ack 0; flight 4000
    )");

    Exchange(s, "the data of a segment without the ACK flag is dropped", R"(
        open; < 0:1000 no ack; > maybe ack 0; received 0; +1000
    )");

    // Only the ACK of a segment that was resent makes the sender read the echo.
    Exchange(s, "a timestamp echo from the future or distant past is not an RTT sample", R"(
        open ts 1; write 1000; > 0:1000; +1000 > 0:1000; rto 2000; +100
        either < ack 1000 echo 1000000 | < ack 1000 echo 4000000000 | < ack 1000 echo 2147483648
        rto 2000
    )");
}

void
Data(Suite& s)
{
    Exchange(s, "data outside the window gets an ACK and is not kept", R"(
        set RcvBufSize=4000
        open sackok
        < 4000:5000; > ack 0; < 2000000000:2000001000; > ack 0; < -5000:-4000; > ack 0
        for n 0 3000 do < n:n+1000; > anything
        received 4000
    )");

    Exchange(s, "only the part of a segment that is in the window is kept", R"(
        set RcvBufSize=4000
        open sackok; < 3500:4500; > ack 0 sack 3500:4000
    )");

    Exchange(s, "only the new part of a segment is delivered", R"(
        open; < 0:1000; < 500:1500; > ack 1500; received 1500
    )");

    Exchange(s, "many scattered bytes are put in order", R"(
        open
        for n 1 799 by 2 do < n:n+1; > ack 0
        for n 0 798 by 2 do < n:n+1; > ack n+2
        received 800
    )");

    Exchange(s, "a FIN below data that is held is ignored, and the stream goes on", R"(
        open; < 2000:3000; > ack 0; < 0:1000 fin; > ack 1000; closed 0; state ESTABLISHED
        < 1000:2000; > ack 3000; received 3000; closed 0
    )");

    Exchange(s, "a FIN outside the window is ignored", R"(
        open; < fin seq 1000000; > ack 0; < fin seq -5; > ack 0; state ESTABLISHED
    )");
}

void
Options(Suite& s)
{
    Exchange(s, "unknown options and padding are skipped", R"(
        open sackok; grow 10; write 10000; > 0:10000
        +100 < ack 1000 options 1,99,5,7,7,7,1; cwnd 11000
        < 0:1000 options 0,99,99,99; received 1000
    )");

    Exchange(s, "an option of an impossible length never garbles the data", R"(
        open
        either let K 99 | let K 8 | let K 3 | let K 4
        < 0:1000 options K,1,0,0; > anything; < 0:1000 options K,30,0,0; > anything
        < 0:1000; > anything; received 1000
    )");

    // ns-3's own parser aborts on the first of these and loops for ever on the second.
    Exchange(s, "options that ns-3 cannot parse do not stop a connection", R"(
        open
        either < 0:1000 options 2,3,0,0 | < 0:1000 options 99,0,0,0 | < 0:1000 options 1,1,1,8
        received 1000
    )");

    Exchange(s, "options that ns-3 cannot parse do not stop a listener", R"(
        listen
        either < syn mss 1000 options 2,3,0,0 | < syn options 99,0,0,0 | < syn options 8,40,0,0
        > syn ack 0
    )");

    Exchange(s, "a data offset beyond the packet drops the segment", R"(
        either open | listen
        < seq 0 offset 15; received 0; +1000
    )");

    Exchange(s, "a SACK option of a wrong length does not crash the socket", R"(
        set Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000; +100
        < options 5,2; < options 5,5,0,0,0; < options 5,11,0,0,0,0,0,0,0,0,0; cwnd 10000
    )");

    Exchange(s, "a data offset below five drops the segment", R"(
        open; < 0:1000 offset 4; < 0:1000 offset 0; received 0; +1000
    )");

    Exchange(s, "the handshake's options are ignored on later segments", R"(
        open win 2000; < ack 0 mss 100 ws 4 sackok; write 100000; > 0:2000
    )");

    Exchange(s, "a window scale above 14 counts as 14", R"(
        set SegmentSize=8192 InitialWindow=Rfc2581
        connect; > syn; +100 < syn ack 0 ws 200; > ack 0; < win 1
        write 100000; > 0:16384; +100 < ack 16384; > 16384:32768
    )");

    Exchange(s, "an MSS that leaves no room for data does not stop the socket", R"(
        either open mss 0 | open mss 1 | open mss 12 ts 1
        write 1; > 0:1; +100 < ack 1; flight 0; cwnd >= 1
    )");

    Exchange(s, "an absurd MTU in an ICMP error does not stop the socket", R"(
        open; write 1; > 0:1
        for n 0 40 by 20 do too-big n 0; > anything
        +100 < ack 1; flight 0; cwnd >= 8
    )");
}

Suite g_suite("hostile", [](Suite& s) {
    Acks(s);
    Data(s);
    Options(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
