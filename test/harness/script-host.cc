// SPDX-License-Identifier: GPL-2.0-only

#include "script-host.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/object-ptr-container.h"
#include "ns3/queue.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/tcp-socket.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace ns3::rfc5681::test::script
{
namespace
{

Time
FromMs(double ms)
{
    return NanoSeconds(std::llround(ms * 1e6));
}

/// A device with no queue and no channel.
class Tap : public SimpleNetDevice
{
  public:
    explicit Tap(std::function<void(const Bytes&)> transmit)
        : m_transmit(std::move(transmit))
    {
    }

    bool Send(Ptr<Packet> packet, const Address& /*to*/, uint16_t /*protocol*/) override
    {
        Bytes bytes(packet->GetSize());
        packet->CopyData(bytes.data(), bytes.size());
        m_transmit(bytes);
        return true;
    }

    bool IsLinkUp() const override
    {
        return true;
    }

    bool NeedsArp() const override
    {
        return false;
    }

  private:
    std::function<void(const Bytes&)> m_transmit;
};

Address
SocketAddress(End end)
{
    Bytes bytes = end.Address();
    if (end.ipv6)
    {
        return Inet6SocketAddress(Ipv6Address(bytes.data()), end.Port());
    }
    return InetSocketAddress(Ipv4Address::Deserialize(bytes.data()), end.Port());
}

void
TuneStock(Settings settings)
{
    const int smss = std::stoi(settings["SegmentSize"]);
    settings.emplace("InitialCwnd", std::to_string(2 + int{smss <= 2190} + int{smss <= 1095}));
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpL4Protocol::RecoveryType", StringValue("ns3::TcpClassicRecovery"));
    for (const auto& [name, value] : settings)
    {
        if (!Config::SetDefaultFailSafe("ns3::TcpSocket::" + name, StringValue(value)) &&
            !Config::SetDefaultFailSafe("ns3::TcpSocketBase::" + name, StringValue(value)))
        {
            throw std::invalid_argument("the stock socket has no " + name);
        }
    }
}

bool
AsksForLaterRfcs(Settings settings)
{
    const std::array
        names{"Preset", "Frto", "Eifel", "Dsack", "SackOnData", "SackFin", "KeepAlive"};
    return settings["Recovery"] == "Rack" ||
           std::any_of(names.begin(), names.end(), [&](auto name) { return settings.count(name); });
}

/// Whether the settings ask for a departure from the clause.
bool
GivesUp(Settings settings, TcpRfc5681Clause::Key clause)
{
    switch (clause)
    {
    case TcpRfc5681Clause::DELAYED_ACK:
        return settings["DelAckCount"] == "1";
    case TcpRfc5681Clause::ACK_EVERY_SECOND:
        return std::stoi("0" + settings["DelAckCount"]) > 2;
    case TcpRfc5681Clause::INITIAL_SSTHRESH:
        return !settings["InitialSlowStartThreshold"].empty();
    case TcpRfc5681Clause::LIMITED_TRANSMIT:
        return settings["LimitedTransmit"] == "false";
    case TcpRfc5681Clause::RESTART_WINDOW:
        return settings["IdleRestart"] == "false";
    default:
        return false;
    }
}

} // namespace

class Host::Impl
{
  public:
    void AddInterface()
    {
        Bytes bytes = end.Address();
        if (end.ipv6)
        {
            const Ptr<Ipv6> ip = node->GetObject<Ipv6>();
            const uint32_t index = ip->AddInterface(device);
            ip->AddAddress(index, Ipv6InterfaceAddress(Ipv6Address(bytes.data()), Ipv6Prefix(64)));
            ip->SetUp(index);
            return;
        }
        const Ptr<Ipv4> ip = node->GetObject<Ipv4>();
        const uint32_t index = ip->AddInterface(device);
        ip->AddAddress(index, {Ipv4Address::Deserialize(bytes.data()), Ipv4Mask("/24")});
        ip->SetUp(index);
    }

    Ptr<Socket> Bound() const
    {
        const Ptr<Socket> made = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
        if (made->Bind(SocketAddress(end)) != 0)
        {
            throw std::runtime_error("Bind() failed");
        }
        return made;
    }

    Socket& Connection() const
    {
        if (!socket)
        {
            throw std::runtime_error("the application has no connection");
        }
        return *socket;
    }

    void Adopt(const Ptr<Socket>& adopted)
    {
        socket = adopted;
        socket->SetRecvCallback(MakeCallback(&Impl::Readable, this));
        socket->SetSendCallback(MakeCallback(&Impl::Writable, this));
        socket->SetDataSentCallback(MakeCallback(&Impl::Sent, this));
        socket->SetCloseCallbacks(MakeBoundCallback(&Count, &seen.told["closed"]),
                                  MakeBoundCallback(&Count, &seen.told["error"]));
        socket->TraceConnectWithoutContext("CongestionWindow",
                                           MakeBoundCallback(&Keep, &seen.cwnd));
        socket->TraceConnectWithoutContext("SlowStartThreshold",
                                           MakeBoundCallback(&Keep, &seen.ssthresh));
        socket->TraceConnectWithoutContext("BytesInFlight", MakeBoundCallback(&Keep, &seen.flight));
        socket->TraceConnectWithoutContext("RTO", MakeCallback(&Impl::Rto, this));
        socket->TraceConnectWithoutContext("State", MakeCallback(&Impl::State, this));
        socket->TraceConnectWithoutContext("Decision", MakeCallback(&Impl::Decision, this));
    }

    void Accepted(Ptr<Socket> accepted, const Address& /*from*/)
    {
        ++seen.told["connected"];
        seen.state = "ESTABLISHED";
        Adopt(accepted);
        Push();
    }

    void Readable(Ptr<Socket> /*socket*/)
    {
        if (reading)
        {
            Read(INT32_MAX);
        }
    }

    void Writable(Ptr<Socket> /*socket*/, uint32_t /*room*/)
    {
        Push();
    }

    void Sent(Ptr<Socket> /*socket*/, uint32_t bytes)
    {
        seen.sent += bytes;
    }

    static void Count(int64_t* count, Ptr<Socket> /*socket*/)
    {
        ++*count;
    }

    void Rto(Time /*before*/, Time now)
    {
        seen.rtoMs = std::llround(now.GetSeconds() * 1000);
    }

    static void Keep(int64_t* value, uint32_t /*before*/, uint32_t now)
    {
        *value = now;
    }

    void State(TcpSocket::TcpStates_t /*before*/, TcpSocket::TcpStates_t now)
    {
        seen.state = TcpSocket::TcpStateName[now];
    }

    void Decision(const TcpRfc5681Decision& decision)
    {
        static const std::array<const char*, 3> kinds{"window", "now", "later"};
        seen.decisions.push_back({NowMs(),
                                  kinds.at(decision.kind),
                                  std::string(decision.cause),
                                  std::string(decision.clause),
                                  decision.sequence.GetValue(),
                                  decision.cwnd,
                                  decision.ssthresh,
                                  decision.flightSize});
    }

    void Push()
    {
        while (socket && written < wanted && socket->GetTxAvailable() > 0)
        {
            const int64_t size = std::min<int64_t>(wanted - written, socket->GetTxAvailable());
            const Bytes bytes = Content(written, size);
            written += size; // first, since Send() may call back
            if (socket->Send(Create<Packet>(bytes.data(), bytes.size())) != size)
            {
                written -= size;
                return;
            }
        }
    }

    void Read(int64_t most)
    {
        while (most > 0)
        {
            const Ptr<Packet> packet = Connection().Recv(most, 0);
            if (!packet || packet->GetSize() == 0)
            {
                return;
            }
            Bytes bytes(packet->GetSize());
            packet->CopyData(bytes.data(), bytes.size());
            seen.garbled |= bytes != Content(seen.received, packet->GetSize());
            seen.received += packet->GetSize();
            most -= packet->GetSize();
        }
    }

    End end{};
    Settings settings;
    TcpRfc5681AuditHelper auditor;
    Ptr<Node> node;
    Ptr<Tap> device;
    Ptr<Socket> listener;
    Ptr<Socket> socket;
    Observed seen;
    int64_t wanted = 0;
    int64_t written = 0;
    bool reading = true;
};

Host::Host(End end, Tcp tcp, Settings settings, std::function<void(const Bytes&)> transmit)
    : m_impl(std::make_unique<Impl>())
{
    settings.emplace("SegmentSize", "1000");
    settings.emplace("SndBufSize", "4000000");
    if (tcp == Tcp::STOCK)
    {
        TuneStock(settings);
    }
    Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
    m_impl->end = end;
    m_impl->settings = settings;
    m_impl->node = CreateObject<Node>();
    InternetStackHelper().Install(m_impl->node);
    m_impl->device = CreateObject<Tap>(std::move(transmit));
    m_impl->device->SetAddress(Mac48Address::Allocate());
    m_impl->node->AddDevice(m_impl->device);
    m_impl->AddInterface();
    if (tcp == Tcp::RFC5681)
    {
        TcpRfc5681Helper helper;
        for (const auto& [name, value] : settings)
        {
            helper.SetAttribute(name, StringValue(value));
        }
        helper.Install(m_impl->node);
    }
    RunFor(1);
}

Host::~Host()
{
    // The nodes call back into their hosts for as long as they live.
    m_impl->socket = nullptr;
    m_impl->listener = nullptr;
    Simulator::Destroy();
}

void
Host::Connect()
{
    m_impl->Adopt(m_impl->Bound());
    auto& told = m_impl->seen.told;
    m_impl->socket->SetConnectCallback(MakeBoundCallback(&Impl::Count, &told["connected"]),
                                       MakeBoundCallback(&Impl::Count, &told["refused"]));
    m_impl->socket->Connect(SocketAddress(m_impl->end.Other()));
    m_impl->Push();
}

void
Host::Listen()
{
    m_impl->listener = m_impl->Bound();
    m_impl->listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                        MakeCallback(&Impl::Accepted, m_impl.get()));
    m_impl->listener->Listen();
}

