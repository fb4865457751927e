// SPDX-License-Identifier: GPL-2.0-only

#include "meter.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::rfc5681::lab
{

uint32_t
GetCount(Ptr<Socket> socket, const std::string& attribute)
{
    UintegerValue value;
    socket->GetAttribute(attribute, value);
    return value.Get();
}

void
Meter::Attach(Ptr<Socket> socket, SenderTotals& totals)
{
    const auto meter = Create<Meter>(socket, totals);
    const auto listen = [&](const char* source, auto method) {
        return socket->TraceConnectWithoutContext(source, MakeCallback(method, meter));
    };
    listen("Tx", &Meter::OnSend);
    listen("Rx", &Meter::OnReceive);
    listen("CongState", &Meter::OnState);
    listen("RWND", &Meter::OnPeerWindow);
    listen("CongestionWindow", &Meter::OnCwnd);
    listen("SlowStartThreshold", &Meter::OnSsthresh);
    listen("RTT", &Meter::OnRtt);
    meter->m_reportsTimeouts = listen("Decision", &Meter::OnDecision);
}

Meter::Meter(Ptr<Socket> socket, SenderTotals& totals)
    : m_totals(totals),
      m_window(socket),
      m_segmentSize(GetCount(socket, "SegmentSize")),
      m_sendBuffer(GetCount(socket, "SndBufSize"))
{
}

void
Meter::OnDecision(const TcpRfc5681Decision& decision)
{
    m_timedOut = m_timedOut || decision.cause == "timeout" || decision.cause == "repeat-timeout";
}

void
Meter::OnCwnd(uint32_t /*before*/, uint32_t cwnd)
{
    m_window.cwnd = cwnd;
    m_totals.cwnd = m_window.WithoutInflation();
}

void
Meter::OnSsthresh(uint32_t /*before*/, uint32_t ssthresh)
{
    m_window.ssthresh = ssthresh;
    m_totals.cwnd = m_window.WithoutInflation();
}

void
Meter::OnRtt(Time /*before*/, Time rtt)
{
    m_totals.rtt = rtt;
}

void
Meter::OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    const SequenceNumber32 first = header.GetSequenceNumber();
    const bool timedOut = std::exchange(m_timedOut, false);
    if ((header.GetFlags() & TcpHeader::SYN) != 0)
    {
        m_unacknowledged = m_highest = m_highestSinceTimeout = first + 1;
    }
    if (payload->GetSize() == 0)
    {
        return;
    }
    AddBufferLimitedTime();
    const SequenceNumber32 end = first + static_cast<int32_t>(payload->GetSize());
    Count(m_totals.segments);
    Count(m_totals.bytes, payload->GetSize());
    if (first < m_highest)
    {
        Count(m_totals.retransmissions);
    }
    if (m_reportsTimeouts
            ? timedOut
            : m_window.state == TcpSocketState::CA_LOSS && first <= m_unacknowledged &&
                  (m_lossJustBegan || first < m_highestSinceTimeout))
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
Meter::OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state)
{
    m_window.state = state;
    m_totals.cwnd = m_window.WithoutInflation();
    // An ACK can end a fast recovery that interrupted CA_LOSS. That is no new timeout.
    m_lossJustBegan = state == TcpSocketState::CA_LOSS && Simulator::Now() != m_lastArrival;
    // Tahoe's fast retransmit enters CA_LOSS on an ACK, and is a cut all the same.
    const bool tahoe = state == TcpSocketState::CA_LOSS && before < TcpSocketState::CA_RECOVERY;
    if (m_lossJustBegan || tahoe || state == TcpSocketState::CA_CWR ||
        state == TcpSocketState::CA_RECOVERY)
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
    if (now > m_totals.from && now < m_totals.until && flight > 0 &&
        flight + m_segmentSize > std::min(m_sendBuffer, m_peerWindow))
    {
        m_totals.bufferLimited += now - Max(m_lastPacket, m_totals.from);
    }
    m_lastPacket = now;
}

void
Meter::Count(uint64_t& total, uint64_t amount) const
{
    const Time now = Simulator::Now();
    total += now >= m_totals.from && now < m_totals.until ? amount : 0;
}

} // namespace ns3::rfc5681::lab
