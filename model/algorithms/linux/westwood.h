// SPDX-License-Identifier: GPL-2.0-only

// Westwood+ (Mascolo and others, 2001 and 2004), as Linux runs it. It is Reno, but a recovery ends
// at the window that the path has been carrying: a twice smoothed rate of ACKs times the least RTT.

#ifndef TCP_RFC5681_LINUX_WESTWOOD_H
#define TCP_RFC5681_LINUX_WESTWOOD_H

#include "counting.h"

#include <utility>

namespace ns3::rfc5681
{

class TcpLinuxWestwood : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxWestwood")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxWestwood>();
        return tid;
    }

    void OnEvent(Window& window, const Event& event) override
    {
        const Phase before = std::exchange(m_phase, event.phase);
        if (event.kind == Event::OPEN)
        {
            m_began = InSeconds(event.now);
            m_bytes = m_rate = m_smoothRate = m_rtt = m_minRtt = 0;
        }
        if (event.kind != Event::NEW_PHASE)
        {
            return;
        }
        const uint32_t carried =
            std::max(static_cast<uint32_t>(m_smoothRate * m_minRtt / window.smss), 2U);
        if (event.phase == Phase::LOSS)
        {
            window.ssthresh = carried * window.smss;
            m_minRtt = 0; // The route may have changed.
        }
        else if (event.phase == Phase::OPEN && (before == Phase::RECOVERY || before == Phase::CWR))
        {
            window.cwnd = window.ssthresh = carried * window.smss;
        }
    }

  private:
    void Measure(const Ack& ack, double rtt) override
    {
        m_rtt = rtt > 0 ? UpToTicks(rtt) : m_rtt;
        m_minRtt = m_minRtt > 0 ? std::min(m_minRtt, m_rtt) : m_rtt;
        const double now = std::floor(InSeconds(ack.now) / TICK) * TICK;
        if (m_rtt > 0 && now - m_began > std::max(m_rtt, 0.048) + TICK / 2)
        {
            const double sample = std::exchange(m_bytes, 0) / (now - std::exchange(m_began, now));
            m_rate = m_smoothRate > 0 ? m_rate + (sample - m_rate) / 8 : sample;
            m_smoothRate = m_smoothRate > 0 ? m_smoothRate + (m_rate - m_smoothRate) / 8 : sample;
        }
        // Westwood counts bytes even where the window counts packets.
        m_bytes += ack.acked > 0 ? std::min(ack.acked, ack.delivered) : ack.delivered;
    }

    Phase m_phase{Phase::OPEN};
    double m_began{0}; //!< When the present sample did, in seconds.
    double m_bytes{0};
    double m_rate{0};
    double m_smoothRate{0};
    double m_rtt{0};
    double m_minRtt{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_WESTWOOD_H
