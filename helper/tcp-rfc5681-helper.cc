// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-helper.h"

#include "../model/base/messages.h"
#include "../model/sim/socket-factory.h"

#include "ns3/string.h"

#include <algorithm>
#include <ostream>

namespace ns3
{
namespace
{

using rfc5681::Refuse;

/// \return whether users can give this attribute a value in text
bool
IsPlain(const TypeId::AttributeInformation& info)
{
    const std::string type = info.checker->GetValueTypeName();
    return info.accessor->HasSetter() && info.supportLevel == TypeId::SupportLevel::SUPPORTED &&
           type != "ns3::PointerValue" && type != "ns3::CallbackValue";
}

std::vector<TypeId::AttributeInformation>
PlainAttributes(TypeId type)
{
    // In ns-3.37, TcpCubic names TcpSocketBase as its parent, and has none of its attributes.
    const bool isSocket = type == rfc5681::TcpRfc5681Socket::GetTypeId();
    std::vector<TypeId::AttributeInformation> found;
    for (; type.HasParent() && (isSocket || type != TcpSocketBase::GetTypeId());
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (IsPlain(type.GetAttribute(i)))
            {
                found.push_back(type.GetAttribute(i));
            }
        }
    }
    return found;
}

std::string
AttributeNames(TypeId type)
{
    std::string names;
    for (const TypeId::AttributeInformation& info : PlainAttributes(type))
    {
        names += " " + info.name;
    }
    return names;
}

/// \return the value in the attribute's own type, or null if `type` has no such attribute
Ptr<AttributeValue>
Validate(TypeId type, const std::string& name, const AttributeValue& value)
{
    const std::vector<TypeId::AttributeInformation> all = PlainAttributes(type);
    const auto found =
        std::find_if(all.begin(), all.end(), [&](const auto& each) { return each.name == name; });
    if (found == all.end())
    {
        return nullptr;
    }
    const TypeId::AttributeInformation& info = *found;
    // ns-3 checks the name of an enum's value only with an assertion, which may be compiled out.
    const auto* text = dynamic_cast<const StringValue*>(&value);
    const std::string accepted = info.checker->GetUnderlyingTypeInformation();
    const bool isEnum = info.checker->GetValueTypeName().find("EnumValue") != std::string::npos;
    const bool unknown =
        isEnum && text != nullptr &&
        (text->Get().find('|') != std::string::npos ||
         ("|" + accepted + "|").find("|" + text->Get() + "|") == std::string::npos);
    Ptr<AttributeValue> valid = unknown ? nullptr : info.checker->CreateValidValue(value);
    if (!valid)
    {
        Refuse(name + " cannot be " + (text != nullptr ? "\"" + text->Get() + "\"" : "that value") +
               ". It takes " + accepted + ".");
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
        Edit().arithmetic.Set(name, *valid);
        return;
    }
    std::string names = AttributeNames(arithmetic);
    for (const TypeId& type : {rfc5681::TcpRfc5681Socket::GetTypeId(), TcpSocketState::GetTypeId()})
    {
        if (const Ptr<AttributeValue> valid = Validate(type, name, value))
        {
            Edit().socketAttributes[name] = valid;
            return;
        }
        names += AttributeNames(type);
    }
    Refuse("there is no attribute \"" + name + "\". There are:" + names + ".");
}

void
TcpRfc5681Helper::SetCongestionOps(const std::string& type)
{
    TypeId tid;
    Ptr<TcpCongestionOps> sample;
    if (TypeId::LookupByNameFailSafe(type, &tid) && tid.HasConstructor())
    {
        sample = DynamicCast<TcpCongestionOps>(ObjectFactory(type).Create());
    }
    if (!sample)
    {
        Refuse("\"" + type +
               "\" is not the TypeId of a TcpCongestionOps, as \"ns3::TcpCubic\" is.");
    }
    rfc5681::Settings::CheckAlgorithm(*sample);
    std::optional<ObjectFactory>& algorithm = Edit().algorithm;
    algorithm.reset();
    if (tid != TcpRfc5681::GetTypeId())
    {
        algorithm.emplace(type);
    }
}

void
TcpRfc5681Helper::SetCongestionOpsAttribute(const std::string& name, const AttributeValue& value)
{
    rfc5681::Recipe& recipe = Edit();
    ObjectFactory& algorithm = recipe.algorithm ? *recipe.algorithm : recipe.arithmetic;
    const TypeId type = algorithm.GetTypeId();
    const Ptr<AttributeValue> valid = Validate(type, name, value);
    if (!valid)
    {
        Refuse(type.GetName() + " has no attribute \"" + name +
               "\". It has:" + AttributeNames(type) + ".");
    }
    algorithm.Set(name, *valid);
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
        rfc5681::InstallFactory(*node, *m_recipe);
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
    const Ptr<rfc5681::TcpRfc5681Socket> socket = m_recipe->MakeSocket();
    const rfc5681::Settings& settings = socket->RefreshSettings();
    const TypeId algorithm = settings.algorithm->GetInstanceTypeId();
    os << "ns-3 = " << TCP_RFC5681_NS3_VERSION << "\ntcp-rfc5681 = " << TCP_RFC5681_VERSION
       << "\nCongestionOps = " << algorithm.GetName() << '\n';
    for (const auto& info : PlainAttributes(TcpRfc5681::GetTypeId()))
    {
        const std::string value = ValueOf(*settings.arithmetic, info.name);
        os << info.name << " = " << (value == "ByStandard" ? settings.Resolve(info.name) : value)
           << '\n';
    }
    for (const auto& info : PlainAttributes(socket->GetInstanceTypeId()))
    {
        os << info.name << " = ";
        if (info.name == "UseEcn")
        {
            os << std::array{"Off", "On", "AcceptOnly"}.at(socket->State().m_useEcn);
        }
        else if (info.name == "InitialCwnd")
        {
            os << std::min(settings.initialCwnd,
                           settings.InitialWindowSegments(settings.segmentSize));
        }
        else
        {
            os << (info.name == "PersistTimeout" && settings.persistTimeout.IsZero()
                       ? "RTO"
                       : ValueOf(*socket, info.name));
        }
        os << '\n';
    }
    for (const auto& info : PlainAttributes(TcpSocketState::GetTypeId()))
    {
        os << info.name << " = " << ValueOf(socket->State(), info.name) << '\n';
    }
    for (const auto& info : PlainAttributes(algorithm))
    {
        if (m_recipe->algorithm && info.accessor->HasGetter())
        {
            os << algorithm.GetName() << "::" << info.name << " = "
               << ValueOf(*settings.algorithm, info.name) << '\n';
        }
    }
}

} // namespace ns3
