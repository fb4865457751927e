// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ATTRIBUTE_TOOLS_H
#define TCP_RFC5681_ATTRIBUTE_TOOLS_H

#include "ns3/object.h"

#include <string>
#include <vector>

namespace ns3::rfc5681
{

/// \return whether Config::SetDefault, the command line or NS_ATTRIBUTE_DEFAULT set this attribute
/// of `type` or of a parent, to any value
bool DefaultWasSet(TypeId type, const std::string& attribute);

/// \return the attributes of `type` and its parents that users can give a value in text
std::vector<TypeId::AttributeInformation> PlainAttributes(TypeId type);

/// Sets an attribute of `type`, even one that is meant for construction only.
/// \return whether `type` has the attribute and it took the value
bool ForceAttribute(Object& object,
                    TypeId type,
                    const std::string& name,
                    const AttributeValue& value);

/// Copies every plain attribute that can be read.
void CopyAttributes(const Object& from, Object& to);

/// Stands in for the Fork() that a subclass of an algorithm forgot, which would give its base.
/// \return a new object of the same class, with the same attributes
Ptr<Object> CloneByTypeId(const Object& original);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ATTRIBUTE_TOOLS_H
