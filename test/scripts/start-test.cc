// SPDX-License-Identifier: GPL-2.0-only

// How a connection starts and starts again: RFC 5681 sections 3.1 and 4.1.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
InitialWindow(Suite& s)
{
    Exchange(s, "[initial-window] SMSS 1095 gives four segments", R"(
        set SegmentSize=1095
        open; write 100000; > 0:4380
        cwnd 4380; +900
        (stock agrees)
    )");

    Exchange(s, "[initial-window] SMSS 1096 gives three segments", R"(
        set SegmentSize=1096
        open; write 100000; > 0:3288
        cwnd 3288; +900
        (stock agrees)
    )");

    Exchange(s, "[initial-window] SMSS 2190 gives three segments", R"(
        set SegmentSize=2190
        open; write 100000; > 0:6570; cwnd 6570; +900
    )");

    Exchange(s, "[initial-window] SMSS 2191 gives two segments", R"(
        set SegmentSize=2191
        open; write 100000; > 0:4382; cwnd 4382; +900
    )");

    Exchange(s, "[initial-window] small segments count as segments", R"(
        open
        for n 0 300 by 100 do write 100; > n:n+100
        write 100; write 100; +100                              (stock departs)
        < ack 100; > 400:600
    )");

    Exchange(s, "[initial-window] the handshake adds nothing", R"(
        open; cwnd 4000; decided window handshake initial-window 0
        write 100000; > 0:4000; +900
    )");

    Exchange(s, "[initial-window] data written before the handshake waits for it", R"(
        connect; > syn; write 100000
        +100 < syn ack 0 mss 1000; > maybe ack 0; > 0:4000 ack 0; +900
    )");

    Exchange(s, "[initial-window] the initial window follows the peer's smaller MSS", R"(
        set SegmentSize=3000
        open mss 1095; let S 1095
        write 100000; > 0:4380                                  (stock departs)
        +900
    )");

    Exchange(s, "[initial-window] InitialCwnd lowers the initial window", R"(
        set InitialCwnd=2
        open; write 100000; > 0:2000; cwnd 2000; +900
    )");

    Exchange(s, "[initial-window] InitialCwnd cannot raise the initial window", R"(
        either set InitialCwnd=5 | set InitialCwnd=10
        open; write 100000; > 0:4000                            (stock departs)
    )");

    Exchange(s, "[initial-window] a late copy of the SYN-ACK changes no window", R"(
        connect; > syn; +100 < syn ack 0 mss 1000; > ack 0
        grow 10; write 10000; > 0:10000
        +1000 > 0:1000
        +100 < syn ack -6000 mss 1000; > ack 0; cwnd 1000; ssthresh 5000   (stock departs)
    )");
}

void
LostHandshake(Suite& s)
{
    Exchange(s,
             "[initial-window-after-syn-loss] RFC 6928 excuses one repeated SYN, but not two",
             R"(
        unaudited; either set Preset=Modern ConnTimeout=1s | set Preset=Linux
        connect; > syn; +1000 > syn; either let W 10000 | +2000 > syn; let W 1000
        +100 < syn ack 0 mss 1000; > ack 0; cwnd W
    )");

    Exchange(s, "[initial-window-after-syn-loss] one lost SYN-ACK is repeated only once", R"(
        unaudited; set Preset=Linux
        listen; < syn mss 1000; > syn ack 0; +1000 > syn ack 0; +1 < syn mss 1000
        +100 < ack 0; cwnd 10000
    )");

    Exchange(s, "a SYN that meets an old connection resets it, and is repeated at once", R"(
        unaudited; connect; > syn; +1 < ack 5000; > rst seq 5000; +2 > syn
        +1 < syn ack 0 mss 1000; > ack 0; cwnd 4000
    )");

    Exchange(s, "[initial-window-after-syn-loss] a lost SYN leaves one segment", R"(
        connect; > syn; +3000 > syn
        +100 < syn ack 0 mss 1000; > ack 0; decided window syn-loss initial-window-after-syn-loss
        write 100000; > 0:1000                                  (stock departs)
        cwnd 1000
        +100 < ack 1000; > 1000:3000
    )");

    Exchange(s, "[initial-window-after-syn-loss] a SYN-ACK timeout leaves one segment", R"(
        listen; < syn mss 1000; > syn ack 0; +3000 > syn ack 0
        +100 < ack 0
        write 100000; > 0:1000                                  (stock departs)
        cwnd 1000
    )");

    Exchange(s, "[initial-window-after-syn-loss] a resent SYN-ACK leaves one segment", R"(
        listen; < syn mss 1000; > syn ack 0
        +1000 < syn mss 1000; > syn ack 0
        +100 < ack 0; write 100000; > 0:1000; cwnd 1000; +900
    )");

    Exchange(s, "[initial-window-after-syn-loss] a small segment fills the window", R"(
        connect; > syn; +3000 > syn; +100 < syn ack 0 mss 1000; > ack 0
        write 100; > 0:100; write 100
        +100 < ack 100; > 100:200
    )");

    Exchange(s, "[initial-ssthresh] ssthresh starts above the largest window", R"(
        open; ssthresh >= 65535*16384
    )");

    Exchange(s, "[initial-ssthresh] the window on the SYN does not set ssthresh", R"(
        open ws 7 win 8000; < ack 0 win 60000
        grow 100
    )");

    Exchange(s, "[initial-ssthresh] InitialSlowStartThreshold sets ssthresh", R"(
        set InitialSlowStartThreshold=5500
        open; ssthresh 5500; write 4000; > 0:4000
        +100 < ack 1000; cwnd 5000; < ack 2000; cwnd 6000; < ack 3000; cwnd 6000
    )");
}

