// SPDX-License-Identifier: GPL-2.0-only

#include "socket-factory.h"

#include "../base/attribute-tools.h"
#include "../base/messages.h"

#include "ns3/object-factory.h"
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

    void SetRecipe(std::shared_ptr<const Recipe> newRecipe);

    std::shared_ptr<const Recipe> recipe;

  protected:
    void NotifyNewAggregate() override;

  private:
    /// Makes the node's SocketType name the algorithm that runs, if the recipe follows it and the
    /// user has not set it. Any later change then shows, even one to ns-3's own default.
    void SeedSocketType();

    bool m_done{false};
    std::optional<std::pair<TypeId, TypeId>> m_seeded; //!< SocketType before and after that.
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

/// \return the type that the user chose for one of TcpL4Protocol's attributes, if any
std::optional<TypeId>
StockChoice(const TcpL4Protocol& tcp, const std::string& name)
{
    TypeId::AttributeInformation info;
    TcpL4Protocol::GetTypeId().LookupAttributeByName(name, &info);
    const TypeId chosen = TypeAttribute(tcp, name);
    const bool wasSet =
        DefaultWasSet(TcpL4Protocol::GetTypeId(), name) ||
        chosen.GetName() != info.originalInitialValue->SerializeToString(info.checker);
    return wasSet ? std::optional(chosen) : std::nullopt;
}

/// TcpL4Protocol's choice of algorithms is for stock sockets. Says so if the user made one.
void
WarnOfStockChoices(const TcpL4Protocol& tcp, const Recipe& recipe, const TcpRfc5681Socket& socket)
{
    const auto warn = [&](const std::string& name, const std::string& inUse, const char* advice) {
        const std::optional<TypeId> chosen = StockChoice(tcp, name);
        if (chosen && chosen->GetName() != inUse)
        {
            WarnOnce(name,
                     "ns3::TcpL4Protocol::" + name + " = " + chosen->GetName() +
                         " does not apply on nodes that have " +
                         (recipe.fromSwitch ? "ns3::Node::TcpRfc5681 set. "
                                            : "TcpRfc5681Helper installed. ") +
                         advice);
        }
    };
    warn("SocketType",
         socket.Algorithm()->GetInstanceTypeId().GetName(),
         "There, SetCongestionOps() chooses the algorithm, unless you call FollowSocketType().");
    const RecoveryType recovery = socket.GetSettings().recovery;
    warn("RecoveryType",
         recovery == RACK ? "ns3::TcpPrrRecovery" : "",
         "There, the Recovery attribute chooses.");
}

Ptr<Socket>
Factory::CreateSocket()
{
    const Ptr<TcpL4Protocol> tcp = GetObject<TcpL4Protocol>();
    const std::shared_ptr<const Recipe> recipe = GetObject<Installation>()->recipe;
    if (!recipe)
    {
        return tcp->CreateSocket();
    }
    const Ptr<Node> node = GetObject<Node>();
    const Ptr<TcpRfc5681Socket> socket = recipe->MakeSocket(AlgorithmOf(*node));
    WarnOfStockChoices(*tcp, *recipe, *socket);
    ObjectFactory estimator;
    estimator.SetTypeId(TypeAttribute(*tcp, "RttEstimatorType"));
    socket->SetNode(node);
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

    SeedSocketType();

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

void
Installation::SetRecipe(std::shared_ptr<const Recipe> newRecipe)
{
    recipe = std::move(newRecipe);
    if (m_done)
    {
        SeedSocketType();
    }
}

void
Installation::SeedSocketType()
{
    const Ptr<TcpL4Protocol> tcp = GetObject<TcpL4Protocol>();
    if (m_seeded && TypeAttribute(*tcp, "SocketType") == m_seeded->second)
    {
        tcp->SetAttribute("SocketType", TypeIdValue(m_seeded->first));
    }
    m_seeded.reset();
    if (recipe && recipe->followsSocketType && !StockChoice(*tcp, "SocketType"))
    {
        m_seeded = {TypeAttribute(*tcp, "SocketType"), recipe->Algorithm()};
        tcp->SetAttribute("SocketType", TypeIdValue(m_seeded->second));
    }
}

} // namespace

void
InstallFactory(Ptr<Node> node, std::shared_ptr<const Recipe> recipe)
{
    if (const Ptr<Installation> installed = node->GetObject<Installation>())
    {
        installed->SetRecipe(std::move(recipe));
        return;
    }
    const Ptr<Installation> installation = CreateObject<Installation>();
    installation->recipe = std::move(recipe);
    node->AggregateObject(installation);
}

std::shared_ptr<const Recipe>
RecipeOf(const Node& node)
{
    const Ptr<Installation> installation = node.GetObject<Installation>();
    return installation ? installation->recipe : nullptr;
}

TypeId
AlgorithmOf(const Node& node)
{
    const std::shared_ptr<const Recipe> recipe = RecipeOf(node);
    return recipe->followsSocketType ? TypeAttribute(*node.GetObject<TcpL4Protocol>(), "SocketType")
                                     : recipe->Algorithm();
}

} // namespace ns3::rfc5681
