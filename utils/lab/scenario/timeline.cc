// SPDX-License-Identifier: GPL-2.0-only

#include "timeline.h"

#include "records.h"

#include "ns3/simulator.h"
#include "ns3/tcp-rfc5681-requirement.h"

#include <cmath>

namespace ns3::rfc5681::lab
{

Timeline::Timeline(Ptr<Socket> socket, std::size_t flow, bool detail)
    : m_flow(flow),
      m_detail(detail),
      m_window(socket)
{
    socket->TraceConnectWithoutContext("CongestionWindow", MakeCallback(&Timeline::OnCwnd, this));
    socket->TraceConnectWithoutContext("SlowStartThreshold",
                                       MakeCallback(&Timeline::OnSsthresh, this));
    socket->TraceConnectWithoutContext("CongState", MakeCallback(&Timeline::OnState, this));
    if (detail)
    {
        socket->TraceConnectWithoutContext("Tx", MakeCallback(&Timeline::OnSend, this));
        socket->TraceConnectWithoutContext("Rx", MakeCallback(&Timeline::OnReceive, this));
        // A stock socket has no such source.
        socket->TraceConnectWithoutContext("Decision", MakeCallback(&Timeline::OnDecision, this));
    }
}

void
Timeline::Finish()
{
    PrintChange();
    m_finished = true;
}

void
Timeline::PrintChange()
{
    const uint32_t cwnd = m_detail ? m_window.cwnd : m_window.WithoutInflation();
    const double change = std::abs(static_cast<double>(cwnd) - m_printedCwnd);
    const double tolerance = m_detail ? 0 : 0.02 * m_printedCwnd;
    if (cwnd > 0 && (change > tolerance || m_window.ssthresh != m_printedSsthresh))
    {
        Print("window", m_flow, m_changed.GetSeconds(), cwnd, m_window.ssthresh);
        m_printedCwnd = cwnd;
        m_printedSsthresh = m_window.ssthresh;
    }
}

// Values that a socket passes through while it handles one event never govern a packet.
void
Timeline::BeginChange()
{
    if (!m_finished && Simulator::Now() != m_changed)
    {
        PrintChange();
        m_changed = Simulator::Now();
    }
}

void
Timeline::OnCwnd(uint32_t /*before*/, uint32_t cwnd)
{
    BeginChange();
    m_window.cwnd = cwnd;
}

void
Timeline::OnSsthresh(uint32_t /*before*/, uint32_t ssthresh)
{
    BeginChange();
    m_window.ssthresh = ssthresh;
}

void
Timeline::OnState(TcpSocketState::TcpCongState_t /*before*/, TcpSocketState::TcpCongState_t state)
{
    BeginChange();
    m_window.state = state;
    if (m_detail)
    {
        Print("state", m_flow, m_changed.GetSeconds(), TcpSocketState::TcpCongStateName[state]);
    }
}

void
Timeline::OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    if ((header.GetFlags() & TcpHeader::SYN) != 0)
    {
        m_firstByte = header.GetSequenceNumber() + 1;
    }
    if (payload->GetSize() > 0)
    {
        Print("send",
              m_flow,
              Simulator::Now().GetSeconds(),
              header.GetSequenceNumber() - m_firstByte,
              payload->GetSize());
    }
}

void
Timeline::OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    if ((header.GetFlags() & TcpHeader::ACK) != 0)
    {
        Print("ack", m_flow, Simulator::Now().GetSeconds(), header.GetAckNumber() - m_firstByte);
    }
}

void
Timeline::OnDecision(const TcpRfc5681Decision& decision)
{
    if (decision.kind == TcpRfc5681Decision::WINDOW)
    {
        Print("decision",
              m_flow,
              Simulator::Now().GetSeconds(),
              decision.cause,
              decision.clause,
              decision.cwnd,
              decision.ssthresh,
              decision.flightSize);
        const TcpRfc5681Requirement* row = TcpRfc5681Requirement::Find(decision.clause);
        if (row != nullptr && m_cited.insert(decision.clause).second)
        {
            Print("requirement", row->id, row->rfc, row->section, row->summary);
        }
    }
}

} // namespace ns3::rfc5681::lab
