// SPDX-License-Identifier: GPL-2.0-only

// Standard = Rfc2581, and the larger windows that other RFCs allow. A script that departs from its
// standard on purpose is unaudited.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Rfc2581(Suite& s)
{
    Exchange(s, "RFC 2581: the initial window is two segments", R"(
        either set SegmentSize=536 | set SegmentSize=1460 | set SegmentSize=3000
        set Standard=Rfc2581
        open; write 100000; > 0:2*S; cwnd 2*S
    )");

    Exchange(s, "RFC 2581: the initial window is two segments, however small", R"(
        set Standard=Rfc2581
        open; write 100; > 0:100; write 100; > 100:200; write 100; +100
    )");

    Exchange(s, "RFC 2581: a lost SYN does not lower the initial window", R"(
        set Standard=Rfc2581
        connect; > syn; +3000 > syn; +100 < syn ack 0 mss 1000; > ack 0; write 100000; > 0:2000
    )");

    Exchange(s, "RFC 2581: slow start adds one SMSS for each ACK of new data", R"(
        set Standard=Rfc2581
        open; write 2000; > 0:2000; +100 < ack 100; cwnd 3000; < ack 2000; cwnd 4000
    )");

    Exchange(s, "RFC 2581: avoidance grows by equation 3 on each ACK", R"(
        set Standard=Rfc2581 InitialSlowStartThreshold=3500
        open; grow 4; write 4000; > 0:4000; +100 < ack 1000; cwnd 4250; < ack 3000; cwnd 4485
    )");

    Exchange(s, "RFC 2581: a repeated timeout cuts ssthresh again", R"(
        set Standard=Rfc2581
        open; grow 20; write 100000; > 0:20000
        +1000 > 0:1000; ssthresh 10000; +2000 > 0:1000; ssthresh 2000
    )");

    Exchange(s, "RFC 2581: three duplicates resend, with no limited transmit before", R"(
        set Standard=Rfc2581
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x2; < ack 0; > 0:1000; ssthresh 5000; cwnd 8000
    )");

    Exchange(s, "RFC 2581: a packet between duplicates restarts their count", R"(
        set Standard=Rfc2581
        open; grow 10; write 10000; > 0:10000; +100 < ack 0 x2
        either < 0:100 | < win 50000 | < ack -1000
        < ack 0 x2; cwnd 10000; < ack 0 x2; > 0:1000
    )");

    Exchange(s, "RFC 2581: the restart window is IW, even if that is more than cwnd", R"(
        set Standard=Rfc2581 UseEcn=On  # a mark is the one way to fall idle with one segment
        open ece; write 2000; > 0:2000 ect; +100 < ack 2000 ece; cwnd 1000
        +10000 write 100000; > 2000:3000 ect cwr; > 3000:4000 ect
    )");

    Exchange(s, "RFC 2581: an idle sender restarts from two segments", R"(
        set Standard=Rfc2581
        open; grow 10; +5000 write 100000; > 0:2000
    )");

    Exchange(s, "[loss-window] waiting out a backed-off timer is not being idle", R"(
        set Standard=Rfc2581
        open; write 100000; > 0:2000; +1000 > 0:1000
        +1500 < ack 0; cwnd 1000; +500 > 0:1000
    )");

    Exchange(s, "RFC 2581: the experimental initial window is equation 1", R"(
        unaudited
        set Standard=Rfc2581 InitialWindow=Rfc2414
        either set SegmentSize=1095; let W 4380 | set SegmentSize=536; let W 2144
        open; cwnd W; write 100000; > 0:W
    )");

    Exchange(s, "equation 1 gives 4380 bytes up to SMSS 2190, and two segments above", R"(
        unaudited
        set Standard=Rfc2581 InitialWindow=Rfc2414
        either set SegmentSize=2000; let W 4380 | set SegmentSize=2191; let W 4382
        open; cwnd W; write 100000; > 0:2*S
    )");

    Exchange(s, "with the experimental initial window, a restart never raises cwnd", R"(
        set Standard=Rfc2581 InitialWindow=Rfc2414
        open; write 1000; > 0:1000; +1000 > 0:1000; +100 < ack 1000
        +10000 write 100000; > 1000:3000
    )");
}

