// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-helper.h"

#include "../model/base/attribute-tools.h"
#include "../model/base/messages.h"
#include "../model/sim/chosen-defaults.h"
#include "../model/sim/socket-factory.h"
#include "../model/tcp-rfc9438.h"

#include "ns3/string.h"

#include <algorithm>
#include <ostream>
#include <utility>

namespace ns3
{
namespace
{

using rfc5681::PlainAttributes;
using rfc5681::Refuse;

std::string
AttributeNames(TypeId type)
{
    std::string names;
    for (const rfc5681::Attribute& info : PlainAttributes(type))
    {
        names += " " + info.name;
    }
    return names;
}

/// \return the value in the attribute's own type, or null if `type` has no such attribute
Ptr<AttributeValue>
Validate(TypeId type, const std::string& name, const AttributeValue& value)
{
    const std::vector<rfc5681::Attribute> all = PlainAttributes(type);
    const auto found =
        std::find_if(all.begin(), all.end(), [&](const auto& each) { return each.name == name; });
    if (found == all.end())
    {
        return nullptr;
    }
    Ptr<AttributeValue> valid = rfc5681::ValidValue(*found, value);
    if (!valid)
    {
        const auto* text = dynamic_cast<const StringValue*>(&value);
        Refuse(name + " cannot be " + (text != nullptr ? "\"" + text->Get() + "\"" : "that value") +
               ". It takes " + found->checker->GetUnderlyingTypeInformation() + ".");
    }
    return valid;
}

std::string
ValueOf(const Object& object, const std::string& name)
{
    StringValue text;
    object.GetAttribute(name, text);
    return text.Get();
}

/// \return the value that takes effect of one of the socket's attributes
std::string
EffectiveValue(const rfc5681::TcpRfc5681Socket& socket, const std::string& name)
{
    const rfc5681::Settings& settings = socket.GetSettings();
    if (name == "UseEcn")
    {
        return std::array{"Off", "On", "AcceptOnly"}.at(socket.State().m_useEcn);
    }
    if (name == "InitialCwnd")
    {
        return std::to_string(settings.InitialWindow(settings.segmentSize) / settings.segmentSize);
    }
    return name == "PersistTimeout" && settings.persistTimeout.IsZero() ? "RTO"
                                                                        : ValueOf(socket, name);
}

} // namespace

TcpRfc5681Helper::TcpRfc5681Helper()
    : m_recipe(std::make_shared<rfc5681::Recipe>())
{
}

rfc5681::Recipe&
TcpRfc5681Helper::Edit()
{
    const auto copy = std::make_shared<rfc5681::Recipe>(*m_recipe);
    m_recipe = copy;
    return *copy;
}

void
TcpRfc5681Helper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    const TypeId arithmetic = TcpRfc5681::GetTypeId();
    if (const Ptr<AttributeValue> valid = Validate(arithmetic, name, value))
    {
        Edit().rules[name] = valid;
        return;
    }
    std::string names = AttributeNames(arithmetic);
    for (const TypeId& type : {rfc5681::TcpRfc5681Socket::GetTypeId(), TcpSocketState::GetTypeId()})
    {
        if (const Ptr<AttributeValue> valid = Validate(type, name, value))
        {
            Edit().socket[name] = valid;
            return;
        }
        names += AttributeNames(type);
    }
    Refuse("there is no attribute \"" + name + "\". There are:" + names + ".");
}

void
TcpRfc5681Helper::SetCongestionOps(const std::string& type)
{
    const TypeId tid = rfc5681::FindAlgorithm(type);
    rfc5681::Recipe& recipe = Edit();
    if (std::exchange(recipe.algorithm, tid))
    {
        recipe.algorithmAttributes.clear(); // They were the other algorithm's.
    }
}

