// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_DEFAULTS_H
#define TCP_RFC5681_LAB_DEFAULTS_H

#include "records.h"

#include "ns3/type-id.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::rfc5681::lab
{

/**
 * Attribute values that hold for whatever is created while a Scope lives. Defaults reach objects
 * that a script never sees, such as a socket's TcpSocketState, and a scope keeps flows apart.
 */
class Defaults
{
  public:
    class Scope
    {
      public:
        explicit Scope(Defaults& defaults);
        ~Scope();
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

      private:
        Defaults& m_defaults;
    };

    /**
     * Each value goes to the first of `types` that has the attribute. Bad ones are refused.
     * "?Name" is passed over if no type has it, and "ns3::Type::Name" if that is none of `types`.
     */
    Defaults(const std::vector<TypeId>& types, const Attributes& values);

    /// Prints every attribute of those types with its value in `resolved`, or else in a Scope.
    /// Then prints each that was given with the value that was asked for.
    void PrintAll(const std::string& owner, const std::map<std::string, std::string>& resolved);

    /// The attributes that `object` can be asked for, as it has them now.
    std::map<std::string, std::string> ReadFrom(const ObjectBase& object) const;

  private:
    struct Slot
    {
        TypeId type;
        std::size_t index;
        Ptr<const AttributeValue> value;
        std::string given; //!< The name under which it was set.
    };

    void Set(const std::string& given, const std::string& text);
    void Change(Slot slot, const std::string& text);
    void Swap();

    std::set<TypeId> m_types; //!< With their parents.
    std::vector<Slot> m_all;
    std::vector<Slot> m_changed;
};

/// The TypeId of that name, which must be a kind of `base`. `what` names such kinds in a refusal.
TypeId FindType(const std::string& name, TypeId base, const std::string& what);

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_DEFAULTS_H
