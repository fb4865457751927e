// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_HOST_H
#define TCP_RFC5681_AUDIT_TRACK_HOST_H

#include "copies.h"
#include "dating.h"
#include "host-links.h"
#include "ip-ids.h"
#include "legs.h"
#include "vantage.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// One end of a connection, as the capture shows it. It puts that end's packets into the
/// connection's terms.
struct Host
{
    Endpoint endpoint;
    std::optional<Headers> syn;
    Nanos synTime = 0;
    std::optional<uint32_t> synAckStamp; ///< Of its first SYN/ACK, unless a repeat has the same.
    bool synArrived = false;             ///< The peer has echoed that timestamp.
    bool fin = false;
    bool numbered = false;  ///< A number of its has been seen.
    bool overtaken = false; ///< An ACK has gone beyond what it was seen to send.
    bool sentBareAck = false;
    uint8_t ttl = 0;    ///< The highest seen.
    Seq reach = NO_SEQ; ///< Just past the highest number that it was seen to send.
    uint64_t gaps = 0;  ///< How often the capture proved to lack a packet that it sent or took.
    Segment latest{};
    Legs legs;
    Copies copies;
    IpIds ids;
    Dating dating;
    Nearness nearness;

    /// Makes the SYN's number zero, unless others have been seen.
    void Anchor(uint32_t number);

    /// Whether any number beyond its SYN's has been seen.
    bool HasProgressed() const
    {
        return m_latest > 1;
    }

    /// Whether its TTL shows that a router lies between it and the capture point.
    bool IsBeyondRouter() const;

    /// Returns `latest`.
    Segment& Translate(const Headers& headers, Nanos now, Host& peer);

    /// Adds what a capture shows of when the segment was sent. `unanswered` is when data arrived
    /// that the segment fails to acknowledge, or else its own time.
    void Date(Segment& segment,
              const Headers& headers,
              const HostLinks::Wait& wait,
              Nanos unanswered,
              const Host& peer);

    static bool IsScaleKnown(const Host& one, const Host& other);

  private:
    void FollowRecent(Segment& segment, Host& peer);
    Seq Unwrap(uint32_t number);

    Seq m_acked = NO_SEQ;             ///< The highest ACK number that it has sent.
    std::optional<uint32_t> m_recent; ///< The newest that its TS.Recent can be.
    Nanos m_heldUp = LONG_AGO;   ///< When a segment last showed that a busy medium had held it up.
    uint32_t m_origin = 0;       ///< The sequence number that counts as zero.
    Seq m_latest = 0;            ///< The highest seen, for unwrapping.
    uint8_t m_plainOptions = 40; ///< The fewest bytes of options that it has sent.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_HOST_H
