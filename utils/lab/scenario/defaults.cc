// SPDX-License-Identifier: GPL-2.0-only

#include "defaults.h"

#include "../../../model/base/attribute-tools.h"

#include "ns3/object-base.h"
#include "ns3/string.h"

#include <algorithm>
#include <optional>
#include <sstream>
#include <strings.h>

namespace ns3::rfc5681::lab
{
namespace
{

// The one of `names`, which have bars between them, that is `text` in any case; or nothing.
std::string
Among(const std::string& names, const std::string& text)
{
    std::istringstream list(names);
    for (std::string name; std::getline(list, name, '|');)
    {
        if (strcasecmp(name.c_str(), text.c_str()) == 0)
        {
            return name;
        }
    }
    return "";
}

// What follows the number that `text` starts with, or "?" if it starts with none.
std::string
UnitOf(const std::string& text)
{
    const std::string number = text.substr(0, text.find_first_not_of("0123456789+-.eE"));
    std::istringstream digits(number);
    double value = 0;
    return digits >> value && digits.eof() ? text.substr(number.size()) : "?";
}

bool
IsTime(const std::string& text)
{
    const std::set<std::string> units{"min", "s", "ms", "us", "ns"};
    return units.count(UnitOf(text)) > 0;
}

// ns-3 aborts on some bad values and lets others through, such as a time with no unit. This
// returns the value as ns-3 spells it, or nothing, and may put `accepted` in plainer words.
std::string
Spell(const TypeId::AttributeInformation& attribute, const std::string& text, std::string& accepted)
{
    const std::string kind = attribute.checker->GetValueTypeName();
    if (kind.find("EnumValue") != std::string::npos)
    {
        return Among(accepted, text);
    }
    if (kind.find("BooleanValue") != std::string::npos)
    {
        accepted = "true or false";
        if (!Among("true|on|yes|1", text).empty())
        {
            return "true";
        }
        return Among("false|off|no|0", text).empty() ? "" : "false";
    }
    // FqCoDel keeps its times as strings.
    if (kind == "ns3::TimeValue" ||
        IsTime(attribute.initialValue->SerializeToString(attribute.checker)))
    {
        accepted = "a time with its unit, such as 200ms";
        return text == "0" || IsTime(text) ? text : "";
    }
    const bool whole = kind == "ns3::UintegerValue" || kind == "ns3::IntegerValue";
    if (whole && text.find_first_of(".eE") != std::string::npos)
    {
        return "";
    }
    return (whole || kind == "ns3::DoubleValue") && !UnitOf(text).empty() ? "" : text;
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

Defaults::Defaults(const std::vector<TypeId>& types, const Attributes& values)
{
    for (const TypeId& type : types)
    {
        const std::set<TypeId> earlier = m_types;
        m_types.insert(type);
        for (const Attribute& each : PlainAttributes(type))
        {
            if (earlier.count(each.owner) == 0 && (each.flags & TypeId::ATTR_CONSTRUCT) != 0)
            {
                m_types.insert(each.owner);
                m_all.push_back({each.owner, each.index, nullptr, ""});
            }
        }
    }
    for (const auto& [name, text] : values)
    {
        Set(name, text);
    }
}

void
Defaults::Set(const std::string& given, const std::string& text)
{
    const bool optional = given[0] == '?';
    std::string name = given.substr(optional ? 1 : 0);
    std::optional<TypeId> owner;
    if (const std::size_t last = name.rfind("::"); last != std::string::npos)
    {
        if (!TypeId::LookupByNameFailSafe(name.substr(0, last), &owner.emplace()) ||
            m_types.count(*owner) == 0)
        {
            return;
        }
        name.erase(0, last + 2);
    }
    std::string known;
    for (const Slot& slot : m_all)
    {
        if (owner && *owner != slot.type && !owner->IsChildOf(slot.type))
        {
            continue;
        }
        const std::string candidate = slot.type.GetAttribute(slot.index).name;
        if (candidate == name)
        {
            Change({slot.type, slot.index, nullptr, given}, text);
            return;
        }
        known += (known.empty() ? "" : ", ") + candidate;
    }
    if (!optional)
    {
        Refuse("there is no attribute '" + given +
               "'. Accepted: " + (known.empty() ? "none, for this type has no attributes" : known));
    }
}

void
Defaults::Change(Slot slot, const std::string& text)
{
    const TypeId::AttributeInformation attribute = slot.type.GetAttribute(slot.index);
    std::string accepted = attribute.checker->GetUnderlyingTypeInformation();
    const std::string spelt = Spell(attribute, text, accepted);
    slot.value = spelt.empty() ? nullptr : attribute.checker->CreateValidValue(StringValue(spelt));
    if (!slot.value)
    {
        Refuse("'" + text + "' is no value for " + attribute.name + ". Accepted: " + accepted);
    }
    const auto same = [&](const Slot& old) {
        return old.type == slot.type && old.index == slot.index;
    };
    m_changed.erase(std::remove_if(m_changed.begin(), m_changed.end(), same), m_changed.end());
    m_changed.push_back(slot);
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
    for (const Slot& slot : m_changed)
    {
        const TypeId::AttributeInformation attribute = slot.type.GetAttribute(slot.index);
        Print("asked",
              owner,
              slot.given,
              slot.type.GetName() + "::" + attribute.name,
              slot.value->SerializeToString(attribute.checker));
    }
    const Scope scope(*this);
    for (const Slot& slot : m_all)
    {
        const TypeId::AttributeInformation attribute = slot.type.GetAttribute(slot.index);
        const std::string name = slot.type.GetAttributeFullName(slot.index);
        const auto known = resolved.find(resolved.count(name) > 0 ? name : attribute.name);
        Print("setting",
              owner,
              name,
              known != resolved.end()
                  ? known->second
                  : attribute.initialValue->SerializeToString(attribute.checker));
    }
}

std::map<std::string, std::string>
Defaults::ReadFrom(const ObjectBase& object) const
{
    std::map<std::string, std::string> values;
    for (const Slot& slot : m_all)
    {
        const TypeId::AttributeInformation attribute = slot.type.GetAttribute(slot.index);
        const Ptr<AttributeValue> value = attribute.checker->Create();
        if (attribute.accessor->HasGetter() && attribute.accessor->Get(&object, *value))
        {
            values[attribute.name] = value->SerializeToString(attribute.checker);
        }
    }
    return values;
}

TypeId
FindType(const std::string& name, TypeId base, const std::string& what)
{
    std::string known;
    for (const TypeId& type : TypesUnder(base))
    {
        if (type.GetName() == name)
        {
            return type;
        }
        known += (known.empty() ? "" : ", ") + type.GetName();
    }
    Refuse("this ns-3 has no " + what + " '" + name + "'. Accepted: " + known +
           ". One of your own needs --load, and its file needs NS_OBJECT_ENSURE_REGISTERED, "
           "SetParent and AddConstructor");
}

} // namespace ns3::rfc5681::lab
