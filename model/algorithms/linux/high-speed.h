// SPDX-License-Identifier: GPL-2.0-only

// HighSpeed TCP (RFC 3649), as Linux runs it. Up to 38 segments it is Reno. Above that, it adds
// more in each round trip and cuts by less, so that 83,000 segments need a loss rate of only 1e-7.
// Linux takes both from the RFC's table, and this class from the equations behind that table.
// Growth counts ACKs and not segments, so delayed ACKs halve it.

#ifndef TCP_RFC5681_LINUX_HIGH_SPEED_H
#define TCP_RFC5681_LINUX_HIGH_SPEED_H

#include "counting.h"

namespace ns3::rfc5681
{

class TcpLinuxHighSpeed : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxHighSpeed")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxHighSpeed>();
        return tid;
    }

  private:
    static double Decrease(double segments)
    {
        return 0.5 - 0.4 * std::log(std::max(segments, 38.0) / 38) / std::log(83000.0 / 38);
    }

    static double Increase(double segments)
    {
        const double b = Decrease(segments);
        return std::pow(segments, 0.8) / 12.8 * 2 * b / (2 - b);
    }

    /// Finds the table's row. One begins where the increase reaches a whole number.
    void FindRow(uint32_t segments)
    {
        if (segments <= m_rowBegin || segments > m_rowEnd)
        {
            m_row = segments <= 38 ? 0 : std::max(std::floor(Increase(segments - 1)), 1.0);
            m_rowBegin = segments - 1;
            for (m_rowEnd = std::max(segments, 38U);
                 m_row > 0 && m_rowEnd < 83000 && Increase(m_rowEnd) < m_row + 1;)
            {
                ++m_rowEnd;
            }
        }
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        if (ack.cwndLimited && SlowStart(window, acked) == acked)
        {
            FindRow(std::min(Segments(window), 83000U));
            Count(window, static_cast<uint32_t>(m_row) + 1, Segments(window));
        }
    }

    uint32_t Cut(uint32_t segments, const Time& /* now */) override
    {
        // The row is that of the last step of congestion avoidance.
        return static_cast<uint32_t>(segments * Decrease(m_rowEnd));
    }

    double m_row{0};
    uint32_t m_rowBegin{0}; //!< From here to the end, the row is known to be the same.
    uint32_t m_rowEnd{38};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_HIGH_SPEED_H
