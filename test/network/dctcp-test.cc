// SPDX-License-Identifier: GPL-2.0-only

// RFC 8257 section 3.3, and the queue that it is made to keep. test/linux compares it with the
// kernel.

#include "../harness/bottleneck.h"
#include "../harness/suite.h"

#include "ns3/config.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc8257.h"

#include <cmath>

namespace ns3::rfc5681::test
{

namespace
{

using Algorithm = TcpRfc5681Algorithm;

/// \return ssthresh after a sign of congestion, when windows of ten segments had these many marks
uint32_t
CutAfter(const std::vector<uint32_t>& marks, Algorithm::Congestion::Kind kind, bool whole = false)
{
    const Ptr<TcpRfc8257> dctcp = CreateObject<TcpRfc8257>();
    dctcp->SetAttribute("Gain", StringValue("0.5"));
    dctcp->SetAttribute("WholeSegments", StringValue(whole ? "true" : "false"));
    Algorithm::Window window{1000, 10000, 10000};
    Algorithm::Ack ack;
    ack.acked = ack.delivered = 1000;
    const auto take = [&](bool marked) {
        ack.sndUna += 1000;
        ack.sndMax = ack.sndUna + 9000;
        ack.marked = marked ? 1000 : 0;
        dctcp->OnAck(window, ack);
    };
    take(true); // The first window is one ACK, and leaves Alpha at 1.
    for (const uint32_t count : marks)
    {
        for (uint32_t i = 0; i < 10; ++i)
        {
            take(i < count);
        }
    }
    dctcp->OnCongestion(window, {kind, Time(), 10000});
    return window.ssthresh;
}

const Suite DCTCP("dctcp", [](Suite& suite) {
    suite.Add("an echo takes half of Alpha off cwnd, and a loss takes half", [] {
        CHECK_EQ(CutAfter({}, Algorithm::Congestion::MARK), 5000);
        CHECK_EQ(CutAfter({0}, Algorithm::Congestion::MARK), 7500);       // Alpha is 1/2.
        CHECK_EQ(CutAfter({0, 0, 5}, Algorithm::Congestion::MARK), 8125); // Then 1/4, then 3/8.
        CHECK_EQ(CutAfter({0, 0, 5}, Algorithm::Congestion::MARK, true), 9000);
        CHECK_EQ(CutAfter({0, 0, 5}, Algorithm::Congestion::LOSS), 5000);
    });
    for (const std::string mode : {"BySocketType", "Off"})
    {
        suite.Add("it fills the link with a queue near the threshold, with the switch at " + mode,
                  [=] {
                      // Reno would swing down to half of the 50 segments, and leave the link idle.
                      Config::SetDefault("ns3::Node::TcpRfc5681", StringValue(mode));
                      Bottleneck flow("ns3::TcpRfc8257", {1000, 0.04, 200, 0, 10});
                      const double goodput = flow.Run(8, 4);
                      CHECK_MSG(goodput > 0.98 && std::abs(flow.MeanQueue() - 10) < 4,
                                goodput << " with " << flow.MeanQueue());
                      CHECK_EQ(flow.client.socket->GetInstanceTypeId().GetName() ==
                                   "ns3::TcpRfc5681Socket",
                               mode != "Off");
                  });
    }
});

} // namespace

} // namespace ns3::rfc5681::test
