// SPDX-License-Identifier: GPL-2.0-only

#include "meter.h"

#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::rfc5681::lab
{

namespace
{

uint32_t
GetCount(Ptr<Socket> socket, const std::string& attribute)
{
    UintegerValue value;
    socket->GetAttribute(attribute, value);
    return value.Get();
}

} // namespace

SocketKind::SocketKind(Ptr<Socket> sample)
    : window(sample),
      segmentSize(GetCount(sample, "SegmentSize")),
      sendBuffer(GetCount(sample, "SndBufSize"))
{
    for (const char* name :
         {"CongState", "RWND", "CongestionWindow", "SlowStartThreshold", "RTT", "Decision"})
    {
        sources[name] = sample->GetInstanceTypeId().LookupTraceSourceByName(name);
    }
}

Meter&
Meter::Attach(Ptr<Socket> socket, const SocketKind& kind, SenderTotals& totals)
{
    const auto meter = Create<Meter>(kind, totals);
    const auto listen = [&](const char* name, auto method) {
        const Ptr<const TraceSourceAccessor>& source = kind.sources.at(name);
        return source &&
               source->ConnectWithoutContext(PeekPointer(socket), MakeCallback(method, meter));
    };
    listen("CongState", &Meter::OnState);
    listen("RWND", &Meter::OnPeerWindow);
    listen("CongestionWindow", &Meter::OnCwnd);
    listen("SlowStartThreshold", &Meter::OnSsthresh);
    listen("RTT", &Meter::OnRtt);
    meter->m_reportsTimeouts = listen("Decision", &Meter::OnDecision);
    return *meter;
}

Meter::Meter(const SocketKind& kind, SenderTotals& totals)
    : m_totals(totals),
      m_window(kind.window),
      m_segmentSize(kind.segmentSize),
      m_sendBuffer(kind.sendBuffer)
{
}

Meter::~Meter()
{
    if (onGone)
    {
        onGone();
    }
}

uint32_t
Meter::Flight() const
{
    return std::max<int64_t>(m_highest - m_unacknowledged, 0);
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
Meter::OnSend(const TcpFields& frame, Ticks now)
{
    const SequenceNumber32 first = frame.sequence;
    const bool timedOut = std::exchange(m_timedOut, false);
    if ((frame.flags & TcpHeader::SYN) != 0)
    {
        m_unacknowledged = m_highest = m_highestSinceTimeout = first + 1;
    }
    if (frame.payload == 0)
    {
        return;
    }
    AddBufferLimitedTime(now);
    const SequenceNumber32 end = first + static_cast<int32_t>(frame.payload);
    const uint64_t one = IsMeasured(now) ? 1 : 0;
    m_totals.segments += one;
    m_totals.bytes += one * frame.payload;
    m_totals.retransmissions += first < m_highest ? one : 0;
    if (m_reportsTimeouts
            ? timedOut
            : m_window.state == TcpSocketState::CA_LOSS && first <= m_unacknowledged &&
                  (m_lossJustBegan || first < m_highestSinceTimeout))
    {
        m_totals.timeouts += one;
        m_lossJustBegan = false;
        m_highestSinceTimeout = end;
    }
    m_highestSinceTimeout = std::max(m_highestSinceTimeout, end);
    m_highest = std::max(m_highest, end);
}

void
Meter::OnReceive(const TcpFields& frame, Ticks now)
{
    AddBufferLimitedTime(now);
    m_lastArrival = now;
    if ((frame.flags & TcpHeader::ACK) != 0)
    {
        m_unacknowledged = std::max(m_unacknowledged, frame.ack);
    }
}

void
Meter::OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    m_window.state = state;
    m_totals.cwnd = m_window.WithoutInflation();
    // An ACK can end a fast recovery that interrupted CA_LOSS. That is no new timeout.
    m_lossJustBegan = state == TcpSocketState::CA_LOSS && now != m_lastArrival;
    // Tahoe's fast retransmit enters CA_LOSS on an ACK, and is a cut all the same.
    const bool tahoe = state == TcpSocketState::CA_LOSS && before < TcpSocketState::CA_RECOVERY;
    if (m_lossJustBegan || tahoe || state == TcpSocketState::CA_CWR ||
        state == TcpSocketState::CA_RECOVERY)
    {
        m_totals.reductions += IsMeasured(now) ? 1 : 0;
    }
}

void
Meter::OnPeerWindow(uint32_t /*before*/, uint32_t window)
{
    m_peerWindow = window;
}

void
Meter::AddBufferLimitedTime(Ticks now)
{
    const int64_t flight = Flight();
    if (IsMeasured(now) && flight > 0 &&
        flight + m_segmentSize > std::min(m_sendBuffer, m_peerWindow))
    {
        m_totals.bufferLimited += now - std::max(m_lastPacket, m_totals.from);
    }
    m_lastPacket = now;
}

bool
Meter::IsMeasured(Ticks time) const
{
    return time >= m_totals.from && time < m_totals.until;
}

} // namespace ns3::rfc5681::lab
