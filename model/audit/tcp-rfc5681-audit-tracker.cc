// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-tracker.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace ns3::rfc5681::audit
{

std::size_t
Tracker::Hash::operator()(const Key& key) const
{
    uint64_t hash = key.site;
    for (const Endpoint& end : key.ends)
    {
        std::array<uint64_t, 2> words{};
        std::memcpy(words.data(), end.address.octets.data(), sizeof(words));
        for (const uint64_t word : {words[0], words[1], uint64_t{end.port}})
        {
            hash = (hash ^ word) * 0x9e3779b97f4a7c15;
            hash ^= hash >> 32;
        }
    }
    return hash;
}

Tracker::Tracker(const Options& options, Sink sink, uint64_t flowsBefore)
    : m_options(&options),
      m_sink(std::move(sink)),
      m_flows(flowsBefore)
{
}

bool
Tracker::Add(const Headers& headers, const Tap& tap)
{
    constexpr std::size_t maxDormant = 256;
    const std::size_t from = headers.destination < headers.source ? 1 : 0;
    // An ICMP error arrives at the source of the segment that it quotes.
    const std::size_t local = tap.outgoing || headers.mtu > 0 ? from : 1 - from;
    const std::array ends{&headers.source, &headers.destination};
    const Key key{{*ends[from], *ends[1 - from]},
                  m_options->at == Options::TAP ? uint64_t{tap.node} * 2 + local : 0};

    m_last = headers.at;
    if (!m_recent || !((*m_recent)->key == key))
    {
        const auto found = m_index.find(key);
        m_recent = found == m_index.end() ? std::nullopt : std::optional(found->second);
    }
    if (m_recent && (headers.flags & (SYN | ACK)) == SYN &&
        (*m_recent)->connection.IsReusedBy(headers, from))
    {
        Retire(*m_recent);
    }
    if (!m_recent)
    {
        if (headers.mtu > 0 || (headers.flags & RST) != 0)
        {
            return true;
        }
        m_recent = m_dormant.insert(
            m_dormant.end(),
            {key, headers.at.frame, true, Connection(key.ends, *m_options, local)});
        m_index.emplace(key, *m_recent);
    }

    const List::iterator entry = *m_recent;
    entry->connection.Add(headers, from, m_busyHosts.Take(headers, entry->firstFrame), m_flows);
    const bool dormant = entry->connection.IsDormant();
    if (dormant || entry->dormant)
    {
        List& to = dormant ? m_dormant : m_open;
        to.splice(to.end(), entry->dormant ? m_dormant : m_open, entry);
        entry->dormant = dormant;
    }
    if (m_dormant.size() > maxDormant)
    {
        Retire(m_dormant.begin());
    }
    return m_open.size() <= m_options->maxConnections;
}

void
Tracker::Retire(List::iterator entry)
{
    for (TcpRfc5681AuditReport::Flow& flow : entry->connection.Finish(m_last))
    {
        m_sink(std::move(flow));
    }
    if (m_recent && &**m_recent == &*entry)
    {
        m_recent.reset();
    }
    m_index.erase(entry->key);
    (entry->dormant ? m_dormant : m_open).erase(entry);
}

bool
Tracker::BreaksMust() const
{
    return m_recent && (*m_recent)->connection.BreaksMust();
}

void
Tracker::ReportOpen(const Sink& sink) const
{
    std::vector<const Entry*> entries;
    for (const List* list : {&m_open, &m_dormant})
    {
        for (const Entry& entry : *list)
        {
            entries.push_back(&entry);
        }
    }
    std::sort(entries.begin(), entries.end(), [](const Entry* a, const Entry* b) {
        return a->firstFrame < b->firstFrame;
    });
    for (const Entry* entry : entries)
    {
        Connection copy = entry->connection;
        for (TcpRfc5681AuditReport::Flow& flow : copy.Finish(m_last))
        {
            sink(std::move(flow));
        }
    }
}

} // namespace ns3::rfc5681::audit
