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

TypeId
Find(const std::string& name, TypeId base)
{
    std::string known;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        // In some releases Cubic's TypeId names the wrong parent.
        const TypeId type = TypeId::GetRegistered(i);
        const bool fits = type.GetName() == "ns3::TcpCubic" ? base == TcpCongestionOps::GetTypeId()
                                                            : type.IsChildOf(base);
        if (type.HasConstructor() && fits)
        {
            if (type.GetName() == name)
            {
                return type;
            }
            known += (known.empty() ? "" : ", ") + type.GetName();
        }
    }
    Refuse("this ns-3 has no algorithm '" + name + "'. Accepted: " + known);
}

Defaults
MakeDefaults(bool stock, const std::string& algorithm, std::map<std::string, std::string> values)
{
    std::vector<TypeId> types{
        TypeId::LookupByName(stock ? "ns3::TcpSocketBase" : "ns3::TcpRfc5681Socket"),
        TcpSocketState::GetTypeId()};
    if (!algorithm.empty())
    {
        types.push_back(Find(algorithm, TcpCongestionOps::GetTypeId()));
    }
    if (stock)
    {
        types.push_back(TcpL4Protocol::GetTypeId());
        if (!values.emplace("SocketType", algorithm).second)
        {
            Refuse("SocketType follows from the TCP's name");
        }
        if (const auto recovery = values.find("RecoveryType"); recovery != values.end())
        {
            Find(recovery->second, TcpRecoveryOps::GetTypeId());
        }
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
      m_defaults(MakeDefaults(m_stock, m_algorithm, flow.Attributes()))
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
TcpChoice::PrintSettings()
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
    m_defaults.PrintAll("tcp", resolved);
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
