// SPDX-License-Identifier: GPL-2.0-only

// Illinois (Liu, Basar and Srikant, 2006), as Linux runs it. Loss decides whether the window rises
// or falls, and the mean queueing delay of the last round trip decides by how much. As that delay
// nears the greatest so far, growth falls from 10 segments to 0.3, and the cut rises from an eighth
// to a half. Below 15 segments it is Reno.

#ifndef TCP_RFC5681_LINUX_ILLINOIS_H
#define TCP_RFC5681_LINUX_ILLINOIS_H

#include "counting.h"

namespace ns3::rfc5681
{

class TcpLinuxIllinois : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxIllinois")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxIllinois>();
        return tid;
    }

    void OnEvent(Window& /* window */, const Event& event) override
    {
        if (event.kind == Event::OPEN)
        {
            m_state = {};
        }
        else if (event.kind == Event::NEW_PHASE && event.phase == Phase::LOSS)
        {
            m_state = {m_state.base, m_state.greatest, 1};
        }
    }

  private:
    struct State
    {
        double base{UNKNOWN};
        double greatest{0};
        double alpha{10};
        double beta{0.5};
        uint32_t calmRoundsDue{0}; //!< Before the fastest growth returns.
        double sum{0};
        uint32_t samples{0};
        uint64_t roundEnd{0};
        uint32_t acked{0};
    };

    void Measure(const Ack& /* ack */, double rtt) override
    {
        if (State& s = m_state; rtt > 0)
        {
            s.base = std::min(s.base, rtt);
            s.greatest = std::max(s.greatest, rtt);
            s.sum += rtt;
            ++s.samples;
        }
    }

    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        State& s = m_state;
        if (ack.sndUna > s.roundEnd)
        {
            EndRound(Segments(window));
            s.roundEnd = ack.sndMax;
            s.sum = s.samples = 0;
        }
        if (ack.cwndLimited && SlowStart(window, acked) == acked)
        {
            s.acked += acked;
            const auto steps = static_cast<uint32_t>(s.acked * s.alpha / Segments(window));
            s.acked = steps > 0 ? 0 : s.acked;
            window.cwnd += steps * window.smss;
        }
    }

    void EndRound(uint32_t segments)
    {
        State& s = m_state;
        if (segments < 15)
        {
            s.alpha = 1;
            s.beta = 0.5;
        }
        else if (s.samples > 0)
        {
            const double share =
                s.greatest > s.base ? (s.sum / s.samples - s.base) / (s.greatest - s.base) : 0;
            s.calmRoundsDue = share > 0.01 ? 5 : s.calmRoundsDue - std::min(s.calmRoundsDue, 1U);
            const double curve = 10 / (1 + (share - 0.01) / 0.99 * (10 - 0.3) / 0.3);
            s.alpha = share > 0.01 ? curve : s.calmRoundsDue == 0 ? 10 : s.alpha;
            s.beta = 0.125 + 0.375 * std::clamp((share - 0.1) / 0.7, 0.0, 1.0);
        }
    }

    uint32_t Cut(uint32_t segments, const Time& /* now */) override
    {
        m_state.acked = 0;
        return static_cast<uint32_t>(segments * m_state.beta);
    }

    State m_state;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_ILLINOIS_H
