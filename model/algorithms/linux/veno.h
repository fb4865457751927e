// SPDX-License-Identifier: GPL-2.0-only

// Veno (Fu and Liew, 2003), as Linux runs it. It estimates its queue as Vegas does. With fewer than
// three segments there, it takes a loss for chance and cuts by a fifth. With more, it halves, and
// grows at half of Reno's pace.

#ifndef TCP_RFC5681_LINUX_VENO_H
#define TCP_RFC5681_LINUX_VENO_H

#include "counting.h"

#include <utility>

namespace ns3::rfc5681
{

class TcpLinuxVeno : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxVeno")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxVeno>();
        return tid;
    }

    void OnEvent(Window& /* window */, const Event& event) override
    {
        if (event.kind == Event::OPEN || event.kind == Event::RESTART ||
            event.kind == Event::FLIGHT_START)
        {
            m_base = m_least = UNKNOWN;
        }
    }

  private:
    void Measure(const Ack& ack, double rtt) override
    {
        m_least = ack.phase == Phase::OPEN ? m_least : UNKNOWN;
        if (rtt > 0)
        {
            m_base = std::min(m_base, rtt);
            m_least = std::min(m_least, rtt);
        }
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        if (!ack.cwndLimited)
        {
            return;
        }
        const bool open = ack.phase == Phase::OPEN;
        if (const double rtt = std::exchange(m_least, UNKNOWN); open && rtt != UNKNOWN)
        {
            m_queues = Segments(window) * (1 - m_base / rtt) > 2.5; // Rounded up to halves
        }
        const uint32_t left = SlowStart(window, acked);
        Count(window, left, Segments(window) * (open && m_queues ? 2 : 1));
    }

    uint32_t Cut(uint32_t segments, const Time& /* now */) override
    {
        return segments - (m_queues ? segments / 2 : segments * 4 / 5);
    }

    double m_base{UNKNOWN};
    double m_least{UNKNOWN}; //!< Since the last growth.
    bool m_queues{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_VENO_H
