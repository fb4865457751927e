// SPDX-License-Identifier: GPL-2.0-only

// Pacing spreads a window over its round trip. Each segment holds the next one back for the time
// that it takes at the pacing rate. An algorithm may ask for bursts: their segments leave together,
// and the gaps add up behind them.

#ifndef TCP_RFC5681_PACER_H
#define TCP_RFC5681_PACER_H

#include "send-space.h"

#include <cmath>

namespace ns3::rfc5681
{

/// The value Rfc of BurstRule.
class Pacer
{
  public:
    explicit Pacer(const SendSpace& space)
        : m_space(space)
    {
    }

    virtual ~Pacer() = default;

    bool Paces() const
    {
        return m_space.settings.pacing || m_space.window.pacingRate.GetBitRate() > 0;
    }

    /// \return whether it is too early for the next segment
    bool Holds() const
    {
        return m_space.now < m_until && !InBurst();
    }

    const Time& Until() const
    {
        return m_until;
    }

    /// Nothing leaves before this time.
    void HoldUntil(const Time& time)
    {
        m_until = time;
        m_burstLeft = 0;
    }

    /// [fast-retransmit] A repair begins, and does not wait.
    virtual void Release()
    {
        HoldUntil(Time());
    }

    /// \return whether new data should wait for the next ACK, to leave in a larger burst
    virtual bool Defers(uint32_t /* inUse */) const
    {
        return false;
    }

    /// \return whether the segment that has just left is the last of several that went as one
    virtual bool EndsBurst(uint32_t /* inUse */) const
    {
        return false;
    }

    /// \return the rate at which this segment was paced in bits each second, or zero
    virtual double OnSent(Range segment)
    {
        const uint32_t bytes = segment.Size();
        const Settings& settings = m_space.settings;
        const bool first = m_space.Una() == SentLog::FIRST_BYTE && !settings.paceInitialWindow;
        if ((!settings.pacing || first) && m_space.window.pacingRate.GetBitRate() == 0)
        {
            return 0;
        }
        const double rate = Rate();
        m_until = Max(m_until, (InBurst() ? m_until : m_space.now) + Gap(bytes, rate));
        CountInBurst(bytes, m_space.window.burst);
        return rate;
    }

  protected:
    bool InBurst() const
    {
        return m_burstLeft >= m_space.Smss() && m_burstAt == m_space.now;
    }

    /// \param size that of the burst, if this segment begins one
    void CountInBurst(uint32_t bytes, uint32_t size)
    {
        const uint32_t left = InBurst() ? m_burstLeft : size;
        m_burstLeft = left - std::min(bytes, left);
        m_burstAt = m_space.now;
    }

    /// \return the algorithm's rate, or else the one that ns-3 documents for its pacing attributes
    double Rate() const
    {
        const Settings& settings = m_space.settings;
        const Window& window = m_space.window;
        auto rate = static_cast<double>(window.pacingRate.GetBitRate());
        if (rate == 0)
        {
            const double percent =
                window.cwnd < window.ssthresh / 2 ? settings.pacingSsRatio : settings.pacingCaRatio;
            const double bits = 8.0 * std::max(window.cwnd, m_space.Outstanding()) * percent / 100;
            const std::optional<Time>& rtt = m_space.rto->Smoothed();
            rate = bits * m_second / (rtt ? std::max(rtt->GetDouble(), 1.0) : m_second);
        }
        return std::floor(
            std::clamp<double>(rate, 1, static_cast<double>(settings.maxPacingRate.GetBitRate())));
    }

    Time Gap(uint32_t bytes, double rate) const
    {
        return TimeStep(std::llround(8.0 * bytes * m_second / rate));
    }

    const SendSpace& m_space;
    const double m_second{Seconds(1).GetDouble()}; //!< In the simulator's steps.
    Time m_until;

  private:
    Time m_burstAt;
    uint32_t m_burstLeft{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PACER_H
