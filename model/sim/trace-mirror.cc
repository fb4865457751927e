// SPDX-License-Identifier: GPL-2.0-only

#include "trace-mirror.h"

#include "../base/compat.h"
#include "stock/private-fields.h"

#include <utility>

namespace ns3::rfc5681
{

TraceMirror::TraceMirror(const Fields& fields, const Settings& settings)
    : m_fields(fields),
      m_settings(settings)
{
    // The algorithm's cwnd has no inflation, and its bytes in flight are the pipe. The traces show
    // the RFC's cwnd and FlightSize instead.
    TcpSocketState& tcb = fields.tcb;
    const auto showCwnd = MakeCallback(&TcpSocketBase::UpdateCwnd, &fields.socket);
    tcb.TraceDisconnectWithoutContext("CongestionWindow", showCwnd);
    tcb.TraceConnectWithoutContext("CongestionWindowInflated", showCwnd);
    tcb.TraceDisconnectWithoutContext(
        "BytesInFlight",
        MakeCallback(&TcpSocketBase::UpdateBytesInFlight, &fields.socket));
}

void
TraceMirror::OnSynchronized(const Segment& syn, const Options& options)
{
    // With random initial numbers, both directions count from their SYN, as in a packet analyser.
    m_peerOrigin = m_settings.randomIsn ? syn.seq : 0;
    m_una = 0;
    m_ecn = options.ecn;
    TcpSocketState& tcb = m_fields.tcb;
    tcb.m_segmentSize = options.smss;
    tcb.m_ecnState = m_ecn ? TcpSocketState::ECN_IDLE : TcpSocketState::ECN_DISABLED;
    tcb.m_rxBuffer->SetNextRxSequence(Shown(Seq{syn.seq} + 1));
    m_fields.highestRx = Shown(syn.seq);
    m_fields.rwnd = syn.window;
}

void
TraceMirror::OnAdmitted(const Segment& segment, const Receiver& receiver)
{
    TcpSocketState& tcb = m_fields.tcb;
    m_fields.highestRx = std::max(m_fields.highestRx.Get(), Shown(segment.seq));
    if (segment.timestamps)
    {
        tcb.m_rcvTimestampValue = segment.timestamps->value;
        tcb.m_rcvTimestampEchoReply = segment.timestamps->echo;
    }
    if (!m_ecn)
    {
        return;
    }
    if (segment.Has(TcpHeader::ECE))
    {
        m_fields.ecnEcho = SequenceNumber32(segment.ack);
    }
    if (segment.ecn == Codepoint::CE && receiver.EchoesCongestion())
    {
        m_fields.ecnCe = Shown(segment.seq);
        tcb.m_ecnState = TcpSocketState::ECN_CE_RCVD;
    }
    else if (segment.Has(TcpHeader::CWR))
    {
        tcb.m_ecnState = TcpSocketState::ECN_IDLE;
    }
}

void
TraceMirror::OnAcked(const Segment& segment, const SendSpace& space)
{
    const SequenceNumber32 ack(segment.ack);
    m_fields.rwnd = space.rwnd;
    m_fields.highestAck = m_una == 0 ? ack : std::max(m_fields.highestAck.Get(), ack);
    if (m_una != space.Una())
    {
        m_una = space.Una();
        m_fields.txBuffer.SetHeadSequence(Wrap(m_una));
    }
}

void
TraceMirror::OnStored(const Receiver& receiver)
{
    TcpRxBuffer& buffer = *m_fields.tcb.m_rxBuffer;
    ShowStored(buffer, receiver.Stored(), receiver.Readable());
    buffer.SetNextRxSequence(Shown(receiver.Next()));
}

void
TraceMirror::OnSending(const Segment& segment, const Receiver& receiver)
{
    if (segment.Has(TcpHeader::CWR))
    {
        m_fields.ecnCwr = SequenceNumber32(segment.seq);
        m_fields.tcb.m_ecnState = TcpSocketState::ECN_CWR_SENT;
    }
    m_fields.advertised = receiver.Offered();
    if (receiver.EchoesCongestion())
    {
        m_fields.tcb.m_ecnState = TcpSocketState::ECN_SENDING_ECE;
    }
}

void
TraceMirror::OnTimeoutValue(const Time& timeout)
{
    m_fields.rto = timeout;
}

void
TraceMirror::OnAckDecision(const AckPolicy::Verdict& verdict, const Receiver& receiver)
{
    if (!m_fields.decisions.IsEmpty())
    {
        Fire(verdict.now ? TcpRfc5681Decision::ACK_NOW : TcpRfc5681Decision::ACK_LATER,
             verdict.cause,
             Shown(receiver.Next()));
    }
}

void
TraceMirror::OnDecision(const SendSpace& space, const Cause& cause)
{
    TcpSocketState& tcb = m_fields.tcb;
    tcb.m_segmentSize = space.Smss();
    tcb.m_ssThresh = space.window.ssthresh;
    tcb.m_cWnd = space.window.cwnd;
    tcb.m_cWndInfl = space.cwnd;
    if (m_ecn && cause.name == cause::ECN.name)
    {
        tcb.m_ecnState = TcpSocketState::ECN_ECE_RCVD;
    }
    if (!m_fields.decisions.IsEmpty())
    {
        Fire(TcpRfc5681Decision::WINDOW, cause, tcb.m_lastAckedSeq);
    }
}

void
TraceMirror::OnQueued(uint32_t bytes)
{
    ShowQueued(m_fields.txBuffer, bytes);
}

void
TraceMirror::OnPosition(const SendSpace& space)
{
    TcpSocketState& tcb = m_fields.tcb;
    const SentLog& log = space.log;
    const uint32_t flightSize = log.FlightSize();
    const uint32_t lost = log.MissingBytes() + log.RepairsInFlight();
    ShowSent(m_fields.txBuffer, flightSize, log.SackedBytes(), lost, log.RepairsInFlight());
    tcb.m_lastAckedSeq = Wrap(log.Una());
    tcb.m_nextTxSequence = Wrap(space.nxt);
    tcb.m_highTxMark = Wrap(log.Max());
    tcb.m_bytesInFlight = log.InFlight(); // Algorithms expect the pipe here.
    if (flightSize != m_flightSize)
    {
        m_fields.socket.UpdateBytesInFlight(std::exchange(m_flightSize, flightSize), flightSize);
    }
}

void
TraceMirror::OnAck(const SendSpace& space, const AckEvent& ack)
{
    m_fields.tcb.m_lastAckedSackedBytes = ack.delivered;
    OnPosition(space);
}

void
TraceMirror::OnRtt(const Time& smoothed, const Time& sample)
{
    compat::SetRtt(m_fields.tcb, smoothed, sample);
}

void
TraceMirror::OnPhase(Phase phase)
{
    m_fields.tcb.m_congState = static_cast<TcpSocketState::TcpCongState_t>(phase);
}

void
TraceMirror::OnPacingRate(const DataRate& rate)
{
    m_fields.tcb.m_pacingRate = rate;
}

void
TraceMirror::Fire(TcpRfc5681Decision::Kind kind,
                  const Cause& cause,
                  SequenceNumber32 sequence) const
{
    m_fields.decisions({kind,
                        cause.name,
                        cause.requirement,
                        sequence,
                        m_fields.tcb.m_cWndInfl,
                        m_fields.tcb.m_ssThresh,
                        m_flightSize});
}

} // namespace ns3::rfc5681
