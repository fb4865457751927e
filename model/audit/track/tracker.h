// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_TRACKER_H
#define TCP_RFC5681_AUDIT_TRACK_TRACKER_H

#include "connection.h"

#include <functional>
#include <list>
#include <unordered_map>

namespace ns3::rfc5681::audit
{

/// Sorts packets into connections, and reports each flow when its connection is over.
class Tracker
{
  public:
    using Sink = std::function<void(Report::Flow&&)>;

    /// Where a simulation's tap saw a packet.
    struct Tap
    {
        uint32_t node;
        bool outgoing;
    };

    uint64_t flows = 0;   ///< The number of the last flow.
    uint64_t repeats = 0; ///< Packets that were left out because the capture holds them twice.
    uint64_t drops = 0;   ///< How many the capturing program admits to have dropped, somewhere.

    /// `options` must outlive it.
    Tracker(const Options& options, Sink sink);

    /// Returns false if the packet has opened one connection too many.
    bool Add(const Headers& headers, const Tap& tap = {0, false});

    /// Takes an IP packet that is not TCP.
    void AddOther(const Headers& headers);

    /// Whether the tapped end of the last packet's connection has broken a MUST.
    bool BreaksMust() const;

    /// Reports the connections that are still open, as if they ended now, and leaves them open.
    void ReportOpen(const Sink& sink) const;

  private:
    struct Key
    {
        std::array<Endpoint, 2> ends; ///< In order.
        uint64_t site;                ///< Tells taps apart.

        bool operator==(const Key& other) const
        {
            return ends[0] == other.ends[0] && ends[1] == other.ends[1] && site == other.site;
        }
    };

    struct Hash
    {
        std::size_t operator()(const Key& key) const
        {
            const auto& [one, other] = key.ends;
            return Mix(one.address.Hash(other.address.Hash(key.site)),
                       one.port * 65536U + other.port);
        }
    };

    enum State
    {
        OPENING, ///< Only SYNs have been seen.
        OPEN,
        DORMANT, ///< Kept a while for late packets.
    };

    struct Syn
    {
        Headers headers;
        HostLinks::Wait wait;
    };

    struct Entry
    {
        Key key;
        uint64_t firstFrame;
        State state;
        std::vector<Syn> syns{}; ///< They wait here, because a Connection is large.
        Lazy<Connection> connection{};
    };

    using List = std::list<Entry>;

    static bool IsReusedBy(const Entry& entry, const Headers& syn, std::size_t from);
    HostLinks::Wait WatchLink(const Entry& entry, const Headers& headers);
    void Deliver(Entry& entry, const Headers& headers, const HostLinks::Wait* wait);
    void Retire(List::iterator entry);

    const Options* m_options;
    Sink m_sink;
    std::array<List, 3> m_lists; ///< By State, each with its oldest first.
    std::unordered_map<Key, List::iterator, Hash> m_index;
    std::optional<List::iterator> m_recent;
    HostLinks m_links;
    Stamp m_last;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_TRACKER_H
