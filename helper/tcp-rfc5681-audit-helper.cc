// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-helper.h"

#include "../model/audit/decode/layer.h"
#include "../model/audit/track/tracker.h"

#include "ns3/abort.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cctype>
#include <deque>
#include <map>
#include <set>
#include <tuple>

namespace ns3
{

namespace audit = rfc5681::audit;

namespace
{

using Findings = TcpRfc5681AuditReport::Findings;

/// Keeps one copy of each finding and each list of them. A simulation may close millions of flows.
class Pool
{
  public:
    Findings Share(Findings::Rows rows)
    {
        for (auto& row : rows)
        {
            if (row->evidence.empty())
            {
                const Key key{row->clause, row->verdict, row->checks, row->reason, row->reliedOn};
                row = m_rows.try_emplace(key, row).first->second;
            }
        }
        return *m_lists.emplace(std::move(rows)).first;
    }

    /// Takes each finding from the end that it binds.
    Findings Join(const Findings& atSender, const Findings& atReceiver)
    {
        Findings::Rows rows = atSender.GetRows();
        for (std::size_t i = 0; i < rows.size(); ++i)
        {
            if (rows[i]->GetRequirement().role == TcpRfc5681Clause::RECEIVER)
            {
                rows[i] = atReceiver.GetRows()[i];
            }
        }
        return *m_lists.emplace(std::move(rows)).first;
    }

  private:
    /// Its texts belong to the finding that it is the key of.
    using Key = std::tuple<int, int, uint64_t, std::string_view, std::string_view>;

    struct ByRows
    {
        bool operator()(const Findings& one, const Findings& other) const
        {
            return one.GetRows() < other.GetRows();
        }
    };

    std::map<Key, Findings::Rows::value_type> m_rows;
    std::set<Findings, ByRows> m_lists;
};

} // namespace

/// Feeds the tracker from the nodes' traces, and joins what the two ends of a flow saw.
class TcpRfc5681AuditHelper::Auditor
{
  public:
    using Flow = TcpRfc5681AuditReport::Flow;

    /// One direction of one node's IP layer.
    struct Tap : SimpleRefCount<Tap>
    {
        std::shared_ptr<Auditor> auditor;
        audit::Tracker::Tap place{};
        uint8_t afterExtension = 0;

        template <typename Header>
        static audit::Headers Read(const Header& ip)
        {
            audit::Headers headers;
            ip.GetSource().Serialize(headers.source.address.octets.data());
            ip.GetDestination().Serialize(headers.destination.address.octets.data());
            headers.source.address.v6 = headers.destination.address.v6 =
                std::is_same_v<Header, Ipv6Header>;
            headers.marked = ip.GetEcn() == Header::ECN_CE;
            return headers;
        }

        void OnIpv4(const Ipv4Header& ip, Ptr<const Packet> packet, uint32_t /* interface */)
        {
            auditor->Take(ip.GetProtocol(), *packet, Read(ip), place);
        }

        void OnIpv6(const Ipv6Header& ip, Ptr<const Packet> packet, uint32_t /* interface */)
        {
            const bool reassembled =
                !place.outgoing && ip.GetNextHeader() == Ipv6Header::IPV6_EXT_FRAGMENTATION;
            auditor->Take(reassembled ? afterExtension : ip.GetNextHeader(),
                          *packet,
                          Read(ip),
                          place);
        }

        /// A reassembled datagram is delivered without the header that names its protocol.
        void OnIpv6Frame(Ptr<const Packet> packet, Ptr<Ipv6> /* ip */, uint32_t /* interface */)
        {
            std::array<uint8_t, 41> bytes{};
            packet->CopyData(bytes.data(), bytes.size());
            afterExtension = bytes.back();
        }
    };

    audit::Options options;
    bool stopOnFailure = false;
    std::set<uint32_t> nodes;

    Auditor()
        : m_tracker(options, [this](Flow&& flow) { Keep(std::move(flow)); })
    {
        options.at = audit::Options::TAP;
        options.maxConnections = SIZE_MAX;
    }

    void Take(uint8_t protocol,
              const Packet& packet,
              audit::Headers headers,
              const audit::Tracker::Tap& place)
    {
        std::array<uint8_t, 96> bytes{};
        const audit::View view{bytes.data(), packet.CopyData(bytes.data(), bytes.size())};
        if (!audit::DecodeTransport(protocol, view, packet.GetSize(), headers) ||
            (headers.mtu > 0 && place.outgoing))
        {
            return;
        }
        headers.at = {++m_frames, Simulator::Now().GetNanoSeconds()};
        m_tracker.Add(headers, place);
        if (stopOnFailure && !m_stopped && m_tracker.BreaksMust())
        {
            m_stopped = true;
            Simulator::Stop();
        }
    }

