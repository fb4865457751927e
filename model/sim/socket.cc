// SPDX-License-Identifier: GPL-2.0-only

#include "socket.h"

#include "../base/attribute-tools.h"
#include "../base/messages.h"
#include "../send/control/rate-controller.h"
#include "../send/control/window-controller.h"
#include "attributes.h"
#include "settings-check.h"

#include "ns3/boolean.h"
#include "ns3/icmpv4.h"
#include "ns3/icmpv6-header.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-end-point.h"
#include "ns3/ipv6-interface.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-rx-buffer.h"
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

constexpr uint32_t EPHEMERAL_PORTS = 16384;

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
    : compat::SocketBase<>(listener),
      Host(listener),
      m_settings(listener.m_settings),
      m_limitedTransmitTurnedOff(listener.m_limitedTransmitTurnedOff),
      m_policy(listener.m_policy),
      m_decisions(listener.m_decisions),
      m_mirror(MirroredFields(), m_settings),
      m_nodeTcp(listener.m_nodeTcp)
{
    const TcpCongestionOps& original = *listener.m_congestionControl;
    if (const TcpCongestionOps& copy = *m_congestionControl; typeid(copy) != typeid(original))
    {
        SetCongestionControlAlgorithm(DynamicCast<TcpCongestionOps>(CloneByTypeId(original)));
    }
    else if (dynamic_cast<const TcpRfc5681OpsExtras*>(&original) == nullptr)
    {
        // Some algorithms lose attributes in their copy constructors, as TcpNewReno does from 3.47.
        CopyAttributes(original, *m_congestionControl);
    }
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

// Settings

void
TcpRfc5681Socket::Configure(Ptr<TcpRfc5681> policy, Ptr<TcpCongestionOps> algorithm)
{
    m_policy = policy;
    SetCongestionControlAlgorithm(algorithm);
    ChooseDefaults();
}

void
TcpRfc5681Socket::SetSettings(const Settings& settings)
{
    m_settings = settings;
    m_settingsChecked = false;
    if (m_policy)
    {
        ChooseDefaults();
    }
    if (IsOpen() && m_settings.keepAlive)
    {
        FlushSoon(); // An idle connection has no other event that would start its timer.
    }
}

void
TcpRfc5681Socket::ChooseDefaults()
{
    m_settings.rfc2581 = m_policy->GetRules().standard == TcpRfc5681::RFC2581;
    // Limited transmit is younger than RFC 2581 and than Tahoe.
    const bool off = m_settings.rfc2581 || m_settings.recovery == TAHOE;
    if (!m_settings.limitedTransmitWasSet && std::exchange(m_limitedTransmitTurnedOff, off) != off)
    {
        m_limitedTx = !off;
    }
    if (!m_settings.recoveryWasSet && m_congestionControl->HasCongControl() && !IsOpen())
    {
        m_settings.recovery = RACK; // BBR is made for it.
    }
    if (m_settings.recovery == RACK)
    {
        // RACK adapts its reordering window by D-SACK, and finds a lost tail by the SACK of the
        // FIN.
        m_settings.dsack = m_settings.dsack || !m_settings.dsackWasSet;
        m_settings.sackFin = m_settings.sackFin || !m_settings.sackFinWasSet;
    }
}

const Settings&
TcpRfc5681Socket::RefreshSettings()
{
    // Most attributes of the base class have no setter to override, so look for changes.
    const auto follow = [this](auto& copy, const auto& source) {
        if (copy != source)
        {
            copy = source;
            m_settingsChecked = false;
        }
    };
    follow(m_settings.limitedTransmit, m_limitedTx);
    follow(m_settings.maxWindowField, m_maxWinSize);
    follow(m_settings.initialSsThresh, m_tcb->m_initialSsThresh);
    follow(m_settings.dupThresh, m_retxThresh);
    follow(m_settings.dataRetries, m_dataRetries);
    follow(m_settings.segmentsPerAck, m_delAckMaxCount);
    follow(m_settings.maxSegmentLifetime, m_msl);
    follow(m_settings.ackDelay, m_delAckTimeout);
    follow(m_settings.minRto, m_minRto);
    follow(m_settings.clockGranularity, m_clockGranularity);
    follow(m_settings.connTimeout, m_cnTimeout);
    if (m_checkedAlgorithm != PeekPointer(m_congestionControl))
    {
        if (IsOpen())
        {
            Refuse("the congestion algorithm cannot change on an open connection.");
        }
        m_checkedAlgorithm = PeekPointer(m_congestionControl);
        if (const Ptr<TcpRfc5681> own = DynamicCast<TcpRfc5681>(m_congestionControl))
        {
            m_policy = own;
        }
        ChooseDefaults();
        m_settings.limitedTransmit = m_limitedTx;
        m_settingsChecked = false;
    }
    if (!std::exchange(m_settingsChecked, true))
    {
        CheckSettings(m_settings, m_policy->GetRules(), *m_congestionControl);
        if (!IsOpen())
        {
            CheckEffects(
                m_settings,
                {m_sackEnabled, m_timestampEnabled, m_tcb->m_useEcn != TcpSocketState::Off});
        }
        CheckBaseSettings();
    }
    return m_settings;
}

void
TcpRfc5681Socket::CheckBaseSettings() const
{
    // Later releases of ns-3 have these.
    for (const std::string name : {"Fack", "UseAbe"})
    {
        BooleanValue enabled;
        if (GetAttributeFailSafe(name, enabled) && enabled.Get())
        {
            Refuse(name + " = true cannot be honoured: it is no part of this TCP.");
        }
    }
    if (m_recoveryOps)
    {
        WarnOnce("RecoveryOps",
                 "a TcpRecoveryOps has no effect on this socket. Use its Recovery attribute.");
    }
    if (const SchemeRow& row = FindScheme(m_settings.recovery); row.needsSack && !m_sackEnabled)
    {
        WarnOnce("Sack",
                 std::string("Recovery = ") + row.name + " acts as NewReno, because Sack = false.");
    }
}

void
TcpRfc5681Socket::SetSegSize(uint32_t size)
{
    TcpSocketBase::SetSegSize(size);
    m_settings.segmentSize = size;
    m_settings.segmentSizeWasSet = true;
    m_settingsChecked = false;
}

void
TcpRfc5681Socket::SetRcvBufSize(uint32_t size)
{
    m_tcb->m_rxBuffer->SetMaxBufferSize(size);
    m_settings.receiveBuffer = size;
    if (m_connection && m_connection->UpdateWindow())
    {
        FlushSoon();
    }
}

void
TcpRfc5681Socket::SetTcpNoDelay(bool noDelay)
{
    TcpSocketBase::SetTcpNoDelay(noDelay);
    m_settings.noDelay = noDelay;
    if (IsOpen())
    {
        FlushSoon(); // Nagle may have held a segment back.
    }
}

void
TcpRfc5681Socket::SetInitialCwnd(uint32_t segments)
{
    TcpSocketBase::SetInitialCwnd(segments);
    m_settings.initialCwnd = segments;
    m_settings.initialCwndWasSet = true;
    m_settingsChecked = false;
}

void
TcpRfc5681Socket::SetPersistTimeout(Time timeout)
{
    TcpSocketBase::SetPersistTimeout(timeout);
    m_settings.persistTimeout = timeout;
    m_settings.persistTimeoutWasSet = true;
    m_settingsChecked = false;
}

void
TcpRfc5681Socket::SetSynRetries(uint32_t count)
{
    TcpSocketBase::SetSynRetries(count);
    m_settings.synCount = count;
    m_settings.synCountWasSet = true;
    m_settingsChecked = false;
}

// Opening and closing

template <typename Allocate>
int
TcpRfc5681Socket::BindWith(bool ephemeral, Allocate allocate)
{
    m_nodeTcp = NodeTcp::Of(m_tcp);
    m_portWasChosen = !ephemeral;
    const Ptr<TcpRfc5681Socket> self = this;
    int result = allocate();
    // ns-3 does not know the ports of the sockets that have left its lists.
    const auto isReserved = [this] {
        return m_endPoint != nullptr ? m_nodeTcp->IsReserved(m_endPoint->GetLocalPort(), true)
                                     : m_nodeTcp->IsReserved(m_endPoint6->GetLocalPort(), false);
    };
    for (uint32_t tries = 1; result == 0 && ephemeral && isReserved(); ++tries)
    {
        DeallocateEndPoint();
        if (tries == EPHEMERAL_PORTS)
        {
            m_errno = ERROR_ADDRNOTAVAIL;
            return -1;
        }
        result = allocate();
    }
    // What the node's table does not find comes this way, since the base class's handler is not
    // virtual.
    if (m_endPoint != nullptr)
    {
        m_endPoint->SetRxCallback(MakeCallback(
            &TcpRfc5681Socket::OnUnconnected<InetSocketAddress, Ipv4Header, Ipv4Interface>,
            self));
    }
    if (m_endPoint6 != nullptr)
    {
        m_endPoint6->SetRxCallback(MakeCallback(
            &TcpRfc5681Socket::OnUnconnected<Inet6SocketAddress, Ipv6Header, Ipv6Interface>,
            self));
    }
    return result;
}

int
TcpRfc5681Socket::Bind()
{
    return BindWith(true, [this] { return TcpSocketBase::Bind(); });
}

int
TcpRfc5681Socket::Bind6()
{
    return BindWith(true, [this] { return TcpSocketBase::Bind6(); });
}

int
TcpRfc5681Socket::Bind(const Address& address)
{
    const bool isIp =
        InetSocketAddress::IsMatchingType(address) || Inet6SocketAddress::IsMatchingType(address);
    return BindWith(isIp && FourTuple::Of(address, address).LocalPort() == 0,
                    [&] { return TcpSocketBase::Bind(address); });
}

int
TcpRfc5681Socket::Connect(const Address& address)
{
    if (m_state != CLOSED)
    {
        m_errno = m_state == LISTEN ? ERROR_INVAL : ERROR_ISCONN;
        return -1;
    }
    if (m_portWasChosen && WouldClash(address))
    {
        m_errno = ERROR_ADDRINUSE;
        return -1;
    }
    return TcpSocketBase::Connect(address);
}

bool
TcpRfc5681Socket::WouldClash(const Address& peer)
{
    if (!InetSocketAddress::IsMatchingType(peer) && !Inet6SocketAddress::IsMatchingType(peer))
    {
        return false;
    }
    // Only routing knows the local address, so try the peer on the endpoint and then take it off.
    const FourTuple far = FourTuple::Of(peer, peer);
    Address local;
    const auto tryOn = [&](auto* endPoint, const auto& remote, int (TcpSocketBase::*setUp)()) {
        const auto bound = endPoint->GetLocalAddress();
        const auto nobody = endPoint->GetPeerAddress();
        endPoint->SetPeer(remote, far.RemotePort());
        (this->*setUp)();
        TcpSocketBase::GetSockName(local);
        endPoint->SetPeer(nobody, 0);
        endPoint->SetLocalAddress(bound);
    };
    if (far.IsIpv4() && m_endPoint != nullptr)
    {
        tryOn(m_endPoint, far.Remote().GetIpv4MappedAddress(), &TcpRfc5681Socket::SetupEndpoint);
    }
    else if (!far.IsIpv4() && m_endPoint6 != nullptr)
    {
        tryOn(m_endPoint6, far.Remote(), &TcpRfc5681Socket::SetupEndpoint6);
    }
    return !local.IsInvalid() && m_nodeTcp->IsTaken(FourTuple::Of(local, peer), m_boundnetdevice);
}

void
TcpRfc5681Socket::SendEmptyPacket(uint8_t flags)
{
    NS_ABORT_MSG_IF((flags & TcpHeader::SYN) == 0,
                    "tcp-rfc5681: a congestion algorithm cannot send segments through this socket");
    MakeConnection(false);
    m_connection->Connect(Simulator::Now());
    m_timer.Set(Connection::MAIN, m_connection->GetDeadline(Connection::MAIN, Simulator::Now()));
}

int
TcpRfc5681Socket::Listen()
{
    RefreshSettings();
    return TcpSocketBase::Listen();
}

template <typename SocketAddress, typename IpHeader, typename Interface>
void
TcpRfc5681Socket::OnUnconnected(Ptr<Packet> packet,
                                IpHeader ip,
                                uint16_t /* port */,
                                Ptr<Interface> /* interface */)
{
    const Ptr<TcpRfc5681Socket> hold = this;
    const std::optional<ParsedHeader> header = ParseHeader(*packet);
    if (!header || (m_state != CLOSED && m_state != LISTEN))
    {
        return;
    }
    RefreshSettings();
    TraceRx(*packet, *header);
    const Segment& segment = header->segment;
    const SocketAddress from(ip.GetSource(), segment.sourcePort);
    const SocketAddress to(ip.GetDestination(), segment.destinationPort);
    if (segment.Has(TcpHeader::RST))
    {
        return;
    }
    if (m_state == CLOSED || segment.Has(TcpHeader::ACK))
    {
        IpPath path(m_tcp, to, from);
        Segment reset = ResetFor(segment);
        Transmit(path, reset, Create<Packet>(), false);
    }
    else if (segment.Has(TcpHeader::SYN) && NotifyConnectionRequest(from) && m_state == LISTEN)
    {
        DynamicCast<TcpRfc5681Socket>(Fork())->Accept(segment, from, to);
    }
}

void
TcpRfc5681Socket::Accept(const Segment& syn, const Address& from, const Address& to)
{
    m_stockPeer.OnSyn(syn);
    const auto allocate = [&] {
        const FourTuple tuple = FourTuple::Of(to, from);
        if (InetSocketAddress::IsMatchingType(from))
        {
            m_endPoint = m_tcp->Allocate(GetBoundNetDevice(),
                                         InetSocketAddress::ConvertFrom(to).GetIpv4(),
                                         tuple.LocalPort(),
                                         InetSocketAddress::ConvertFrom(from).GetIpv4(),
                                         tuple.RemotePort());
        }
        else
        {
            m_endPoint6 = m_tcp->Allocate6(GetBoundNetDevice(),
                                           Inet6SocketAddress::ConvertFrom(to).GetIpv6(),
                                           tuple.LocalPort(),
                                           tuple.Remote(),
                                           tuple.RemotePort());
        }
        return SetupCallback();
    };
    if (BindWith(false, allocate) == 0)
    {
        m_tcp->AddSocket(this);
        MakeConnection(true);
        RunEvent([&syn](Connection& connection, const Time& now) { connection.Accept(syn, now); });
    }
}

void
TcpRfc5681Socket::MakeConnection(bool passive)
{
    static uint64_t opened = 0;
    RefreshSettings();
    Address local;
    Address remote;
    TcpSocketBase::GetSockName(local);
    TcpSocketBase::GetPeerName(remote);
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
    offer.eachMark = m_settings.echoEachMark || m_tcb->m_ecnMode == TcpSocketState::DctcpEcn;
    if (m_settings.advertiseDeviceMss && !m_settings.segmentSizeWasSet)
    {
        const std::optional<uint32_t> mss = m_path->DeviceMss(m_boundnetdevice);
        offer.rmss = std::max(offer.rmss, offer.PayloadFor(mss.value_or(0)));
    }
    if (m_winScalingEnabled)
    {
        offer.OfferScaling(m_settings.receiveBuffer, m_maxWinSize);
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
    m_shutdownRecv = true;
    Recv(); // What nobody will read must not keep the window shut.
    return 0;
}

void
TcpRfc5681Socket::Release()
{
    m_timer.Cancel();
    if (m_state == TIME_WAIT)
    {
        m_nodeTcp->LeaveTimeWait(m_path->Tuple(), m_unlisted);
    }
    m_connected = false;
    m_shutdownSend = false;
    m_shutdownRecv = false;
    m_state = CLOSED;
    if (m_path)
    {
        m_nodeTcp->Remove(m_path->Tuple(), this);
        m_path.reset();
    }
    if (!std::exchange(m_unlisted, false))
    {
        DeallocateEndPoint();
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
        m_errno = ERROR_NOTCONN;
        return -1;
    }
    if (m_shutdownSend || m_connection->IsClosing())
    {
        m_errno = ERROR_SHUTDOWN;
        return -1;
    }
    if (size > GetTxAvailable())
    {
        m_errno = ERROR_MSGSIZE;
        return -1;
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
    if (!m_path)
    {
        return TcpSocketBase::GetSockName(address);
    }
    address = m_path->Local();
    return 0;
}

int
TcpRfc5681Socket::GetPeerName(Address& address) const
{
    if (!m_path)
    {
        return TcpSocketBase::GetPeerName(address);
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
        for (const Connection::Timer kind : {Connection::ACK, Connection::WAKE, Connection::MAIN})
        {
            m_timer.Set(kind, connection->GetDeadline(kind, now));
        }
    }
    m_inEvent = false;
}

void
TcpRfc5681Socket::OnTimer(std::size_t kind)
{
    RunEvent([kind](Connection& connection, const Time& now) {
        connection.OnDeadline(static_cast<Connection::Timer>(kind), now);
    });
}

void
TcpRfc5681Socket::FlushSoon()
{
    // Not at once, so that the writes of one moment fill whole segments.
    if (!m_inEvent && m_state != CLOSED)
    {
        m_timer.Set(Connection::WAKE, Simulator::Now());
    }
}

void
TcpRfc5681Socket::Deliver(const Ptr<Packet>& packet, const ParsedHeader& header, bool marked)
{
    RunEvent([&](Connection& connection, const Time& now) {
        TraceRx(*packet, header);
        if (header.segment.Has(TcpHeader::SYN))
        {
            m_stockPeer.OnSyn(header.segment);
        }
        connection.OnSegment(header.segment, packet, marked, now);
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
    m_connection->OnPathMss(mss);
    FlushSoon();
}

// What the connection asks for

void
TcpRfc5681Socket::Emit(Segment& segment, Ptr<Packet> payload, Cargo cargo)
{
    m_stockPeer.DropDsack(segment, m_path->Tuple());
    if (cargo == Cargo::RESENT_DATA)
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
    // RFC 3168 sections 6.1.4 to 6.1.6 let only new data be marked. A queue that marks for DCTCP
    // would drop all the rest, so RFC 8257 section 3.6 lets everything be marked.
    const bool ect = m_connection->GetOptions().ecn &&
                     (cargo == Cargo::NEW_DATA || m_tcb->m_ecnMode == TcpSocketState::DctcpEcn);
    const std::shared_ptr<IpPath> path = m_path; // A trace sink may close a socket that is opening.
    Transmit(*path, segment, payload, ect);
}

void
TcpRfc5681Socket::Transmit(IpPath& path, Segment& segment, Ptr<Packet> payload, bool ect)
{
    if (m_nodeTcp->IsGone())
    {
        return;
    }
    segment.sourcePort = path.Tuple().LocalPort();
    segment.destinationPort = path.Tuple().RemotePort();
    AddIpTags(*payload, path.IsIpv4(), ect);
    FlatHeader header(segment);
    NS_LOG_LOGIC(this << " sends " << segment.length << " bytes, " << header.ToTcpHeader());
    if (!m_txTrace.IsEmpty())
    {
        m_txTrace(payload, header.ToTcpHeader(), this);
    }
    path.Send(payload, header, m_boundnetdevice, !IsOpen());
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
TcpRfc5681Socket::OnState(TcpStates_t state)
{
    const bool entersTimeWait = state == TIME_WAIT && m_state != TIME_WAIT;
    m_state = state;
    m_connected = m_connected || state == ESTABLISHED;
    if (entersTimeWait && m_nodeTcp->EnterTimeWait(m_path->Tuple()))
    {
        m_unlisted = true;
        DeallocateEndPoint(); // This takes the socket out of SocketList too.
    }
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

std::unique_ptr<Controller>
TcpRfc5681Socket::MakeController(uint32_t smss)
{
    CheckOpening(m_settings, m_policy->GetRules(), smss, m_connection->GetOptions().smss);
    const ControlParts parts{m_settings,
                             m_tcb,
                             m_congestionControl,
                             m_policy,
                             m_rtt->GetEstimate(),
                             m_mirror};
    if (!m_congestionControl->HasCongControl())
    {
        return std::make_unique<WindowController>(parts);
    }
    // BBR reaches these counters through the TcpRateOps that the base class gave it. That class
    // takes its input only from ns-3's own send buffer, so the sampler writes them directly.
    auto& totals = const_cast<RateSampler::Totals&>(m_rateOps->GetConnectionRate());
    return std::make_unique<RateController>(parts, totals);
}

std::optional<uint32_t>
TcpRfc5681Socket::PathMss() const
{
    return m_nodeTcp->PathMss(m_path->Tuple().Remote());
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
