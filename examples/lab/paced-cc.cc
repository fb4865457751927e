// SPDX-License-Identifier: GPL-2.0-only

// A paced algorithm that goes by delay. It keeps a few of its own segments in the bottleneck's
// queue, which is enough to keep the link busy. The lab compiles it:
//
//     tcp-rfc5681-lab compare --load paced-cc.cc --tcp modern,modern+ns3::TcpPaced

#include "ns3/double.h"
#include "ns3/tcp-rfc5681-algorithm.h"
#include "ns3/traced-value.h"

#include <algorithm>

namespace ns3
{

class TcpPaced : public TcpRfc5681Algorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpPaced")
                                .SetParent<TcpRfc5681Algorithm>()
                                .AddConstructor<TcpPaced>()
                                .AddAttribute("Target",
                                              "The segments to keep in the queue",
                                              DoubleValue(6),
                                              MakeDoubleAccessor(&TcpPaced::m_target),
                                              MakeDoubleChecker<double>(1))
                                .AddTraceSource("Queued",
                                                "The segments that seem to be in the queue",
                                                MakeTraceSourceAccessor(&TcpPaced::m_queued),
                                                "ns3::TracedValueCallback::Double");
        return tid;
    }

    void OnAck(Window& window, const Ack& ack) override
    {
        if (ack.rtt.IsZero() || ack.minRtt.IsZero())
        {
            return;
        }
        // The share of the round trip that is spent waiting is the share of cwnd that waits.
        const double waiting = 1 - ack.minRtt.GetSeconds() / ack.rtt.GetSeconds();
        m_queued = waiting * window.cwnd / window.smss;

        if (ack.credit > 0 && ack.cwndLimited)
        {
            // Close half the gap to the target in each round trip, and at most double cwnd.
            const double gap = (m_target - m_queued) * window.smss;
            const double step = std::min(gap / 2 / window.cwnd, 1.0) * ack.credit;
            window.cwnd = static_cast<uint32_t>(std::max(window.cwnd + step, 2.0 * window.smss));
            window.ssthresh = window.cwnd;
            window.reason = {gap > 0 ? "queue-short" : "queue-long", "other-algorithm"};
        }

        // Spread the window over a little less than a round trip.
        const double bitsEachSecond = 8.0 * window.cwnd / ack.smoothedRtt.GetSeconds();
        window.pacingRate = DataRate(static_cast<uint64_t>(1.25 * bitsEachSecond));
    }

  private:
    double m_target{0};
    TracedValue<double> m_queued{0};
};

NS_OBJECT_ENSURE_REGISTERED(TcpPaced);

} // namespace ns3
