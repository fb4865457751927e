// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECIPE_H
#define TCP_RFC5681_RECIPE_H

#include "socket.h"

#include <map>

namespace ns3::rfc5681
{

/// One value of the Preset attribute. Resolve() has its defaults.
struct Preset
{
    PresetType type;
    const char* name;
    const char* algorithm;
};

const std::vector<Preset>& Presets();

/// \return whether an algorithm is TcpRfc5681 or a subclass, DCTCP aside
bool IsRfc5681(TypeId algorithm);

/// \return whether a stock socket would falsify an algorithm, so that naming it gives this one
bool BringsTheSocket(TypeId algorithm);

/// How to make a socket: what the user chose, to which the preset adds the rest.
struct Recipe
{
    using Values = std::map<std::string, Ptr<const AttributeValue>>;

    /// \param socketType an algorithm that wins over the recipe's
    /// \return a socket that belongs to no node yet
    Ptr<TcpRfc5681Socket> MakeSocket(const std::optional<TypeId>& socketType = {}) const;

    /// \param socketType as for MakeSocket()
    const Preset& GetPreset(const std::optional<TypeId>& socketType = {}) const;

    /// \return the algorithm that the user or the preset chose
    TypeId Algorithm() const;

    Values rules;  //!< Attributes of TcpRfc5681.
    Values socket; //!< Attributes of the socket or of its TcpSocketState.
    std::optional<TypeId> algorithm;
    Values algorithmAttributes;
    bool followsSocketType{false};
    bool fromSwitch{false};
    bool modernUnlessReno{false}; //!< Which preset it has, if none is set.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECIPE_H
