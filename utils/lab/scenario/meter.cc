// SPDX-License-Identifier: GPL-2.0-only

#include "meter.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::rfc5681::lab
{

uint32_t
GetCount(Ptr<Socket> socket, const std::string& attribute)
{
    UintegerValue value;
    socket->GetAttribute(attribute, value);
    return value.Get();
}

Meter::Meter(Ptr<Socket> socket, SenderTotals& totals, Time warmup)
    : m_totals(totals),
      m_warmup(std::move(warmup)),
      m_segmentSize(GetCount(socket, "SegmentSize")),
      m_sendBuffer(GetCount(socket, "SndBufSize"))
{
    socket->TraceConnectWithoutContext("Tx", MakeCallback(&Meter::OnSend, this));
    socket->TraceConnectWithoutContext("Rx", MakeCallback(&Meter::OnReceive, this));
    socket->TraceConnectWithoutContext("CongState", MakeCallback(&Meter::OnState, this));
    socket->TraceConnectWithoutContext("RWND", MakeCallback(&Meter::OnPeerWindow, this));
}

void
Meter::OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    const SequenceNumber32 first = header.GetSequenceNumber();
    if ((header.GetFlags() & TcpHeader::SYN) != 0)
    {
        m_unacknowledged = m_highest = first + 1;
    }
    if (payload->GetSize() == 0)
    {
        return;
    }
    AddBufferLimitedTime();
    const SequenceNumber32 end = first + static_cast<int32_t>(payload->GetSize());
    Count(m_totals.segments);
    if (first < m_highest)
    {
        Count(m_totals.retransmissions);
    }
    if (m_inLoss && first <= m_unacknowledged && (m_lossJustBegan || first < m_highestSinceTimeout))
    {
        Count(m_totals.timeouts);
        m_lossJustBegan = false;
        m_highestSinceTimeout = end;
    }
    m_highestSinceTimeout = std::max(m_highestSinceTimeout, end);
    m_highest = std::max(m_highest, end);
}

void
Meter::OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    AddBufferLimitedTime();
    m_lastArrival = Simulator::Now();
    if ((header.GetFlags() & TcpHeader::ACK) != 0)
    {
        m_unacknowledged = std::max(m_unacknowledged, header.GetAckNumber());
    }
}

void
Meter::OnState(TcpSocketState::TcpCongState_t /*before*/, TcpSocketState::TcpCongState_t state)
{
    m_inLoss = state == TcpSocketState::CA_LOSS;
    // An ACK can end a fast recovery that interrupted CA_LOSS. That is no new timeout.
    m_lossJustBegan = m_inLoss && Simulator::Now() != m_lastArrival;
    if (m_lossJustBegan || state == TcpSocketState::CA_CWR || state == TcpSocketState::CA_RECOVERY)
    {
        Count(m_totals.reductions);
    }
}

void
Meter::OnPeerWindow(uint32_t /*before*/, uint32_t window)
{
    m_peerWindow = window;
}

void
Meter::AddBufferLimitedTime()
{
    const Time now = Simulator::Now();
    const int64_t flight = m_highest - m_unacknowledged;
    if (now > m_warmup && flight > 0 &&
        flight + m_segmentSize > std::min(m_sendBuffer, m_peerWindow))
    {
        m_totals.bufferLimited += now - Max(m_lastPacket, m_warmup);
    }
    m_lastPacket = now;
}

void
Meter::Count(uint64_t& total) const
{
    total += Simulator::Now() >= m_warmup ? 1 : 0;
}

} // namespace ns3::rfc5681::lab
