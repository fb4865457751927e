// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-choice.h"

#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-socket-factory.h"

#include <algorithm>
#include <sstream>
#include <tuple>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr const char* OWN_SOCKET = "ns3::TcpRfc5681Socket";

std::string
WithoutType(const std::string& attribute)
{
    return attribute.substr(attribute.rfind(':') + 1);
}

/// The settings of the sockets that the helper would make now.
std::map<std::string, std::string>
SettingsOf(const TcpRfc5681Helper& helper)
{
    std::stringstream lines;
    helper.PrintSettings(lines);
    std::map<std::string, std::string> settings;
    for (std::string line; std::getline(lines, line);)
    {
        const std::size_t equals = line.find(" = ");
        settings[line.substr(0, equals)] = line.substr(equals + 3);
    }
    return settings;
}

/// The algorithm that goes with the preset among these values.
std::string
DefaultAlgorithm(const Attributes& values)
{
    static std::map<Attributes, std::string> known;
    Attributes presets;
    std::copy_if(values.begin(), values.end(), std::back_inserter(presets), [](const auto& value) {
        return WithoutType(value.first) == "Preset";
    });
    std::string& algorithm = known[presets];
    if (algorithm.empty())
    {
        Defaults defaults({TypeId::LookupByName(OWN_SOCKET)}, presets);
        const Defaults::Scope scope(defaults);
        algorithm = SettingsOf(TcpRfc5681Helper()).at("CongestionOps");
    }
    return algorithm;
}

Defaults
MakeDefaults(bool stock, const std::string& algorithm, Attributes values)
{
    std::vector<TypeId> types{TypeId::LookupByName(stock ? "ns3::TcpSocketBase" : OWN_SOCKET),
                              TcpSocketState::GetTypeId(),
                              FindType(algorithm, TcpCongestionOps::GetTypeId(), "algorithm")};
    if (stock)
    {
        types.push_back(TcpL4Protocol::GetTypeId());
        for (const auto& [name, value] : values)
        {
            const std::string last = WithoutType(name);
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
      m_algorithm(flow.Text("algorithm").empty() ? DefaultAlgorithm(flow.GetAttributes())
                                                 : flow.Text("algorithm")),
      m_defaults(MakeDefaults(m_stock, m_algorithm, flow.GetAttributes()))
{
}

TcpChoice&
TcpChoice::Of(const Record& flow)
{
    static std::map<std::tuple<std::string, std::string, Attributes>, TcpChoice> known;
    return known
        .try_emplace({flow.Text("stock"), flow.Text("algorithm"), flow.GetAttributes()}, flow)
        .first->second;
}

Defaults::Scope
TcpChoice::Choose()
{
    return Defaults::Scope(m_defaults);
}

void
TcpChoice::Install(const NodeContainer& hosts) const
{
    if (!m_stock)
    {
        MakeHelper().Install(hosts);
    }
}

Ptr<Socket>
TcpChoice::CreateSocket(Ptr<Node> host)
{
    const Defaults::Scope scope(m_defaults);
    return Socket::CreateSocket(host, TcpSocketFactory::GetTypeId());
}

const SocketKind&
TcpChoice::KindOf(Ptr<Socket> socket)
{
    return m_kind ? *m_kind : m_kind.emplace(socket);
}

void
TcpChoice::PrintSettings(const std::string& owner)
{
    // The helper knows what the preset and "ByStandard" come to, and how InitialCwnd is clamped.
    std::map<std::string, std::string> resolved;
    if (!m_stock)
    {
        const Defaults::Scope scope(m_defaults);
        resolved = SettingsOf(MakeHelper());
    }
    // It lists what the algorithm inherits under the algorithm's own name.
    const TypeId algorithm = TypeId::LookupByName(m_algorithm);
    for (TypeId type = algorithm; type.GetParent() != type; type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto found = resolved.find(m_algorithm + "::" + type.GetAttribute(i).name);
            if (found != resolved.end() && found->second != "ByStandard")
            {
                resolved[type.GetAttributeFullName(i)] = found->second;
            }
        }
    }
    Print("algorithm", owner, m_algorithm);
    m_defaults.PrintAll(owner, resolved);
}

TcpRfc5681Helper
TcpChoice::MakeHelper() const
{
    TcpRfc5681Helper helper;
    helper.SetCongestionOps(m_algorithm);
    return helper;
}

} // namespace ns3::rfc5681::lab
