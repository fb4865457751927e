// SPDX-License-Identifier: GPL-2.0-only

// The calls that an application makes.

#include "socket.h"

#include "ns3/abort.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-end-point.h"
#include "ns3/ipv6-interface.h"
#include "ns3/simulator.h"

namespace ns3::rfc5681
{

int
TcpRfc5681Socket::Bind()
{
    return TakeOverEndPoint(TcpSocketBase::Bind());
}

int
TcpRfc5681Socket::Bind6()
{
    return TakeOverEndPoint(TcpSocketBase::Bind6());
}

int
TcpRfc5681Socket::Bind(const Address& address)
{
    return TakeOverEndPoint(TcpSocketBase::Bind(address));
}

int
TcpRfc5681Socket::TakeOverEndPoint(int bindResult)
{
    // The base class's handlers are not virtual, and would judge data by its own buffers.
    const Ptr<TcpRfc5681Socket> self = this;
    if (m_endPoint != nullptr)
    {
        m_endPoint->SetRxCallback(MakeCallback(&TcpRfc5681Socket::OnIpv4, self));
        m_endPoint->SetIcmpCallback(MakeCallback(&TcpRfc5681Socket::OnIcmp4, self));
    }
    if (m_endPoint6 != nullptr)
    {
        m_endPoint6->SetRxCallback(MakeCallback(&TcpRfc5681Socket::OnIpv6, self));
        m_endPoint6->SetIcmpCallback(MakeCallback(&TcpRfc5681Socket::OnIcmp6, self));
    }
    return bindResult;
}

int
TcpRfc5681Socket::Connect(const Address& address)
{
    if (m_state != CLOSED)
    {
        m_errno = m_state == LISTEN ? ERROR_INVAL : ERROR_ISCONN;
        return -1;
    }
    return TcpSocketBase::Connect(address);
}

int
TcpRfc5681Socket::Listen()
{
    RefreshSettings();
    return TcpSocketBase::Listen();
}

int
TcpRfc5681Socket::Close()
{
    if (m_state == CLOSED)
    {
        Release();
    }
    else if (m_state == LISTEN || (m_state == SYN_SENT && !m_receiver && m_sendQueue.Size() == 0))
    {
        Terminate(false);
    }
    else
    {
        // RFC 2525 section 2.17: the peer must learn that its data went unread.
        m_resetWanted = m_resetWanted || (GetRxAvailable() > 0 && m_state != TIME_WAIT);
        FinishSending();
    }
    return 0;
}

int
TcpRfc5681Socket::ShutdownSend()
{
    // PacketSink shuts down its listener, and expects each connection to close after the peer.
    m_shutdownSend = true;
    if (m_state != CLOSED && m_state != LISTEN)
    {
        FinishSending();
    }
    return 0;
}

int
TcpRfc5681Socket::ShutdownRecv()
{
    m_shutdownRecv = true;
    Recv(); // What nobody will read must not keep the window shut.
    return 0;
}

void
TcpRfc5681Socket::FinishSending()
{
    m_finWanted = true;
    FlushSoon();
}

int
TcpRfc5681Socket::Send(Ptr<Packet> packet, uint32_t flags)
{
    NS_ABORT_MSG_IF(flags != 0, "tcp-rfc5681: Send() takes no flags");
    const uint32_t size = packet->GetSize();
    if (m_state == CLOSED || m_state == LISTEN)
    {
        m_errno = ERROR_NOTCONN;
        return -1;
    }
    if (m_shutdownSend || m_finWanted)
    {
        m_errno = ERROR_SHUTDOWN;
        return -1;
    }
    if (size > GetTxAvailable())
    {
        m_errno = ERROR_MSGSIZE;
        return -1;
    }
    // If a whole segment is waiting already, more data changes nothing.
    if (m_sender && m_sendQueue.End() - m_sender->Space().nxt < m_tcb->m_segmentSize)
    {
        FlushSoon();
    }
    m_sendQueue.Append(packet->Copy());
    return static_cast<int>(size);
}

Ptr<Packet>
TcpRfc5681Socket::Recv(uint32_t maxSize, uint32_t flags)
{
    NS_ABORT_MSG_IF(flags != 0, "tcp-rfc5681: Recv() takes no flags");
    if (GetRxAvailable() == 0 || maxSize == 0)
    {
        // ns-3 marks the end of the stream with an empty packet, in this state only.
        return m_state == CLOSE_WAIT && GetRxAvailable() == 0 ? Create<Packet>() : nullptr;
    }
    Ptr<Packet> packet = m_receiver->Read(maxSize);
    // They belong to the hops it came over, and would clash if the application sent it on.
    packet->RemoveAllPacketTags();
    UpdateWindow();
    return packet;
}

void
TcpRfc5681Socket::UpdateWindow()
{
    if (m_sender && !m_receiver->AckIsDue() && m_receiver->WindowUpdateIsDue())
    {
        AckNow(AckPolicy::WINDOW_UPDATE);
        FlushSoon();
    }
}

uint32_t
TcpRfc5681Socket::GetTxAvailable() const
{
    const uint32_t buffer = GetSndBufSize();
    return buffer - std::min(m_sendQueue.Size(), buffer);
}

uint32_t
TcpRfc5681Socket::GetRxAvailable() const
{
    return m_receiver ? m_receiver->Readable() : 0;
}

void
TcpRfc5681Socket::FlushSoon()
{
    // Not at once, so that the writes of one moment fill whole segments.
    if (!m_inEvent)
    {
        m_wakeTimer.Set(Simulator::Now());
    }
}

} // namespace ns3::rfc5681
