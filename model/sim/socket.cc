// SPDX-License-Identifier: GPL-2.0-only

#include "socket.h"

#include "attributes.h"
#include "ip-tags.h"
#include "settings-check.h"

#include "ns3/icmpv4.h"
#include "ns3/icmpv6-header.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/tcp-tx-buffer.h"

#include <typeinfo>
#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("TcpRfc5681Socket");
} // namespace ns3

namespace ns3::rfc5681
{

NS_OBJECT_ENSURE_REGISTERED(TcpRfc5681Socket);

static bool
IsIp(const Address& address)
{
    return InetSocketAddress::IsMatchingType(address) ||
           Inet6SocketAddress::IsMatchingType(address);
}

TypeId
TcpRfc5681Socket::GetTypeId()
{
    static TypeId tid =
        AddSocketAttributes(
            TypeId("ns3::TcpRfc5681Socket").SetParent<TcpSocketBase>().SetGroupName("TcpRfc5681"))
            .AddTraceSource("Decision",
                            "Each window change, probe and ACK decision, with its cause and the "
                            "requirement behind it.",
                            MakeTraceSourceAccessor(&TcpRfc5681Socket::m_decisions),
                            "ns3::TcpRfc5681Decision::TracedCallback");
    return tid;
}

TcpRfc5681Socket::TcpRfc5681Socket()
    : m_mirror(MirroredFields(), m_settings)
{
}

TcpRfc5681Socket::TcpRfc5681Socket(const TcpRfc5681Socket& listener)
    : ConfiguredSocket(listener),
      Host(listener),
      m_decisions(listener.m_decisions),
      m_mirror(MirroredFields(), m_settings),
      m_nodeTcp(listener.m_nodeTcp)
{
}

TraceMirror::Fields
TcpRfc5681Socket::MirroredFields()
{
    return {*this,
            *m_tcb,
            *m_txBuffer,
            m_decisions,
            m_rto,
            m_rWnd,
            m_advWnd,
            m_highRxMark,
            m_highRxAckMark,
            m_ecnEchoSeq,
            m_ecnCESeq,
            m_ecnCWRSeq};
}

Ptr<TcpSocketBase>
TcpRfc5681Socket::Fork()
{
    return CopyObject<TcpRfc5681Socket>(this);
}

void
TcpRfc5681Socket::OnNewSettings()
{
    if (IsOpen())
    {
        // The buffer may have grown, Nagle may have held a segment, or a keep-alive may be due.
        m_connection->UpdateWindow();
        FlushSoon();
    }
}

// Opening and closing

void
TcpRfc5681Socket::Enlist(Ptr<TcpL4Protocol> tcp)
{
    if (!std::exchange(m_listed, true))
    {
        SetNode(tcp->GetObject<Node>());
        SetTcp(tcp);
        tcp->AddSocket(this);
    }
}

int
TcpRfc5681Socket::Fail(SocketErrno error) const
{
    m_errno = error;
    return -1;
}

void
TcpRfc5681Socket::SetLocal(const Address& local)
{
    if (!m_local.IsInvalid())
    {
        m_nodeTcp->GetPorts().Release(m_local);
    }
    m_local = local;
    if (!local.IsInvalid())
    {
        m_nodeTcp->GetPorts().Hold(local);
        Enlist(m_tcp);
    }
}

int
TcpRfc5681Socket::Bind()
{
    return Bind(Address(InetSocketAddress(Ipv4Address::GetAny(), 0)), false);
}

int
TcpRfc5681Socket::Bind6()
{
    return Bind(Address(Inet6SocketAddress(Ipv6Address::GetAny(), 0)), false);
}

int
TcpRfc5681Socket::Bind(const Address& address)
{
    return Bind(address, true);
}

int
TcpRfc5681Socket::Bind(const Address& address, bool withTos)
{
    if (!IsIp(address) || m_state != CLOSED)
    {
        return Fail(ERROR_INVAL);
    }
    if (withTos)
    {
        compat::ApplyTos(*this, address);
    }
    m_nodeTcp = NodeTcp::Of(m_tcp);
    m_listener.reset();
    std::optional<uint16_t> port = PortOf(address);
    if (*port == 0)
    {
        port = m_nodeTcp->GetPorts().FindFree(*m_tcp, InetSocketAddress::IsMatchingType(address));
    }
    else if (!OpenListener(address))
    {
        return Fail(ERROR_ADDRINUSE);
    }
    if (!port)
    {
        return Fail(ERROR_ADDRNOTAVAIL);
    }
    SetLocal(WithPort(address, *port));
    return 0;
}

bool
TcpRfc5681Socket::OpenListener(const Address& local)
{
    m_listener = std::make_unique<Listener>(m_tcp, local, m_boundnetdevice, [this](auto&... all) {
        OnUnconnected(all...);
    });
    if (!m_listener->IsBound())
    {
        m_listener.reset();
    }
    return m_listener != nullptr;
}

void
TcpRfc5681Socket::BindToNetDevice(Ptr<NetDevice> device)
{
    TcpSocketBase::BindToNetDevice(device);
    if (m_listener)
    {
        m_listener->BindToNetDevice(device);
    }
}

int
TcpRfc5681Socket::Connect(const Address& address)
{
    if (m_state != CLOSED || !IsIp(address))
    {
        return Fail(m_state == CLOSED || m_state == LISTEN ? ERROR_INVAL : ERROR_ISCONN);
    }
    const FourTuple far = FourTuple::Of(address, address);
    const bool ipv4 = far.IsIpv4(); // It may be an IPv6 address that maps one.
    const Address remote =
        ipv4 ? InetSocketAddress(far.Remote().GetIpv4MappedAddress(), far.RemotePort()) : address;
    const bool bound = !m_local.IsInvalid() && InetSocketAddress::IsMatchingType(m_local) == ipv4;
    if (!bound && (ipv4 ? Bind() : Bind6()) != 0)
    {
        return -1;
    }
    compat::ApplyTos(*this, address);
    const std::optional<Address> local =
        IpPath(m_tcp, m_local, remote).FindSource(m_boundnetdevice, m_errno);
    if (!local || m_nodeTcp->IsTaken(*local, remote, m_boundnetdevice))
    {
        return Fail(local ? ERROR_ADDRINUSE : m_errno);
    }
    m_listener.reset();
    m_rtt->Reset();
    m_tcb->m_ecnState = TcpSocketState::ECN_DISABLED;
    MakeConnection(*local, remote, false);
    RunEvent([](Connection& connection, const Time& now) { connection.Connect(now); });
    return 0;
}

void
TcpRfc5681Socket::SendEmptyPacket(uint8_t /* flags */)
{
    NS_FATAL_ERROR("tcp-rfc5681: a congestion algorithm cannot send segments through this socket");
}

int
TcpRfc5681Socket::Listen()
{
    RefreshSettings();
    if (m_state == CLOSED && !m_local.IsInvalid() && !m_listener && !OpenListener(m_local))
    {
        return Fail(ERROR_ADDRINUSE);
    }
    return TcpSocketBase::Listen();
}

void
TcpRfc5681Socket::OnUnconnected(Packet& packet,
                                const ParsedHeader& header,
                                const Address& from,
                                const Address& to)
{
    const Ptr<TcpRfc5681Socket> hold = this;
    const Segment& segment = header.segment;
    RefreshSettings();
    TraceRx(packet, header);
    if (segment.Has(TcpHeader::RST))
    {
        return;
    }
    if (m_state != LISTEN || segment.Has(TcpHeader::ACK))
    {
        IpPath path(m_tcp, to, from);
        Segment reset = ResetFor(segment);
        Transmit(path, reset, Create<Packet>());
    }
    else if (segment.Has(TcpHeader::SYN) && NotifyConnectionRequest(from) && m_state == LISTEN)
    {
        const Ptr<TcpRfc5681Socket> accepted = CopyObject<TcpRfc5681Socket>(this);
        accepted->MakeConnection(to, from, true);
        accepted->RunEvent(
            [&](Connection& connection, const Time& now) { connection.Accept(segment, now); });
    }
}

void
TcpRfc5681Socket::MakeConnection(const Address& local, const Address& remote, bool passive)
{
    static uint64_t opened = 0;
    RefreshSettings();
    SetLocal(local);
    m_path = std::make_shared<IpPath>(m_tcp, local, remote);
    m_nodeTcp->Add(m_path->Tuple(), this);
    m_ordinal = ++opened;
    m_passive = passive;
    m_closeNotified = false; // A socket that has closed may connect again.

    Options offer;
    offer.rmss = offer.smss = m_settings.segmentSize;
    offer.sack = m_sackEnabled;
    offer.timestamps = m_timestampEnabled;
    offer.ecn =
        passive ? m_tcb->m_useEcn != TcpSocketState::Off : m_tcb->m_useEcn == TcpSocketState::On;
    offer.allEct = m_tcb->m_ecnMode == TcpSocketState::DctcpEcn;
    offer.eachMark = m_settings.echoEachMark || offer.allEct;
    offer.ect = static_cast<Codepoint>(m_tcb->m_ectCodePoint);
    offer.manners = m_settings.connectionRule == BY_LINUX ? Manners::Kernel() : Manners();
    if (const std::optional<uint32_t> mss = m_path->DeviceMss(m_boundnetdevice))
    {
        const bool unset = !m_request.Has("SegmentSize");
        offer.smss = unset && m_settings.useDeviceMss ? UINT32_MAX : offer.smss;
        const bool free = unset && m_settings.advertiseDeviceMss;
        offer.rmss = std::min(free ? UINT32_MAX : offer.smss, offer.PayloadFor(*mss));
        offer.smss = offer.smss == UINT32_MAX ? offer.rmss : offer.smss;
    }
    if (m_winScalingEnabled)
    {
        offer.OfferScaling(m_settings.tuneReceiveBuffer ? m_settings.maxReceiveBuffer
                                                        : m_settings.receiveBuffer,
                           m_maxWinSize);
    }
    const uint32_t isn = m_settings.randomIsn ? m_path->Tuple().InitialSequenceNumber() : 0;
    m_connection =
        std::make_shared<Connection>(m_settings,
                                     static_cast<Host&>(*this),
                                     m_mirror,
                                     Connection::Setup{offer, isn, m_rtt, m_shutdownSend},
                                     Simulator::Now());
}

int
TcpRfc5681Socket::Close()
{
    const Ptr<TcpRfc5681Socket> hold = this;
    if (m_state == CLOSED)
    {
        Release();
    }
    else if (m_state == LISTEN)
    {
        OnEnded(Ending::NORMAL);
    }
    else
    {
        std::shared_ptr<Connection>(m_connection)->Close();
        FlushSoon();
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
        m_connection->ShutdownSend();
        FlushSoon();
    }
    return 0;
}

int
TcpRfc5681Socket::ShutdownRecv()
{
    m_shutdownRecv = GetSettings().connectionRule == BY_RFC; // Linux goes on delivering.
    if (m_shutdownRecv)
    {
        Recv(); // What nobody will read must not keep the window shut.
    }
    return 0;
}

void
TcpRfc5681Socket::Release()
{
    m_timer.Cancel();
    m_connected = false;
    m_shutdownSend = false;
    m_shutdownRecv = false;
    m_state = CLOSED;
    if (m_path)
    {
        m_nodeTcp->Remove(m_path->Tuple(), this);
        m_path.reset();
    }
    m_listener.reset();
    SetLocal({});
    if (std::exchange(m_listed, false))
    {
        m_tcp->RemoveSocket(this);
    }
}

// Data

int
TcpRfc5681Socket::Send(Ptr<Packet> packet, uint32_t flags)
{
    NS_ABORT_MSG_IF(flags != 0, "tcp-rfc5681: Send() takes no flags");
    const uint32_t size = packet->GetSize();
    if (m_state == CLOSED || m_state == LISTEN)
    {
        return Fail(ERROR_NOTCONN);
    }
    if (m_shutdownSend || m_connection->IsClosing())
    {
        return Fail(ERROR_SHUTDOWN);
    }
    if (size > GetTxAvailable())
    {
        return Fail(ERROR_MSGSIZE);
    }
    if (m_connection->Write(packet->Copy()))
    {
        FlushSoon();
    }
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
    Ptr<Packet> packet = m_connection->Read(maxSize);
    // They belong to the hops it came over, and would clash if the application sent it on.
    packet->RemoveAllPacketTags();
    if (m_connection->UpdateWindow())
    {
        FlushSoon();
    }
    return packet;
}

Ptr<Packet>
TcpRfc5681Socket::RecvFrom(uint32_t maxSize, uint32_t flags, Address& from)
{
    Ptr<Packet> packet = Recv(maxSize, flags);
    if (packet && packet->GetSize() > 0)
    {
        from = m_path ? m_path->Remote() : InetSocketAddress(Ipv4Address::GetZero(), 0);
    }
    return packet;
}

uint32_t
TcpRfc5681Socket::GetTxAvailable() const
{
    const uint32_t buffer = GetSndBufSize();
    return buffer - std::min(m_connection ? m_connection->Queued() : 0, buffer);
}

uint32_t
TcpRfc5681Socket::GetRxAvailable() const
{
    return m_connection ? m_connection->Readable() : 0;
}

int
TcpRfc5681Socket::GetSockName(Address& address) const
{
    address = m_local.IsInvalid() ? InetSocketAddress(Ipv4Address::GetZero(), 0) : m_local;
    return 0;
}

int
TcpRfc5681Socket::GetPeerName(Address& address) const
{
    if (!m_path)
    {
        return Fail(ERROR_NOTCONN);
    }
    address = m_path->Remote();
    return 0;
}

// Events

template <typename Action>
void
TcpRfc5681Socket::RunEvent(Action action)
{
    // The application may drop the socket in a callback, or connect it anew.
    const Ptr<TcpRfc5681Socket> hold = this;
    const std::shared_ptr<Connection> connection = m_connection;
    const Time now = Simulator::Now();
    m_inEvent = true;
    RefreshSettings();
    action(*connection, now);
    connection->Flush(now);
    if (connection->GetState() != CLOSED)
    {
        m_timer.Set(connection->NextDeadline(now));
    }
    m_inEvent = false;
}

void
TcpRfc5681Socket::OnTimer()
{
    RunEvent([](Connection& connection, const Time& now) { connection.OnDeadline(now); });
}

void
TcpRfc5681Socket::FlushSoon()
{
    // Not at once, so that the writes of one moment fill whole segments.
    if (!m_inEvent && m_state != CLOSED)
    {
        m_timer.Set(Simulator::Now());
    }
}

void
TcpRfc5681Socket::Deliver(const Ptr<Packet>& packet, const ParsedHeader& header)
{
    RunEvent([&](Connection& connection, const Time& now) {
        TraceRx(*packet, header);
        connection.OnSegment(header.segment, packet, now);
    });
}

void
TcpRfc5681Socket::TraceRx(Packet& packet, const ParsedHeader& header)
{
    if (m_rxTrace.IsEmpty())
    {
        packet.RemoveAtStart(header.size);
        return;
    }
    TcpHeader shown;
    if (header.wellFormed)
    {
        packet.PeekHeader(shown);
    }
    else
    {
        shown = FlatHeader(header.segment).ToTcpHeader();
    }
    packet.RemoveAtStart(header.size);
    m_rxTrace(&packet, shown, this);
}

bool
TcpRfc5681Socket::YieldTo(const Segment& syn)
{
    return m_state == TIME_WAIT && std::shared_ptr<Connection>(m_connection)->YieldTo(syn);
}

void
TcpRfc5681Socket::OnIcmp(Ipv4Address source, uint8_t ttl, uint8_t type, uint8_t code, uint32_t info)
{
    RunEvent([&](Connection&, const Time&) {
        if (type == Icmpv4Header::ICMPV4_DEST_UNREACH &&
            code == Icmpv4DestinationUnreachable::ICMPV4_FRAG_NEEDED)
        {
            OnTooBig(info);
        }
        ForwardIcmp(source, ttl, type, code, info);
    });
}

void
TcpRfc5681Socket::OnIcmp(Ipv6Address source, uint8_t ttl, uint8_t type, uint8_t code, uint32_t info)
{
    RunEvent([&](Connection&, const Time&) {
        if (type == Icmpv6Header::ICMPV6_ERROR_PACKET_TOO_BIG)
        {
            OnTooBig(info);
        }
        ForwardIcmp6(source, ttl, type, code, info);
    });
}

void
TcpRfc5681Socket::OnTooBig(uint32_t mtu)
{
    if (const std::optional<uint32_t> mss = IsOpen() ? m_path->MssFor(mtu) : std::nullopt)
    {
        m_nodeTcp->LearnPathMss(m_path->Tuple().Remote(), *mss);
    }
}

void
TcpRfc5681Socket::OnPathMss(uint32_t mss)
{
    m_connection->OnPathMss(mss, Simulator::Now());
    FlushSoon();
}

// What the connection asks for

void
TcpRfc5681Socket::Emit(Segment& segment, const Ptr<Packet>& payload, bool resent)
{
    if (resent)
    {
        WithRetransmissionSource([&](const auto& source) {
            segment.sourcePort = m_path->Tuple().LocalPort();
            segment.destinationPort = m_path->Tuple().RemotePort();
            const auto host = [](const Address& address) {
                return InetSocketAddress::IsMatchingType(address)
                           ? Address(InetSocketAddress::ConvertFrom(address).GetIpv4())
                           : Address(Inet6SocketAddress::ConvertFrom(address).GetIpv6());
            };
            source(payload,
                   FlatHeader(segment).ToTcpHeader(),
                   host(m_path->Local()),
                   host(m_path->Remote()),
                   this);
        });
    }
    const std::shared_ptr<IpPath> path = m_path; // A trace sink may close a socket that is opening.
    if (!Transmit(*path, segment, payload) && path->LastDeviceMss())
    {
        OnPathMss(*path->LastDeviceMss()); // The route has changed to a device with a smaller MTU.
    }
}

bool
TcpRfc5681Socket::Transmit(IpPath& path, Segment& segment, const Ptr<Packet>& payload)
{
    if (m_nodeTcp->IsGone())
    {
        return true;
    }
    segment.sourcePort = path.Tuple().LocalPort();
    segment.destinationPort = path.Tuple().RemotePort();
    IpTags::Add(*this, *payload, path.IsIpv4(), segment.ecn);
    FlatHeader header(segment);
    NS_LOG_LOGIC(this << " sends " << segment.length << " bytes, " << header.ToTcpHeader());
    if (!m_txTrace.IsEmpty())
    {
        m_txTrace(payload, header.ToTcpHeader(), this);
    }
    return path.Send(payload, header, m_boundnetdevice);
}

void
TcpRfc5681Socket::OnState(TcpStates_t state)
{
    m_state = state;
    m_connected = m_connected || state == ESTABLISHED;
}

void
TcpRfc5681Socket::OnAccepted()
{
    NotifyNewConnectionCreated(this, m_path->Remote());
    RefreshSettings();
}

void
TcpRfc5681Socket::OnConnected()
{
    NotifyConnectionSucceeded();
    RefreshSettings();
}

TcpRfc5681Algorithm&
TcpRfc5681Socket::AlgorithmFor(uint32_t smss)
{
    CheckOpening(m_request, m_settings, smss);
    const Ptr<TcpRfc5681Algorithm> own = DynamicCast<TcpRfc5681Algorithm>(m_congestionControl);
    m_adapter =
        own ? nullptr
            : CreateObject<OpsAdapter>(m_congestionControl, m_tcb, m_rateOps, m_initSetsRate);
    return own ? *own : *m_adapter;
}

void
TcpRfc5681Socket::OnReceiverEvent(ReceiverEvent event)
{
    if (m_adapter)
    {
        m_adapter->OnReceiverEvent(event);
    }
}

std::optional<uint32_t>
TcpRfc5681Socket::PathMss() const
{
    const std::optional<uint32_t> learnt = m_nodeTcp->PathMss(m_path->Tuple().Remote());
    const std::optional<uint32_t> device = m_path->LastDeviceMss();
    return learnt && device ? std::min(learnt, device) : learnt ? learnt : device;
}

void
TcpRfc5681Socket::OnReadable()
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

void
TcpRfc5681Socket::OnWritable()
{
    if (m_settings.tuneSendBuffer)
    {
        // Linux allows for two windows, and for 2,304 bytes of memory in each full segment.
        const uint64_t wanted =
            std::min<uint64_t>(uint64_t{m_tcb->m_cWnd} * 2 * 2304 / 1448, m_settings.maxSendBuffer);
        m_txBuffer->SetMaxBufferSize(std::max(GetSndBufSize(), static_cast<uint32_t>(wanted)));
    }
    if (const uint32_t room = GetTxAvailable(); room > 0)
    {
        NotifySend(room);
    }
}

void
TcpRfc5681Socket::OnDataSent(uint32_t bytes)
{
    NotifyDataSent(bytes);
}

void
TcpRfc5681Socket::OnStreamsDone()
{
    if (!std::exchange(m_closeNotified, true))
    {
        NotifyNormalClose();
    }
}

void
TcpRfc5681Socket::OnEnded(Ending ending)
{
    const Ptr<TcpRfc5681Socket> hold = this;
    Release();
    if (ending == Ending::NORMAL)
    {
        OnStreamsDone();
        return;
    }
    m_errno = ERROR_NOTCONN; // ns-3 has no code for a refusal, a reset or a timeout.
    if (ending == Ending::FAILED_TO_OPEN && !m_passive)
    {
        NotifyConnectionFailed();
    }
    else if (ending == Ending::BROKEN && !std::exchange(m_closeNotified, true))
    {
        NotifyErrorClose();
    }
}

} // namespace ns3::rfc5681
