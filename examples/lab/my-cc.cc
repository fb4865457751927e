// SPDX-License-Identifier: GPL-2.0-only

// An algorithm to start from: Reno, with the share of the window that survives a loss as an
// attribute. The lab compiles it:
//
//     tcp-rfc5681-lab evaluate --load my-cc.cc --tcp modern+ns3::TcpMine --quick

#include "ns3/double.h"
#include "ns3/tcp-linux-reno.h"

#include <algorithm>

namespace ns3
{

class TcpMine : public TcpLinuxReno
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpMine")
                                .SetParent<TcpLinuxReno>()
                                .AddConstructor<TcpMine>()
                                .AddAttribute("Keep",
                                              "The share of the flight that a loss leaves",
                                              DoubleValue(0.9),
                                              MakeDoubleAccessor(&TcpMine::m_keep),
                                              MakeDoubleChecker<double>(0, 1));
        return tid;
    }

    std::string GetName() const override
    {
        return "TcpMine";
    }

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override
    {
        return std::max(2 * tcb->m_segmentSize, static_cast<uint32_t>(m_keep * bytesInFlight));
    }

    // Each accepted connection gets a copy.
    Ptr<TcpCongestionOps> Fork() override
    {
        return CopyObject<TcpMine>(this);
    }

  private:
    double m_keep{0};
};

NS_OBJECT_ENSURE_REGISTERED(TcpMine);

} // namespace ns3
