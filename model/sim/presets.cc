// SPDX-License-Identifier: GPL-2.0-only

#include "presets.h"

#include <algorithm>

namespace ns3::rfc5681
{
namespace
{

using Entry = Preset::Entry;

/// \return what Modern and Linux share, and then `more`
std::vector<Entry>
TodaysTcp(std::initializer_list<Entry> more)
{
    std::vector<Entry> entries{{Entry::SOCKET, "Recovery", "Rack"}};
    for (const char* name : {"Dsack",
                             "SackOnData",
                             "SackFin",
                             "Frto",
                             "Eifel",
                             "DsackUndo",
                             "Paws",
                             "Push",
                             "RandomIsn"})
    {
        entries.push_back({Entry::SOCKET, name, "true"});
    }
    entries.insert(entries.end(), more);
    return entries;
}

} // namespace

const std::vector<Preset>&
Presets()
{
    constexpr const char* reno = "ns3::TcpRfc5681";
    constexpr const char* cubic = "ns3::TcpRfc9438";
    static const std::vector<Preset> presets{
        {PRESET_RFC5681, "Rfc5681", reno, {}},
        {PRESET_RFC2581, "Rfc2581", reno, {{Entry::POLICY, "Standard", "Rfc2581"}}},
        {PRESET_MODERN, "Modern", cubic, TodaysTcp({{Entry::POLICY, "InitialWindow", "Rfc6928"}})},
        {PRESET_LINUX,
         "Linux",
         cubic,
         TodaysTcp({{Entry::POLICY, "InitialWindow", "Unlimited"},
                    {Entry::SOCKET, "InitialCwnd", "10"},
                    {Entry::SOCKET, "TimeoutRule", "Linux"},
                    {Entry::SOCKET, "MinRto", "200ms"},
                    {Entry::SOCKET, "ClockGranularity", "4ms"},
                    {Entry::SOCKET, "ConnTimeout", "1s"},
                    {Entry::SOCKET, "DataRetries", "15"},
                    {Entry::SOCKET, "ReductionRule", "Linux"},
                    {Entry::SOCKET, "ReduceTwice", "false"},
                    {Entry::SOCKET, "GrowthRule", "Linux"},
                    {Entry::SOCKET, "RackRule", "Linux"},
                    {Entry::SOCKET, "UndoRule", "Linux"},
                    {Entry::SOCKET, "IdleRule", "Linux"},
                    {Entry::SOCKET, "QuickAcks", "16"},
                    {Entry::SOCKET, "DelAckTimeout", "40ms"},
                    {Entry::ALGORITHM, "SlowStart", "Unlimited", reno},
                    {Entry::ALGORITHM, "GrowOnlyWhenLimited", "true", reno},
                    {Entry::ALGORITHM, "Beta", "0.7001953125", cubic}, // 717/1024
                    {Entry::ALGORITHM, "HyStart", "Original", cubic},
                    {Entry::ALGORITHM, "Arithmetic", "Linux", cubic}})},
    };
    return presets;
}

const Preset&
FindPreset(PresetType type)
{
    return Presets().at(type);
}

bool
Preset::Gives(const std::string& attribute, const std::string& value) const
{
    return std::any_of(entries.begin(), entries.end(), [&](const Entry& entry) {
        return entry.name == attribute && entry.value == value;
    });
}

} // namespace ns3::rfc5681
