// SPDX-License-Identifier: GPL-2.0-only

#include "tracker.h"

#include <utility>

namespace ns3::rfc5681::audit
{
namespace
{

constexpr std::size_t MAX_DORMANT = 256;
constexpr std::size_t MAX_SYNS = 8;

/// No TCP goes on sending a SYN for this long.
constexpr Nanos OPENING_LIFETIME = 600 * SECOND;

std::size_t
SourceIndex(const Headers& headers)
{
    return headers.destination < headers.source ? 1 : 0;
}

} // namespace

Tracker::Tracker(const Options& options, Sink sink)
    : m_options(&options),
      m_sink(std::move(sink))
{
}

bool
Tracker::IsReusedBy(const Entry& entry, const Headers& syn, std::size_t from)
{
    if (entry.connection)
    {
        return entry.connection->IsReusedBy(syn, from);
    }
    return std::any_of(entry.syns.begin(), entry.syns.end(), [&](const Syn& earlier) {
        return SourceIndex(earlier.headers) == from && earlier.headers.seq != syn.seq;
    });
}

bool
Tracker::Add(const Headers& headers, const Tap& tap)
{
    const std::size_t from = SourceIndex(headers);
    // An ICMP error arrives at the source of the segment that it quotes.
    const std::size_t local = tap.outgoing || headers.mtu > 0 ? from : 1 - from;
    const std::array ends{&headers.source, &headers.destination};
    const uint64_t site = m_options->at == Options::TAP ? uint64_t{tap.node} * 2 + local : 0;
    const auto makeKey = [&] { return Key{{*ends[from], *ends[1 - from]}, site}; };
    m_last = headers.at;
    if (const Key* key = m_recent ? &(*m_recent)->key : nullptr;
        key == nullptr || !(key->ends[from] == headers.source &&
                            key->ends[1 - from] == headers.destination && key->site == site))
    {
        const auto found = m_index.find(makeKey());
        m_recent = found == m_index.end() ? std::nullopt : std::optional(found->second);
    }
    if (m_recent && (headers.flags & (SYN | ACK)) == SYN && IsReusedBy(**m_recent, headers, from))
    {
        Retire(*m_recent);
    }
    List& opening = m_lists[OPENING];
    if (!m_recent)
    {
        if (headers.mtu > 0 || (headers.flags & RST) != 0)
        {
            return true;
        }
        while (!opening.empty() &&
               (opening.size() >= m_options->maxConnections ||
                headers.at.time - opening.front().syns.back().headers.at.time > OPENING_LIFETIME))
        {
            Retire(opening.begin());
        }
        m_recent = opening.insert(opening.end(), {makeKey(), headers.at.frame, OPENING});
        m_index.emplace(makeKey(), *m_recent);
    }

    const List::iterator entry = *m_recent;
    if (!entry->connection)
    {
        if ((headers.flags & SYN) != 0 && headers.length == 0 && entry->syns.size() < MAX_SYNS)
        {
            entry->syns.push_back({headers, WatchLink(*entry, headers)});
            return true;
        }
        entry->connection.Get(entry->key.ends, *m_options, local);
        for (const Syn& syn : std::exchange(entry->syns, {}))
        {
            Deliver(*entry, syn.headers, &syn.wait);
        }
    }
    Deliver(*entry, headers, nullptr);
    const State state = entry->connection->IsDormant() ? DORMANT : OPEN;
    if (state != OPEN || entry->state != OPEN)
    {
        m_lists[state].splice(m_lists[state].end(), m_lists[entry->state], entry);
        entry->state = state;
    }
    if (m_lists[DORMANT].size() > MAX_DORMANT)
    {
        Retire(m_lists[DORMANT].begin());
    }
    return m_lists[OPEN].size() <= m_options->maxConnections;
}

HostLinks::Wait
Tracker::WatchLink(const Entry& entry, const Headers& headers)
{
    const bool queued = m_options->at != Options::TAP && headers.mtu == 0;
    return queued ? m_links.Take(headers, entry.firstFrame) : HostLinks::Wait{};
}

void
Tracker::Deliver(Entry& entry, const Headers& headers, const HostLinks::Wait* wait)
{
    Connection& connection = *entry.connection;
    const std::size_t from = SourceIndex(headers);
    if (connection.IsRepeat(headers, from) ||
        !connection.Add(headers, from, wait != nullptr ? *wait : WatchLink(entry, headers), flows))
    {
        ++repeats;
    }
}

void
Tracker::AddOther(const Headers& headers)
{
    m_links.Take(headers, 0);
}

void
Tracker::Retire(List::iterator entry)
{
    if (entry->connection)
    {
        for (Report::Flow& flow : entry->connection->Finish(m_last, drops))
        {
            m_sink(std::move(flow));
        }
    }
    if (m_recent && &**m_recent == &*entry)
    {
        m_recent.reset();
    }
    m_index.erase(entry->key);
    m_lists[entry->state].erase(entry);
}

bool
Tracker::BreaksMust() const
{
    return m_recent && (*m_recent)->connection && (*m_recent)->connection->BreaksMust();
}

void
Tracker::ReportOpen(const Sink& sink) const
{
    std::vector<const Entry*> entries;
    for (const State state : {OPEN, DORMANT})
    {
        for (const Entry& entry : m_lists[state])
        {
            entries.push_back(&entry);
        }
    }
    std::sort(entries.begin(), entries.end(), [](const Entry* a, const Entry* b) {
        return a->firstFrame < b->firstFrame;
    });
    for (const Entry* entry : entries)
    {
        Connection copy = *entry->connection;
        for (Report::Flow& flow : copy.Finish(m_last, drops))
        {
            sink(std::move(flow));
        }
    }
}

} // namespace ns3::rfc5681::audit
