// SPDX-License-Identifier: GPL-2.0-only

#include "defaults.h"

#include "records.h"

#include "ns3/string.h"

#include <set>

namespace ns3::rfc5681::lab
{
namespace
{

bool
IsSetting(const TypeId::AttributeInformation& attribute)
{
    const std::string kind = attribute.checker->GetValueTypeName();
    return (attribute.flags & TypeId::ATTR_CONSTRUCT) != 0 && attribute.accessor->HasSetter() &&
           attribute.supportLevel == TypeId::SupportLevel::SUPPORTED &&
           kind != "ns3::PointerValue" && kind != "ns3::CallbackValue" &&
           kind != "ns3::ObjectPtrContainerValue";
}

Ptr<AttributeValue>
Parse(const AttributeChecker& checker, const std::string& text)
{
    // ns-3 checks the name of an enum's value only with an assertion, which may be compiled out.
    const std::string names = "|" + checker.GetUnderlyingTypeInformation() + "|";
    if (checker.GetValueTypeName().find("EnumValue") != std::string::npos &&
        (text.find('|') != std::string::npos || names.find("|" + text + "|") == std::string::npos))
    {
        return nullptr;
    }
    return checker.CreateValidValue(StringValue(text));
}

} // namespace

Defaults::Scope::Scope(Defaults& defaults)
    : m_defaults(defaults)
{
    m_defaults.Swap();
}

Defaults::Scope::~Scope()
{
    m_defaults.Swap();
}

Defaults::Defaults(const std::vector<TypeId>& types,
                   const std::map<std::string, std::string>& values)
{
    std::set<TypeId> seen;
    for (TypeId type : types)
    {
        for (; type.GetParent() != type && seen.insert(type).second; type = type.GetParent())
        {
            for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                if (IsSetting(type.GetAttribute(i)))
                {
                    m_all.push_back({type, i, nullptr});
                }
            }
        }
    }
    for (const auto& [name, text] : values)
    {
        Set(name, text);
    }
}

void
Defaults::Set(const std::string& name, const std::string& text)
{
    std::string known;
    for (const Slot& slot : m_all)
    {
        const TypeId::AttributeInformation attribute = slot.type.GetAttribute(slot.index);
        if (attribute.name == name)
        {
            const Ptr<AttributeValue> value = Parse(*attribute.checker, text);
            if (!value)
            {
                Refuse("'" + text + "' is no value for " + name +
                       ". Accepted: " + attribute.checker->GetUnderlyingTypeInformation());
            }
            m_changed.push_back({slot.type, slot.index, value});
            return;
        }
        known += (known.empty() ? "" : ", ") + attribute.name;
    }
    Refuse("there is no attribute '" + name + "'. Accepted: " + known);
}

void
Defaults::Swap()
{
    for (Slot& slot : m_changed)
    {
        const Ptr<const AttributeValue> old = slot.type.GetAttribute(slot.index).initialValue;
        slot.type.SetAttributeInitialValue(slot.index, slot.value);
        slot.value = old;
    }
}

void
Defaults::PrintAll(const std::string& owner, const std::map<std::string, std::string>& resolved)
{
    const Scope scope(*this);
    for (const Slot& slot : m_all)
    {
        const TypeId::AttributeInformation attribute = slot.type.GetAttribute(slot.index);
        const auto known = resolved.find(attribute.name);
        Print("setting",
              owner,
              slot.type.GetName() + "::" + attribute.name,
              known != resolved.end()
                  ? known->second
                  : attribute.initialValue->SerializeToString(attribute.checker));
    }
}

} // namespace ns3::rfc5681::lab
