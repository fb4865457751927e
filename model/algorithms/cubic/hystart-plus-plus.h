// SPDX-License-Identifier: GPL-2.0-only

// HyStart++ (RFC 9406) ends slow start before it overflows the bottleneck's queue. It compares the
// least RTT of each round with that of the round before. A rise shows that a queue is building, and
// growth slows to a quarter (conservative slow start). If the RTT falls again, the rise was jitter
// and slow start resumes. Otherwise congestion avoidance begins after five rounds.

#ifndef TCP_RFC5681_HYSTART_PLUS_PLUS_H
#define TCP_RFC5681_HYSTART_PLUS_PLUS_H

#include "ns3/tcp-rfc5681-algorithm.h"

#include <optional>

namespace ns3::rfc5681
{

class HyStartPlusPlus
{
  public:
    /// \return whether slow start is over
    bool OnRtt(const TcpRfc5681Algorithm::Ack& ack);

    /// \return what the ACK adds to cwnd
    uint32_t Increase(uint32_t smss, const TcpRfc5681Algorithm::Ack& ack) const;

    bool IsConservative() const
    {
        return m_cssBaselineMinRtt.has_value();
    }

  private:
    std::optional<uint64_t> m_windowEnd;
    Time m_lastRoundMinRtt{Time::Max()};
    Time m_currentRoundMinRtt{Time::Max()};
    uint32_t m_rttSampleCount{0};
    std::optional<Time> m_cssBaselineMinRtt;
    uint32_t m_cssRounds{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_HYSTART_PLUS_PLUS_H
