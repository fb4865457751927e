// SPDX-License-Identifier: GPL-2.0-only

// What the receiver reports in SACK blocks beyond RFC 2018: duplicates (RFC 2883) and the FIN.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
Examples(Suite& s)
{
    Exchange(s,
             "[d-sack] a peer that names no MSS is ns-3's own TCP, and gets no report of old data",
             R"(
        unaudited; set Dsack=true DelAckCount=1
        listen; < syn sackok; > syn ack 0; +100 < ack 0
        < 0:1000; > ack 1000; < 0:1000; > ack 1000
    )");

    Exchange(s, "[d-sack] RFC 2883 example 1: a duplicate segment", R"(
        set Dsack=true DelAckCount=1
        open sackok; for n 0 3500 by 500 do < n:n+500; > ack n+500
        < 3000:3500; > ack 4000 sack 3000:3500
        < 4000:4500; > ack 4500
    )");

    Exchange(s, "[d-sack] RFC 2883 example 2: a duplicate, and a segment above a gap", R"(
        set Dsack=true DelAckCount=1
        open sackok; for n 0 3500 by 500 do < n:n+500; > ack n+500
        < 4500:5000; > ack 4000 sack 4500:5000
        < 3000:3500; > ack 4000 sack 3000:3500,4500:5000
    )");

    Exchange(s, "[d-sack] RFC 2883 example 3: a duplicate of a segment above a gap", R"(
        set Dsack=true DelAckCount=1
        open sackok; for n 0 3500 by 500 do < n:n+500; > ack n+500
        < 4500:5000; > ack 4000 sack 4500:5000; < 5000:5500; > ack 4000 sack 4500:5500
        < 5000:5500; > ack 4000 sack 5000:5500,4500:5500
    )");

    Exchange(s, "[d-sack] RFC 2883 example 4: a segment that is partly a duplicate", R"(
        set Dsack=true DelAckCount=1
        open sackok; < 0:1000; > ack 1000
        < 2000:2500; > ack 1000 sack 2000:2500; < 1000:1500; > ack 1500 sack 2000:2500
        < 1000:2000; > ack 2500 sack 1000:1500
    )");

    Exchange(s, "[d-sack] RFC 2883 example 5: only the first of two duplicate runs is reported", R"(
        set Dsack=true DelAckCount=1 SegmentSize=1500
        open sackok; < 0:1000; > ack 1000
        < 3000:3500; > ack 1000 sack 3000:3500; < 1000:1500; > ack 1500 sack 3000:3500
        < 2000:2500; > ack 1500 sack 2000:2500,3000:3500
        < 1000:2500; > ack 2500 sack 1000:1500,3000:3500
    )");

    // The RFC's table delays the segment at 2500, but then shows the one at 2000 arriving. This
    // script delivers the one at 2500.
    Exchange(s, "[d-sack] RFC 2883 example 6: the block around the duplicate comes second", R"(
        set Dsack=true DelAckCount=1 SegmentSize=1500
        open sackok; < 0:1000; > ack 1000
        < 3500:4000; > ack 1000 sack 3500:4000
        < 1500:2000; > ack 1000 sack 1500:2000,3500:4000
        < 2500:3000; > ack 1000 sack 2500:3000,1500:2000,3500:4000
        < 1500:3000; > ack 1000 sack 1500:2000,1500:3000,3500:4000
    )");

    Exchange(s, "[d-sack] RFC 2883 section 5.2: a fast retransmit that reordering caused", R"(
        set Dsack=true DelAckCount=1
        open sackok; < 0:1000; > ack 1000
        for n 1500 2500 by 500 do < n:n+500; > ack 1000 sack 1500:n+500
        < 1000:1500; > ack 3000; < 1000:1500; > ack 3000 sack 1000:1500
    )");

    Exchange(s,
             "[d-sack] RFC 2883 section 5.4: each needless resend after a timeout is reported",
             R"(
        set Dsack=true DelAckCount=1
        open sackok; for n 0 2000 by 500 do < n:n+500; > ack n+500
        < 500:1000; > ack 2500 sack 500:1000; < 1000:1500; > ack 2500 sack 1000:1500
    )");
}

void
Others(Suite& s)
{
    Exchange(s, "a segment that is partly a duplicate is acknowledged without delay", R"(
        set Dsack=true
        open sackok; < 0:1000; < 1000:2000; > ack 2000
        < 1500:2500; > ack 2500 sack 1500:2000; decided now duplicate-data d-sack
    )");

    Exchange(s, "no D-SACK is sent by default, or to a peer without SACK", R"(
        either open sackok | set Dsack=true; open
        < 0:1000; < 1000:2000; > ack 2000; < 0:1000; > ack 2000
    )");

    Exchange(s,
             "[sack-blocks] a data segment carries SACK blocks, and is shorter by their size",
             R"(
        set SackOnData=true
        open sackok; < 1000:2000; > ack 0 sack 1000:2000
        write 1500; > 0:988 sack 1000:2000; > 988:1500 sack 1000:2000
    )");

    Exchange(s, "a full segment that is resent has no room for SACK blocks", R"(
        set SackOnData=true
        open sackok; write 1000; > 0:1000; < 1000:2000; > ack 0 sack 1000:2000
        +1000 > 0:1000
    )");

    Exchange(s, "SackFin reports a FIN above a gap, alone or at the end of a block", R"(
        set SackFin=true
        open sackok; < fin seq 3000; > ack 0 sack 3000:3001
        < 2000:3000; > ack 0 sack 2000:3001
        < 0:1000; > ack 1000 sack 2000:3001; < 1000:2000; > ack 3001
    )");
}

Suite g_suite("d-sack", [](Suite& s) {
    Examples(s);
    Others(s);
});

} // namespace

} // namespace ns3::rfc5681::test::script
