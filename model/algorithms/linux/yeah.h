// SPDX-License-Identifier: GPL-2.0-only

// YeAH (Baiocchi, Castellani and Vacirca, 2007), as Linux runs it. It grows as Scalable TCP does
// while its queue is short, and otherwise as Reno. It takes a queue of over 80 segments off its
// window without waiting for a loss. A loss takes the queue too, but at least an eighth. If the
// queue has stayed for 16 round trips, another flow is making it, and a loss halves the window.

#ifndef TCP_RFC5681_LINUX_YEAH_H
#define TCP_RFC5681_LINUX_YEAH_H

#include "counting.h"

namespace ns3::rfc5681
{

class TcpLinuxYeah : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxYeah")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxYeah>();
        return tid;
    }

    void OnEvent(Window& /* window */, const Event& event) override
    {
        if (event.kind == Event::OPEN)
        {
            m_state = {};
        }
        else if (event.kind == Event::RESTART || event.kind == Event::FLIGHT_START)
        {
            m_state.trips = {};
        }
        else if (event.kind == Event::NEW_PHASE && event.phase == Phase::OPEN)
        {
            m_state.trips.end = 0;
        }
    }

  private:
    struct State
    {
        RoundTrips trips;
        uint32_t queued{0};
        uint32_t slowRounds{0};
        uint32_t fastRounds{0};
        uint32_t renoWindow{2}; //!< What a Reno flow would have, which this one need not go below.
    };

    void Measure(const Ack& ack, double rtt) override
    {
        m_state.trips.Add(ack, rtt);
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        if (!ack.cwndLimited)
        {
            return;
        }
        const uint32_t left = SlowStart(window, acked);
        Count(window, left, std::min(Segments(window), m_state.slowRounds > 0 ? UINT32_MAX : 100));
        if (ack.sndUna > m_state.trips.end)
        {
            m_state.trips.samples > 2 ? EndRound(window) : void();
            m_state.trips.Begin(ack);
        }
    }

    void EndRound(Window& window)
    {
        State& s = m_state;
        const uint32_t segments = Segments(window);
        s.queued = static_cast<uint32_t>(segments * (1 - s.trips.base / s.trips.least));
        if (s.queued <= 80 && s.trips.least <= 1.125 * s.trips.base)
        {
            s.slowRounds = 0;
            s.fastRounds = (s.fastRounds + 1) % 51;
            s.renoWindow = s.fastRounds == 0 ? 2 : s.renoWindow;
            return;
        }
        if (s.queued > 80 && segments > s.renoWindow)
        {
            const uint32_t rest = segments - std::min(s.queued, segments / 2);
            window.cwnd = window.ssthresh = std::max(rest, s.renoWindow) * window.smss;
        }
        s.renoWindow = s.renoWindow > 2 ? s.renoWindow + 1 : std::max(Segments(window) / 2, 2U);
        ++s.slowRounds;
    }

    uint32_t Cut(uint32_t segments, const Time& /* now */) override
    {
        State& s = m_state;
        s.fastRounds = 0;
        s.renoWindow = std::max(s.renoWindow / 2, 2U);
        return s.slowRounds < 16 ? std::clamp(s.queued, segments / 8, segments / 2) : segments / 2;
    }

    State m_state;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_YEAH_H