void
PathMtu(Suite& s)
{
    Exchange(s, "[path-mtu] half the SMSS gives half the window", R"(
        set SegmentSize=2800
        open; write 100000; > 0:5600
        +10 too-big 1400+H 0; let S 1400; > 0:2800     (stock departs)
        cwnd 2800; decided window path-mtu path-mtu
        ssthresh >= 65535*16384  # a smaller MTU is not congestion
        +100 < ack 1400; cwnd 4200; > 2800:5600
    )");

    Exchange(s, "[path-mtu] a grown window keeps its count of segments", R"(
        set SegmentSize=2000
        open; grow 10; write 100000; > 0:20000
        +10 too-big 1500+H 0; let S 1500; cwnd 15000; > 0:15000
        too-big 1500+H 2000; cwnd 15000  # each segment of the flight brings an ICMP error
    )");

    Exchange(s, "[path-mtu] the new SMSS leaves room for timestamps", R"(
        set SegmentSize=2800
        open ts 1; write 100000; > 0:5600
        +10 too-big 1412+H 0; let S 1400; cwnd 2800; > 0:2800
    )");

    Exchange(s, "[path-mtu] an MTU that the segments fit changes nothing", R"(
        set SegmentSize=1400
        open; write 100000; > 0:4200
        either too-big 1400+H 0 | too-big 9000 0
        cwnd 4200; undecided
        +100 < ack 1400; > 4200:7000
    )");
}

void
Restart(Suite& s)
{
    Exchange(s, "[restart-window] a silence of more than one RTO brings back IW", R"(
        open; grow 10  # the last data left 100 ms ago
        +901 write 100000; > 0:4000                             (stock departs)
        cwnd 4000; decided window idle restart-window; ssthresh >= 65535*16384
        +100 < ack 1000; > 4000:6000
    )");

    Exchange(s, "[restart-window] a silence of less than one RTO keeps cwnd", R"(
        open; grow 10
        +899 write 100000; > 0:10000; cwnd 10000
        (stock agrees)
    )");

    Exchange(s, "[restart-window] idleness is measured against the current RTO", R"(
        unaudited  # the packets do not show this RTO
        set MinRto=3s
        open; grow 10
        either +2899 write 100000; > 0:10000 | +2901 write 100000; > 0:4000
    )");

    Exchange(s, "[restart-window] a sender that only receives data is idle", R"(
        open; grow 10
        +5000 < 0:100
        write 100000; > 0:4000 ack 100                          (stock departs)
    )");

    Exchange(s, "[restart-window] a sender that only sends ACKs is idle", R"(
        open; grow 10
        for n 0 4000 by 2000 do +400 < n:n+1000; < n+1000:n+2000; > ack n+2000
        write 100000; > 0:4000
    )");

    Exchange(s, "[restart-window] a sender that only probes a zero window is idle", R"(
        open; grow 10; < win 0; write 100000
        +1000 > 0:1
        +100 < ack 0 win 60000; > 0:4000
    )");

    Exchange(s, "[restart-window] a restart never raises cwnd", R"(
        open; write 1000; > 0:1000; +1000 > 0:1000
        +100 < ack 1000; cwnd 2000
        +10000 write 100000; > 1000:3000; cwnd 2000
    )");

    Exchange(s, "[restart-window] the restart window limits small segments too", R"(
        open; grow 10; +5000
        for n 0 300 by 100 do write 100; > n:n+100
        write 100; +100 < ack 100; > 400:500
    )");

    Exchange(s, "[restart-window] further writes do not renew the limit on segments", R"(
        open; write 100; > 0:100; +1000 > 0:100
        +1500 write 100; +500 > 0:100
    )");

    Exchange(s, "[restart-window] IdleRestart = false keeps cwnd over a silence", R"(
        set IdleRestart=false
        open; grow 10; +5000 write 100000; > 0:10000
    )");
}

Suite g_suite("start", [](Suite& s) {
    InitialWindow(s);
    LostHandshake(s);
    PathMtu(s);
    Restart(s);
});

} // namespace
} // namespace ns3::rfc5681::test::script
