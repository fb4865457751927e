// SPDX-License-Identifier: GPL-2.0-only

// Undoing a needless reduction: F-RTO (RFC 5682), timestamps (RFC 3522 and 4015) and D-SACK
// (RFC 3708).

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Frto(Suite& s)
{
    Exchange(s, "[f-rto] two ACKs of old data undo a timeout, and nothing more is resent", R"(
        set Frto=true LossProbe=false
        either set Recovery=Reno | set Recovery=Sack | set Recovery=Rack
        open sackok; grow 10; write 100000; > 0:10000
        +1000 > 0:1000; ssthresh 5000
        +50 < ack 1000; > 10000:12000; decided window f-rto-probe f-rto
        < ack 2000; decided window undo-f-rto f-rto; ssthresh >= 1000000; cwnd 10000
        < ack 3000; > 12000:14000
    )");

    Exchange(s, "[f-rto] a duplicate after the new segments shows a real loss", R"(
        set Frto=true
        open; grow 10; write 100000; > 0:10000
        +1000 > 0:1000
        +100 < ack 1000; > 10000:12000
        +100 < ack 1000; > 1000:3000; ssthresh 5000; cwnd <= 3000
    )");

    Exchange(s, "[f-rto] a SACK of the new segments shows a real loss", R"(
        set Frto=true Recovery=Rack LossProbe=false
        open sackok; grow 10; write 100000; > 0:10000
        +1000 > 0:1000
        +100 < ack 1000; > 10000:12000
        +100 < sack 10000:11000; > 1000:2000; ssthresh 5000; cwnd <= 3000
    )");

    Exchange(s, "[f-rto] without new data, the sender goes on resending", R"(
        set Frto=true
        open; grow 10; write 10000; > 0:10000
        +1000 > 0:1000; +100 < ack 1000; > 1000:3000; ssthresh 5000
    )");

    Exchange(s, "[f-rto] a first ACK of everything proves nothing", R"(
        set Frto=true
        open; grow 10; write 100000; > 0:10000
        +1000 > 0:1000; +100 < ack 10000; > 10000:12000
        +100 < ack 11000; > 12000:14000; ssthresh 5000
    )");

    Exchange(s, "[f-rto] a timeout in a fast recovery is not tested", R"(
        set Frto=true Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 7000:10000; > anything; write 100000; > anything
        +1000 > 0:1000; +100 < ack 1000 sack 7000:10000; > 1000:3000
    )");
}

void
Timestamps(Suite& s)
{
    Exchange(s, "[eifel] an old echo undoes a timeout on the first ACK, with no burst", R"(
        set Eifel=true LossProbe=false
        either set Recovery=NewReno | set Recovery=Rack
        open sackok ts 1; grow 10; write 100000; > 0:10000
        +1000 > 0:1000
        +50 < ack 1000 echo 301; > 10000:11000; cwnd 10000; ssthresh >= 1000000
        decided window undo-timestamps eifel
    )");

    Exchange(s, "[eifel] the echo of the retransmission undoes nothing", R"(
        set Eifel=true
        open ts 1; grow 10; write 100000; > 0:10000
        +1000 > 0:1000; +100 < ack 1000; > 1000:3000; ssthresh 5000
    )");

    Exchange(s, "[eifel] an old echo on an ACK of everything may follow from lost ACKs", R"(
        set Eifel=true
        open ts 1; grow 10; write 10000; > 0:10000
        +1000 > 0:1000; +100 < ack 10000 echo 301; ssthresh 5000
    )");

    Exchange(s, "[eifel] an ECN echo keeps the reduction, but nothing more is resent", R"(
        set Eifel=true UseEcn=On
        open ts 1 ece; grow 10; write 10000; > 0:10000 ect
        +1000 > 0:1000; +50 < ack 1000 echo 301 ece; ssthresh 5000; cwnd 1000
        < ack 2000 echo 301 ece
    )");

    Exchange(s, "[eifel] an old echo undoes a fast retransmit", R"(
        set Eifel=true Recovery=Rack
        open sackok ts 1; grow 10; write 10000; > 0:10000
        +100 < sack 1000:4000; > 0:1000; ssthresh 5000
        +5 < ack 4000 echo 301; ssthresh >= 1000000; cwnd 10000
    )");

    Exchange(s, "[eifel] one late segment does not undo a recovery that resent another", R"(
        set Eifel=true Recovery=Rack
        open sackok ts 1; grow 10; write 10000; > 0:10000
        +100 < sack 1000:4000,5000:10000; > 0:1000; > 4000:5000
        +5 < ack 4000 sack 5000:10000 echo 301; ssthresh 5000
    )");

    // The sample of 1,050 ms alone would give 218 + 4 * 247 ms, and the next one less.
    Exchange(s, "[eifel] after a spurious timeout, the first new sample restarts the estimate", R"(
        set Eifel=true
        open ts 1; write 2000; > 0:2000
        +1000 > 0:1000; +50 < ack 1000 echo 101; < ack 2000 echo 101
        write 1000; > 2000:3000; +600 < ack 3000; rto 1800
    )");
}

