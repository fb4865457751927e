// SPDX-License-Identifier: GPL-2.0-only

// BIC (Xu, Harfoush and Rhee, 2004), as Linux runs it. After a loss it closes a quarter of the gap
// to the window of that loss in each round trip. It creeps past that window, and then speeds up.
// No round trip adds more than 16 segments, and a loss takes a fifth. Up to 14 segments it is Reno.

#ifndef TCP_RFC5681_LINUX_BIC_H
#define TCP_RFC5681_LINUX_BIC_H

#include "counting.h"

#include <utility>

namespace ns3::rfc5681
{

class TcpLinuxBic : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxBic")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxBic>();
        return tid;
    }

    void OnEvent(Window& /* window */, const Event& event) override
    {
        if (event.kind == Event::OPEN ||
            (event.kind == Event::NEW_PHASE && event.phase == Phase::LOSS))
        {
            m_peak = 0;
            m_eachAck = 32;
        }
    }

  private:
    void Measure(const Ack& ack, double /* rtt */) override
    {
        m_acked = std::exchange(m_phase, ack.phase) == Phase::OPEN ? ack.acked : 0;
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        if (const uint32_t segments = m_acked / window.smss; segments > 0)
        {
            m_eachAck += segments - m_eachAck / 16;
        }
        if (ack.cwndLimited)
        {
            const uint32_t left = SlowStart(window, acked);
            Count(window, left, StepLength(Segments(window)));
        }
    }

    /// \return the segments that must be acknowledged for each new one
    uint32_t StepLength(uint32_t segments) const
    {
        if (segments <= 14)
        {
            return segments;
        }
        const bool below = segments < m_peak;
        const uint32_t gap = below ? m_peak - segments : segments - m_peak;
        const bool creeps = gap < (below ? 8 : 4);
        const double growth =
            creeps ? 0.2 : std::min(below ? std::floor(gap / 4.0) : gap / 3.0, 16.0);
        const double length = std::min(std::floor(segments / growth), m_peak == 0 ? 20 : UNKNOWN);
        // Linux still divides by the segments in an ACK, although it now counts segments.
        return std::max(static_cast<uint32_t>(length * 16 / m_eachAck), 1U);
    }

    uint32_t Cut(uint32_t segments, const Time& /* now */) override
    {
        // A flow that loses sooner than last time aims lower, to make room for another.
        m_peak = segments < m_peak ? segments * (1024 + 819) / 2048 : segments;
        return segments - (segments <= 14 ? segments / 2 : segments * 819 / 1024);
    }

    uint32_t m_peak{0};
    uint32_t m_eachAck{32}; //!< The mean number of segments in an ACK, in sixteenths.
    uint32_t m_acked{0};
    Phase m_phase{Phase::OPEN}; //!< Before the present ACK.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_BIC_H
