// SPDX-License-Identifier: GPL-2.0-only

// PAWS, keep-alives, PSH, the receiver of DCTCP and of Linux, and what the application is told.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Paws(Suite& s)
{
    Exchange(s, "[paws] data with an old timestamp is dropped and acknowledged", R"(
        unaudited; set Paws=true
        connect; > syn; +100 < syn ack 0 ts 1000; > ack 0
        < 0:1000 ts 2000; < 1000:2000 ts 2001; > ack 2000
        < 2000:3000 ts 1999; > ack 2000; decided now paws paws; received 2000
        < 2000:3000 ts 2000; received 3000
    )");

    Exchange(s, "[paws] without the attribute, an old timestamp is accepted", R"(
        open ts 1; < 0:1000 ts 5; < 1000:2000 ts 3; > ack 2000; received 2000
    )");

    Exchange(s, "[paws] even so, a timestamp from before the SYN is of an earlier connection", R"(
        unaudited
        connect; > syn; +100 < syn ack 0 ts 1000; > ack 0; < 0:1000 ts 999; > ack 0; received 0
    )");

    Exchange(s, "[paws] a timestamp that has wrapped is not old", R"(
        set Paws=true
        connect; > syn; +100 < syn ack 0 ts 4294967290; > ack 0
        < 0:1000 ts 5; received 1000
    )");

    Exchange(s, "[paws] a reset is taken whatever its timestamp", R"(
        set Paws=true
        open ts 50; < rst ts 5; error 1
    )");

    Exchange(s, "[paws] after 24 idle days any timestamp is accepted", R"(
        set Paws=true
        open ts 50; +2100000000 < 0:1000 ts 5; received 1000
    )");

    Exchange(s, "a segment without timestamps is accepted after they were negotiated", R"(
        set Paws=true
        open ts 1; < 0:1000 no ts; received 1000
    )");
}

void
KeepAlives(Suite& s)
{
    Exchange(s,
             "[keep-alive] an idle connection is probed after two hours, and an answer keeps it",
             R"(
        set KeepAlive=true
        open; +7200000 > seq -1 ack 0; decided now keep-alive keep-alive
        +100 < ack 0; +7200000 > seq -1 ack 0; state ESTABLISHED
    )");

    Exchange(s, "[keep-alive] probes without an answer end the connection with an error", R"(
        unaudited; set KeepAlive=true KeepAliveTime=10s KeepAliveInterval=1s KeepAliveCount=3
        open; +10000 > seq -1; +1000 > -1:0; +1000 > -1:0
        +1000 > rst; error 1; state CLOSED
    )");

    Exchange(s, "[keep-alive] keep-alives are off by default, and under the preset Modern", R"(
        either open | set Preset=Modern; open
        +20000000; state ESTABLISHED
    )");
}

void
Receivers(Suite& s)
{
    Exchange(s,
             "[echo-each-mark] ECE follows the mark, and each change is acknowledged at once",
             R"(
        unaudited; set EchoEachMark=true UseEcn=On
        open ece; < 0:1000 ect; < 1000:2000 ect; > ack 2000
        < 2000:3000 ce; > ack 3000 ece; decided now mark-change echo-each-mark
        < 3000:4000 ce; < 4000:5000 ce; > ack 5000 ece
        < 5000:6000 ect; > ack 6000
    )");

    Exchange(s, "[echo-each-mark] data that waits for a delayed ACK keeps its own mark", R"(
        unaudited; set EchoEachMark=true UseEcn=On
        open ece; < 0:1000 ect; < 1000:2000 ce; > ack 1000; > ack 2000 ece
    )");

    Exchange(s, "a delayed ACK that covers a mark and then a CWR carries no ECE", R"(
        set UseEcn=On
        open ece; < 0:1000 ce; < 1000:2000 ect cwr; > ack 2000
    )");

    Exchange(s, "the preset Linux acknowledges 16 segments at once, and then waits 40 ms", R"(
        unaudited; set Preset=Linux
        # The two segments that make a tuned window grow get theirs on top.
        either set AutoTuneBuffers=false; let N 16000 | set RcvBufSize=68240; let N 18000
        open; for n 0 N-1000 do < n:n+1000; > ack n+1000
        < N:N+1000; +40 > ack N+1000
        +1000 < N+1000:N+2000; > ack N+2000; decided now quick-ack one-ack-per-segment
    )");
}

void
Application(Suite& s)
{
    Exchange(s, "Push sets PSH on the last segment of the queue, and only there", R"(
        set Push=true
        open; write 2500; > 0:2000 no psh; > 2000:2500 psh
    )");

    Exchange(s, "no PSH is set by default", R"(
        open; write 500; > 0:500 no psh
    )");

    Exchange(s, "after Close(), the close callback waits until all the data is acknowledged", R"(
        open; write 6000; > 0:4000; close
        +80 < fin; > ack 1; closed 0
        +20 < ack 4000; > 4000:6000; > fin seq 6000; closed 0
        +100 < ack 6000; closed 1; < ack 6001; closed 1; error 0
    )");

    Exchange(s, "after Close(), data that never arrives gives only the error callback", R"(
        open; write 6000; > 0:4000; close
        +80 < fin; > ack 1; < rst; closed 0; error 1
    )");

    Exchange(s, "no error callback follows the normal close callback", R"(
        open; < fin; > ack 1; closed 1; write 1000; > 0:1000; < rst; error 0; errno 1
    )");

    Exchange(s, "DataSent counts the byte of a window probe once the peer has taken it", R"(
        open win 1000; write 3000; > 0:1000; +100 < ack 1000 win 0
        +1000 > 1000:1001; sent 1000
        +100 < ack 1001 win 5000; > 1001:3000; sent 3000
    )");

    Exchange(s, "GetErrno() tells of a refused connection and of a reset", R"(
        either connect; > syn; errno 0; < rst ack 0; refused 1 | open; errno 0; < rst; error 1
        errno 1
    )");

    Exchange(s, "a SYN is tried for three minutes", R"(
        connect; > syn; +3000 > syn; +6000 > syn; +12000 > syn; +24000 > syn; +48000 > syn
        +60000 > syn; refused 0; +60000 refused 1
    )");

    Exchange(s, "a ConnCount that the user sets gives a SYN up sooner", R"(
        set ConnCount=2
        connect; > syn; +3000 > syn; +6000 refused 1
    )");
}

Suite g_suite("extensions", [](Suite& s) {
    Paws(s);
    KeepAlives(s);
    Receivers(s);
    Application(s);
});

} // namespace

} // namespace ns3::rfc5681::test::script
