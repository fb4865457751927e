// SPDX-License-Identifier: GPL-2.0-only

// The first HyStart, by Ha and Rhee, as Linux has it. Slow start ends at once on either of two
// signs. The ACKs of a round arrive in an unbroken train that lasts half the minimum RTT, so the
// next window would fill the path. Or the round's least RTT has risen well above the minimum.

#ifndef TCP_RFC5681_HYSTART_H
#define TCP_RFC5681_HYSTART_H

#include "ns3/tcp-rfc5681-algorithm.h"

#include <optional>

namespace ns3::rfc5681
{

class HyStart
{
  public:
    /// \return whether slow start ends now. That happens once.
    bool OnRtt(const TcpRfc5681Algorithm::Window& window,
               const TcpRfc5681Algorithm::Ack& ack,
               const Time& minRtt);

  private:
    std::optional<uint64_t> m_roundEnd;
    Time m_roundBegan;
    Time m_trainEnd; //!< The last ACK of the train that began with the round.
    Time m_roundMinRtt;
    uint32_t m_samples{0};
    bool m_done{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_HYSTART_H
