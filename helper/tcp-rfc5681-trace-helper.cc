// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-trace-helper.h"

#include "../model/base/messages.h"
#include "../model/sim/socket.h"
#include "tcp-rfc5681-connection-log.h"
#include "tcp-rfc5681-rank.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/object-ptr-container.h"
#include "ns3/tcp-l4-protocol.h"

#include <cerrno>
#include <cstring>
#include <map>
#include <utility>

namespace ns3
{
namespace
{

using rfc5681::PortOf;
using rfc5681::Refuse;
using File = std::shared_ptr<rfc5681::TraceFile>;

/// The files of this simulation. It closes them even if the script never calls Destroy().
class OpenFiles
{
  public:
    static File Get(const std::string& path, const Time& interval)
    {
        static OpenFiles open;
        File& file = open.m_files[path];
        if (!file)
        {
            file = std::make_shared<rfc5681::TraceFile>();
            file->interval = interval;
            file->stream.open(path);
            if (!file->stream)
            {
                Refuse("cannot write \"" + path + "\": " + std::strerror(errno) + ".");
            }
            rfc5681::ConnectionLog::WriteHeader(file->stream);
            Simulator::ScheduleDestroy(&OpenFiles::CloseAll, &open);
        }
        if (file->interval != interval)
        {
            Refuse("\"" + path + "\" is already written with another interval.");
        }
        return file;
    }

    ~OpenFiles()
    {
        CloseAll();
    }

  private:
    void CloseAll()
    {
        for (const auto& [path, file] : std::exchange(m_files, {}))
        {
            rfc5681::ConnectionLog::WriteLastSamples(*file);
            file->stream.close();
            if (!file->stream)
            {
                Refuse("\"" + path + "\" is incomplete: writing it failed.");
            }
        }
    }

    std::map<std::string, File> m_files;
};

/// ns-3 does not announce a new socket, so its SYN or SYN/ACK is the cue to look for it.
class SynWatcher : public SimpleRefCount<SynWatcher>
{
  public:
    SynWatcher(const TcpL4Protocol* tcp, File file)
        : m_tcp(tcp),
          m_file(std::move(file))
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
                                 ? rfc5681::RemoveSegmentHeader(*packet.Copy())
                                 : std::nullopt;
        if (!segment || !segment->Has(TcpHeader::SYN))
        {
            return;
        }
        // This module's sockets are in a table. Only the stock ones need a search.
        const Ptr<rfc5681::NodeTcp> table = m_tcp->GetObject<rfc5681::NodeTcp>();
        const rfc5681::FourTuple tuple(ip.GetSource(),
                                       segment->sourcePort,
                                       ip.GetDestination(),
                                       segment->destinationPort);
        if (const auto socket = table ? table->Find(tuple) : nullptr)
        {
            rfc5681::ConnectionLog::Follow(socket, m_file);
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
                socket->GetPeerName(remote) == 0 && PortOf(remote) == segment->destinationPort)
            {
                rfc5681::ConnectionLog::Follow(socket, m_file);
            }
        }
    }

    const TcpL4Protocol* m_tcp; //!< The node owns it, and through its IP this watcher too.
    File m_file;
};

} // namespace

void
TcpRfc5681TraceHelper::SetInterval(const Time& interval)
{
    if (interval.IsStrictlyNegative())
    {
        Refuse("the trace's interval cannot be negative.");
    }
    m_interval = interval;
}

void
TcpRfc5681TraceHelper::Install(const NodeContainer& nodes, const std::string& prefix) const
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (!(*node)->GetObject<TcpL4Protocol>())
        {
            Refuse("node " + std::to_string((*node)->GetId()) +
                   " has no TCP to trace. Install its Internet stack first.");
        }
    }
    const File file = OpenFiles::Get(prefix + rfc5681::RankSuffix() + ".csv", m_interval);
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto watcher =
            Create<SynWatcher>(PeekPointer((*node)->GetObject<TcpL4Protocol>()), file);
        if (const auto ipv4 = (*node)->GetObject<Ipv4L3Protocol>())
        {
            ipv4->TraceConnectWithoutContext("SendOutgoing",
                                             MakeCallback(&SynWatcher::OnIpv4, watcher));
        }
        if (const auto ipv6 = (*node)->GetObject<Ipv6L3Protocol>())
        {
            ipv6->TraceConnectWithoutContext("SendOutgoing",
                                             MakeCallback(&SynWatcher::OnIpv6, watcher));
        }
    }
}

} // namespace ns3
