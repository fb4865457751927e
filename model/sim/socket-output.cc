// SPDX-License-Identifier: GPL-2.0-only

// From the sender and the receiver to leaving packets.

#include "socket.h"

#include "ns3/ipv4-end-point.h"
#include "ns3/ipv6-end-point.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("TcpRfc5681Socket");
} // namespace ns3

namespace ns3::rfc5681
{

Ptr<TcpRfc5681Socket>
TcpRfc5681Socket::BeginEvent()
{
    m_inEvent = true;
    RefreshSettings();
    return this;
}

void
TcpRfc5681Socket::OnAckTimer()
{
    const auto hold = BeginEvent();
    AckNow(AckPolicy::TIMER);
    Flush();
}

void
TcpRfc5681Socket::OnWake()
{
    const auto hold = BeginEvent();
    Flush();
}

void
TcpRfc5681Socket::Flush()
{
    const Time now = Simulator::Now();
    // Each turn sends one segment, whose trace sinks and callbacks may ask for more.
    while (m_sender)
    {
        if (m_finWanted)
        {
            m_sender->Close();
        }
        if (m_resetWanted)
        {
            Transmit(*m_path, NewSegment(m_sender->NextSeq(), TcpHeader::RST), Create<Packet>());
            Terminate(true);
            break;
        }
        const std::optional<Transmission> next =
            m_receiver->BareAckIsDue() ? std::nullopt : m_sender->Take(now);
        if (next)
        {
            SendTransmission(*next);
        }
        else if (m_receiver->AckIsDue())
        {
            SendAck();
        }
        else
        {
            m_rto = m_sender->Timeout();
            m_ackTimer.Set(m_receiver->AckDeadline());
            m_wakeTimer.Set(m_sender->HeldUntil(now));
            if (m_state != TIME_WAIT)
            {
                m_timer.Set(m_sender->TimerDeadline());
            }
            break;
        }
    }
    m_inEvent = false;
}

Segment
TcpRfc5681Socket::NewSegment(Seq seq, uint8_t flags) const
{
    Segment segment = m_path->NewSegment();
    segment.seq = static_cast<uint32_t>(seq);
    segment.flags = flags;
    if (m_options.timestamps)
    {
        segment.timestamps = {static_cast<uint32_t>(Simulator::Now().GetMilliSeconds()), 0};
    }
    return segment;
}

void
TcpRfc5681Socket::SendSyn()
{
    Segment syn = NewSegment(SendSpace::FIRST_BYTE - 1, TcpHeader::SYN);
    if (m_receiver)
    {
        m_receiver->WriteAck(syn);
    }
    else
    {
        syn.window = std::min<uint32_t>(m_settings.receiveBuffer, m_maxWinSize);
    }
    m_options.WriteTo(syn);
    Transmit(*m_path, syn, Create<Packet>());
}

void
TcpRfc5681Socket::SendAck()
{
    Segment segment = NewSegment(m_sender ? m_sender->NextSeq() : SendSpace::FIRST_BYTE, 0);
    m_receiver->WriteAck(segment);
    Transmit(*m_path, segment, Create<Packet>());
}

void
TcpRfc5681Socket::SendTransmission(const Transmission& transmission)
{
    const bool fin = transmission.kind == Transmission::FIN;
    Segment segment = NewSegment(transmission.bytes.begin, fin ? TcpHeader::FIN : 0);
    segment.length = transmission.bytes.Size();
    m_receiver->WriteAck(segment);
    if (transmission.cwr)
    {
        segment.flags |= TcpHeader::CWR;
        m_ecnCWRSeq = SequenceNumber32(segment.seq);
        m_tcb->m_ecnState = TcpSocketState::ECN_CWR_SENT;
    }
    if (fin && (m_state == ESTABLISHED || m_state == CLOSE_WAIT))
    {
        m_state = m_state == ESTABLISHED ? FIN_WAIT_1 : LAST_ACK;
    }

    const Ptr<Packet> payload = fin ? Create<Packet>() : m_sendQueue.Copy(transmission.bytes);
    if (transmission.kind == Transmission::RESENT)
    {
        WithRetransmissionSource([&](const auto& source) {
            const bool v4 = m_endPoint != nullptr;
            source(payload,
                   FlatHeader(segment).ToTcpHeader(),
                   v4 ? Address(m_endPoint->GetLocalAddress())
                      : Address(m_endPoint6->GetLocalAddress()),
                   v4 ? Address(m_endPoint->GetPeerAddress())
                      : Address(m_endPoint6->GetPeerAddress()),
                   this);
        });
    }
    // RFC 3168 sections 6.1.4 to 6.1.6: only new data may be marked.
    const bool isNew = transmission.kind == Transmission::NEW;
    Transmit(*m_path, segment, payload, m_options.ecn && isNew);
    if (isNew)
    {
        NotifyDataSent(segment.length);
    }
}

void
TcpRfc5681Socket::SendReset(IpPath& path, const Segment& offender)
{
    if (offender.Has(TcpHeader::RST))
    {
        return;
    }
    Segment reset = path.NewSegment();
    reset.flags = TcpHeader::RST;
    if (offender.Has(TcpHeader::ACK))
    {
        reset.seq = offender.ack;
    }
    else
    {
        reset.flags |= TcpHeader::ACK;
        reset.ack = offender.seq + offender.length + (offender.Has(TcpHeader::SYN) ? 1 : 0) +
                    (offender.Has(TcpHeader::FIN) ? 1 : 0);
    }
    Transmit(path, reset, Create<Packet>());
}

void
TcpRfc5681Socket::AddIpTags(Packet& packet, bool ipv4, bool ect) const
{
    const auto mark = [&](uint8_t tos) {
        return ect ? MarkEcnCodePoint(tos, m_tcb->m_ectCodePoint) : ClearEcnBits(tos);
    };
    if (ipv4 && (ect || GetIpTos() != 0))
    {
        SocketIpTosTag tag;
        tag.SetTos(mark(GetIpTos()));
        packet.ReplacePacketTag(tag);
    }
    if (ipv4 && IsManualIpTtl())
    {
        SocketIpTtlTag tag;
        tag.SetTtl(GetIpTtl());
        packet.ReplacePacketTag(tag);
    }
    if (!ipv4 && (ect || IsManualIpv6Tclass()))
    {
        SocketIpv6TclassTag tag;
        tag.SetTclass(mark(IsManualIpv6Tclass() ? GetIpv6Tclass() : 0));
        packet.ReplacePacketTag(tag);
    }
    if (!ipv4 && IsManualIpv6HopLimit())
    {
        SocketIpv6HopLimitTag tag;
        tag.SetHopLimit(GetIpv6HopLimit());
        packet.ReplacePacketTag(tag);
    }
    if (GetPriority() != 0)
    {
        SocketPriorityTag tag;
        tag.SetPriority(GetPriority());
        packet.ReplacePacketTag(tag);
    }
}

void
TcpRfc5681Socket::Transmit(IpPath& path, const Segment& segment, Ptr<Packet> payload, bool ect)
{
    if (m_endPoint == nullptr && m_endPoint6 == nullptr)
    {
        return; // The node was disposed of.
    }
    if (m_receiver && segment.Has(TcpHeader::ACK))
    {
        m_advWnd = m_receiver->Offered();
        if (m_receiver->EchoesCongestion())
        {
            m_tcb->m_ecnState = TcpSocketState::ECN_SENDING_ECE;
        }
    }
    AddIpTags(*payload, path.IsIpv4(), ect);
    FlatHeader header(segment);
    NS_LOG_LOGIC(this << " sends " << segment.length << " bytes, " << header.ToTcpHeader());
    if (!m_txTrace.IsEmpty())
    {
        m_txTrace(payload, header.ToTcpHeader(), this);
    }
    path.Send(payload, header, m_boundnetdevice);
}

} // namespace ns3::rfc5681