void
ExplicitAttributes(Suite& s)
{
    Exchange(s, "InitialWindow wins over the standard", R"(
        unaudited
        set Standard=Rfc2581 InitialWindow=Rfc5681
        open; write 100000; > 0:4000
    )");

    Exchange(s, "InitialWindow can take RFC 2581's rule alone", R"(
        set InitialWindow=Rfc2581
        open; write 100000; > 0:2000; +100 < ack 100; cwnd 2100
    )");

    Exchange(s, "SlowStart wins over the standard", R"(
        set Standard=Rfc2581 SlowStart=ByteCounting
        open; write 2000; > 0:2000; +100 < ack 100; cwnd 2100
    )");

    Exchange(s, "Avoidance wins over the standard", R"(
        set Standard=Rfc2581 Avoidance=ByteCounting InitialSlowStartThreshold=3500
        open; grow 4; write 4000; > 0:4000; +100 < ack 3000; cwnd 4000; < ack 4000; cwnd 5000
    )");

    Exchange(s, "LimitedTransmit wins over the standard", R"(
        unaudited
        set Standard=Rfc2581 LimitedTransmit=true
        open; grow 10; write 100000; > 0:10000; +100 < ack 0 x2; > 10000:12000
    )");
}

void
Departures(Suite& s)
{
    Exchange(s, "RFC 6928 gives ten segments up to SMSS 1460", R"(
        unaudited
        either set SegmentSize=536 | set SegmentSize=1460
        set InitialWindow=Rfc6928
        open; write 100000; > 0:10*S; cwnd 10*S
    )");

    Exchange(s, "RFC 6928 gives 14600 bytes above SMSS 1460", R"(
        unaudited
        set InitialWindow=Rfc6928 SegmentSize=2000
        open; cwnd 14600; write 100000; > 0:14000
    )");

    Exchange(s, "RFC 6928 gives two segments at least", R"(
        set InitialWindow=Rfc6928 SegmentSize=9000
        open; cwnd 18000; write 100000; > 0:18000
    )");

    Exchange(s, "RFC 6928 leaves the loss window at one segment", R"(
        unaudited
        set InitialWindow=Rfc6928
        open; write 100000; > 0:10000; +1000 > 0:1000; cwnd 1000
    )");

    Exchange(s, "RFC 6928 restarts from ten segments if the initial window had no loss", R"(
        unaudited
        set InitialWindow=Rfc6928
        open; grow 20; +5000 write 100000; > 0:10000
    )");

    Exchange(s, "RFC 6928 restarts from 4 segments after a loss in the initial window", R"(
        unaudited
        set InitialWindow=Rfc6928
        open; write 10000; > 0:10000; +100 < ack 0 x3; > 0:1000; +100 < ack 10000; cwnd 5000
        +5000 write 100000; > 10000:14000
    )");

    Exchange(s, "RFC 6928 restarts from 4 segments after a loss in a restart window", R"(
        unaudited
        set InitialWindow=Rfc6928
        open; grow 20; +5000 write 10000; > 0:10000
        +100 < ack 0 x3; > 0:1000; +100 < ack 10000; cwnd 5000
        +5000 write 100000; > 10000:14000
    )");

    Exchange(s, "a later loss leaves the restart window at ten segments", R"(
        unaudited
        set InitialWindow=Rfc6928
        open; grow 30; write 30000; > 0:30000
        +100 < ack 0 x3; > 0:1000; +100 < ack 30000; cwnd 15000
        +5000 write 100000; > 30000:40000
    )");

    Exchange(s, "two lost SYNs leave one segment", R"(
        set InitialWindow=Rfc6928
        connect; > syn; +3000 > syn; +6000 > syn; +100 < syn ack 0 mss 1000; > ack 0
        write 100000; > 0:1000
    )");

    Exchange(s, "RFC 3465 lets an ACK add two SMSS, if it covers as much", R"(
        unaudited
        set SlowStartLimit=2
        open; grow 10; write 10000; > 0:10000
        +100 < ack 1500; cwnd 11500; < ack 3500; cwnd 13500; < ack 10000; cwnd 15500
    )");

    Exchange(s, "RFC 3465 lets an ACK add only one SMSS after a timeout", R"(
        set SlowStartLimit=2
        open; grow 20; write 20000; > 0:20000; +1000 > 0:1000
        +100 < ack 20000; cwnd 2000
        write 2000; > 20000:22000; +100 < ack 22000; cwnd 3000
    )");

    Exchange(s, "RFC 3465 allows two SMSS again in a later slow start", R"(
        unaudited
        set SlowStartLimit=2
        open; grow 20; write 20000; > 0:20000; +1000 > 0:1000; +100 < ack 20000
        for n 21000 28000 do write 1000; > n-1000:n; +100 < ack n
        cwnd 10000; write 1000; > 28000:29000; +100 < ack 29000
        +5000 write 4000; > 29000:33000; +100 < ack 31000; cwnd 6000
    )");
}

Suite g_suite("standards", [](Suite& s) {
    Rfc2581(s);
    ExplicitAttributes(s);
    Departures(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
