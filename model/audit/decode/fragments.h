// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_FRAGMENTS_H
#define TCP_RFC5681_AUDIT_DECODE_FRAGMENTS_H

#include "../base/ranges.h"
#include "layer.h"

#include <list>
#include <optional>

namespace ns3::rfc5681::audit
{

/// Joins IP fragments. It keeps only the start of each datagram, where the headers are.
class Fragments
{
  public:
    uint64_t unused = 0; ///< How many fragments have completed no datagram so far.

    struct Whole
    {
        std::array<uint8_t, 768> head; ///< Enough for the deepest nesting of tunnels.
        std::size_t captured;
        std::size_t length;
    };

    /// Returns the datagram if this fragment completes it.
    std::optional<Whole> Add(const Payload& fragment, const Headers& headers)
    {
        const auto datagram = Find(fragment, headers);
        Whole& whole = datagram->whole;
        ++unused;
        ++datagram->fragments;
        const auto begin = static_cast<Seq>(fragment.offset);
        datagram->seen.Add(begin, begin + static_cast<Seq>(fragment.length));
        if (fragment.offset < whole.head.size())
        {
            const View part = fragment.bytes.First(whole.head.size() - fragment.offset);
            std::copy_n(part.data, part.size, whole.head.begin() + begin);
            datagram->headSeen.Add(begin, begin + static_cast<Seq>(part.size));
        }
        if (!fragment.more)
        {
            whole.length = fragment.offset + fragment.length;
        }
        if (whole.length == 0 || datagram->seen.EndOfRun(0) < static_cast<Seq>(whole.length))
        {
            return std::nullopt;
        }
        whole.captured =
            std::min(static_cast<std::size_t>(datagram->headSeen.EndOfRun(0)), whole.length);
        const Whole complete = whole;
        unused -= datagram->fragments;
        m_datagrams.erase(datagram);
        return complete;
    }

  private:
    struct Datagram
    {
        Address source;
        Address destination;
        uint32_t id = 0;
        uint8_t protocol = 0;
        uint32_t leg = 0;
        Nanos time = 0;
        uint64_t fragments = 0;
        Ranges seen;
        Ranges headSeen;
        Whole whole{}; ///< Its length is zero until the last fragment.
    };

    std::list<Datagram>::iterator Find(const Payload& fragment, const Headers& headers)
    {
        constexpr std::size_t maxDatagrams = 256;
        constexpr Nanos lifetime = 30 * SECOND;
        auto datagram =
            std::find_if(m_datagrams.begin(), m_datagrams.end(), [&](const Datagram& other) {
                return other.id == fragment.id && other.protocol == fragment.protocol &&
                       other.leg == headers.leg && other.source == headers.source.address &&
                       other.destination == headers.destination.address &&
                       headers.at.time - other.time < lifetime;
            });
        if (datagram == m_datagrams.end())
        {
            m_datagrams.resize(std::min(m_datagrams.size(), maxDatagrams - 1));
            datagram = m_datagrams.emplace(m_datagrams.begin());
            datagram->source = headers.source.address;
            datagram->destination = headers.destination.address;
            datagram->id = fragment.id;
            datagram->protocol = fragment.protocol;
            datagram->leg = headers.leg;
            datagram->time = headers.at.time;
        }
        return datagram;
    }

    std::list<Datagram> m_datagrams; ///< Newest first.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_FRAGMENTS_H
