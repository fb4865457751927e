// SPDX-License-Identifier: GPL-2.0-only

// The attribute ns3::Node::TcpRfc5681 gives every node this TCP, in a script that includes nothing
// of it. The library adds the attribute to ns-3's own TypeId while it loads, and ns-3 then calls
// its accessor for each node that it constructs. Nothing is scheduled at load time, since that
// would fix the type of the simulator before a script could ask for MPI or real time.

#include "switch.h"

#include "../base/messages.h"
#include "socket-factory.h"

#include "ns3/node-list.h"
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
        if (const auto choice = Installation::On(**node)->Choose(); choice && choice->recipe)
        {
            presets.insert(choice->recipe->GetPreset(choice->algorithm).name);
            algorithms.insert(choice->algorithm.GetName());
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

/// Gives a node the recipe that its switch asks for.
void
Switch(Installation& installation)
{
    const std::string& mode = installation.mode;
    std::shared_ptr<Recipe> recipe;
    if (mode != "Off" && mode != "BySocketType")
    {
        recipe = std::make_shared<Recipe>();
        recipe->followsSocketType = recipe->fromSwitch = true;
        recipe->modernUnlessReno = mode == "Auto";
        // The value is checked here, since ns-3 passes over a bad one from the environment.
        std::string names = "BySocketType|Auto|Off";
        for (const Preset& each : Presets())
        {
            names += std::string("|") + each.name;
            if (each.name == mode)
            {
                recipe->socket["Preset"] = Create<decltype(EnumValue(each.type))>(each.type);
            }
        }
        if (recipe->socket.empty() && !recipe->modernUnlessReno)
        {
            Refuse("ns3::Node::TcpRfc5681 cannot be \"" + mode + "\". It takes " + names + ".");
        }
    }
    if (installation.HasHelper())
    {
        return; // A helper wins on its nodes.
    }
    installation.SetRecipe(recipe);
    if (recipe && !std::exchange(g_announced, true))
    {
        Simulator::ScheduleNow(&Announce);
        Simulator::ScheduleDestroy(&ForgetAnnouncement);
    }
}

std::vector<std::function<void(Node&)>>&
Listeners()
{
    static std::vector<std::function<void(Node&)>> listeners;
    return listeners;
}

/// Joins an attribute of Node to a field of the node's Installation.
class NodeAccessor : public AttributeAccessor
{
  public:
    /// \param usual the library's default, which stands for `initial`, the environment's
    NodeAccessor(std::string Installation::*field, std::string usual, std::string initial)
        : m_field(field),
          m_usual(std::move(usual)),
          m_initial(std::move(initial))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const Ptr<Installation> installation = Installation::On(dynamic_cast<Node&>(*object));
        // ConfigStore saves the usual value too, and loading it must not cancel the launcher's.
        const std::string text = dynamic_cast<const StringValue&>(value).Get();
        (*installation).*m_field = text == m_usual ? m_initial : text;
        if (m_field == &Installation::mode)
        {
            Switch(*installation);
            for (const auto& listener : Listeners())
            {
                listener(dynamic_cast<Node&>(*object));
            }
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        auto* text = dynamic_cast<StringValue*>(&value);
        if (text != nullptr)
        {
            text->Set(*dynamic_cast<const Node&>(*object).GetObject<Installation>().*m_field);
        }
        return text != nullptr;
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
    std::string Installation::*m_field;
    std::string m_usual;
    std::string m_initial;
};

void
AddToNode(const std::string& name,
          std::string Installation::*field,
          const std::string& usual,
          const char* help)
{
    std::string initial = usual;
    // NS_ATTRIBUTE_DEFAULT serves as the default, since ns-3.35 applies the default over it.
    const std::string key = "ns3::Node::" + name + "=";
    const char* variable = std::getenv("NS_ATTRIBUTE_DEFAULT");
    std::istringstream entries(variable != nullptr ? variable : "");
    for (std::string entry; std::getline(entries, entry, ';');)
    {
        initial = entry.rfind(key, 0) == 0 ? entry.substr(key.size()) : initial;
    }
    Node::GetTypeId().AddAttribute(name,
                                   help,
                                   StringValue(initial),
                                   Create<NodeAccessor>(field, usual, initial),
                                   MakeStringChecker());
}

const struct Registration
{
    Registration()
    {
        AddToNode(
            "TcpRfc5681",
            &Installation::mode,
            "BySocketType",
            "Gives the node the TCP of the tcp-rfc5681 module, with this preset: Rfc5681, Rfc2581, "
            "Modern or Linux. Auto is Rfc5681 if the SocketType is ns3::TcpRfc5681, and otherwise "
            "Modern. "
            "BySocketType gives it only to a node with that SocketType. Off leaves the node ns-3's "
            "own.");
        AddToNode("TcpRfc5681Algorithm",
                  &Installation::algorithm,
                  "",
                  "The TypeId of a congestion control algorithm that wins over any other that is "
                  "named for the node.");
    }
} REGISTRATION;

} // namespace

void
ListenToNodes(std::function<void(Node&)> listener)
{
    Listeners().push_back(std::move(listener));
}

} // namespace ns3::rfc5681
