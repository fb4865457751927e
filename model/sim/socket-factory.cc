// SPDX-License-Identifier: GPL-2.0-only

#include "socket-factory.h"

#include "../base/attribute-tools.h"
#include "../base/messages.h"
#include "chosen-defaults.h"

#include "ns3/object-factory.h"
#include "ns3/object-ptr-container.h"
#include "ns3/tcp-linux-reno.h"
#include "ns3/tcp-socket-factory.h"

namespace ns3::rfc5681
{

namespace
{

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

    Ptr<Socket> CreateSocket() override
    {
        return installation->standIn ? installation->standIn() : installation->CreateSocket();
    }

    const Installation* installation{nullptr};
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
        ChosenDefaults(TcpL4Protocol::GetTypeId()).count(name) > 0 ||
        chosen.GetName() != info.originalInitialValue->SerializeToString(info.checker);
    return wasSet ? std::optional(chosen) : std::nullopt;
}

/// TcpL4Protocol's choice of algorithms is for stock sockets. Says so if the user made one.
void
WarnOfStockChoice(const TcpL4Protocol& tcp,
                  const std::string& name,
                  const std::string& inUse,
                  const char* why)
{
    if (const std::optional<TypeId> chosen = StockChoice(tcp, name);
        chosen && chosen->GetName() != inUse)
    {
        WarnOnce(name,
                 "ns3::TcpL4Protocol::" + name + " = " + chosen->GetName() +
                     " does not apply on nodes that have " + why);
    }
}

/// \return the object that a lookup would find. A real lookup would change the order of the others.
template <typename T>
T*
Peek(const Object& node)
{
    for (Object::AggregateIterator each = node.GetAggregateIterator(); each.HasNext();)
    {
        if (const T* found = dynamic_cast<const T*>(PeekPointer(each.Next())))
        {
            return const_cast<T*>(found);
        }
    }
    return nullptr;
}

} // namespace

TypeId
Installation::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc5681Installation").SetParent<Object>().SetGroupName("TcpRfc5681");
    return tid;
}

Ptr<Installation>
Installation::On(Node& node)
{
    if (Peek<Installation>(node) == nullptr)
    {
        node.AggregateObject(CreateObject<Installation>());
    }
    return Peek<Installation>(node);
}

std::optional<Installation::Choice>
Installation::Choose() const
{
    if (m_tcp == nullptr)
    {
        return std::nullopt;
    }
    const bool named = !m_recipe || m_recipe->followsSocketType;
    Choice choice{m_recipe,
                  !algorithm.empty() ? FindAlgorithm(algorithm)
                  : named            ? TypeAttribute(*m_tcp, "SocketType")
                                     : m_recipe->Algorithm()};
    if (!m_recipe && mode != "Off" && BringsTheSocket(choice.algorithm))
    {
        const auto recipe = std::make_shared<Recipe>();
        recipe->modernUnlessReno = !IsRfc5681(choice.algorithm);
        choice.recipe = recipe;
    }
    // Whoever asks for the RFC's TCP in a script that names ns-3's Reno means the RFC's Reno.
    const bool stockReno = choice.algorithm == TcpNewReno::GetTypeId() ||
                           choice.algorithm == TcpLinuxReno::GetTypeId();
    if (stockReno && algorithm.empty() && m_recipe && m_recipe->fromSwitch &&
        IsRfc5681(m_recipe->Algorithm()))
    {
        choice.algorithm = TcpRfc5681::GetTypeId();
    }
    return choice;
}

Ptr<Socket>
Installation::CreateSocket() const
{
    const auto [recipe, type] = Choose().value();
    if (!recipe)
    {
        return m_tcp->CreateSocket(type);
    }
    const Ptr<TcpRfc5681Socket> socket = recipe->MakeSocket(type);
    if (HasHelper() && !recipe->followsSocketType)
    {
        WarnOfStockChoice(*m_tcp,
                          "SocketType",
                          type.GetName(),
                          "TcpRfc5681Helper installed. There, SetCongestionOps() chooses the "
                          "algorithm, unless you call FollowSocketType().");
    }
    WarnOfStockChoice(*m_tcp,
                      "RecoveryType",
                      socket->GetSettings().recovery == RACK ? "ns3::TcpPrrRecovery" : "",
                      "this TCP. There, ns3::TcpRfc5681Socket::Recovery chooses.");
    ObjectFactory estimator;
    estimator.SetTypeId(TypeAttribute(*m_tcp, "RttEstimatorType"));
    socket->SetRtt(estimator.Create<RttEstimator>());
    socket->Enlist(m_tcp);
    return socket;
}

void
Installation::NotifyNewAggregate()
{
    Object::NotifyNewAggregate();
    // The stock factory must come first: ns-3 would refuse it as a second object of its type.
    if (m_tcp != nullptr || Peek<TcpSocketFactory>(*this) == nullptr)
    {
        return;
    }
    m_tcp = Peek<TcpL4Protocol>(*this);
    SetRecipe(m_recipe);
    if (m_tcp == nullptr)
    {
        return;
    }
    // A lookup gives the first match, and objects move forward as they are looked up.
    const Ptr<Factory> factory = CreateObject<Factory>();
    factory->installation = this;
    AggregateObject(factory);
    for (uint32_t i = 0; i < 100'000'000 && Peek<TcpSocketFactory>(*this) != PeekPointer(factory);
         ++i)
    {
        GetObject<SocketFactory>(Factory::GetTypeId());
    }
    if (GetObject<SocketFactory>(TcpSocketFactory::GetTypeId()) != factory)
    {
        Refuse("this ns-3 does not let a second factory make a node's TCP sockets.");
    }
}

void
Installation::SetRecipe(std::shared_ptr<const Recipe> recipe)
{
    const bool wasStock = m_tcp != nullptr && recipe && !m_recipe && !Choose()->recipe;
    m_recipe = std::move(recipe);
    if (m_tcp == nullptr)
    {
        if (m_recipe && Peek<TcpSocketFactory>(*this) != nullptr)
        {
            Refuse(
                "the node's TCP is not ns3::TcpL4Protocol, so this TCP cannot be installed on it.");
        }
        return;
    }
    if (ObjectPtrContainerValue sockets;
        wasStock && m_tcp->GetAttributeFailSafe("SocketList", sockets) && sockets.GetN() > 0)
    {
        WarnOnce(
            "late",
            "a node had TCP sockets before TcpRfc5681Helper::Install(). Those stay stock sockets.");
    }
    SeedSocketType();
}

void
Installation::SeedSocketType()
{
    if (m_seeded && TypeAttribute(*m_tcp, "SocketType") == m_seeded->second)
    {
        m_tcp->SetAttribute("SocketType", TypeIdValue(m_seeded->first));
    }
    m_seeded.reset();
    if (m_recipe && m_recipe->followsSocketType && !StockChoice(*m_tcp, "SocketType"))
    {
        m_seeded = {TypeAttribute(*m_tcp, "SocketType"), m_recipe->Algorithm()};
        m_tcp->SetAttribute("SocketType", TypeIdValue(m_seeded->second));
    }
}

} // namespace ns3::rfc5681
