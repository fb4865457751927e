// SPDX-License-Identifier: GPL-2.0-only

// From an arriving packet to the sender and the receiver.

#include "path-mtus.h"
#include "socket.h"

#include "ns3/icmpv4.h"
#include "ns3/icmpv6-header.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-interface.h"
#include "ns3/object-ptr-container.h"
#include "ns3/simulator.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

namespace ns3::rfc5681
{

/// Two ends that each find the other's ACKs wrong would otherwise trade them for ever.
constexpr uint32_t MAX_CHALLENGES = 16;

template <typename SocketAddress, typename IpHeader>
void
TcpRfc5681Socket::OnPacket(Ptr<Packet> packet, const IpHeader& ip)
{
    std::optional<TcpHeader> header;
    if (!m_rxTrace.IsEmpty())
    {
        packet->PeekHeader(header.emplace());
    }
    const std::optional<Segment> segment = RemoveSegmentHeader(*packet);
    if (!segment)
    {
        return;
    }
    const auto hold = BeginEvent();
    if (header)
    {
        m_rxTrace(packet, *header, this);
    }

    if (m_state == CLOSED || m_state == LISTEN)
    {
        OnUnconnected(*segment,
                      SocketAddress(ip.GetSource(), segment->sourcePort),
                      SocketAddress(ip.GetDestination(), segment->destinationPort));
    }
    else if (m_state == SYN_SENT)
    {
        OnSynSent(*segment);
    }
    else if ((m_state != SYN_RCVD || OnSynReceived(*segment)) && Admit(*segment))
    {
        OnSynchronized(*segment, packet, ip.GetEcn() == IpHeader::ECN_CE);
    }
    Flush();
}

void
TcpRfc5681Socket::OnIpv4(Ptr<Packet> packet,
                         Ipv4Header ip,
                         uint16_t /* port */,
                         Ptr<Ipv4Interface> /* interface */)
{
    OnPacket<InetSocketAddress>(packet, ip);
}

void
TcpRfc5681Socket::OnIpv6(Ptr<Packet> packet,
                         Ipv6Header ip,
                         uint16_t /* port */,
                         Ptr<Ipv6Interface> /* interface */)
{
    OnPacket<Inet6SocketAddress>(packet, ip);
}

void
TcpRfc5681Socket::OnIcmp4(Ipv4Address source,
                          uint8_t ttl,
                          uint8_t type,
                          uint8_t code,
                          uint32_t info)
{
    const auto hold = BeginEvent();
    if (type == Icmpv4Header::ICMPV4_DEST_UNREACH &&
        code == Icmpv4DestinationUnreachable::ICMPV4_FRAG_NEEDED)
    {
        OnPathMtu(info);
    }
    ForwardIcmp(source, ttl, type, code, info);
    Flush();
}

void
TcpRfc5681Socket::OnIcmp6(Ipv6Address source,
                          uint8_t ttl,
                          uint8_t type,
                          uint8_t code,
                          uint32_t info)
{
    const auto hold = BeginEvent();
    if (type == Icmpv6Header::ICMPV6_ERROR_PACKET_TOO_BIG)
    {
        OnPathMtu(info);
    }
    ForwardIcmp6(source, ttl, type, code, info);
    Flush();
}

void
TcpRfc5681Socket::OnPathMtu(uint32_t mtu)
{
    const std::optional<uint32_t> mss = m_sender ? m_path->MssFor(mtu) : std::nullopt;
    if (!mss || !PathMtus::Learn(*m_node, m_path->Destination(), *mss))
    {
        return;
    }
    ObjectPtrContainerValue sockets;
    m_tcp->GetAttribute("SocketList", sockets);
    for (auto entry = sockets.Begin(); entry != sockets.End(); ++entry)
    {
        const auto socket = DynamicCast<TcpRfc5681Socket>(entry->second);
        if (socket && socket->m_sender && socket->m_path->Destination() == m_path->Destination())
        {
            socket->m_sender->LowerSmss(socket->m_options.PayloadFor(*mss));
            socket->FlushSoon();
        }
    }
}

bool
TcpRfc5681Socket::Admit(const Segment& segment)
{
    // RFC 9293 section 3.10.7.4, with its checks against blind resets and SYNs.
    if (segment.Has(TcpHeader::RST))
    {
        if (segment.seq == Wrap(m_receiver->Next()).GetValue())
        {
            OnReset();
        }
        else if (m_receiver->InWindow(segment.seq))
        {
            Challenge();
        }
        return false;
    }
    if (!segment.Has(TcpHeader::SYN) && segment.Has(TcpHeader::ACK) &&
        m_receiver->IsPlausible(segment) && !m_sender->AcksUnsentData(segment))
    {
        m_challenges = 0;
        return true;
    }
    if (segment.length > 0)
    {
        // This also answers the window probes of ns-3's own TCP, which lack the ACK flag.
        AckNow(AckPolicy::UNUSABLE);
    }
    else if (segment.Has(TcpHeader::SYN) || segment.Has(TcpHeader::ACK))
    {
        Challenge();
    }
    return false;
}

void
TcpRfc5681Socket::Challenge()
{
    if (m_challenges < MAX_CHALLENGES)
    {
        ++m_challenges;
        AckNow(AckPolicy::UNUSABLE);
    }
}

void
TcpRfc5681Socket::OnSynchronized(const Segment& segment, Ptr<Packet> payload, bool marked)
{
    m_highRxMark = std::max(m_highRxMark.Get(), SequenceNumber32(segment.seq));
    if (segment.timestamps)
    {
        m_tcb->m_rcvTimestampValue = segment.timestamps->value;
        m_tcb->m_rcvTimestampEchoReply = segment.timestamps->echo;
    }
    m_receiver->OnHeader(segment, marked);
    if (m_options.ecn)
    {
        OnEcnSignals(segment, marked);
    }

    const uint32_t queued = m_sendQueue.Size();
    OnAckField(segment);
    const bool madeRoom = m_sendQueue.Size() < queued;
    if (m_sender->FinAcked())
    {
        OnFinAcked();
    }
    if (m_sender && (segment.length > 0 || segment.Has(TcpHeader::FIN)))
    {
        OnData(segment, payload);
    }
    if (madeRoom && !m_finWanted && GetTxAvailable() > 0)
    {
        NotifySend(GetTxAvailable());
    }
}

void
TcpRfc5681Socket::OnAckField(const Segment& segment)
{
    bool bare = segment.length == 0 && !segment.Has(TcpHeader::FIN);
    if (bare && !m_receiver->Finished() && segment.seq == Wrap(m_receiver->Next() - 1).GetValue())
    {
        bare = false; // A keep-alive or an empty window probe, which asks for an ACK.
        AckNow(AckPolicy::UNUSABLE);
    }
    m_sender->OnAck(segment, bare, Simulator::Now());

    const SendSpace& space = m_sender->Space();
    m_rWnd = space.rwnd;
    m_highRxAckMark = std::max(m_highRxAckMark.Get(), SequenceNumber32(segment.ack));
    if (space.una > m_sendQueue.Begin())
    {
        m_sendQueue.DropBelow(space.una);
        m_txBuffer->SetHeadSequence(Wrap(space.una));
    }
}

void
TcpRfc5681Socket::OnEcnSignals(const Segment& segment, bool marked)
{
    if (segment.Has(TcpHeader::ECE))
    {
        m_ecnEchoSeq = SequenceNumber32(segment.ack);
    }
    if (marked && m_receiver->EchoesCongestion())
    {
        m_ecnCESeq = SequenceNumber32(segment.seq);
        m_tcb->m_ecnState = TcpSocketState::ECN_CE_RCVD;
    }
    else if (segment.Has(TcpHeader::CWR))
    {
        m_tcb->m_ecnState = TcpSocketState::ECN_IDLE;
    }
}

void
TcpRfc5681Socket::OnData(const Segment& segment, Ptr<Packet> payload)
{
    const uint32_t readable = m_receiver->Readable();
    const bool wasFinished = m_receiver->Finished();
    const AckPolicy::Verdict verdict = m_receiver->OnData(segment, payload, Simulator::Now());
    m_tcb->m_rxBuffer->SetNextRxSequence(Wrap(m_receiver->Next()));
    Report(verdict);
    if (m_receiver->Readable() > readable)
    {
        if (m_shutdownRecv)
        {
            Recv(); // Nobody else will, and the peer must not stall.
        }
        else
        {
            NotifyDataRecv();
        }
    }
    if (m_receiver->Finished() && (!wasFinished || segment.Has(TcpHeader::FIN)))
    {
        OnPeerFin();
    }
}

void
TcpRfc5681Socket::AckNow(const AckPolicy::Verdict& verdict)
{
    m_receiver->RequestAck();
    Report(verdict);
}

void
TcpRfc5681Socket::Report(const AckPolicy::Verdict& verdict)
{
    if (!m_decisionTrace.IsEmpty())
    {
        m_decisionTrace({verdict.now ? TcpRfc5681Decision::ACK_NOW : TcpRfc5681Decision::ACK_LATER,
                         verdict.cause,
                         TcpRfc5681Clause::Get(verdict.clause).id,
                         Wrap(m_receiver->Next()),
                         m_tcb->m_cWndInfl,
                         m_tcb->m_ssThresh,
                         m_tcb->m_bytesInFlight});
    }
}

} // namespace ns3::rfc5681
