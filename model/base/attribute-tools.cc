// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-tools.h"

#include "messages.h"

#include "ns3/object-factory.h"
#include "ns3/string.h"
#include "ns3/tcp-cubic.h"

#include <typeinfo>

namespace ns3::rfc5681
{
namespace
{

/// Before ns-3.43, TcpCubic names TcpSocketBase as its parent.
TypeId
ParentOf(TypeId type)
{
    return type == TcpCubic::GetTypeId() ? TcpCongestionOps::GetTypeId() : type.GetParent();
}

} // namespace

std::vector<Attribute>
PlainAttributes(TypeId type)
{
    std::vector<Attribute> found;
    for (; type.HasParent(); type = ParentOf(type))
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            Attribute each{type.GetAttribute(i), type, i};
            const std::string kind = each.checker->GetValueTypeName();
            if (each.accessor->HasSetter() &&
                each.supportLevel == TypeId::SupportLevel::SUPPORTED &&
                kind != "ns3::PointerValue" && kind != "ns3::CallbackValue" &&
                kind != "ns3::ObjectPtrContainerValue")
            {
                found.push_back(std::move(each));
            }
        }
    }
    return found;
}

Ptr<AttributeValue>
ValidValue(const Attribute& attribute, const AttributeValue& value)
{
    // ns-3 checks the name of an enum's value only with an assertion, which may be compiled out.
    const auto* text = dynamic_cast<const StringValue*>(&value);
    const AttributeChecker& checker = *attribute.checker;
    const bool unknown =
        text != nullptr && checker.GetValueTypeName().find("EnumValue") != std::string::npos &&
        (text->Get().find('|') != std::string::npos ||
         ("|" + checker.GetUnderlyingTypeInformation() + "|").find("|" + text->Get() + "|") ==
             std::string::npos);
    return unknown ? nullptr : checker.CreateValidValue(value);
}

std::vector<TypeId>
TypesUnder(TypeId base)
{
    std::vector<TypeId> found;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        TypeId ancestor = type;
        while (ancestor != base && ancestor.HasParent())
        {
            ancestor = ParentOf(ancestor);
        }
        if (ancestor == base && type != base && type.HasConstructor())
        {
            found.push_back(type);
        }
    }
    return found;
}

TypeId
FindAlgorithm(const std::string& name)
{
    std::string known;
    for (const TypeId& type : TypesUnder(TcpCongestionOps::GetTypeId()))
    {
        if (type.GetName() == name || type.GetName() == "ns3::" + name)
        {
            return type;
        }
        known += " " + type.GetName();
    }
    // A user's class that forgot SetParent() is known only by its object.
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type) || !type.HasConstructor() ||
        !DynamicCast<TcpCongestionOps>(ObjectFactory(name).Create()))
    {
        Refuse("\"" + name + "\" is not the TypeId of a TcpCongestionOps. There are:" + known +
               ".");
    }
    return type;
}

bool
ForceAttribute(Object& object, TypeId type, const std::string& name, const AttributeValue& value)
{
    TypeId::AttributeInformation info;
    if (!type.LookupAttributeByName(name, &info))
    {
        return false;
    }
    const Ptr<AttributeValue> valid = info.checker->CreateValidValue(value);
    return valid && info.accessor->Set(&object, *valid);
}

void
CopyAttributes(const Object& from, Object& to)
{
    for (const Attribute& info : PlainAttributes(from.GetInstanceTypeId()))
    {
        const Ptr<AttributeValue> value = info.checker->Create();
        if (info.accessor->HasGetter() && info.accessor->Get(&from, *value))
        {
            info.accessor->Set(&to, *value);
        }
    }
}

Ptr<Object>
CloneByTypeId(const Object& original)
{
    const TypeId type = original.GetInstanceTypeId();
    Ptr<Object> clone = type.HasConstructor() ? ObjectFactory(type.GetName()).Create() : nullptr;
    const Object* made = PeekPointer(clone);
    if (made == nullptr || typeid(*made) != typeid(original))
    {
        Refuse("a subclass of " + type.GetName() +
               " cannot be copied for an accepted connection. Override Fork() in it.");
    }
    CopyAttributes(original, *clone);
    return clone;
}

} // namespace ns3::rfc5681
