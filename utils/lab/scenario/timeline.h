// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_TIMELINE_H
#define TCP_RFC5681_LAB_TIMELINE_H

#include "ns3/tcp-header.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-socket-base.h"

namespace ns3::rfc5681::lab
{

/// Prints a sender's cwnd and ssthresh as they change and, in detail, its packets and decisions.
class Timeline
{
  public:
    /// Without detail, a change of cwnd by less than 2% is left out.
    Timeline(Ptr<Socket> socket, std::size_t flow, bool detail);

    /// Prints the last change.
    void Finish();

  private:
    void OnCwnd(uint32_t before, uint32_t cwnd);
    void OnSsthresh(uint32_t before, uint32_t ssthresh);
    void OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state);
    void OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnDecision(const TcpRfc5681Decision& decision);
    void BeginChange();

    std::size_t m_flow;
    double m_tolerance;
    Time m_changed;
    uint32_t m_cwnd{0};
    uint32_t m_ssthresh{UINT32_MAX};
    uint32_t m_printedCwnd{0};
    uint32_t m_printedSsthresh{UINT32_MAX};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_TIMELINE_H
