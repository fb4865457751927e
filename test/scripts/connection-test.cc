// SPDX-License-Identifier: GPL-2.0-only

// Opening, closing and resetting, in every order: RFC 9293 sections 3.5, 3.6 and 3.10.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Opening(Suite& s)
{
    Exchange(s, "a simultaneous open ends in one connection", R"(
        connect; > syn; +50 < syn mss 1000; > syn seq -1 ack 0; state SYN_RCVD
        either +50 < syn ack 0 mss 1000; > maybe ack 0; +50 < ack 0 | +50 < ack 0
        state ESTABLISHED; connected 1; write 1000; > 0:1000; < 0:500; received 500
    )");

    Exchange(s, "a SYN-ACK that is repeated gets the ACK again", R"(
        connect; > syn; +100 < syn ack 0 mss 1000; > ack 0
        +3000 < syn ack 0 mss 1000; > ack 0; connected 1
    )");

    Exchange(s, "a SYN-ACK with a wrong ACK number is reset, and the open continues", R"(
        connect; > syn; +100 < syn ack 500; > rst seq 500; state SYN_SENT
        < syn ack 0 mss 1000; > ack 0; connected 1
    )");

    Exchange(s, "a wrong ACK of the SYN-ACK is reset, and the open continues", R"(
        listen; < syn mss 1000; > syn ack 0; +100 < ack 500; > rst seq 500; connected 0
        < ack 0; connected 1
    )");

    Exchange(s, "data above a gap completes the handshake", R"(
        listen; < syn mss 1000; > syn ack 0; +100 < 1000:2000 ack 0; > ack 0; connected 1
        < 0:1000; > ack 2000; received 2000
    )");

    Exchange(s, "a FIN completes the handshake", R"(
        listen; < syn mss 1000; > syn ack 0; +100 < 0:500 fin ack 0; > ack 501
        connected 1; received 500; closed 1
    )");

    Exchange(s, "a listener resets an ACK and ignores a reset", R"(
        listen; < ack 700; > rst seq 700; < rst no ack; sockets 0
        < syn seq -1 mss 1000; > syn ack 0
    )");

    Exchange(s, "a connect fails if its SYN is never answered", R"(
        set ConnCount=2
        connect; > syn; +3000 > syn; +6000 > maybe syn; > maybe rst; +12000 > maybe rst
        refused 1; connected 0; state CLOSED; sockets 0
    )");

    Exchange(s, "a passive open that is never completed leaves no socket behind", R"(
        set ConnCount=2
        listen; < syn; > syn ack 0; +3000 > syn ack 0; +6000 > maybe syn ack 0; > maybe rst
        +12000 > maybe rst; sockets 0; connected 0
    )");

    Exchange(s, "a close before the handshake ends still delivers what was written", R"(
        connect; > syn; write 1000; close
        +100 < syn ack 0 mss 1000; > maybe ack 0; > 0:1000; > fin seq 1000
    )");
}