void
Host::Write(int64_t bytes)
{
    m_impl->wanted += bytes;
    m_impl->Push();
}

void
Host::KeepReading(bool on)
{
    m_impl->reading = on;
    if (on && m_impl->socket)
    {
        m_impl->Read(INT32_MAX);
    }
}

void
Host::Read(int64_t bytes)
{
    m_impl->Read(bytes);
}

void
Host::Close()
{
    m_impl->Connection().Close();
}

void
Host::ShutdownSend()
{
    m_impl->Connection().ShutdownSend();
}

void
Host::Deliver(const Bytes& packet, double ms)
{
    const uint16_t etherType = m_impl->end.ipv6 ? 0x86dd : 0x0800;
    Simulator::ScheduleWithContext(m_impl->node->GetId(),
                                   FromMs(ms),
                                   &SimpleNetDevice::Receive,
                                   m_impl->device,
                                   Create<Packet>(packet.data(), packet.size()),
                                   etherType,
                                   Mac48Address::ConvertFrom(m_impl->device->GetAddress()),
                                   Mac48Address());
}

void
Host::Audit(const Host* other)
{
    if (other != nullptr)
    {
        m_impl->auditor = other->m_impl->auditor;
    }
    else if (m_impl->settings.count("Standard") > 0)
    {
        m_impl->auditor.SetStandard(m_impl->settings["Standard"]);
    }
    else if (AsksForLaterRfcs(m_impl->settings))
    {
        m_impl->auditor.SetStandard("Modern");
    }
    m_impl->auditor.Install(m_impl->node);
}

