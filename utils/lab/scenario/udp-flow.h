// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_UDP_FLOW_H
#define TCP_RFC5681_LAB_UDP_FLOW_H

#include "flow.h"
#include "histogram.h"

#include "ns3/socket.h"

namespace ns3::rfc5681::lab
{

/// Datagrams at a constant rate, always or in on and off periods. It does not react to congestion.
class UdpFlow : public Flow
{
  public:
    UdpFlow(const Record& run, const Record& flow, std::size_t index, Network& network);

    void PrintSample() override;
    void Finish() override;

  private:
    /// The first bytes of each datagram.
    struct Stamp
    {
        int64_t sent;    //!< In nanoseconds.
        uint64_t number; //!< From 1 after the warm-up, and 0 before.
    };

    void Send();
    void OnData(Ptr<Socket> socket);

    std::vector<uint8_t> m_datagram;
    Time m_interval;
    Time m_on;
    Time m_off;
    Time m_spent; //!< Of the present on period.
    Ptr<Socket> m_source;
    Ptr<Socket> m_sink;
    uint64_t m_sent{0};
    uint64_t m_received{0};
    uint64_t m_lastReceived{0};
    Time m_longestDelay;
    Histogram m_delays;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_UDP_FLOW_H
