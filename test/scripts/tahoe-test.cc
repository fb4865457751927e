// SPDX-License-Identifier: GPL-2.0-only

// Recovery = Tahoe, and Reno's guard against the duplicates that go-back-N causes.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

void
AddScripts(Suite& s)
{
    Exchange(s, "Tahoe answers the third duplicate with slow start from one segment", R"(
        unaudited; set Recovery=Tahoe
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x2; < ack 0; > 0:1000; cwnd 1000; ssthresh 5000
        decided window fast-retransmit loss-reduction
        < ack 0 x6; cwnd 1000
        +100 < ack 4000; > 4000:6000
    )");

    Exchange(s, "Tahoe ignores the duplicates that its own resends cause", R"(
        unaudited; set Recovery=Tahoe
        open; grow 10; write 100000; > 0:10000
        +100 < ack 0 x3; > 0:1000; +100 < ack 10000; > 10000:12000
        < ack 10000 x3; cwnd 2000; ssthresh 5000
    )");

    Exchange(s, "Tahoe uses limited transmit if it is asked to", R"(
        unaudited; set Recovery=Tahoe LimitedTransmit=true
        open; write 100000; > 0:4000; +100 < ack 0; > 4000:5000
    )");

    Exchange(s,
             "Reno can be told to ignore duplicates until the timeout's flight is acknowledged",
             R"(
        set IgnoreDuplicatesAfterTimeout=true
        open; grow 10; write 10000; > 0:10000
        +1000 > 0:1000; +100 < ack 1000; > 1000:3000
        +100 < ack 1000 x3; cwnd 2000; ssthresh 5000
        < ack 10000; write 3000; > 10000:13000; +100 < ack 11000; write 3000; > anything
        +100 < ack 11000 x2; > anything; < ack 11000; > 11000:12000; > anything
    )");
}

Suite g_suite("tahoe", AddScripts);

} // namespace

} // namespace ns3::rfc5681::test::script
