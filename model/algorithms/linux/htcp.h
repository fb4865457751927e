// SPDX-License-Identifier: GPL-2.0-only

// H-TCP (Leith and Shorten, 2004), as Linux runs it. From one second after a loss on, its growth
// rises with the square of the time. It cuts by the ratio of the least RTT to the greatest, which
// just empties the queue, but halves if its throughput has changed since the last loss.

#ifndef TCP_RFC5681_LINUX_HTCP_H
#define TCP_RFC5681_LINUX_HTCP_H

#include "counting.h"

#include <utility>

namespace ns3::rfc5681
{

class TcpLinuxHtcp : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxHtcp")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxHtcp>();
        return tid;
    }

    void OnEvent(Window& /* window */, const Event& event) override
    {
        if (event.kind == Event::OPEN)
        {
            m_state = {};
            m_state.calmSince = InSeconds(event.now);
        }
        else if (event.kind == Event::NEW_PHASE && event.phase != Phase::DISORDER &&
                 (std::exchange(m_state.cutting, event.phase != Phase::OPEN) || m_state.cutting))
        {
            m_state.calmSince = InSeconds(event.now);
        }
    }

  private:
    struct State
    {
        double alpha{1};
        double beta{0.5};
        bool adapts{false}; //!< Whether the last cut found the throughput steady.
        bool cutting{false};
        double calmSince{0};
        double minRtt{UNKNOWN};
        double maxRtt{0};
        double rate{0};
        double maxRate{0};
        double lastMaxRate{0};
        double sampleBegan{0};
        double sampleBytes{0};
    };

    void Measure(const Ack& ack, double rtt) override
    {
        State& s = m_state;
        rtt = UpToTicks(rtt);
        s.minRtt = rtt > 0 ? std::min(s.minRtt, rtt) : s.minRtt;
        if (rtt > 0 && ack.phase == Phase::OPEN)
        {
            s.maxRtt = std::max(s.maxRtt, s.minRtt);
            s.maxRtt = rtt <= s.maxRtt + 0.0201 ? std::max(s.maxRtt, rtt) : s.maxRtt; // Not a spike
        }
        const double now = InSeconds(ack.now);
        s.sampleBytes += ack.acked;
        const bool whole = s.sampleBytes >= ack.inFlight && now - s.sampleBegan >= s.minRtt;
        if (whole && !s.cutting)
        {
            const double sample = s.sampleBytes / (now - s.sampleBegan);
            const bool fresh = now - s.calmSince < 4 * s.minRtt;
            s.rate = fresh ? sample : s.rate + (sample - s.rate) / 4;
            s.maxRate = std::max(s.rate, fresh ? 0 : s.maxRate);
        }
        if (whole || s.cutting)
        {
            s.sampleBytes = 0;
            s.sampleBegan = now;
        }
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        const uint32_t before = window.cwnd;
        if (!ack.cwndLimited || SlowStart(window, acked) < acked)
        {
            return;
        }
        // The ACK that completes a step counts towards none, and a step is one segment.
        if (m_acked * m_state.alpha < Segments(window))
        {
            m_acked += acked;
            return;
        }
        m_acked = 0;
        window.cwnd = before + window.smss;
        SetAlpha(ack.now);
    }

    void SetAlpha(const Time& now)
    {
        State& s = m_state;
        const double late = std::max(InSeconds(now) - s.calmSince - 1, 0.0);
        // Scaled to a round trip of 100 ms, so that flows on other paths grow alike in time.
        const double scale = std::clamp(std::floor(0.8 / s.minRtt) / 8, 0.5, 10.0);
        const double factor = std::floor(std::floor(1 + 10 * late + late * late / 4) / scale);
        s.alpha = 2 * std::max(factor, 1.0) * (1 - s.beta);
    }

    uint32_t Cut(uint32_t segments, const Time& now) override
    {
        State& s = m_state;
        const double last = std::exchange(s.lastMaxRate, s.maxRate);
        const bool steady = s.maxRate >= 0.8 * last && s.maxRate <= 1.2 * last;
        const bool adapts =
            std::exchange(s.adapts, steady) && steady && s.minRtt > 0.0121 && s.maxRtt > 0;
        s.beta = adapts ? std::clamp(s.minRtt / s.maxRtt, 0.5, 102.0 / 128) : 0.5;
        SetAlpha(now);
        s.maxRtt -= s.maxRtt > s.minRtt ? 0.05 * (s.maxRtt - s.minRtt) : 0;
        m_acked = 0;
        return segments - static_cast<uint32_t>(segments * s.beta);
    }

    State m_state;
    uint32_t m_acked{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_HTCP_H
