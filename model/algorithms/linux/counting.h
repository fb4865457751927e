// SPDX-License-Identifier: GPL-2.0-only

// What Linux's older algorithms have in common. They keep cwnd in whole segments, slow start by the
// segments that an ACK reports, and count those towards each step of congestion avoidance.

#ifndef TCP_RFC5681_LINUX_COUNTING_H
#define TCP_RFC5681_LINUX_COUNTING_H

#include "../../base/deadline.h"
#include "../../tcp-rfc5681-algorithm.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ns3::rfc5681
{

class CountingAlgorithm : public TcpRfc5681Algorithm
{
  public:
    void OnAck(Window& window, const Ack& ack) final
    {
        Measure(ack, InSeconds(ack.rtt));
        m_spare += ack.credit;
        const uint32_t acked = m_spare / window.smss;
        m_spare %= window.smss;
        if (acked > 0)
        {
            Grow(window, ack, acked);
        }
    }

    void OnCongestion(Window& window, const Congestion& congestion) override
    {
        m_counted = 0;
        const uint32_t segments = congestion.flightSize / window.smss;
        window.ssthresh = std::max(segments - Cut(segments, congestion.now), 2U) * window.smss;
    }

  protected:
    static constexpr double UNKNOWN = std::numeric_limits<double>::infinity();
    static constexpr double TICK = 0.004; //!< Some algorithms count time in the kernel's ticks.

    /// The RTTs by which an algorithm estimates its queue, once in each round trip.
    struct RoundTrips
    {
        void Add(const Ack& ack, double rtt)
        {
            if (end == 0)
            {
                Begin(ack);
            }
            if (rtt > 0)
            {
                base = std::min(base, rtt);
                least = std::min(least, rtt);
                ++samples;
            }
        }

        void Begin(const Ack& ack)
        {
            *this = {base, ack.sndMax};
        }

        double base{UNKNOWN};  //!< The least of all.
        uint64_t end{0};       //!< Of this round trip, or zero if the next ACK begins one.
        double least{UNKNOWN}; //!< In this round trip.
        uint32_t samples{0};
    };

    /// \return an RTT as those algorithms see it
    static double UpToTicks(double rtt)
    {
        return std::ceil(rtt / TICK) * TICK;
    }

    /// Sees every ACK. \param rtt in seconds, or zero
    virtual void Measure(const Ack& /* ack */, double /* rtt */)
    {
    }

    /// \param acked the segments that this ACK counts for. By default the growth is Reno's.
    virtual void Grow(Window& window, const Ack& ack, uint32_t acked)
    {
        if (ack.cwndLimited)
        {
            const uint32_t left = SlowStart(window, acked);
            Count(window, left, Segments(window));
        }
    }

    /// \return how many of these segments a sign of congestion takes away. By default, half.
    virtual uint32_t Cut(uint32_t segments, const Time& /* now */)
    {
        return segments - segments / 2;
    }

    static uint32_t Segments(const Window& window)
    {
        return window.cwnd / window.smss;
    }

    /// \return the segments that are left for congestion avoidance
    static uint32_t SlowStart(Window& window, uint32_t acked)
    {
        const uint32_t room = window.ssthresh - std::min(window.cwnd, window.ssthresh);
        const uint32_t step =
            std::min(acked, room / window.smss + (room % window.smss > 0 ? 1 : 0));
        window.cwnd += step * window.smss;
        return acked - step;
    }

    /// Adds a segment for each `length` that are acknowledged.
    void Count(Window& window, uint32_t acked, double length)
    {
        // What was counted towards a longer step earns one segment, not several.
        m_counted = std::min(m_counted, length) + acked;
        const double steps = std::floor(m_counted / length);
        m_counted -= steps * length;
        window.cwnd += static_cast<uint32_t>(steps) * window.smss;
    }

  private:
    uint32_t m_spare{0}; //!< Bytes short of a whole segment.
    double m_counted{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_COUNTING_H
