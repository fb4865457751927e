// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SOCKET_FACTORY_H
#define TCP_RFC5681_SOCKET_FACTORY_H

#include "socket.h"

#include "ns3/object-factory.h"

#include <map>

namespace ns3::rfc5681
{

/// How to make a socket.
struct Recipe
{
    Recipe();

    /// \return a socket that belongs to no node yet
    Ptr<TcpRfc5681Socket> MakeSocket() const;

    ObjectFactory arithmetic;
    std::optional<ObjectFactory> algorithm;
    std::map<std::string, Ptr<const AttributeValue>> socketAttributes; //!< Or its state's.
};

/// Makes the node answer requests for an ns3::TcpSocketFactory with sockets of this recipe, now or
/// as soon as it has an Internet stack.
void InstallFactory(Ptr<Node> node, const Recipe& recipe);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SOCKET_FACTORY_H
