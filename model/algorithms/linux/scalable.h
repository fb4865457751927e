// SPDX-License-Identifier: GPL-2.0-only

// Scalable TCP (Kelly, 2003), as Linux runs it. It adds a segment for each hundred that are
// acknowledged, and never less than Reno. A loss takes an eighth.

#ifndef TCP_RFC5681_LINUX_SCALABLE_H
#define TCP_RFC5681_LINUX_SCALABLE_H

#include "counting.h"

namespace ns3::rfc5681
{

class TcpLinuxScalable : public CountingAlgorithm
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpLinuxScalable")
                                .SetParent<TcpRfc5681Algorithm>()
                                .SetGroupName("TcpRfc5681")
                                .AddConstructor<TcpLinuxScalable>();
        return tid;
    }

  private:
    void Grow(Window& window, const Ack& ack, uint32_t acked) override
    {
        if (ack.cwndLimited)
        {
            const uint32_t left = SlowStart(window, acked);
            Count(window, left, std::min(Segments(window), 100U));
        }
    }

    uint32_t Cut(uint32_t segments, const Time& /* now */) override
    {
        return segments / 8;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_SCALABLE_H
