// SPDX-License-Identifier: GPL-2.0-only

#include "recipe.h"

#include "../base/attribute-tools.h"
#include "../base/messages.h"
#include "presets.h"

#include "ns3/object-factory.h"
#include "ns3/string.h"

namespace ns3::rfc5681
{
namespace
{

using Entry = Preset::Entry;

/// Gives `object` a preset's default, unless the user has changed the attribute's own default.
void
ApplyDefault(Object& object, TypeId type, const Entry& entry)
{
    if (!DefaultWasSet(type, entry.name))
    {
        const bool known = ForceAttribute(object, type, entry.name, StringValue(entry.value));
        NS_ABORT_MSG_UNLESS(known, "tcp-rfc5681: a preset cannot set " << entry.name);
    }
}

Ptr<TcpCongestionOps>
MakeAlgorithm(TypeId type, const Preset& preset)
{
    ObjectFactory factory;
    factory.SetTypeId(type);
    const Ptr<TcpCongestionOps> algorithm =
        type.HasConstructor() ? DynamicCast<TcpCongestionOps>(factory.Create()) : nullptr;
    if (!algorithm)
    {
        Refuse("\"" + type.GetName() +
               "\" is not the TypeId of a TcpCongestionOps, as \"ns3::TcpCubic\" is.");
    }
    for (const Entry& entry : preset.entries)
    {
        if (entry.owner == Entry::ALGORITHM)
        {
            const TypeId owner = TypeId::LookupByName(entry.type);
            if (type == owner || type.IsChildOf(owner))
            {
                ApplyDefault(*algorithm, owner, entry);
            }
        }
    }
    return algorithm;
}

} // namespace

PresetType
Recipe::GetPreset() const
{
    TypeId::AttributeInformation info;
    TcpRfc5681Socket::GetTypeId().LookupAttributeByName("Preset", &info);
    const auto given = socket.find("Preset");
    if (given == socket.end() && DefaultWasSet(TcpRfc5681Socket::GetTypeId(), "Preset"))
    {
        return CreateObject<TcpRfc5681Socket>()->GetSettings().preset; // ns-3 reads the default.
    }
    const std::string name = (given == socket.end() ? info.initialValue : given->second)
                                 ->SerializeToString(info.checker);
    const std::vector<Preset>& all = Presets();
    return std::find_if(all.begin(),
                        all.end(),
                        [&name](const Preset& each) { return each.name == name; })
        ->type;
}

TypeId
Recipe::Algorithm() const
{
    return algorithm ? *algorithm : TypeId::LookupByName(FindPreset(GetPreset()).algorithm);
}

Ptr<TcpRfc5681Socket>
Recipe::MakeSocket(const std::optional<TypeId>& socketType) const
{
    const TypeId socketId = TcpRfc5681Socket::GetTypeId();
    const TypeId policyId = TcpRfc5681::GetTypeId();
    const Preset& preset = FindPreset(GetPreset());
    const TypeId type = socketType ? *socketType : Algorithm();
    const Ptr<TcpRfc5681Socket> made = CreateObject<TcpRfc5681Socket>();
    const Ptr<TcpCongestionOps> ops = MakeAlgorithm(type, preset);
    // The rules for the initial window hold for every algorithm, so another gets them beside it.
    const Ptr<TcpRfc5681> own = DynamicCast<TcpRfc5681>(ops);
    const Ptr<TcpRfc5681> policy = own ? own : CreateObject<TcpRfc5681>();

    for (const Entry& entry : preset.entries)
    {
        if (entry.owner != Entry::ALGORITHM)
        {
            entry.owner == Entry::SOCKET ? ApplyDefault(*made, socketId, entry)
                                         : ApplyDefault(*policy, policyId, entry);
        }
    }
    for (const auto& [name, value] : rules)
    {
        ForceAttribute(*policy, policyId, name, *value);
    }
    for (const auto& [name, value] : algorithmAttributes)
    {
        if (!ForceAttribute(*ops, type, name, *value))
        {
            Refuse(type.GetName() + " has no attribute \"" + name + "\".");
        }
    }

    Settings settings = made->GetSettings();
    const auto wasSet = [&](const char* name) {
        return socket.count(name) > 0 || DefaultWasSet(socketId, name);
    };
    settings.initialCwndWasSet = wasSet("InitialCwnd");
    settings.segmentSizeWasSet = wasSet("SegmentSize");
    settings.synCountWasSet = wasSet("ConnCount");
    settings.limitedTransmitWasSet = wasSet("LimitedTransmit");
    settings.persistTimeoutWasSet = wasSet("PersistTimeout");
    settings.recoveryWasSet = wasSet("Recovery");
    settings.dsackWasSet = wasSet("Dsack");
    settings.sackFinWasSet = wasSet("SackFin");
    settings.initialCwndWins = preset.Gives("InitialWindow", "Rfc6928") &&
                               rules.count("InitialWindow") == 0 &&
                               !DefaultWasSet(policyId, "InitialWindow");
    settings.advertiseDeviceMss =
        settings.advertiseDeviceMss || (fromSwitch && !wasSet("AdvertiseDeviceMss"));
    made->SetSettings(settings);
    for (const auto& [name, value] : socket)
    {
        if (!ForceAttribute(*made, socketId, name, *value))
        {
            made->State().SetAttribute(name, *value);
        }
    }
    made->Configure(policy, ops); // Last, so that Init() sees the attributes.
    return made;
}

} // namespace ns3::rfc5681
