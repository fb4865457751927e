// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECIPE_H
#define TCP_RFC5681_RECIPE_H

#include "socket.h"

#include <map>

namespace ns3::rfc5681
{

/// How to make a socket: what the user chose, to which the preset adds the rest.
struct Recipe
{
    using Values = std::map<std::string, Ptr<const AttributeValue>>;

    /// \param socketType an algorithm that wins over the recipe's
    /// \return a socket that belongs to no node yet
    Ptr<TcpRfc5681Socket> MakeSocket(const std::optional<TypeId>& socketType = {}) const;

    PresetType GetPreset() const;

    /// \return the algorithm that the user or the preset chose
    TypeId Algorithm() const;

    Values rules;  //!< Attributes of TcpRfc5681.
    Values socket; //!< Attributes of the socket or of its TcpSocketState.
    std::optional<TypeId> algorithm;
    Values algorithmAttributes;
    bool followsSocketType{false};
    bool fromSwitch{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECIPE_H
