// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SOCKET_FACTORY_H
#define TCP_RFC5681_SOCKET_FACTORY_H

#include "recipe.h"

#include <functional>

namespace ns3::rfc5681
{

/// Which TCP a node gives its applications. ns-3 cannot say when a node's SocketType changes, so
/// every node has this object. It puts a socket factory in front of ns-3's as soon as the node has
/// an Internet stack, and that factory hands out stock sockets unless something asks for this TCP.
class Installation : public Object
{
  public:
    /// What the node's next socket will be.
    struct Choice
    {
        std::shared_ptr<const Recipe> recipe; //!< Null for a stock socket.
        TypeId algorithm;
    };

    static TypeId GetTypeId();

    /// \return the node's object, which is made if need be
    static Ptr<Installation> On(Node& node);

    /// \param recipe from a helper or from the switch; null leaves the choice to SocketType
    void SetRecipe(std::shared_ptr<const Recipe> recipe);

    bool HasHelper() const
    {
        return m_recipe && !m_recipe->fromSwitch;
    }

    /// \return nothing if the node has no TCP
    std::optional<Choice> Choose() const;

    Ptr<Socket> CreateSocket() const;

    /// If set, it makes the applications' sockets. The lab chooses a script's TCP this way.
    std::function<Ptr<Socket>()> standIn;

    std::string mode{"Off"}; //!< The attribute ns3::Node::TcpRfc5681.
    std::string algorithm;   //!< The attribute ns3::Node::TcpRfc5681Algorithm.

  protected:
    void NotifyNewAggregate() override;

  private:
    /// Makes the node's SocketType name the algorithm that runs, if the recipe follows it and the
    /// user has not set it. Any later change then shows, even one to ns-3's own default.
    void SeedSocketType();

    std::shared_ptr<const Recipe> m_recipe;
    TcpL4Protocol* m_tcp{nullptr};                     //!< It is aggregated to the same node.
    std::optional<std::pair<TypeId, TypeId>> m_seeded; //!< SocketType before and after seeding.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SOCKET_FACTORY_H
