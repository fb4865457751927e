// SPDX-License-Identifier: GPL-2.0-only

#include "meter.h"

#include "insides.h"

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

uint64_t
PacingRate(const SenderTotals& senders)
{
    return senders.latest != nullptr ? senders.latest->PacingRate() : 0;
}

} // namespace

SenderState
StateOf(SenderTotals& senders)
{
    uint64_t inFlight = 0;
    for (const Meter* meter : senders.meters)
    {
        inFlight += meter->Pipe();
    }
    const uint64_t pacing = PacingRate(senders);
    senders.paced = senders.paced || pacing > 0;
    return {senders.rtt.GetMicroSeconds(), senders.cwnd, senders.ssthresh, inFlight, pacing};
}

void
PrintSample(std::size_t flow, const Time& time, uint64_t delivered, const SenderState& state)
{
    Print("sample",
          flow,
          time.GetSeconds(),
          delivered,
          state.rttMicroseconds,
          state.cwnd,
          state.ssthresh,
          state.inFlight,
          state.pacing);
}

void
PrintSample(std::size_t flow, uint64_t delivered, SenderTotals* senders)
{
    if (senders == nullptr)
    {
        Print("sample", flow, Simulator::Now().GetSeconds(), delivered, 0, 0);
        return;
    }
    PrintSample(flow, Simulator::Now(), delivered, StateOf(*senders));
}

void
PrintTotals(std::size_t flow, const SenderTotals& senders)
{
    Print("total", flow, "segments", senders.segments);
    Print("total", flow, "sent", senders.bytes);
    Print("total", flow, "retransmissions", senders.retransmissions);
    Print("total", flow, "timeouts", senders.timeouts);
    Print("total", flow, "reductions", senders.reductions);
    Print("total", flow, "buffer_limited", Time(senders.bufferLimited).GetSeconds());
    Print("total", flow, "paced", senders.paced || PacingRate(senders) > 0);
}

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
    const auto meter = Create<Meter>(socket, kind, totals);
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

Meter::Meter(Ptr<Socket> socket, const SocketKind& kind, SenderTotals& totals)
    : m_totals(totals),
      m_window(kind.window),
      m_segmentSize(kind.segmentSize),
      m_sendBuffer(kind.sendBuffer),
      m_state(Insides::StateOf(socket)),
      m_place(totals.meters.insert(totals.meters.end(), this))
{
}

Meter::~Meter()
{
    m_totals.meters.erase(m_place);
    if (m_totals.latest == this)
    {
        m_totals.latest = nullptr;
    }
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

uint32_t
Meter::Pipe() const
{
    // A stock socket leaves its count as it is when it has nothing more to send.
    return Flight() == 0 ? 0 : m_state->m_bytesInFlight.Get();
}

uint64_t
Meter::PacingRate() const
{
    // This module's socket also paces unasked, once its algorithm has given a rate.
    const DataRate rate = m_state->m_pacingRate.Get();
    m_hadRate = m_hadRate || (m_reportsTimeouts && rate != m_state->m_maxPacingRate);
    return m_state->m_pacing || m_hadRate ? std::min(rate, m_state->m_maxPacingRate).GetBitRate()
                                          : 0;
}

void
Meter::TakeWindow()
{
    if (m_state->m_cWnd > 0U)
    {
        m_window.cwnd = m_state->m_cWnd;
        m_window.ssthresh = m_state->m_ssThresh;
        ShowWindow();
    }
}

void
Meter::ShowWindow()
{
    m_totals.cwnd = m_window.WithoutInflation();
    m_totals.ssthresh = m_window.ssthresh;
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
    ShowWindow();
}

void
Meter::OnSsthresh(uint32_t /*before*/, uint32_t ssthresh)
{
    m_window.ssthresh = ssthresh;
    ShowWindow();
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
    m_totals.latest = this;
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
    ShowWindow();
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
