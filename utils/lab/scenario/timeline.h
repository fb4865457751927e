// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_TIMELINE_H
#define TCP_RFC5681_LAB_TIMELINE_H

#include "window.h"

#include "ns3/tcp-header.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-socket-base.h"

#include <set>

namespace ns3::rfc5681::lab
{

/// Prints a sender's cwnd and ssthresh as they change and, in detail, its packets and decisions.
class Timeline
{
  public:
    /// Without detail, cwnd has no inflation, and a change of less than 2% is left out.
    Timeline(Ptr<Socket> socket, std::size_t flow, bool detail);

    /// Prints the last change, and none after it.
    void Finish();

  private:
    void OnCwnd(uint32_t before, uint32_t cwnd);
    void OnSsthresh(uint32_t before, uint32_t ssthresh);
    void OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state);
    void OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnDecision(const TcpRfc5681Decision& decision);
    void BeginChange();
    void PrintChange();

    std::size_t m_flow;
    bool m_detail;
    bool m_finished{false};
    SequenceNumber32 m_firstByte;
    Time m_changed;
    Window m_window;
    uint32_t m_printedCwnd{0};
    uint32_t m_printedSsthresh{UINT32_MAX};
    std::set<std::string_view> m_cited; //!< The requirements that were printed.
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_TIMELINE_H
