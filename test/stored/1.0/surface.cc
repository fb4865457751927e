// SPDX-License-Identifier: GPL-2.0-only

// A user's program, written against release 1.0. It names every public class, function, attribute
// and trace source, and prints what it sees. Later releases must build it as it stands.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/tcp-rfc5681-module.h"

#include <iostream>
#include <map>
#include <sstream>

using namespace ns3;

namespace
{

std::map<std::string, uint64_t> g_counts;

template <typename T>
void
CountChange(std::string source, T /* before */, T /* after */)
{
    ++g_counts["source " + source];
}

void
CountSegment(std::string source,
             Ptr<const Packet> /* packet */,
             const TcpHeader& /* header */,
             Ptr<const TcpSocketBase> /* socket */)
{
    ++g_counts["source " + source];
}

void
CountDecision(const TcpRfc5681Decision& d)
{
    const bool known = d.kind == TcpRfc5681Decision::WINDOW ||
                       d.kind == TcpRfc5681Decision::ACK_NOW ||
                       d.kind == TcpRfc5681Decision::ACK_LATER;
    std::ostringstream name;
    name << "decision " << known << d.kind << ' ' << d.cause << ' ' << d.clause;
    g_counts[name.str()] += uint64_t{d.sequence.GetValue()} + d.cwnd + d.ssthresh + d.flightSize;
}

template <typename T>
void
Watch(const std::string& socket, std::initializer_list<std::string> sources)
{
    for (const std::string& source : sources)
    {
        Config::ConnectWithoutContext(socket + source, MakeBoundCallback(&CountChange<T>, source));
    }
}

void
WatchSender()
{
    const std::string socket = "/NodeList/0/$ns3::TcpL4Protocol/SocketList/0/";
    Watch<uint32_t>(socket,
                    {"CongestionWindow",
                     "CongestionWindowInflated",
                     "SlowStartThreshold",
                     "BytesInFlight",
                     "RWND",
                     "AdvWND"});
    Watch<Time>(socket, {"RTO", "RTT"});
    Watch<SequenceNumber32>(socket,
                            {"NextTxSequence",
                             "HighestSequence",
                             "HighestRxSequence",
                             "HighestRxAck",
                             "EcnEchoSeq",
                             "EcnCeSeq",
                             "EcnCwrSeq",
                             "TxBuffer/UnackSequence",
                             "RxBuffer/NextRxSequence"});
    Watch<TcpSocket::TcpStates_t>(socket, {"State"});
    Watch<TcpSocketState::TcpCongState_t>(socket, {"CongState"});
    Watch<TcpSocketState::EcnState_t>(socket, {"EcnState"});
    Watch<DataRate>(socket, {"PacingRate"});
    for (const std::string source : {"Tx", "Rx"})
    {
        Config::ConnectWithoutContext(socket + source, MakeBoundCallback(&CountSegment, source));
    }
    const TcpRfc5681Decision::TracedCallback sink = &CountDecision;
    Config::ConnectWithoutContext(socket + "$ns3::TcpRfc5681Socket/Decision", MakeCallback(sink));
}

void
UseEveryAttribute()
{
    const std::map<std::string, std::vector<std::string>> own{
        {"ns3::TcpRfc5681::Standard", {"Rfc2581", "Rfc5681"}},
        {"ns3::TcpRfc5681::InitialWindow",
         {"Rfc5681", "Rfc2581", "Rfc2414", "Rfc6928", "ByStandard"}},
        {"ns3::TcpRfc5681::SlowStart", {"ByteCounting", "PerAck", "ByStandard"}},
        {"ns3::TcpRfc5681::SlowStartLimit", {"2", "1"}},
        {"ns3::TcpRfc5681::Avoidance", {"ByteCounting", "Equation3", "ByStandard"}},
        {"ns3::TcpRfc5681::GrowOnlyWhenLimited", {"true", "false"}},
        {"ns3::TcpRfc5681Socket::Recovery", {"NewReno", "Sack", "Reno"}},
        {"ns3::TcpRfc5681Socket::InflationCap", {"false", "true"}},
        {"ns3::TcpRfc5681Socket::IdleRestart", {"false", "true"}},
        {"ns3::TcpRfc5681Socket::DefaultMss", {"536", "0"}}};
    const auto print = [](const TcpRfc5681Helper& tcp, const std::string& name) {
        std::stringstream settings;
        tcp.PrintSettings(settings);
        for (std::string line; std::getline(settings, line);)
        {
            if (line.rfind(name + " = ", 0) == 0)
            {
                std::cout << line << '\n';
            }
        }
    };
    for (const auto& [path, values] : own)
    {
        const std::string name = path.substr(path.rfind(':') + 1);
        for (const std::string& value : values)
        {
            TcpRfc5681Helper tcp;
            tcp.SetAttribute(name, StringValue(value));
            print(tcp, name);
            Config::SetDefault(path, StringValue(value));
            print(TcpRfc5681Helper(), name);
        }
    }
    Config::Reset();

    TcpRfc5681Helper cubic;
    cubic.SetCongestionOps("ns3::TcpCubic");
    cubic.SetCongestionOpsAttribute("Beta", DoubleValue(0.8));
    print(cubic, "CongestionOps");
    print(cubic, "ns3::TcpCubic::Beta");
    for (const char* component : {"TcpRfc5681", "TcpRfc5681Window", "TcpRfc5681Socket"})
    {
        LogComponentEnable(component, LOG_LEVEL_ERROR);
    }
}

void
UseTheAlgorithm()
{
    const Ptr<TcpSocketState> tcb = CreateObject<TcpSocketState>();
    tcb->m_segmentSize = 1000;
    tcb->m_cWnd = 8000;
    tcb->m_ssThresh = 9000;
    const Ptr<TcpRfc5681> reno = CreateObject<TcpRfc5681>();
    reno->CongestionStateSet(tcb, TcpSocketState::CA_OPEN);
    reno->Fork()->IncreaseWindow(tcb, 2);
    std::cout << TcpRfc5681::GetTypeId().GetName() << ' ' << reno->GetName() << ' ' << tcb->m_cWnd
              << ' ' << reno->GetSsThresh(tcb, 7000) << '\n';
}

void
UseTheClauses()
{
    using C = TcpRfc5681Clause;
    const std::array<C::Key, C::COUNT> keys{
        C::SEND_LIMIT,         C::INITIAL_WINDOW,     C::INITIAL_WINDOW_AFTER_SYN_LOSS,
        C::PATH_MTU,           C::INITIAL_SSTHRESH,   C::SLOW_START_INCREASE,
        C::BYTE_COUNTING,      C::AVOIDANCE_INCREASE, C::AVOIDANCE_ROUND_UP,
        C::LOSS_REDUCTION,     C::REPEAT_TIMEOUT,     C::LOSS_WINDOW,
        C::DUPLICATE_ACK,      C::LIMITED_TRANSMIT,   C::LIMITED_TRANSMIT_SACK,
        C::FAST_RETRANSMIT,    C::INFLATION,          C::RECOVERY_SEND,
        C::DEFLATION,          C::RECOVERY_RATE,      C::REDUCE_TWICE,
        C::RESTART_WINDOW,     C::DELAYED_ACK,        C::ACK_EVERY_SECOND,
        C::ACK_DELAY,          C::ACK_OUT_OF_ORDER,   C::ACK_GAP_FILL,
        C::ONE_ACK_PER_SEGMENT};
    for (const C::Key key : keys)
    {
        const C& clause = C::Get(key);
        std::cout << clause.key << ' ' << C::All().at(key).id << ' ' << clause.section << ' '
                  << (clause.level == C::MUST) << (clause.level == C::SHOULD)
                  << (clause.role == C::SENDER) << (clause.role == C::RECEIVER)
                  << clause.summary.empty() << '\n';
    }
}

void
UseTheReport(const TcpRfc5681AuditReport& report)
{
    using R = TcpRfc5681AuditReport;
    for (const R::Verdict verdict : {R::PASS, R::FAIL, R::NOT_EXERCISED, R::NOT_OBSERVABLE})
    {
        std::cout << verdict << ' ' << R::GetName(verdict) << '\n';
    }
    std::cout << "failed " << report.CountFailed(TcpRfc5681Clause::MUST) << '\n';
    for (const R::Flow& flow : report.flows)
    {
        std::cout << flow.id << ' ' << flow.sender << ' ' << flow.receiver << ' ' << flow.standard
                  << ' ' << flow.vantage << ' ' << flow.start << ' ' << flow.packets << ' '
                  << flow.bytes << ' ' << flow.smss << ' ' << flow.assumptions.size() << ' '
                  << flow.CountFailed(TcpRfc5681Clause::SHOULD) << '\n';
        const R::Finding& finding = flow.clauses[TcpRfc5681Clause::INITIAL_WINDOW];
        std::cout << finding.clause << ' ' << finding.verdict << ' ' << (finding.checks > 0) << ' '
                  << finding.failures << ' ' << finding.reason.empty() << '\n';
        for (const R::Evidence& e : finding.evidence)
        {
            std::cout << (e.frames.size() == e.times.size()) << ' ' << e.frame << ' ' << e.time
                      << ' ' << e.allowed << ' ' << e.seen << ' ' << e.unit << ' '
                      << e.message.empty() << ' ' << e.permittedBy << '\n';
        }
    }
    std::ostringstream text;
    std::ostringstream json;
    report.Print(text);
    report.WriteJson(json);
    std::cout << text.str().empty() << json.str().front() << '\n';
}

void
Simulate()
{
    NodeContainer nodes;
    nodes.Create(2);
    InternetStackHelper().Install(nodes);
    TcpRfc5681Helper tcp;
    tcp.InstallAll();
    tcp.Install(nodes);
    tcp.SetAttribute("Recovery", StringValue("NewReno"));
    tcp.SetAttribute("InitialWindow", StringValue("Rfc6928"));
    tcp.SetAttribute("EnablePacing", BooleanValue(true));
    tcp.Install(nodes.Get(0));

    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
    link.SetChannelAttribute("Delay", StringValue("10ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    const auto loss = CreateObject<ReceiveListErrorModel>();
    loss->SetList({20, 22, 50});
    devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
    const InetSocketAddress server(
        Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(devices).GetAddress(1),
        80);
    PacketSinkHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(1));
    BulkSendHelper source("ns3::TcpSocketFactory", server);
    source.SetAttribute("MaxBytes", UintegerValue(25000));
    source.Install(nodes.Get(0)).Start(Seconds(1));
    Simulator::Schedule(Seconds(1.001), &WatchSender);

    TcpRfc5681TraceHelper().Install(nodes, "trace");
    TcpRfc5681AuditHelper audit;
    audit.SetStandard("Rfc5681");
    audit.SetStopOnFailure(false);
    audit.Install(nodes.Get(0));
    audit.Install(nodes);
    audit.InstallAll();

    Simulator::Run();
    for (const auto& [name, count] : g_counts)
    {
        std::cout << name << ' ' << count << '\n';
    }
    std::ostringstream text;
    audit.Print(text);
    std::cout << text.str().empty() << '\n';
    UseTheReport(audit.GetReport());
    Simulator::Destroy();
}

} // namespace

int
main()
{
    UseEveryAttribute();
    UseTheAlgorithm();
    UseTheClauses();
    Simulate();
    return 0;
}
