// SPDX-License-Identifier: GPL-2.0-only

#include "timeline.h"

#include "records.h"

#include "ns3/simulator.h"

#include <cmath>

namespace ns3::rfc5681::lab
{

Timeline::Timeline(Ptr<Socket> socket, std::size_t flow, bool detail)
    : m_flow(flow),
      m_tolerance(detail ? 0 : 0.02)
{
    socket->TraceConnectWithoutContext("CongestionWindow", MakeCallback(&Timeline::OnCwnd, this));
    socket->TraceConnectWithoutContext("SlowStartThreshold",
                                       MakeCallback(&Timeline::OnSsthresh, this));
    if (detail)
    {
        socket->TraceConnectWithoutContext("CongState", MakeCallback(&Timeline::OnState, this));
        socket->TraceConnectWithoutContext("Tx", MakeCallback(&Timeline::OnSend, this));
        socket->TraceConnectWithoutContext("Rx", MakeCallback(&Timeline::OnReceive, this));
        // A stock socket has no such source.
        socket->TraceConnectWithoutContext("Decision", MakeCallback(&Timeline::OnDecision, this));
    }
}

void
Timeline::Finish()
{
    const double change = std::abs(static_cast<double>(m_cwnd) - m_printedCwnd);
    if (m_cwnd > 0 && (change > m_tolerance * m_printedCwnd || m_ssthresh != m_printedSsthresh))
    {
        Print("window", m_flow, m_changed.GetSeconds(), m_cwnd, m_ssthresh);
        m_printedCwnd = m_cwnd;
        m_printedSsthresh = m_ssthresh;
    }
}

// Values that a socket passes through while it handles one event never govern a packet.
void
Timeline::BeginChange()
{
    if (Simulator::Now() != m_changed)
    {
        Finish();
        m_changed = Simulator::Now();
    }
}

void
Timeline::OnCwnd(uint32_t /*before*/, uint32_t cwnd)
{
    BeginChange();
    m_cwnd = cwnd;
}

void
Timeline::OnSsthresh(uint32_t /*before*/, uint32_t ssthresh)
{
    BeginChange();
    m_ssthresh = ssthresh;
}

void
Timeline::OnState(TcpSocketState::TcpCongState_t /*before*/, TcpSocketState::TcpCongState_t state)
{
    Print("state", m_flow, Simulator::Now().GetSeconds(), TcpSocketState::TcpCongStateName[state]);
}

void
Timeline::OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    if (payload->GetSize() > 0)
    {
        Print("send",
              m_flow,
              Simulator::Now().GetSeconds(),
              header.GetSequenceNumber().GetValue() - 1,
              payload->GetSize());
    }
}

void
Timeline::OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    if ((header.GetFlags() & TcpHeader::ACK) != 0)
    {
        Print("ack", m_flow, Simulator::Now().GetSeconds(), header.GetAckNumber().GetValue() - 1);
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
    }
}

} // namespace ns3::rfc5681::lab
