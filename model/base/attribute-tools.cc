// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-tools.h"

#include "messages.h"

#include "ns3/object-factory.h"

#include <cstdlib>
#include <typeinfo>

namespace ns3::rfc5681
{
namespace
{

bool
IsPlain(const TypeId::AttributeInformation& info)
{
    const std::string type = info.checker->GetValueTypeName();
    return info.accessor->HasSetter() && info.supportLevel == TypeId::SupportLevel::SUPPORTED &&
           type != "ns3::PointerValue" && type != "ns3::CallbackValue";
}

} // namespace

bool
DefaultWasSet(TypeId type, const std::string& attribute)
{
    TypeId::AttributeInformation info;
    if (!type.LookupAttributeByName(attribute, &info))
    {
        return false;
    }
    // Setting a default replaces the pointer, even where the value is the same.
    bool set = info.initialValue != info.originalInitialValue;
    const char* environment = std::getenv("NS_ATTRIBUTE_DEFAULT");
    for (; !set && environment != nullptr && type.HasParent(); type = type.GetParent())
    {
        const std::string entry = ";" + type.GetName() + "::" + attribute + "=";
        set = (std::string(";") + environment).find(entry) != std::string::npos;
    }
    return set;
}

std::vector<TypeId::AttributeInformation>
PlainAttributes(TypeId type)
{
    // In ns-3.37, TcpCubic names TcpSocketBase as its parent, and has none of its attributes.
    const bool isSocket = type.GetName() == "ns3::TcpRfc5681Socket";
    std::vector<TypeId::AttributeInformation> found;
    for (; type.HasParent() && (isSocket || type.GetName() != "ns3::TcpSocketBase");
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (TypeId::AttributeInformation info = type.GetAttribute(i); IsPlain(info))
            {
                found.push_back(std::move(info));
            }
        }
    }
    return found;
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
    for (const TypeId::AttributeInformation& info : PlainAttributes(from.GetInstanceTypeId()))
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
