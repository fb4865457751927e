// SPDX-License-Identifier: GPL-2.0-only

#include "socket-factory.h"

#include "../base/messages.h"

#include "ns3/object-ptr-container.h"
#include "ns3/tcp-socket-factory.h"

#include <utility>

namespace ns3::rfc5681
{
namespace
{

/// Holds a node's recipe, and adds the factory once the node has a TCP.
class Installation : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::TcpRfc5681Installation").SetParent<Object>().SetGroupName("TcpRfc5681");
        return tid;
    }

    Recipe recipe;

  protected:
    void NotifyNewAggregate() override;

  private:
    bool m_done{false};
};

class Factory : public TcpSocketFactory
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TcpRfc5681SocketFactory")
                                .SetParent<TcpSocketFactory>()
                                .SetGroupName("TcpRfc5681");
        return tid;
    }

    Ptr<Socket> CreateSocket() override;
};

TypeId
TypeAttribute(const TcpL4Protocol& tcp, const std::string& name)
{
    TypeIdValue value;
    tcp.GetAttribute(name, value);
    return value.Get();
}

/// TcpL4Protocol's choice of algorithms is for stock sockets. Says so if the user made one.
void
WarnOfStockChoice(const TcpL4Protocol& tcp,
                  const std::string& name,
                  TypeId inUse,
                  const std::string& advice)
{
    TypeId::AttributeInformation info;
    TcpL4Protocol::GetTypeId().LookupAttributeByName(name, &info);
    const TypeId chosen = TypeAttribute(tcp, name);
    const bool wasSet =
        DefaultWasSet(TcpL4Protocol::GetTypeId(), name) ||
        chosen.GetName() != info.originalInitialValue->SerializeToString(info.checker);
    if (wasSet && chosen != inUse)
    {
        WarnOnce(name,
                 "ns3::TcpL4Protocol::" + name + " = " + chosen.GetName() +
                     " does not apply on nodes that have TcpRfc5681Helper installed. " + advice);
    }
}

Ptr<Socket>
Factory::CreateSocket()
{
    const Ptr<TcpL4Protocol> tcp = GetObject<TcpL4Protocol>();
    const Recipe& recipe = GetObject<Installation>()->recipe;
    WarnOfStockChoice(*tcp,
                      "SocketType",
                      recipe.algorithm.value_or(recipe.arithmetic).GetTypeId(),
                      "There, SetCongestionOps() chooses the algorithm.");
    WarnOfStockChoice(*tcp, "RecoveryType", TypeId(), "There, the Recovery attribute chooses.");

    ObjectFactory estimator;
    estimator.SetTypeId(TypeAttribute(*tcp, "RttEstimatorType"));
    const Ptr<TcpRfc5681Socket> socket = recipe.MakeSocket();
    socket->SetNode(GetObject<Node>());
    socket->SetTcp(tcp);
    socket->SetRtt(estimator.Create<RttEstimator>());
    tcp->AddSocket(socket);
    return socket;
}

/// \return the TCP factory that a lookup would find, without counting as a lookup
Ptr<const Object>
FirstFactory(const Object& node)
{
    for (Object::AggregateIterator each = node.GetAggregateIterator(); each.HasNext();)
    {
        if (const Ptr<const Object> object = each.Next();
            DynamicCast<const TcpSocketFactory>(object))
        {
            return object;
        }
    }
    return nullptr;
}

void
Installation::NotifyNewAggregate()
{
    Object::NotifyNewAggregate();
    // The stock factory must come first: ns-3 would refuse it as a second object of its type.
    if (m_done || !FirstFactory(*this))
    {
        return;
    }
    m_done = true;
    const Ptr<TcpL4Protocol> tcp = GetObject<TcpL4Protocol>();
    if (!tcp)
    {
        Refuse(
            "the node's TCP is not ns3::TcpL4Protocol, so TcpRfc5681Helper cannot install on it.");
    }
    ObjectPtrContainerValue sockets;
    tcp->GetAttribute("SocketList", sockets);
    if (sockets.GetN() > 0)
    {
        WarnOnce(
            "late",
            "a node had TCP sockets before TcpRfc5681Helper::Install(). Those stay stock sockets.");
    }

    // A lookup gives the first match, and objects move forward as they are looked up.
    const Ptr<Factory> factory = CreateObject<Factory>();
    AggregateObject(factory);
    for (uint32_t i = 0; i < 100'000'000 && FirstFactory(*this) != factory; ++i)
    {
        GetObject<SocketFactory>(Factory::GetTypeId());
    }
    if (GetObject<SocketFactory>(TcpSocketFactory::GetTypeId()) != factory)
    {
        Refuse("this ns-3 still gives applications its own TCP after TcpRfc5681Helper::Install().");
    }
}

} // namespace

Recipe::Recipe()
{
    arithmetic.SetTypeId(TcpRfc5681::GetTypeId());
}

Ptr<TcpRfc5681Socket>
Recipe::MakeSocket() const
{
    const Ptr<TcpRfc5681Socket> socket = CreateObject<TcpRfc5681Socket>();
    const Ptr<TcpRfc5681> own = arithmetic.Create<TcpRfc5681>();
    socket->Configure(own,
                      algorithm ? algorithm->Create<TcpCongestionOps>()
                                : Ptr<TcpCongestionOps>(own));
    for (const auto& [name, value] : socketAttributes)
    {
        if (!socket->SetAttributeFailSafe(name, *value))
        {
            socket->State().SetAttribute(name, *value);
        }
    }
    return socket;
}

void
InstallFactory(Ptr<Node> node, const Recipe& recipe)
{
    Ptr<Installation> installation = node->GetObject<Installation>();
    if (!installation)
    {
        installation = CreateObject<Installation>();
        node->AggregateObject(installation);
    }
    installation->recipe = recipe;
}

} // namespace ns3::rfc5681
