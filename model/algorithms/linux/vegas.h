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
            m_trips = {};
        }
        else if (event.kind == Event::NEW_PHASE)
        {
            m_trips.end = 0;
        }
    }

  private:
    void Measure(const Ack& ack, double rtt) override
    {
        m_trips.Add(ack, rtt);
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        const bool ends = ack.sndUna > m_trips.end;
        // One of two samples may have waited for a delayed ACK.
        if (ack.phase != Phase::OPEN || (ends && m_trips.samples <= 2))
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
            m_trips.Begin(ack);
        }
    }

    void Adjust(Window& window, uint32_t acked) const
    {
        uint32_t segments = Segments(window);
        const double queued = std::floor(segments * (m_trips.least - m_trips.base) / m_trips.base);
        const bool slow = window.cwnd < window.ssthresh;
        if (slow && queued <= 1)
        {
            SlowStart(window, acked);
            return;
        }
        const auto fitting = static_cast<uint32_t>(segments * m_trips.base / m_trips.least) + 1;
        segments = slow         ? std::min(segments, fitting)
                   : queued > 4 ? segments - 1
                   : queued < 2 ? segments + 1
                                : segments;
        window.cwnd = std::max(segments, 2U) * window.smss;
        window.ssthresh = std::clamp(window.ssthresh, segments * 3 / 4 * window.smss, window.cwnd);
    }

    RoundTrips m_trips;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_VEGAS_H
