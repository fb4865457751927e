// SPDX-License-Identifier: GPL-2.0-only

// Vegas (Brakmo and Peterson, 1995), as Linux runs it. Once in each round trip it works out how
// many of its segments wait in queues, from the least RTT of that round and the least of all. It
// keeps two to four there. A loss hands over to Reno until it is repaired.

#ifndef TCP_RFC5681_LINUX_VEGAS_H
#define TCP_RFC5681_LINUX_VEGAS_H

#include "counting.h"

namespace ns3::rfc5681
{

class TcpLinuxVegas : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxVegas")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxVegas>();
        return tid;
    }

    void OnEvent(Window& /* window */, const Event& event) override
    {
        if (event.kind == Event::OPEN || event.kind == Event::RESTART ||
            event.kind == Event::FLIGHT_START)
        {
            m_base = UNKNOWN;
            m_roundEnd = 0;
        }
        else if (event.kind == Event::NEW_PHASE)
        {
            m_roundEnd = 0;
        }
    }

  private:
    void Measure(const Ack& ack, double rtt) override
    {
        if (m_roundEnd == 0)
        {
            BeginRound(ack);
        }
        if (rtt > 0)
        {
            m_base = std::min(m_base, rtt);
            m_least = std::min(m_least, rtt);
            ++m_samples;
        }
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        const bool ends = ack.sndUna > m_roundEnd;
        // One of two samples may have waited for a delayed ACK.
        if (ack.phase != Phase::OPEN || (ends && m_samples <= 2))
        {
            CountingAlgorithm::Grow(window, ack, acked);
        }
        else if (ends)
        {
            Adjust(window, acked);
        }
        else
        {
            SlowStart(window, acked);
        }
        if (ends)
        {
            BeginRound(ack);
        }
    }

    void Adjust(Window& window, uint32_t acked) const
    {
        uint32_t segments = Segments(window);
        const double queued = std::floor(segments * (m_least - m_base) / m_base);
        const bool slow = window.cwnd < window.ssthresh;
        if (slow && queued <= 1)
        {
            SlowStart(window, acked);
            return;
        }
        const auto fitting = static_cast<uint32_t>(segments * m_base / m_least) + 1;
        segments = slow         ? std::min(segments, fitting)
                   : queued > 4 ? segments - 1
                   : queued < 2 ? segments + 1
                                : segments;
        window.cwnd = std::max(segments, 2U) * window.smss;
        window.ssthresh = std::clamp(window.ssthresh, segments * 3 / 4 * window.smss, window.cwnd);
    }

    void BeginRound(const Ack& ack)
    {
        m_roundEnd = ack.sndMax;
        m_least = UNKNOWN;
        m_samples = 0;
    }

    double m_base{UNKNOWN};
    double m_least{UNKNOWN};
    uint32_t m_samples{0};
    uint64_t m_roundEnd{0}; //!< Zero if the next ACK begins one.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_VEGAS_H
