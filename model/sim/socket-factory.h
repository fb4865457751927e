// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SOCKET_FACTORY_H
#define TCP_RFC5681_SOCKET_FACTORY_H

#include "recipe.h"

namespace ns3::rfc5681
{

/// Makes the node answer requests for an ns3::TcpSocketFactory with sockets of this recipe, now or
/// as soon as it has an Internet stack. Without a recipe it gives stock sockets again.
void InstallFactory(Ptr<Node> node, std::shared_ptr<const Recipe> recipe);

/// \return the recipe that a node has, or null
std::shared_ptr<const Recipe> RecipeOf(const Node& node);

/// \return the algorithm of the node's next socket. The node must have a recipe and a TCP.
TypeId AlgorithmOf(const Node& node);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SOCKET_FACTORY_H
