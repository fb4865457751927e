// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_SEGMENT_H
#define TCP_RFC5681_AUDIT_SEGMENT_H

#include "tcp-rfc5681-audit-packet.h"

#include "ns3/tcp-rfc5681-clauses.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

using Clause = TcpRfc5681Clause;
using Bytes = int64_t;
using Seq = int64_t; ///< Counted from the SYN, or from the first number seen. It never wraps.

constexpr Bytes UNBOUNDED = Bytes{1} << 40;
constexpr Seq NO_SEQ = -(Seq{1} << 60);
constexpr Nanos SHORTEST_TIMEOUT = 200 * MILLISECOND;
constexpr int DUP_THRESH = 3;

/// A segment in its connection's terms.
struct Segment
{
    Stamp at;
    Nanos now = 0; ///< By a clock that never steps back.
    Seq seq = 0;
    Seq end = 0; ///< Just past the payload.
    Seq ack = 0;
    Bytes window = 0; ///< Scaled; by the largest scale if the real one is unknown.
    uint8_t flags = 0;
    std::size_t blockCount = 0;
    std::array<std::array<Seq, 2>, MAX_BLOCKS> blocks{};
    bool blocksCut = false;    ///< It may hold SACK blocks that the capture left out.
    bool copy = false;         ///< Seen before: the network or the capture repeated it.
    bool sharesQueue = false;  ///< It may have waited behind the data of another connection.
    bool skipsId = false;      ///< Its IP ID suggests that a packet of this host is missing.
    bool followsId = false;    ///< It shows that none is.
    bool echoesUnseen = false; ///< It echoes a timestamp that is not in the capture.

    Bytes Length() const
    {
        return end - seq;
    }

    bool Has(unsigned anyOf) const
    {
        return (flags & anyOf) != 0;
    }

    bool IsPureAck() const
    {
        return end == seq && (flags & (SYN | FIN | RST | ACK)) == ACK;
    }
};

/// The longest that a segment is taken to wait in its host's queue.
inline Nanos
QueueAllowance(const Segment& segment)
{
    return (segment.sharesQueue ? 500 : 100) * MILLISECOND;
}

/// What a flow is judged by.
struct Terms
{
    bool rfc2581 = false;
    bool exact = false;     ///< Tapped at the TCP itself: nothing is missing, repeated or queued.
    bool handshake = false; ///< Both SYNs were seen.
    int synRepeats = 0;     ///< How often the sender had to repeat its own.
    bool sack = false;      ///< Agreed in the handshake, or seen in use.
    Bytes smss = 0;
    Bytes largest = 0;   ///< The largest segment so far.
    bool mssCut = false; ///< The MSS options were not captured, so `largest` may be offload's.
    Bytes rmss = 0;      ///< The receiver's MSS option, or zero.

    /// How many segments a frame holds. Offload puts several in one.
    int64_t Segments(Bytes length) const
    {
        return length <= smss ? 1 : (length + smss - 1) / smss;
    }

    /// Equation 4.
    Bytes Half(Bytes flightSize) const
    {
        return std::max(flightSize / 2, 2 * smss);
    }

    /// IW in segments, if SMSS is `size`.
    int64_t InitialSegments(Bytes size) const
    {
        if (rfc2581 || size > 2190)
        {
            return 2;
        }
        return size > 1095 ? 3 : 4;
    }

    /// IW in bytes. SMSS may be less than the MSS options say, and just below a step of the table.
    Bytes InitialWindow() const
    {
        Bytes window = InitialSegments(smss) * smss;
        for (const Bytes step : {1095, 2190})
        {
            if (largest <= step && step < smss)
            {
                window = std::max(window, InitialSegments(step) * step);
            }
        }
        return window;
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_SEGMENT_H