void
Dsack(Suite& s)
{
    Exchange(s, "[d-sack-undo] a report counts on an ACK that another has overtaken", R"(
        unaudited; set Dsack=true DsackUndo=true Recovery=Sack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:9000; > 0:1000; > anything; +10 < ack 10000; ssthresh 5000
        +90 < ack 9000 sack 0:1000; ssthresh >= 1000000
    )");

    Exchange(s, "[d-sack-undo] a report of the only retransmission restores ssthresh", R"(
        set Dsack=true DsackUndo=true
        either set Recovery=Sack | set Recovery=Rack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 1000:10000; > 0:1000; +10 < ack 10000; ssthresh 5000
        +90 < sack 0:1000; ssthresh >= 1000000; decided window undo-d-sack d-sack-undo
    )");

    Exchange(s, "[d-sack-undo] a report of one of two retransmissions undoes nothing", R"(
        set Dsack=true DsackUndo=true Recovery=Rack
        open sackok; grow 10; write 10000; > 0:10000
        +100 < sack 2000:10000; > 0:2000; +10 < ack 1000 sack 2000:10000
        +90 < sack 0:1000,2000:10000; < ack 10000; ssthresh 5000
        either < sack 0:1000; ssthresh 5000 | < sack 1000:2000; ssthresh >= 1000000
    )");

    Exchange(s, "[d-sack-undo] a timeout after a window of lost ACKs is not undone", R"(
        set Dsack=true DsackUndo=true
        open sackok; grow 10; write 10000; > 0:10000
        +1000 > 0:1000; +100 < ack 10000 sack 0:1000; ssthresh 5000
    )");

    Exchange(s, "[d-sack-undo] a segment that was resent twice undoes nothing", R"(
        set Dsack=true DsackUndo=true
        open sackok; grow 10; write 1000; > 0:1000
        +1000 > 0:1000; +2000 > 0:1000
        +10 < ack 1000; < sack 0:1000; < sack 0:1000; ssthresh 2000
    )");

    Exchange(s, "[d-sack-undo] once the path has duplicated a segment, D-SACK undoes nothing", R"(
        set Dsack=true DsackUndo=true Recovery=Sack
        open sackok; grow 10; < sack -1000:0; write 10000; > 0:10000
        +100 < sack 1000:10000; > 0:1000; +10 < ack 10000
        +90 < sack 0:1000; ssthresh 5000
    )");

    Exchange(s, "[d-sack-undo] the report of a keep-alive's byte is no duplicate by the path", R"(
        unaudited; set Dsack=true DsackUndo=true Recovery=Sack IdleRestart=false
        set KeepAlive=true KeepAliveTime=10s KeepAliveInterval=1s
        open sackok; grow 10; +10000 > seq -1; +1000 > -1:0; +100 < sack -1:0
        write 10000; > 0:10000
        +100 < sack 1000:10000; > 0:1000; +10 < ack 10000
        +90 < sack 0:1000; ssthresh >= 1000000
    )");
}

Suite g_suite("undo", [](Suite& s) {
    Frto(s);
    Timestamps(s);
    Dsack(s);
});

} // namespace

} // namespace ns3::rfc5681::test::script
