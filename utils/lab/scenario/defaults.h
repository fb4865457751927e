// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_DEFAULTS_H
#define TCP_RFC5681_LAB_DEFAULTS_H

#include "ns3/type-id.h"

#include <map>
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

    /// Each value goes to the first of `types` that has the attribute. Bad ones are refused.
    Defaults(const std::vector<TypeId>& types, const std::map<std::string, std::string>& values);

    /// Prints every attribute of those types with its value in `resolved`, or else in a Scope.
    void PrintAll(const std::string& owner,
                  const std::map<std::string, std::string>& resolved = {});

  private:
    struct Slot
    {
        TypeId type;
        std::size_t index;
        Ptr<const AttributeValue> value;
    };

    void Set(const std::string& name, const std::string& text);
    void Swap();

    std::vector<Slot> m_all;
    std::vector<Slot> m_changed;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_DEFAULTS_H