    TcpRfc5681AuditReport Report() const
    {
        std::deque<Flow> open;
        m_tracker.ReportOpen([&open](Flow&& flow) { open.push_back(std::move(flow)); });
        std::map<uint64_t, const Flow*> halves;
        for (const std::deque<Flow>* flows : {&m_closed, &std::as_const(open)})
        {
            for (const Flow& half : *flows)
            {
                halves[half.id] = &half;
            }
        }

        // Data is sent before it arrives, so a receiver's half belongs to the latest sender's half.
        TcpRfc5681AuditReport report;
        report.flows.reserve(halves.size());
        Pool pool;
        std::map<std::pair<std::string, std::string>, std::size_t> unmatched;
        for (const auto& [id, half] : halves)
        {
            const auto ends = std::make_pair(half->sender, half->receiver);
            const auto sender = unmatched.find(ends);
            if (half->vantage == "receiver" && sender != unmatched.end())
            {
                Flow& flow = report.flows[sender->second];
                flow.vantage = "both";
                flow.clauses = pool.Join(flow.clauses, half->clauses);
                flow.requirements = pool.Join(flow.requirements, half->requirements);
                unmatched.erase(sender);
                continue;
            }
            if (half->vantage == "sender")
            {
                unmatched[ends] = report.flows.size();
            }
            report.flows.push_back(*half);
            report.flows.back().id = report.flows.size();
        }
        return report;
    }

  private:
    void Keep(Flow&& flow)
    {
        flow.clauses = m_pool.Share(flow.clauses.GetRows());
        flow.requirements = m_pool.Share(flow.requirements.GetRows());
        m_closed.push_back(std::move(flow));
    }

    audit::Tracker m_tracker;
    Pool m_pool;
    std::deque<Flow> m_closed;
    uint64_t m_frames = 0;
    bool m_stopped = false;
};

TcpRfc5681AuditHelper::TcpRfc5681AuditHelper()
    : m_auditor(std::make_shared<Auditor>())
{
}

void
TcpRfc5681AuditHelper::SetStandard(const std::string& standard)
{
    std::string name = standard;
    std::transform(name.begin(), name.end(), name.begin(), [](unsigned char c) {
        return static_cast<char>(std::tolower(c));
    });
    const audit::Standard* found = audit::Standard::Find(name);
    NS_ABORT_MSG_IF(found == nullptr,
                    "TcpRfc5681AuditHelper: the standard is Rfc5681, Rfc2581 or Modern, not \""
                        << standard << '"');
    NS_ABORT_MSG_IF(!m_auditor->nodes.empty(),
                    "TcpRfc5681AuditHelper: call SetStandard() before Install()");
    m_auditor->options.standard = found;
}

void
TcpRfc5681AuditHelper::SetStopOnFailure(bool stop)
{
    m_auditor->stopOnFailure = stop;
}

void
TcpRfc5681AuditHelper::Install(Ptr<Node> node)
{
    NS_ABORT_MSG_IF(!node, "TcpRfc5681AuditHelper: the node is null");
    const Ptr<Ipv4L3Protocol> ipv4 = node->GetObject<Ipv4L3Protocol>();
    const Ptr<Ipv6L3Protocol> ipv6 = node->GetObject<Ipv6L3Protocol>();
    NS_ABORT_MSG_IF(!ipv4 && !ipv6,
                    "TcpRfc5681AuditHelper: node "
                        << node->GetId() << " has no Internet stack yet; install that first");
    if (!m_auditor->nodes.insert(node->GetId()).second)
    {
        return;
    }
    // These traces see whole segments, before any queue and after reassembly.
    for (const bool outgoing : {true, false})
    {
        const char* trace = outgoing ? "SendOutgoing" : "LocalDeliver";
        const Ptr<Auditor::Tap> tap = Create<Auditor::Tap>();
        tap->auditor = m_auditor;
        tap->place = {node->GetId(), outgoing};
        if (ipv4)
        {
            ipv4->TraceConnectWithoutContext(trace, MakeCallback(&Auditor::Tap::OnIpv4, tap));
        }
        if (ipv6)
        {
            ipv6->TraceConnectWithoutContext(trace, MakeCallback(&Auditor::Tap::OnIpv6, tap));
        }
        if (ipv6 && !outgoing)
        {
            ipv6->TraceConnectWithoutContext("Rx", MakeCallback(&Auditor::Tap::OnIpv6Frame, tap));
        }
    }
}

void
TcpRfc5681AuditHelper::Install(const NodeContainer& nodes)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        Install(*node);
    }
}

void
TcpRfc5681AuditHelper::InstallAll()
{
    const NodeContainer nodes = NodeContainer::GetGlobal();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if ((*node)->GetObject<Ipv4L3Protocol>() || (*node)->GetObject<Ipv6L3Protocol>())
        {
            Install(*node);
        }
    }
    NS_ABORT_MSG_IF(m_auditor->nodes.empty(),
                    "TcpRfc5681AuditHelper: no node has an Internet stack yet; install that first");
}

TcpRfc5681AuditReport
TcpRfc5681AuditHelper::GetReport() const
{
    return m_auditor->Report();
}

void
TcpRfc5681AuditHelper::Print(std::ostream& os) const
{
    GetReport().Print(os);
}

} // namespace ns3
