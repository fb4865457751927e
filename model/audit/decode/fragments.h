// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_FRAGMENTS_H
#define TCP_RFC5681_AUDIT_DECODE_FRAGMENTS_H

#include "../base/ranges.h"
#include "ip.h"

#include <list>
#include <optional>

namespace ns3::rfc5681::audit
{

/// Joins IP fragments. It keeps only the start of each datagram, where the headers are.
class Fragments
{
  public:
    struct Whole
    {
        std::array<uint8_t, 768> head; ///< Enough for the deepest nesting of tunnels.
        std::size_t captured;
        std::size_t length;
    };

    /// Returns the datagram if this fragment completes it.
    std::optional<Whole> Add(const Payload& fragment, const Headers& headers);

    /// How many fragments have completed no datagram so far.
    uint64_t Unused() const
    {
        return m_unused;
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

    std::list<Datagram>::iterator Find(const Payload& fragment, const Headers& headers);

    std::list<Datagram> m_datagrams; ///< Newest first.
    uint64_t m_unused = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_FRAGMENTS_H
