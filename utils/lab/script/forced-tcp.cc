// SPDX-License-Identifier: GPL-2.0-only

#include "forced-tcp.h"

#include "../../../helper/tcp-rfc5681-watch.h"
#include "../../../model/sim/socket-factory.h"
#include "../scenario/watch.h"

#include "ns3/string.h"

namespace ns3::rfc5681::lab
{
namespace
{

/// While it lives, the script's defaults do not say which of this module's TCPs a socket is. The
/// name "reno" sets none of these attributes, since it stands for their original values.
class WithoutScriptsChoice
{
  public:
    WithoutScriptsChoice()
    {
        for (TypeId type : {TcpRfc5681Socket::GetTypeId(), TcpRfc5681::GetTypeId()})
        {
            for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                const TypeId::AttributeInformation info = type.GetAttribute(i);
                if (info.name == "Preset" || info.name == "Recovery" || info.name == "Standard")
                {
                    m_saved.emplace_back(type, i, info.initialValue);
                    type.SetAttributeInitialValue(i, info.originalInitialValue);
                }
            }
        }
    }

    ~WithoutScriptsChoice()
    {
        for (auto& [type, index, value] : m_saved)
        {
            type.SetAttributeInitialValue(index, value);
        }
    }

    WithoutScriptsChoice(const WithoutScriptsChoice&) = delete;
    WithoutScriptsChoice& operator=(const WithoutScriptsChoice&) = delete;

  private:
    std::vector<std::tuple<TypeId, std::size_t, Ptr<const AttributeValue>>> m_saved;
};

void
Announce(const char* stage)
{
    Print("stage", stage);
    Output().flush();
}

const TcpCongestionOps&
AlgorithmOf(const TcpSocketBase& socket)
{
    return *(socket.*Protected::ALGORITHM);
}

std::string
OnNode(const TcpSocketBase& socket)
{
    return "a socket on node " + std::to_string(socket.GetNode()->GetId());
}

} // namespace

void
RefuseRequest(const std::string& message)
{
    Announce("request");
    Refuse(message);
}

ForcedTcp::ForcedTcp(const Record& flow)
    : m_stock(flow.Count("stock") != 0)
{
    Announce("request");
    const WithoutScriptsChoice scope;
    m_choice.emplace(flow);
    Announce("run");
    for (const auto& [name, value] : flow.GetAttributes())
    {
        m_given.insert(name.substr(name.find_last_of(":?") + 1));
    }
}

void
ForcedTcp::Install(Node& node)
{
    Installation::On(node)->standIn = [this, &node] { return CreateSocket(node); };
}

// The script may set defaults or install a helper at any time, so the choice is made for each
// socket.
Ptr<Socket>
ForcedTcp::CreateSocket(Node& node)
{
    const WithoutScriptsChoice without;
    const Ptr<TcpL4Protocol> tcp = node.GetObject<TcpL4Protocol>();
    const Ptr<Installation> installation = Installation::On(node);
    if (m_nodes.insert(node.GetId()).second)
    {
        StringValue own;
        tcp->GetAttribute("SocketType", own);
        Print("own_algorithm", own.Get());
    }
    Ptr<Socket> made;
    {
        const Defaults::Scope scope = m_choice->Choose();
        tcp->SetAttribute("SocketType", StringValue(m_choice->GetAlgorithm()));
        for (const std::string& name : m_given)
        {
            if (TypeId::AttributeInformation info;
                m_stock && TcpL4Protocol::GetTypeId().LookupAttributeByName(name, &info))
            {
                tcp->SetAttribute(name, *info.initialValue);
            }
        }
        installation->algorithm.clear();
        m_choice->Install(NodeContainer(Ptr<Node>(&node)));
        made = m_stock ? tcp->CreateSocket() : installation->CreateSocket();
    }
    if (!m_model)
    {
        const auto& socket = dynamic_cast<const TcpSocketBase&>(*made);
        const TcpCongestionOps& algorithm = AlgorithmOf(socket);
        m_model = {socket.GetInstanceTypeId(),
                   algorithm.GetInstanceTypeId(),
                   typeid(algorithm),
                   ReadAttributes(socket)};
        m_choice->PrintSettings("tcp");
        Watch::PrintSources("tcp", algorithm.GetInstanceTypeId());
    }
    return made;
}

std::map<std::string, std::string>
ForcedTcp::ReadAttributes(const TcpSocketBase& socket) const
{
    std::map<std::string, std::string> values;
    for (const std::string& name : m_given)
    {
        if (StringValue value; socket.GetAttributeFailSafe(name, value) ||
                               (socket.*Protected::TCB)->GetAttributeFailSafe(name, value) ||
                               AlgorithmOf(socket).GetAttributeFailSafe(name, value))
        {
            values[name] = value.Get();
        }
    }
    return values;
}

void
ForcedTcp::CheckSocket(const TcpSocketBase& socket)
{
    if (!m_model || socket.GetInstanceTypeId() != m_model->socket)
    {
        RefuseRequest("the script makes " + OnNode(socket) +
                      " itself, as TcpL4Protocol::CreateSocket() does, so the lab cannot choose "
                      "its TCP. It must use Socket::CreateSocket()");
    }
    for (const auto& [name, value] : ReadAttributes(socket))
    {
        if (value != m_model->attributes[name] && m_changed.insert(name).second)
        {
            Print("changed", name, m_model->attributes[name], value);
        }
    }
}

void
ForcedTcp::CheckAlgorithm(const TcpSocketBase& socket) const
{
    const TcpCongestionOps& algorithm = AlgorithmOf(socket);
    if (!m_model || algorithm.GetInstanceTypeId() != m_model->algorithm)
    {
        RefuseRequest("the script gives " + OnNode(socket) + " the algorithm " +
                      algorithm.GetInstanceTypeId().GetName() +
                      " itself, so the lab's choice cannot take effect");
    }
    if (m_model->algorithmClass != typeid(algorithm))
    {
        RefuseRequest(m_model->algorithm.GetName() + " has no Fork() of its own, so " +
                      OnNode(socket) + " that was accepted would run its parent class");
    }
}

} // namespace ns3::rfc5681::lab
