// SPDX-License-Identifier: GPL-2.0-only

// Hybla (Caini and Firrincieli, 2004), as Linux runs it. It grows in a second as Reno would on a
// path of 25 ms. With rho for the ratio of its RTT to that, an ACK adds 2^rho - 1 segments in slow
// start, and rho^2 / cwnd in congestion avoidance.

#ifndef TCP_RFC5681_LINUX_HYBLA_H
#define TCP_RFC5681_LINUX_HYBLA_H

#include "counting.h"

namespace ns3::rfc5681
{

class TcpLinuxHybla : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxHybla")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxHybla>();
        return tid;
    }

    void OnEvent(Window& window, const Event& event) override
    {
        if (event.kind == Event::OPEN)
        {
            m_least = UNKNOWN;
            m_fraction = 0;
            Scale(event.smoothedRtt);
            window.cwnd = static_cast<uint32_t>(m_rho) * window.smss;
        }
    }

  private:
    void Scale(const Time& smoothedRtt)
    {
        m_least = smoothedRtt.IsZero() ? m_least : std::min(m_least, InSeconds(smoothedRtt));
        m_rho = m_least == UNKNOWN ? 1 : std::max(std::floor(8 * m_least / 0.025) / 8, 1.0);
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        Scale(ack.smoothedRtt);
        if (ack.phase != Phase::OPEN || !ack.cwndLimited)
        {
            CountingAlgorithm::Grow(window, ack, acked);
            return;
        }
        const bool slow = window.cwnd < window.ssthresh;
        // Linux keeps a step in 128ths, and falls back to Reno's if that leaves nothing.
        const double step = std::floor(128 * m_rho * m_rho / Segments(window)) / 128;
        m_fraction += slow       ? std::exp2(std::min(m_rho, 16.0)) - 1
                      : step > 0 ? step
                                 : 1.0 / Segments(window);
        const double whole = std::floor(m_fraction);
        m_fraction -= whole;
        const double most =
            std::min<double>(slow ? window.ssthresh : UINT32_MAX, 65535.0 * window.smss);
        window.cwnd = static_cast<uint32_t>(std::min(window.cwnd + whole * window.smss, most));
    }

    double m_least{UNKNOWN}; //!< Of SRTT.
    double m_rho{1};
    double m_fraction{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_HYBLA_H
