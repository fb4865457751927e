// SPDX-License-Identifier: GPL-2.0-only

// Receive windows that are zero, small or shrinking: RFC 9293 section 3.8.6.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
ShutWindow(Suite& s)
{
    Exchange(s, "window probes back off, and do not count as timeouts", R"(
        open; write 100000; > 0:4000; +100 < ack 4000 win 0
        +1000 > 4000:4001                                       (stock departs)
        +100 < ack 4000; +1900 > 4000:4001; +100 < ack 4000; +3900 > 4000:4001
        ssthresh >= 65535*16384; cwnd >= 4000
    )");

    Exchange(s, "window probes continue for as long as they are answered", R"(
        set DataRetries=2 PersistTimeout=60s
        open win 0; write 1000
        for n 1 12 by 1 do +60000 > 0:1; < ack 0 win 0
        error 0; < win 60000; > 0:1000
    )");

    Exchange(s, "the answers to window probes are not duplicate ACKs", R"(
        open; write 100000; > 0:4000; either let N 1000 | let N 4000
        +100 < ack N win 0
        +1000 > N:N+1; < ack N; +2000 > N:N+1; < ack N; +4000 > N:N+1; < ack N
        ssthresh >= 65535*16384
    )");

    Exchange(s, "a probe finds a window whose update was lost", R"(
        open; write 6000; > 0:4000; +100 < ack 4000 win 0; +1000 > 4000:4001
        +100 < ack 4001 win 60000; > 4001:6000; +100 < ack 6000; +100000
    )");

    Exchange(s, "a window update before the first probe stops the persist timer", R"(
        open; write 6000; > 0:4000; +100 < ack 4000 win 0
        +500 < win 60000; > 4000:6000; +100 < ack 6000; +100000
    )");

    Exchange(s, "a zero window is not probed if there is nothing to send", R"(
        open; write 1000; > 0:1000; +100 < ack 1000 win 0; +100000
    )");

    Exchange(s, "a window that closes on data in flight causes no timeout", R"(
        open; write 100000; > 0:4000; +100 < ack 1000 win 0
        +1000 > 1000:1001; +100 < ack 1000; +1900 > 1000:1001
        +100 < win 60000; > 1000:5000; ssthresh >= 65535*16384
    )");

    Exchange(s, "a close during a zero window completes when the window opens", R"(
        open win 0; write 500; close; +1000 > 0:1
        +100 < win 60000; > 0:500; > fin seq 500
    )");

    Exchange(s, "a FIN without data is sent into a zero window", R"(
        open; write 1000; > 0:1000; +100 < ack 1000 win 0; close; > maybe fin seq 1000
        +1000 > fin seq 1000; +100 < ack 1001; state FIN_WAIT_2
    )");
}

void
SmallWindow(Suite& s)
{
    Exchange(s, "a window below one SMSS is used", R"(
        open win 500; write 1500
        > 0:500                                                 (stock departs)
        +100 < ack 500; > 500:1000; +100 < ack 1000; > 1000:1500
    )");

    Exchange(s, "a window below one SMSS is not used while data is in flight", R"(
        open win 2000; write 100000; > 0:2000
        +100 < ack 1000 win 1300; +100 < ack 2000 win 300; > 2000:2300
    )");

    Exchange(s, "nothing new leaves beyond a window that has shrunk", R"(
        open; grow 10; write 100000; > 0:10000
        +100 < ack 1000 win 3000; < ack 8000; > 10000:11000
    )");

    Exchange(s, "a retransmission keeps within a window that has shrunk", R"(
        open; write 4000; > 0:4000; +100 < ack 1000 win 400; +1000 > 1000:1400
        +100 < ack 1400 win 60000; > 1400:2400; > anything
    )");

    Exchange(s, "a fast retransmission keeps within a window that has shrunk", R"(
        open; write 4000; > 0:4000; +100 < ack 1000 win 400; < ack 1000 x3; > 1000:1400
    )");
}

void
OwnWindow(Suite& s)
{
    Exchange(s, "unread data closes the receive window, and probes are answered", R"(
        set RcvBufSize=4000
        open; stop-reading
        < 0:1000; < 1000:2000; > ack 2000 win 2000; < 2000:3000; < 3000:4000; > ack 4000 win 0
        +1000 < 4000:4001; > ack 4000 win 0; < seq 3999; > ack 4000 win 0
        keep-reading; > ack 4000 win 4000; received 4000
    )");

    Exchange(s, "ACKs are accepted while the receive window is zero", R"(
        set RcvBufSize=2000
        open; stop-reading; < 0:1000; < 1000:2000; > ack 2000 win 0
        write 5000; > 0:4000; +100 < ack 1000; > 4000:5000
    )");

    Exchange(s, "the receive window does not reopen by a few bytes", R"(
        set RcvBufSize=4000
        open; stop-reading
        for n 0 3000 do < n:n+1000; > anything
        read 10; +100 < seq 3999; > ack 4000 win 0; read 1990; > ack 4000 win 2000
    )");

    Exchange(s, "data is cut at the edge of the window, and so is its FIN", R"(
        set RcvBufSize=1500
        open; stop-reading; < 0:1000; < 1000:2000 fin; > ack 1500 win 0; state ESTABLISHED
        keep-reading; > ack 1500 win 1500; received 1500
    )");
}

Suite g_suite("flow-control", [](Suite& s) {
    ShutWindow(s);
    SmallWindow(s);
    OwnWindow(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
