// SPDX-License-Identifier: GPL-2.0-only

#include "recipe.h"

#include "../base/attribute-tools.h"
#include "../base/messages.h"
#include "../tcp-rfc5681-bbr-v3.h"
#include "../tcp-rfc8257.h"
#include "../tcp-rfc9438.h"
#include "chosen-defaults.h"

#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3::rfc5681
{

namespace
{

bool
IsA(TypeId type, TypeId base)
{
    return type == base || type.IsChildOf(base);
}

Ptr<TcpCongestionOps>
MakeAlgorithm(TypeId type, PresetType preset)
{
    ObjectFactory factory;
    factory.SetTypeId(type);
    const Ptr<TcpCongestionOps> algorithm =
        type.HasConstructor() ? DynamicCast<TcpCongestionOps>(factory.Create()) : nullptr;
    if (!algorithm)
    {
        FindAlgorithm(type.GetName()); // This stops the run.
    }
    static const std::vector<std::tuple<TypeId, const char*, const char*>> inLinux{
        {TcpRfc9438::GetTypeId(), "Beta", "0.7001953125"}, // 717/1024
        {TcpRfc9438::GetTypeId(), "HyStart", "Original"},
        {TcpRfc9438::GetTypeId(), "Arithmetic", "Linux"},
        {TcpRfc8257::GetTypeId(), "WholeSegments", "true"},
        {TcpBbrV3::GetTypeId(), "DrainGain", "0.34375"}, // 88/256
        {TcpBbrV3::GetTypeId(), "DownGain", "0.90625"},  // 232/256
        {TcpBbrV3::GetTypeId(), "KernelRules", "true"}};
    for (const auto& [owner, name, value] : inLinux)
    {
        if (preset == PRESET_LINUX && IsA(type, owner) && ChosenDefaults(type).count(name) == 0)
        {
            algorithm->SetAttribute(name, StringValue(value));
        }
    }
    return algorithm;
}

} // namespace

const std::vector<Preset>&
Presets()
{
    static const std::vector<Preset> presets{{PRESET_RFC5681, "Rfc5681", "ns3::TcpRfc5681"},
                                             {PRESET_RFC2581, "Rfc2581", "ns3::TcpRfc5681"},
                                             {PRESET_MODERN, "Modern", "ns3::TcpRfc9438"},
                                             {PRESET_LINUX, "Linux", "ns3::TcpRfc9438"}};
    return presets;
}

bool
IsRfc5681(TypeId algorithm)
{
    return IsA(algorithm, TcpRfc5681::GetTypeId()) && !IsA(algorithm, TcpRfc8257::GetTypeId());
}

bool
BringsTheSocket(TypeId algorithm)
{
    // The module's own, but for CUBIC, which is documented to run on a stock socket.
    return IsA(algorithm, TcpRfc5681::GetTypeId()) || IsA(algorithm, TcpBbrBase::GetTypeId()) ||
           (algorithm.GetGroupName() == "TcpRfc5681" && algorithm != TcpRfc9438::GetTypeId());
}

const Preset&
Recipe::GetPreset(const std::optional<TypeId>& socketType) const
{
    const TypeId socketId = TcpRfc5681Socket::GetTypeId();
    if (const auto given = socket.find("Preset"); given != socket.end())
    {
        const std::string name = given->second->SerializeToString(socketId.GetAttribute(0).checker);
        return *std::find_if(Presets().begin(), Presets().end(), [&name](const Preset& each) {
            return each.name == name;
        });
    }
    if (ChosenDefaults(socketId).count("Preset") > 0)
    {
        return Presets().at(
            CreateObject<TcpRfc5681Socket>()->GetSettings().preset); // ns-3 reads it.
    }
    const bool modern = modernUnlessReno && !(socketType && IsRfc5681(*socketType));
    return Presets().at(modern ? PRESET_MODERN : PRESET_RFC5681);
}

TypeId
Recipe::Algorithm() const
{
    return algorithm ? *algorithm : TypeId::LookupByName(GetPreset().algorithm);
}

Ptr<TcpRfc5681Socket>
Recipe::MakeSocket(const std::optional<TypeId>& socketType) const
{
    const TypeId socketId = TcpRfc5681Socket::GetTypeId();
    const TypeId renoId = TcpRfc5681::GetTypeId();
    const TypeId type = socketType ? *socketType : Algorithm();
    const Ptr<TcpRfc5681Socket> made = CreateObject<TcpRfc5681Socket>();
    auto chosen = ChosenDefaults(socketId);
    chosen.merge(ChosenDefaults(TcpSocketState::GetTypeId()));
    for (const auto& [name, value] : socket)
    {
        if (!ForceAttribute(*made, socketId, name, *value))
        {
            made->State().SetAttribute(name, *value);
        }
        chosen.insert(name);
    }
    if (modernUnlessReno)
    {
        made->Ask("Preset", &Settings::preset, GetPreset(type).type);
    }

    const Ptr<TcpCongestionOps> ops = MakeAlgorithm(type, made->GetSettings().preset);
    // The attributes are not meant for an algorithm that has taken the place of the chosen one.
    const bool replaced = !algorithmAttributes.empty() && !followsSocketType && type != Algorithm();
    for (const auto& [name, value] : replaced ? Values{} : algorithmAttributes)
    {
        if (!ForceAttribute(*ops, type, name, *value))
        {
            Refuse(type.GetName() + " has no attribute \"" + name + "\".");
        }
        chosen.insert(IsA(type, renoId) ? name : "");
    }
    // Reno's attributes hold for every algorithm. Only an object of that class can read them.
    auto chosenRules = ChosenDefaults(renoId);
    Ptr<TcpRfc5681> reno = DynamicCast<TcpRfc5681>(ops);
    if (!reno && !(rules.empty() && chosenRules.empty()))
    {
        reno = CreateObject<TcpRfc5681>();
    }
    for (const auto& [name, value] : rules)
    {
        ForceAttribute(*reno, renoId, name, *value);
        chosen.insert(name);
    }
    chosen.merge(chosenRules);
    made->Configure(ops,
                    std::move(chosen),
                    reno ? static_cast<TcpRfc5681Rules>(*reno) : TcpRfc5681Rules{});
    return made;
}

} // namespace ns3::rfc5681
