// SPDX-License-Identifier: GPL-2.0-only

// A default that the user sets wins over a preset, even if it is the value that ns-3 had anyway.
// Setting one replaces the pointer to its value, which tells the two cases apart. But ConfigStore
// saves and loads every default, chosen or not. So a global value, which it saves and loads too,
// lists those that were chosen, and loading it puts the old pointers of the others back.

#include "chosen-defaults.h"

#include "ns3/attribute-helper.h"
#include "ns3/global-value.h"
#include "ns3/tcp-socket.h"

#include <cstdlib>

namespace ns3::rfc5681
{

namespace
{

using Information = TypeId::AttributeInformation;

bool
WasSet(const Information& info)
{
    return info.initialValue != info.originalInitialValue;
}

bool
IsUsual(const Information& info)
{
    return info.initialValue->SerializeToString(info.checker) ==
           info.originalInitialValue->SerializeToString(info.checker);
}

/// \return whether a file from a program without that global value has set all the defaults
bool
AllWereSet()
{
    const TypeId type = TcpSocket::GetTypeId();
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        if (!WasSet(type.GetAttribute(i)))
        {
            return false;
        }
    }
    return true;
}

/// Calls `visit(type, index, name)` for each default of TCP that was set to its usual value.
template <typename Visit>
void
ForEachSetAsUsual(Visit visit)
{
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (std::size_t k = 0;
             type.GetName().rfind("ns3::Tcp", 0) == 0 && k < type.GetAttributeN();
             ++k)
        {
            if (const Information info = type.GetAttribute(k); WasSet(info) && IsUsual(info))
            {
                visit(type, k, "," + type.GetAttributeFullName(k) + ",");
            }
        }
    }
}

class ChosenList : public AttributeValue
{
  public:
    Ptr<AttributeValue> Copy() const override
    {
        return Create<ChosenList>();
    }

    std::string SerializeToString(Ptr<const AttributeChecker> /* checker */) const override
    {
        std::string list = ",";
        if (!AllWereSet())
        {
            ForEachSetAsUsual(
                [&](TypeId, std::size_t, const std::string& name) { list += name.substr(1); });
        }
        return list;
    }

    bool DeserializeFromString(std::string list, Ptr<const AttributeChecker> /* checker */) override
    {
        ForEachSetAsUsual([&](TypeId type, std::size_t index, const std::string& name) {
            if (list.find(name) == std::string::npos)
            {
                type.SetAttributeInitialValue(index, type.GetAttribute(index).originalInitialValue);
            }
        });
        return true;
    }
};

class ChosenListChecker : public AttributeChecker
{
};

GlobalValue g_chosen("TcpRfc5681Chosen",
                     "For ConfigStore: the defaults of TCP that were set, to their usual values.",
                     ChosenList(),
                     MakeSimpleAttributeChecker<ChosenList, ChosenListChecker>("ChosenList",
                                                                               "list"));

} // namespace

std::set<std::string, std::less<>>
ChosenDefaults(TypeId type)
{
    const char* variable = std::getenv("NS_ATTRIBUTE_DEFAULT");
    const std::string environment = variable != nullptr ? std::string(";") + variable : "";
    const bool all = AllWereSet();
    std::set<std::string, std::less<>> names;
    for (; type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const Information info = type.GetAttribute(i);
            if ((WasSet(info) && !(all && IsUsual(info))) ||
                (variable != nullptr &&
                 environment.find(";" + type.GetAttributeFullName(i) + "=") != std::string::npos))
            {
                names.insert(info.name);
            }
        }
    }
    return names;
}

} // namespace ns3::rfc5681
