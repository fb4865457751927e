// SPDX-License-Identifier: GPL-2.0-only

// The attribute ns3::Node::TcpRfc5681 gives every node this TCP, in a script that includes nothing
// of it. The library adds the attribute to ns-3's own TypeId while it loads, and ns-3 then calls
// its accessor for each node that it constructs. Nothing is scheduled at load time, since that
// would fix the type of the simulator before a script could ask for MPI or real time.

#include "../base/messages.h"
#include "presets.h"
#include "socket-factory.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <set>
#include <sstream>
#include <utility>

namespace ns3::rfc5681
{
namespace
{

constexpr const char* OFF = "Off";

std::string
Join(const std::set<std::string>& names)
{
    std::string text;
    for (const std::string& name : names)
    {
        text += (text.empty() ? "" : " and ") + name;
    }
    return text;
}

/// Says what runs, once the script has set everything up.
void
Announce()
{
    std::set<std::string> presets;
    std::set<std::string> algorithms;
    uint32_t nodes = 0;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const std::shared_ptr<const Recipe> recipe = RecipeOf(**node);
        if (recipe && (*node)->GetObject<TcpL4Protocol>())
        {
            presets.insert(FindPreset(recipe->GetPreset()).name);
            algorithms.insert(AlgorithmOf(**node).GetName());
            ++nodes;
        }
    }
    if (nodes == 0)
    {
        return;
    }
    const std::string line = "tcp-rfc5681: preset " + Join(presets) + " with " + Join(algorithms) +
                             " on " + std::to_string(nodes) + (nodes == 1 ? " node" : " nodes");
    static std::string last;
    if (std::exchange(last, line) != line && Simulator::GetSystemId() == 0)
    {
        std::cerr << line << std::endl;
    }
    // The launcher learns from this file that the switch has worked.
    if (const char* path = std::getenv("TCP_RFC5681_RUN_MARK"))
    {
        std::ofstream(path, std::ios::app) << line << '\n';
    }
}

bool g_announced = false; //!< Whether this simulation has scheduled its announcement.

void
ForgetAnnouncement()
{
    g_announced = false;
}

class SwitchAccessor : public AttributeAccessor
{
  public:
    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        auto* node = dynamic_cast<Node*>(object);
        const auto* text = dynamic_cast<const StringValue*>(&value);
        if (node == nullptr || text == nullptr)
        {
            return false;
        }
        const std::shared_ptr<const Recipe> present = RecipeOf(*node);
        const bool on = text->Get() != OFF;
        if ((present && !present->fromSwitch) || (!present && !on))
        {
            return true; // A helper wins on its nodes.
        }
        InstallFactory(node, on ? MakeRecipe(text->Get()) : nullptr);
        if (!std::exchange(g_announced, true))
        {
            Simulator::ScheduleNow(&Announce);
            Simulator::ScheduleDestroy(&ForgetAnnouncement);
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto* node = dynamic_cast<const Node*>(object);
        auto* text = dynamic_cast<StringValue*>(&value);
        if (node == nullptr || text == nullptr)
        {
            return false;
        }
        const std::shared_ptr<const Recipe> recipe = RecipeOf(*node);
        text->Set(recipe && recipe->fromSwitch ? FindPreset(recipe->GetPreset()).name : OFF);
        return true;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    static std::shared_ptr<const Recipe> MakeRecipe(const std::string& preset)
    {
        // The value is checked here, since ns-3 passes over a bad one from the environment.
        std::string names = OFF;
        for (const Preset& each : Presets())
        {
            if (each.name == preset)
            {
                const auto recipe = std::make_shared<Recipe>();
                recipe->socket["Preset"] = Create<decltype(EnumValue(each.type))>(each.type);
                recipe->followsSocketType = true;
                recipe->fromSwitch = true;
                return recipe;
            }
            names += std::string("|") + each.name;
        }
        Refuse("ns3::Node::TcpRfc5681 cannot be \"" + preset + "\". It takes " + names + ".");
    }
};

/// \return the value that NS_ATTRIBUTE_DEFAULT gives the switch, or Off. It serves as the
/// attribute's default, since ns-3.35 reads that variable and then applies the default over it.
std::string
FromEnvironment()
{
    const std::string key = "ns3::Node::TcpRfc5681=";
    const char* variable = std::getenv("NS_ATTRIBUTE_DEFAULT");
    std::istringstream entries(variable != nullptr ? variable : "");
    for (std::string entry; std::getline(entries, entry, ';');)
    {
        if (entry.rfind(key, 0) == 0)
        {
            return entry.substr(key.size());
        }
    }
    return OFF;
}

const struct Registration
{
    Registration()
    {
        Node::GetTypeId().AddAttribute(
            "TcpRfc5681",
            "Gives the node the TCP of the tcp-rfc5681 module, with this preset: Rfc5681, Rfc2581, "
            "Modern or Linux. Off leaves it ns-3's own.",
            StringValue(FromEnvironment()),
            Create<SwitchAccessor>(),
            MakeStringChecker());
    }
} REGISTRATION;

} // namespace

} // namespace ns3::rfc5681
