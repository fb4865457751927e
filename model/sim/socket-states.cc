// SPDX-License-Identifier: GPL-2.0-only

// Opening and closing: the state machine of RFC 9293.

#include "../base/messages.h"
#include "path-mtus.h"
#include "socket.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

#include <utility>

namespace ns3::rfc5681
{

void
TcpRfc5681Socket::SendEmptyPacket(uint8_t flags)
{
    NS_ABORT_MSG_IF((flags & TcpHeader::SYN) == 0,
                    "tcp-rfc5681: a congestion algorithm cannot send segments through this socket");
    m_state = SYN_SENT;
    BeginHandshake(false);
    SendSyn();
}

void
TcpRfc5681Socket::BeginHandshake(bool passive)
{
    RefreshSettings();
    Address local;
    Address remote;
    GetSockName(local);
    GetPeerName(remote);
    m_path.emplace(m_tcp, local, remote);

    m_options = {};
    m_options.rmss = m_segmentSize;
    m_options.smss = m_segmentSize;
    m_options.sack = m_sackEnabled;
    m_options.timestamps = m_timestampEnabled;
    m_options.ecn =
        passive ? m_tcb->m_useEcn != TcpSocketState::Off : m_tcb->m_useEcn == TcpSocketState::On;
    if (m_options.ecn && m_endPoint6 != nullptr && m_path->IsIpv4())
    {
        m_options.ecn = false;
        WarnOnce("mapped ECN",
                 "UseEcn is off for IPv4 connections to an IPv6 listener, because ns-3 hides their "
                 "marks. Listen on an IPv4 address.");
    }
    if (m_winScalingEnabled)
    {
        m_options.OfferScaling(m_settings.receiveBuffer, m_maxWinSize);
    }

    // A socket that has closed may connect again.
    m_receiver.reset();
    m_passive = passive;
    m_synTimeouts = 0;
    m_synRepeated = false;
    m_finWanted = false;
    m_resetWanted = false;
    m_closeNotified = false;
    m_highRxMark = SequenceNumber32(0);
    m_handshakeBegan = Simulator::Now();
    m_rto = m_cnTimeout;
    m_timer.Set(m_handshakeBegan + m_cnTimeout);
}

void
TcpRfc5681Socket::Synchronize(const Segment& syn)
{
    m_options.Negotiate(syn, m_defaultMss);
    m_receiver = std::make_unique<Receiver>(m_settings, m_options, syn);
    m_tcb->m_segmentSize = m_options.smss;
    m_tcb->m_ecnState = m_options.ecn ? TcpSocketState::ECN_IDLE : TcpSocketState::ECN_DISABLED;
    m_tcb->m_rxBuffer->SetNextRxSequence(Wrap(m_receiver->Next()));
    m_highRxMark = SequenceNumber32(syn.seq);
    m_rWnd = syn.window;
}

void
TcpRfc5681Socket::OnUnconnected(const Segment& segment, const Address& from, const Address& to)
{
    if (segment.Has(TcpHeader::RST))
    {
        return;
    }
    if (m_state == CLOSED || segment.Has(TcpHeader::ACK))
    {
        IpPath path(m_tcp, to, from);
        SendReset(path, segment);
    }
    else if (segment.Has(TcpHeader::SYN) && NotifyConnectionRequest(from) && m_state == LISTEN)
    {
        DynamicCast<TcpRfc5681Socket>(Fork())->Accept(segment, from, to);
    }
}

void
TcpRfc5681Socket::Accept(const Segment& syn, const Address& from, const Address& to)
{
    if (InetSocketAddress::IsMatchingType(from))
    {
        const InetSocketAddress local = InetSocketAddress::ConvertFrom(to);
        const InetSocketAddress peer = InetSocketAddress::ConvertFrom(from);
        m_endPoint = m_tcp->Allocate(GetBoundNetDevice(),
                                     local.GetIpv4(),
                                     local.GetPort(),
                                     peer.GetIpv4(),
                                     peer.GetPort());
    }
    else
    {
        const Inet6SocketAddress local = Inet6SocketAddress::ConvertFrom(to);
        const Inet6SocketAddress peer = Inet6SocketAddress::ConvertFrom(from);
        m_endPoint6 = m_tcp->Allocate6(GetBoundNetDevice(),
                                       local.GetIpv6(),
                                       local.GetPort(),
                                       peer.GetIpv6(),
                                       peer.GetPort());
    }
    if (TakeOverEndPoint(SetupCallback()) != 0)
    {
        return;
    }
    m_tcp->AddSocket(this);
    m_state = SYN_RCVD;
    BeginHandshake(true);
    Synchronize(syn);
    SendSyn();
}

void
TcpRfc5681Socket::OnSynSent(const Segment& segment)
{
    const bool acks = segment.Has(TcpHeader::ACK);
    if (acks && segment.ack != SendSpace::FIRST_BYTE)
    {
        SendReset(*m_path, segment);
    }
    else if (segment.Has(TcpHeader::RST))
    {
        if (acks)
        {
            Terminate(true);
        }
    }
    else if (segment.Has(TcpHeader::SYN))
    {
        Synchronize(segment);
        if (acks)
        {
            Establish(segment);
        }
        else
        {
            m_state = SYN_RCVD; // Simultaneous open
            SendSyn();
        }
    }
}

bool
TcpRfc5681Socket::OnSynReceived(const Segment& segment)
{
    const bool syn = segment.Has(TcpHeader::SYN);
    const bool sameSyn = syn && Wrap(m_receiver->Next() - 1).GetValue() == segment.seq;
    if (segment.Has(TcpHeader::RST))
    {
        if (Wrap(m_receiver->Next()).GetValue() == segment.seq)
        {
            Terminate(true);
        }
    }
    else if (!segment.Has(TcpHeader::ACK))
    {
        if (sameSyn)
        {
            m_synRepeated = true;
            SendSyn();
        }
    }
    else if (segment.ack != SendSpace::FIRST_BYTE)
    {
        SendReset(*m_path, segment);
    }
    else if (syn ? sameSyn : m_receiver->IsPlausible(segment))
    {
        Establish(segment);
        return !syn;
    }
    return false;
}

void
TcpRfc5681Socket::Establish(const Segment& last)
{
    if (const std::optional<uint32_t> mss = PathMtus::Find(*m_node, m_path->Destination()))
    {
        m_tcb->m_segmentSize = std::min(m_options.smss, m_options.PayloadFor(*mss));
    }
    m_state = ESTABLISHED;
    m_connected = true;
    if (last.Has(TcpHeader::SYN))
    {
        SendAck();
    }
    if (m_passive)
    {
        // Before the window opens, so that traces connected in this callback see its first value.
        Address peer;
        GetPeerName(peer);
        NotifyNewConnectionCreated(this, peer);
        RefreshSettings();
    }

    // [initial-window-after-syn-loss] Having sent it twice is all that shows a loss.
    const Time now = Simulator::Now();
    m_sender =
        std::make_unique<Sender>(m_settings, m_options, m_sendQueue, m_tcb, m_rtt, m_decisionTrace);
    m_sender->Open(last, m_synRepeated ? Deadline() : now - m_handshakeBegan, now);
    m_txBuffer->SetHeadSequence(Wrap(SendSpace::FIRST_BYTE));
    m_highRxAckMark = SequenceNumber32(last.ack);
    m_rWnd = m_sender->Space().rwnd;

    if (!m_passive)
    {
        NotifyConnectionSucceeded();
        RefreshSettings();
    }
    if (GetTxAvailable() > 0 && !m_finWanted)
    {
        NotifySend(GetTxAvailable());
    }
}

void
TcpRfc5681Socket::OnFinAcked()
{
    if (m_state == FIN_WAIT_1)
    {
        m_state = FIN_WAIT_2;
    }
    else if (m_state == CLOSING)
    {
        EnterTimeWait();
    }
    else if (m_state == LAST_ACK)
    {
        Terminate(false);
    }
}

void
TcpRfc5681Socket::OnPeerFin()
{
    if (m_state == ESTABLISHED)
    {
        m_state = CLOSE_WAIT;
        m_finWanted = m_finWanted || m_shutdownSend;
        NotifyClosedOnce();
    }
    else if (m_state == FIN_WAIT_1)
    {
        m_state = CLOSING;
    }
    else if (m_state == FIN_WAIT_2 || m_state == TIME_WAIT)
    {
        EnterTimeWait();
    }
}

void
TcpRfc5681Socket::EnterTimeWait()
{
    m_state = TIME_WAIT;
    m_timer.Set(Simulator::Now() + Seconds(2 * m_msl));
    NotifyClosedOnce();
}

void
TcpRfc5681Socket::OnReset()
{
    // Once both streams are whole, a reset only says that the peer has finished first.
    const bool whole = m_finWanted && m_sendQueue.Size() == 0 && m_receiver->Finished();
    Terminate(!whole);
}

void
TcpRfc5681Socket::OnTimer()
{
    const auto hold = BeginEvent();
    if (m_state == TIME_WAIT)
    {
        Terminate(false);
    }
    else if (m_sender ? !m_sender->OnTimer(Simulator::Now()) : ++m_synTimeouts >= m_synRetries)
    {
        Terminate(true);
    }
    else if (!m_sender)
    {
        m_synRepeated = true;
        m_rto = Rto::BackOff(m_cnTimeout, m_synTimeouts);
        m_timer.Set(Simulator::Now() + m_rto.Get());
        SendSyn();
    }
    Flush();
}

void
TcpRfc5681Socket::NotifyClosedOnce()
{
    if (!std::exchange(m_closeNotified, true))
    {
        NotifyNormalClose();
    }
}

void
TcpRfc5681Socket::Terminate(bool failed)
{
    const Ptr<TcpRfc5681Socket> hold = this;
    const bool wasOpen = m_connected;
    Release();
    if (!failed)
    {
        NotifyClosedOnce();
    }
    else if (wasOpen)
    {
        NotifyErrorClose();
    }
    else if (!m_passive)
    {
        NotifyConnectionFailed();
    }
}

void
TcpRfc5681Socket::Release()
{
    // The receiver stays, as the application may still read what arrived.
    const Ptr<TcpRfc5681Socket> hold = this;
    m_timer.Cancel();
    m_ackTimer.Cancel();
    m_wakeTimer.Cancel();
    m_sender.reset();
    m_sendQueue = ByteQueue(SendSpace::FIRST_BYTE);
    m_connected = false;
    m_shutdownSend = false;
    m_shutdownRecv = false;
    m_state = CLOSED;
    DeallocateEndPoint();
    m_tcp->RemoveSocket(this);
}

} // namespace ns3::rfc5681
