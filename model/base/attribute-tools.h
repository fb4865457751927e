// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ATTRIBUTE_TOOLS_H
#define TCP_RFC5681_ATTRIBUTE_TOOLS_H

#include "ns3/object.h"

#include <string>
#include <vector>

namespace ns3::rfc5681
{

/// An attribute, and the type that declares it.
struct Attribute : TypeId::AttributeInformation
{
    TypeId owner;
    std::size_t index;
};

/// \return the attributes of `type` and its parents that users can give a value in text
std::vector<Attribute> PlainAttributes(TypeId type);

/// \return the value in the attribute's own type, or null if the attribute does not take it
Ptr<AttributeValue> ValidValue(const Attribute& attribute, const AttributeValue& value);

/// \return the types that can be made, and are children of `base`
std::vector<TypeId> TypesUnder(TypeId base);

/// Stops the run unless a TcpCongestionOps has this name, with or without its "ns3::".
TypeId FindAlgorithm(const std::string& name);

/// Sets an attribute of `type`, even one that is meant for construction only.
/// \return whether `type` has the attribute and it took the value
bool ForceAttribute(Object& object,
                    TypeId type,
                    const std::string& name,
                    const AttributeValue& value);

/// Copies every plain attribute that can be read.
void CopyAttributes(const Object& from, Object& to);

/// \return a new object of the same class, with the same attributes
Ptr<Object> CloneByTypeId(const Object& original);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ATTRIBUTE_TOOLS_H
