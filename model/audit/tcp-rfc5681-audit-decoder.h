// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODER_H
#define TCP_RFC5681_AUDIT_DECODER_H

#include "tcp-rfc5681-audit-ranges.h"
#include "tcp-rfc5681-audit-view.h"

#include <list>

namespace ns3::rfc5681::audit
{

/// Turns captured frames into TCP headers. A fragmented segment comes out once, whole.
class Decoder
{
  public:
    /// Returns whether the frame, which had `wireLength` bytes, completed `headers`.
    bool Decode(uint32_t linkType, View frame, std::size_t wireLength, Headers& headers);

    /// How many TCP packets were malformed, or cut off before their window field.
    uint64_t Unreadable() const
    {
        return m_unreadable;
    }

  private:
    /// What an IP packet carries.
    struct Payload
    {
        uint8_t protocol = 0;
        View bytes;
        std::size_t length = 0;
        uint32_t id = 0;
        std::size_t offset = 0;
        bool more = false;
    };

    /// A datagram of which some fragments have been seen.
    struct Datagram
    {
        Address source;
        Address destination;
        uint32_t id = 0;
        Nanos time = 0;
        Ranges seen;
        std::size_t length = 0; ///< Zero until the last fragment.
        std::array<uint8_t, 60> head{};
        Ranges headSeen;
    };

    static bool ReadIpv4(View ip, std::size_t wireLength, Headers& headers, Payload& payload);
    static bool ReadIpv6(View ip, std::size_t wireLength, Headers& headers, Payload& payload);
    bool Reassemble(const Payload& fragment, Headers& headers);

    std::list<Datagram> m_datagrams; ///< Newest first.
    uint64_t m_unreadable = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODER_H
