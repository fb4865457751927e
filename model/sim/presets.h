// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_PRESETS_H
#define TCP_RFC5681_PRESETS_H

#include "../base/settings.h"

#include <string>
#include <vector>

namespace ns3::rfc5681
{

/// A set of defaults. Nothing else in this TCP asks which preset it has.
struct Preset
{
    /// The default of one attribute.
    struct Entry
    {
        enum Owner
        {
            SOCKET,
            POLICY,    //!< Of TcpRfc5681. It holds whatever the algorithm is.
            ALGORITHM, //!< It holds for an algorithm of the class `type`.
        };

        Owner owner;
        std::string name;
        std::string value;
        std::string type{};
    };

    /// \return whether the preset gives an attribute this value, so that it is no news to the user
    bool Gives(const std::string& attribute, const std::string& value) const;

    PresetType type;
    const char* name;
    const char* algorithm;
    std::vector<Entry> entries;
};

const std::vector<Preset>& Presets();
const Preset& FindPreset(PresetType type);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PRESETS_H
