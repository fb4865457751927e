// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-watch.h"

#include "../model/sim/socket.h"
#include "../model/sim/switch.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/object-ptr-container.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"

#include <cstdlib>
#include <utility>

namespace ns3::rfc5681
{
namespace
{

class Watchers
{
  public:
    static Watchers& Get()
    {
        static Watchers watchers;
        return watchers;
    }

    void OnStack(Ptr<Node> node)
    {
        if (m_running.empty())
        {
            for (const auto& make : makers)
            {
                m_running.push_back(make());
            }
            Simulator::ScheduleDestroy(&End);
            // Registered this late, it runs before the statics that the watchers use are gone.
            static_cast<void>(std::atexit(&End));
        }
        for (const auto& watcher : m_running)
        {
            watcher->OnStack(node);
        }
    }

    std::vector<std::function<std::unique_ptr<SimulationWatcher>()>> makers;

  private:
    static void End()
    {
        for (const auto& watcher : std::exchange(Get().m_running, {}))
        {
            watcher->OnEnd();
        }
    }

    std::vector<std::unique_ptr<SimulationWatcher>> m_running;
};

/// Waits on a node for its TCP, which ns-3 installs after both kinds of IP.
class StackWatcher : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::TcpRfc5681StackWatcher").SetParent<Object>().SetGroupName("TcpRfc5681");
        return tid;
    }

    static void Join(Node& node)
    {
        if (!node.GetObject<StackWatcher>())
        {
            node.AggregateObject(CreateObject<StackWatcher>());
        }
    }

  private:
    void NotifyNewAggregate() override
    {
        Object::NotifyNewAggregate();
        if (!m_told && GetObject<TcpL4Protocol>())
        {
            m_told = true;
            Watchers::Get().OnStack(GetObject<Node>());
        }
    }

    bool m_told{false};
};

/// ns-3 does not announce a new socket, so its SYN or SYN/ACK is the cue to look for it.
class SynWatcher : public SimpleRefCount<SynWatcher>
{
  public:
    SynWatcher(const TcpL4Protocol* tcp, SynListener listener)
        : m_tcp(tcp),
          m_listener(std::move(listener))
    {
    }

    void OnIpv4(const Ipv4Header& ip, Ptr<const Packet> packet, uint32_t /* interface */)
    {
        OnSent(ip.GetProtocol(), ip, *packet);
    }

    void OnIpv6(const Ipv6Header& ip, Ptr<const Packet> packet, uint32_t /* interface */)
    {
        OnSent(ip.GetNextHeader(), ip, *packet);
    }

  private:
    template <typename IpHeader>
    void OnSent(uint8_t protocol, const IpHeader& ip, const Packet& packet)
    {
        const auto segment = protocol == m_tcp->GetProtocolNumber()
                                 ? RemoveSegmentHeader(*packet.Copy())
                                 : std::nullopt;
        if (!segment || !segment->Has(TcpHeader::SYN))
        {
            return;
        }
        // This module's sockets are in a table. Only the stock ones need a search.
        const Ptr<NodeTcp> table = m_tcp->GetObject<NodeTcp>();
        const FourTuple tuple(ip.GetSource(),
                              segment->sourcePort,
                              ip.GetDestination(),
                              segment->destinationPort);
        if (const auto socket = table ? table->Find(tuple) : nullptr)
        {
            m_listener(socket, *segment);
            return;
        }
        ObjectPtrContainerValue sockets;
        m_tcp->GetAttribute("SocketList", sockets);
        for (auto entry = sockets.Begin(); entry != sockets.End(); ++entry)
        {
            const Ptr<TcpSocketBase> socket = DynamicCast<TcpSocketBase>(entry->second);
            Address local;
            Address remote;
            // Asking an unbound socket for its peer would set its errno.
            if (socket->GetSockName(local) == 0 && PortOf(local) == segment->sourcePort &&
                socket->GetPeerName(remote) == 0 && FourTuple::Of(local, remote) == tuple)
            {
                m_listener(socket, *segment);
            }
        }
    }

    const TcpL4Protocol* m_tcp; //!< The node owns it, and through its IP this watcher too.
    SynListener m_listener;
};

} // namespace

void
WatchSimulations(std::function<std::unique_ptr<SimulationWatcher>()> make)
{
    Watchers::Get().makers.push_back(std::move(make));
    ListenToNodes(&StackWatcher::Join);
}

void
WatchSyns(Ptr<Node> node, SynListener listener)
{
    const auto watcher =
        Create<SynWatcher>(PeekPointer(node->GetObject<TcpL4Protocol>()), std::move(listener));
    if (const auto ipv4 = node->GetObject<Ipv4L3Protocol>())
    {
        ipv4->TraceConnectWithoutContext("SendOutgoing",
                                         MakeCallback(&SynWatcher::OnIpv4, watcher));
    }
    if (const auto ipv6 = node->GetObject<Ipv6L3Protocol>())
    {
        ipv6->TraceConnectWithoutContext("SendOutgoing",
                                         MakeCallback(&SynWatcher::OnIpv6, watcher));
    }
}

} // namespace ns3::rfc5681
