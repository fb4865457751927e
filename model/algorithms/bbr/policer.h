// SPDX-License-Identifier: GPL-2.0-only

// A token bucket lets a burst through at the speed of the line, so the highest delivery rate is far
// more than it allows for long. Its sign is heavy loss at a steady rate. This class measures the
// rate from one loss to another, at least four round trips apart. If two such intervals in a row
// each lose a fifth and agree on the rate, that rate is taken for the policer's.

#ifndef TCP_RFC5681_POLICER_H
#define TCP_RFC5681_POLICER_H

#include <cmath>
#include <cstdint>
#include <optional>

namespace ns3::rfc5681
{

class PolicerDetector
{
  public:
    struct Totals
    {
        double now; //!< In seconds.
        uint64_t delivered;
        uint64_t lost;
    };

    /// \return the policer's rate in bytes each second, or zero
    double Rate() const
    {
        return m_found ? m_rate : 0;
    }

    /// Counts a round trip at that rate. \return whether it is time to forget it and probe again
    bool HasServed()
    {
        return ++m_rounds >= 48;
    }

    /// \param loss whether this sample came with one
    void OnSample(const Totals& totals, bool roundStart, bool loss, bool applicationLimited)
    {
        if (m_found || (!m_began && !loss))
        {
            return;
        }
        m_began = m_began.value_or(totals);
        m_rounds += roundStart ? 1 : 0;
        if (applicationLimited || m_rounds > 16)
        {
            *this = {};
            return;
        }
        // A loss shows that the bucket is empty, so no saved tokens count towards the rate.
        const auto delivered = static_cast<double>(totals.delivered - m_began->delivered);
        const auto lost = static_cast<double>(totals.lost - m_began->lost);
        const double elapsed = totals.now - m_began->now;
        if (loss && m_rounds >= 4 && delivered > 0 && lost >= delivered * 50 / 256 &&
            elapsed >= 0.001)
        {
            const double rate = delivered / elapsed;
            m_found = m_rate > 0 && std::abs(rate - m_rate) <= std::fmax(m_rate / 8, 500);
            m_rate = m_found ? (rate + m_rate) / 2 : rate;
            m_began = totals;
            m_rounds = 0;
        }
    }

  private:
    std::optional<Totals> m_began; //!< Of the present interval.
    uint32_t m_rounds{0};
    double m_rate{0};
    bool m_found{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_POLICER_H
