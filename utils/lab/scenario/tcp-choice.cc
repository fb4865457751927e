// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-choice.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-socket-factory.h"

#include <sstream>

namespace ns3::rfc5681::lab
{
namespace
{

Defaults
MakeDefaults(bool stock, const std::string& algorithm, Attributes values)
{
    std::vector<TypeId> types{
        TypeId::LookupByName(stock ? "ns3::TcpSocketBase" : "ns3::TcpRfc5681Socket"),
        TcpSocketState::GetTypeId()};
    if (!algorithm.empty())
    {
        types.push_back(FindType(algorithm, TcpCongestionOps::GetTypeId(), "algorithm"));
    }
    if (stock)
    {
        types.push_back(TcpL4Protocol::GetTypeId());
        for (const auto& [name, value] : values)
        {
            const std::string last = name.substr(name.rfind(':') + 1);
            if (last == "SocketType")
            {
                Refuse("SocketType follows from the TCP's name");
            }
            if (last == "RecoveryType")
            {
                FindType(value, TcpRecoveryOps::GetTypeId(), "recovery");
            }
        }
        values.emplace_back("SocketType", algorithm);
    }
    else
    {
        types.push_back(TypeId::LookupByName("ns3::TcpRfc5681"));
    }
    return {types, values};
}

} // namespace

TcpChoice::TcpChoice(const Record& flow)
    : m_stock(flow.Count("stock") != 0),
      m_algorithm(flow.Text("algorithm")),
      m_defaults(MakeDefaults(m_stock, m_algorithm, flow.GetAttributes()))
{
}

Ptr<Node>
TcpChoice::CreateHost()
{
    const Defaults::Scope scope(m_defaults);
    Ptr<Node> host = CreateNode();
    if (!m_stock)
    {
        MakeHelper().Install(host);
    }
    return host;
}

Ptr<Socket>
TcpChoice::CreateSocket(Ptr<Node> host)
{
    const Defaults::Scope scope(m_defaults);
    return Socket::CreateSocket(host, TcpSocketFactory::GetTypeId());
}

void
TcpChoice::PrintSettings(const std::string& owner)
{
    // The helper knows what "ByStandard" comes to, and how far InitialCwnd is clamped.
    std::stringstream lines;
    if (!m_stock)
    {
        const Defaults::Scope scope(m_defaults);
        MakeHelper().PrintSettings(lines);
    }
    std::map<std::string, std::string> resolved;
    for (std::string line; std::getline(lines, line);)
    {
        const std::size_t equals = line.find(" = ");
        resolved[line.substr(0, equals)] = line.substr(equals + 3);
    }
    Print("algorithm", owner, m_stock ? m_algorithm : resolved.at("CongestionOps"));
    m_defaults.PrintAll(owner, resolved);
}

TcpRfc5681Helper
TcpChoice::MakeHelper() const
{
    TcpRfc5681Helper helper;
    if (!m_algorithm.empty())
    {
        helper.SetCongestionOps(m_algorithm);
    }
    return helper;
}

Ptr<Node>
CreateNode()
{
    Ptr<Node> node = CreateObject<Node>();
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    stack.Install(node);
    return node;
}

} // namespace ns3::rfc5681::lab
