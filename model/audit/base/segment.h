// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_SEGMENT_H
#define TCP_RFC5681_AUDIT_BASE_SEGMENT_H

#include "packet.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace ns3::rfc5681::audit
{

using Bytes = int64_t;
using Seq = int64_t; ///< Counted from the SYN, or from the first number seen. It never wraps.

constexpr Bytes UNBOUNDED = Bytes{1} << 40;
constexpr Seq NO_SEQ = -(Seq{1} << 60);
constexpr int DUP_THRESH = 3;

/// What a packet's IP ID says of the packets that its host sent just before it.
enum class Ids : uint8_t
{
    SILENT, ///< Nothing: there are no IDs, or they do not count up.
    RUN_ON, ///< The capture holds them all.
    SKIP,   ///< Some may be missing.
};

/// When something was seen.
struct Moment
{
    Stamp at;
    Nanos now = 0; ///< By a clock that never steps back.
};

/// A segment in its connection's terms, with what the capture shows of when TCP sent it. At a
/// simulation's tap all its times are the same.
struct Segment : Moment
{
    Nanos earliest = 0;        ///< TCP cannot have sent it before this, unless the link stalled.
    Nanos train = 0;           ///< Its host's link had been sending back to back since this time.
    Nanos medium = 0;          ///< Some host or other had been sending since this time.
    Nanos lastBulk = LONG_AGO; ///< When its host was last seen to send a large packet before it.
    Nanos lag = 0;      ///< How long it was held up on its way here, to judge by its timestamp.
    Nanos distance = 0; ///< How soon its host answers, if too slowly to be at the capture point.
    Seq seq = 0;
    Seq end = 0; ///< Just past the payload.
    Seq ack = 0;
    Bytes window = 0; ///< Scaled; by the largest scale if the real one is unknown.
    uint32_t tsVal = 0;
    uint32_t tsEcr = 0;
    uint16_t flags = 0;
    uint16_t skipped = 0; ///< How many IP IDs, if they skip.
    Ids ids = Ids::SILENT;
    bool timestamps = false;
    bool marked = false;       ///< Congestion Experienced.
    bool blocksCut = false;    ///< It may hold SACK blocks that the capture left out.
    bool stampsCut = false;    ///< Likewise timestamps.
    bool signals = false;      ///< It may have been sent only for a signal of Multipath TCP.
    bool copy = false;         ///< Seen before: the network or the capture repeated it.
    bool sharesQueue = false;  ///< It may have waited behind its host's other traffic.
    bool outdated = false;     ///< Its timestamp is so old that PAWS (RFC 7323) may drop it.
    bool placed = false;       ///< Timestamps fix its place among the other host's segments.
    bool echoesUnseen = false; ///< It answers a packet that is not in the capture.
    uint8_t blockCount = 0;
    std::array<std::array<Seq, 2>, MAX_BLOCKS> blocks; ///< Only the first blockCount are set.

    Bytes Length() const
    {
        return end - seq;
    }

    bool Has(unsigned anyOf) const
    {
        return (flags & anyOf) != 0;
    }

    /// Just past the last number that it takes up, with SYN and FIN.
    Seq Reach() const
    {
        return end + (Has(SYN | FIN) ? 1 : 0);
    }

    bool IsPureAck() const
    {
        return end == seq && (flags & (SYN | FIN | RST | ACK)) == ACK;
    }

    /// Whether its ACK number or a SACK block covers the byte.
    bool Reports(Seq byte) const
    {
        return byte < ack ||
               std::any_of(blocks.begin(), blocks.begin() + blockCount, [&](auto& block) {
                   return block[0] <= byte && byte < block[1];
               });
    }

    /// Whether its first block reports a duplicate (RFC 2883, section 5).
    bool HasDsack() const
    {
        return blockCount > 0 &&
               (blocks[0][0] < ack ||
                (blockCount > 1 && blocks[1][0] <= blocks[0][0] && blocks[0][1] <= blocks[1][1]));
    }
};

/// What a flow's ends agreed on, and how it was seen.
struct Terms
{
    bool exact = false;       ///< Tapped at the TCP itself: nothing is missing, repeated or queued.
    bool handshake = false;   ///< Both SYNs were seen.
    int synRepeats = 0;       ///< How often the sender had to repeat its own.
    bool sack = false;        ///< Agreed in the handshake, or seen in use.
    bool sackRefused = false; ///< The sender's SYN was seen whole, and did not permit SACK.
    bool sackUnknown = true;  ///< The capture lacks the options of a SYN, so it may be agreed.
    bool ecn = false;         ///< The handshake agreed on RFC 3168's ECN.
    Bytes smss = 0;
    Bytes largest = 0;   ///< The largest segment so far.
    bool mssCut = false; ///< The MSS options were not captured, so `largest` may be offload's.
    Bytes rmss = 0;      ///< The receiver's MSS option, or zero.

    bool MayUseSack() const
    {
        return sack || sackUnknown;
    }

    /// An allowance for the blur of a capture. A tap needs none.
    Nanos Grace(Nanos allowance) const
    {
        return exact ? 0 : allowance;
    }

    /// How many segments a frame holds. Offload puts several in one.
    int64_t Segments(Bytes length) const
    {
        return length <= smss ? 1 : (length + smss - 1) / smss;
    }
};

/// A segment that is seen this soon after an ACK was released by it.
constexpr Nanos PROMPT = MILLISECOND / 4;

/// The longest that a driver or a shared medium is taken to hold up a link that has work to do.
constexpr Nanos STALL = 20 * MILLISECOND;

/// After a silence this long, only a timer can have sent a segment. Some timers are much shorter.
constexpr Nanos LONG_SILENCE = 200 * MILLISECOND;

/// The longest that a segment is taken to wait in its host's queue where nothing shows a wait.
inline Nanos
QueueAllowance(const Segment& segment)
{
    return (segment.sharesQueue ? 500 : 100) * MILLISECOND;
}

constexpr const char* NO_HANDSHAKE = "the handshake is not in the capture";
constexpr const char* NO_ACKS_SEEN = "the capture holds none of the receiver's ACKs";
constexpr const char* QUEUE_HIDES_ORDER =
    "a queue before the capture point hides when the data was sent";
constexpr const char* OTHER_ALGORITHM = "the window follows neither Reno nor CUBIC";
constexpr const char* MAY_LACK_ACKS = "nothing shows that the capture holds every ACK";
constexpr const char* SMSS_UNKNOWN = "SMSS was not yet known";
constexpr const char* CAPTURE_GAP = "packets are missing from the capture";

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_SEGMENT_H