void
Closing(Suite& s)
{
    Exchange(s, "the side that closes first waits for two MSL", R"(
        set MaxSegLifetime=10
        open; close; > fin seq 0; state FIN_WAIT_1
        +100 < ack 1; state FIN_WAIT_2; < fin; > ack 1; state TIME_WAIT; closed 1
        +19999; sockets 1; +1; state CLOSED; sockets 0; closed 1; error 0
    )");

    Exchange(s, "the side that closes second skips TIME-WAIT", R"(
        open; < fin; > ack 1; state CLOSE_WAIT; closed 1
        +100 close; > fin seq 0 ack 1; state LAST_ACK
        +100 < ack 1; state CLOSED; sockets 0; closed 1; error 0
    )");

    Exchange(s, "a simultaneous close passes through CLOSING", R"(
        open; close; > fin; +50 < fin ack 0; > ack 1; state CLOSING
        +50 < ack 1; state TIME_WAIT; closed 1
    )");

    Exchange(s, "a FIN that is repeated in TIME-WAIT is acknowledged and restarts the wait", R"(
        set MaxSegLifetime=10
        open; close; > fin; +100 < fin ack 1; > ack 1
        +15000 < fin seq 0; > ack 1; +19999; sockets 1; +1; sockets 0
    )");

    Exchange(s, "the FIN waits for all the data", R"(
        open; write 6000; > 0:4000; close
        +100 < ack 1000; > 4000:6000; > fin seq 6000
    )");

    Exchange(s, "a lost FIN is resent, with backoff", R"(
        either open | open; < fin; > ack 1
        close; > fin seq 0; +1000 > fin seq 0; +2000 > fin seq 0; +100 < ack 1; +10000; error 0
    )");

    Exchange(s, "data that is lost before the FIN is resent", R"(
        open; write 2000; > 0:2000; close; > fin seq 2000
        +100 < ack 1000; state FIN_WAIT_1
        +1000 > 1000:2000; > maybe fin seq 2000; +100 < ack 2001; state FIN_WAIT_2
    )");

    Exchange(s, "a FIN that was lost with the data needs no timeout of its own", R"(
        open; write 1000; > 0:1000; close; > fin seq 1000
        +1000 > 0:1000; > fin seq 1000
        +100 < ack 1001; state FIN_WAIT_2; +10000
    )");

    Exchange(s, "fast retransmit works after the FIN", R"(
        either set Recovery=Reno | set Recovery=NewReno | set Recovery=Sack
        open sackok; write 4000; > 0:4000; close; > fin seq 4000
        +100 < sack 1000:2000; < sack 1000:3000; < sack 1000:4000; > 0:1000
        < sack 1000:4001; +100 < ack 4001; state FIN_WAIT_2; +10000
    )");

    Exchange(s, "an ACK that does not cover the FIN does not end LAST-ACK", R"(
        open; < fin; > ack 1; write 2000; > 0:2000; close; > fin seq 2000
        +100 < ack 1000; state LAST_ACK                         (stock departs)
        +1000 > 1000:2000; > maybe fin seq 2000
        +100 < ack 2000; > maybe fin seq 2000; state LAST_ACK; < ack 2001; state CLOSED; error 0
    )");

    Exchange(s, "an ACK that does not cover the FIN does not end CLOSING", R"(
        open; write 2000; > 0:2000; close; > fin seq 2000; +50 < fin ack 0; > ack 1
        +50 < ack 1000; state CLOSING
        +1000 > 1000:2000; > maybe fin seq 2000; +100 < ack 2001; state TIME_WAIT
    )");

    Exchange(s, "after Close(), the peer's FIN does not stop queued data", R"(
        open; write 6000; > 0:4000; close; +50 < fin; > ack 1
        +50 < ack 4000; > 4000:6000; > fin seq 6000; +100 < ack 6001; +240000; sockets 0; error 0
    )");

    Exchange(s, "after Close(), an ACK of unsent data is ignored", R"(
        open; write 2000; > 0:2000; close; > fin seq 2000
        +100 < ack 2002; > ack 0; state FIN_WAIT_1; +900 > 0:1000
    )");

    Exchange(s, "after a shutdown the socket still receives", R"(
        open; write 1000; > 0:1000; shutdown; > fin seq 1000
        +100 < ack 1001; < 0:1000; < 1000:2000; > ack 2000; received 2000
        < 3000:4000 fin; > ack 2000; state FIN_WAIT_2
        < 2000:3000; > ack 4001; received 4000; state TIME_WAIT
    )");

    Exchange(s, "after the peer's FIN the socket still sends, by the same rules", R"(
        open; < fin; > ack 1; write 100000; > 0:4000
        +100 < ack 1000; > 4000:6000; +100 < ack 1000 x3; > 6000:8000; > 1000:2000
    )");

    Exchange(s, "data that came before the FIN can be read after it", R"(
        open; stop-reading; < 0:1000 fin; > ack 1001; +1000 read 1000; received 1000
    )");

    Exchange(s, "a FIN that is repeated is acknowledged and reported once", R"(
        open; < fin; > ack 1; +1000 < fin seq 0; > ack 1; closed 1
    )");

    Exchange(s, "nothing after the FIN is delivered", R"(
        open; < 0:500 fin; > ack 501; < 501:1000; > maybe ack 501; received 500
    )");
}

void
Resets(Suite& s)
{
    Exchange(s, "a reset at RCV.NXT ends the connection with an error", R"(
        either open | open; write 9000; > 0:4000 | open; close; > fin | open; < 0:100
        < rst; state CLOSED; error 1; closed 0; sockets 0; +100000
    )");

    Exchange(s, "a reset after both streams are complete is not an error", R"(
        either open; < fin; > ack 1; close; > fin | open; close; > fin; < fin ack 1; > ack 1
        < rst; state CLOSED; closed 1; error 0; sockets 0
    )");

    Exchange(s, "a reset in the window but not at RCV.NXT gets an ACK", R"(
        open; < rst seq 1; > ack 0; state ESTABLISHED; error 0
    )");

    Exchange(s, "a reset outside the window is ignored", R"(
        open; < rst seq -1; < rst seq 1000000; state ESTABLISHED; error 0
    )");

    Exchange(s, "a reset of the SYN refuses the connection", R"(
        connect; > syn; +100 < rst seq 0 ack 0; refused 1; state CLOSED; sockets 0; +100000
    )");

    Exchange(s, "a reset that does not acknowledge the SYN is ignored", R"(
        connect; > syn; +100 < rst seq 0 no ack; < rst seq 0 ack 7; state SYN_SENT; refused 0
    )");

    Exchange(s, "a reset of the SYN-ACK leaves the listener listening", R"(
        listen; < syn; > syn ack 0; +100 < rst; sockets 0; +10000 < syn; > syn ack 0
    )");

    Exchange(s, "a SYN on an open connection gets an ACK", R"(
        open; < syn seq 500; > ack 0; state ESTABLISHED; error 0
    )");

    Exchange(s, "a close with unread data resets", R"(
        open; stop-reading; < 0:1000; close; > rst seq 0; state CLOSED; sockets 0; +1000
    )");

    Exchange(s, "a keep-alive from a peer that has sent its FIN is answered", R"(
        open; < fin seq 0; > ack 1; +1000 < seq 0; > ack 1
    )");
}

Suite g_suite("connection", [](Suite& s) {
    Opening(s);
    Closing(s);
    Resets(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