std::string
Host::Faults() const
{
    const TcpRfc5681AuditReport report = m_impl->auditor.GetReport();
    const std::string port = std::to_string(m_impl->end.Port());
    std::string faults;
    for (const TcpRfc5681AuditReport::Flow& flow : report.flows)
    {
        const bool sends = flow.sender.substr(flow.sender.rfind(':') + 1) == port;
        for (const TcpRfc5681AuditReport::Finding& finding : flow.clauses)
        {
            const TcpRfc5681Clause& clause = TcpRfc5681Clause::Get(finding.clause);
            if (finding.verdict == TcpRfc5681AuditReport::FAIL &&
                sends == (clause.role == TcpRfc5681Clause::SENDER) &&
                !GivesUp(m_impl->settings, finding.clause))
            {
                const TcpRfc5681AuditReport::Evidence& first = finding.evidence.at(0);
                faults += "the auditor fails " + std::string(clause.id) + " at " +
                          std::to_string(first.time) + " s: " + first.message + " ";
            }
        }
        for (const TcpRfc5681AuditReport::Finding& finding : flow.requirements)
        {
            if (finding.verdict == TcpRfc5681AuditReport::FAIL &&
                sends == (finding.GetRequirement().role == TcpRfc5681Clause::SENDER))
            {
                faults += "the auditor fails " + std::string(finding.GetRequirement().id) + ": " +
                          finding.evidence.at(0).message + " ";
            }
        }
    }
    return faults;
}

const Observed&
Host::Seen() const
{
    return m_impl->seen;
}

bool
Host::HasErrno() const
{
    return m_impl->socket && m_impl->socket->GetErrno() != Socket::ERROR_NOTERROR;
}

int64_t
Host::Sockets() const
{
    ObjectPtrContainerValue sockets;
    m_impl->node->GetObject<TcpL4Protocol>()->GetAttribute("SocketList", sockets);
    return std::count_if(sockets.Begin(), sockets.End(), [this](const auto& entry) {
        return PeekPointer(entry.second) != PeekPointer(m_impl->listener);
    });
}

double
NowMs()
{
    return static_cast<double>(Simulator::Now().GetNanoSeconds()) / 1e6;
}

void
RunFor(double ms)
{
    Simulator::Stop(FromMs(ms));
    Simulator::Run();
}

} // namespace ns3::rfc5681::test::script