void
TcpRfc5681Helper::SetCongestionOpsAttribute(const std::string& name, const AttributeValue& value)
{
    rfc5681::Recipe& recipe = Edit();
    const TypeId type = recipe.Algorithm();
    Ptr<AttributeValue> valid = Validate(type, name, value);
    if (valid && type == TcpRfc5681::GetTypeId())
    {
        recipe.rules[name] = valid;
        return;
    }
    if (!valid && !recipe.algorithm)
    {
        // The order of the calls must not matter, and a preset may choose either algorithm.
        if (const Ptr<AttributeValue> rule = Validate(TcpRfc5681::GetTypeId(), name, value))
        {
            recipe.rules[name] = rule;
            return;
        }
        valid = Validate(TcpRfc9438::GetTypeId(), name, value);
    }
    if (!valid)
    {
        Refuse(type.GetName() + " has no attribute \"" + name +
               "\". It has:" + AttributeNames(type) + ".");
    }
    recipe.algorithmAttributes[name] = valid;
}

void
TcpRfc5681Helper::FollowSocketType()
{
    Edit().followsSocketType = true;
}

void
TcpRfc5681Helper::Install(Ptr<Node> node) const
{
    if (!node)
    {
        Refuse("TcpRfc5681Helper::Install() was given a null node.");
    }
    Install(NodeContainer(node));
}

void
TcpRfc5681Helper::Install(const NodeContainer& nodes) const
{
    // A bad setting is best reported now, and not when the first application starts.
    m_recipe->MakeSocket()->RefreshSettings();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        rfc5681::Installation::On(**node)->SetRecipe(m_recipe);
    }
}

void
TcpRfc5681Helper::InstallAll() const
{
    const NodeContainer nodes = NodeContainer::GetGlobal();
    if (nodes.GetN() == 0)
    {
        Refuse("TcpRfc5681Helper::InstallAll() found no nodes. Create them first.");
    }
    Install(nodes);
}

void
TcpRfc5681Helper::PrintSettings(std::ostream& os) const
{
    std::optional<TypeId> socketType;
    if (const TypeId stock = TcpL4Protocol::GetTypeId();
        m_recipe->followsSocketType && rfc5681::ChosenDefaults(stock).count("SocketType") > 0)
    {
        TypeIdValue chosen;
        CreateObject<TcpL4Protocol>()->GetAttribute("SocketType", chosen);
        socketType = chosen.Get();
    }
    const Ptr<rfc5681::TcpRfc5681Socket> socket = m_recipe->MakeSocket(socketType);
    socket->RefreshSettings();
    const TypeId algorithm = socket->Algorithm()->GetInstanceTypeId();
    os << "ns-3 = " << TCP_RFC5681_NS3_VERSION << "\ntcp-rfc5681 = " << TCP_RFC5681_VERSION
       << "\nCongestionOps = " << algorithm.GetName() << '\n';
    const rfc5681::Settings& settings = socket->GetSettings();
    const Ptr<TcpRfc5681> rules = CreateObject<TcpRfc5681>();
    static_cast<TcpRfc5681Rules&>(*rules) = {settings.standard,
                                             settings.InitialWindowRule(),
                                             settings.SlowStartRule(),
                                             settings.AvoidanceRule(),
                                             settings.slowStartLimit,
                                             settings.growOnlyWhenLimited};
    for (const auto& info : PlainAttributes(TcpRfc5681::GetTypeId()))
    {
        os << info.name << " = " << ValueOf(*rules, info.name) << '\n';
    }
    for (const auto& info : PlainAttributes(socket->GetInstanceTypeId()))
    {
        os << info.name << " = " << EffectiveValue(*socket, info.name) << '\n';
    }
    for (const auto& info : PlainAttributes(TcpSocketState::GetTypeId()))
    {
        os << info.name << " = " << ValueOf(socket->State(), info.name) << '\n';
    }
    for (const auto& info : PlainAttributes(algorithm))
    {
        if (algorithm != TcpRfc5681::GetTypeId() && info.accessor->HasGetter())
        {
            os << algorithm.GetName() << "::" << info.name << " = "
               << ValueOf(*socket->Algorithm(), info.name) << '\n';
        }
    }
}

} // namespace ns3
