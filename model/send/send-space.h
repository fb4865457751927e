// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SEND_SPACE_H
#define TCP_RFC5681_SEND_SPACE_H

#include "../base/byte-queue.h"
#include "scoreboard.h"
#include "window.h"

#include <algorithm>

namespace ns3::rfc5681
{

/// Where the sender stands in its byte stream. The sender and its recovery both work from this.
struct SendSpace
{
    /// The SYN takes number zero, as in ns-3's own TCP.
    static constexpr Seq FIRST_BYTE = 1;

    const Settings& settings;
    const ByteQueue& queue;
    Window window;
    Scoreboard scoreboard{};
    Seq una{FIRST_BYTE}; //!< SND.UNA.
    Seq nxt{FIRST_BYTE}; //!< SND.NXT, which a timeout moves back.
    Seq max{FIRST_BYTE}; //!< One past the highest byte ever sent.
    uint32_t rwnd{0};
    bool closing{false}; //!< Whether the application has written its last byte.

    uint32_t FlightSize() const
    {
        return static_cast<uint32_t>(max - una);
    }

    /// \return the segment that starts at `begin`, if it may leave under this cwnd
    Range SegmentAt(Seq begin, uint32_t cwnd) const
    {
        // A segment is all old or all new, which keeps Karn's rule and ECN simple.
        const Range whole{begin, std::min(begin + window.Smss(), begin < max ? max : queue.End())};
        const Seq edge = una + std::min(cwnd, rwnd); // [send-limit]
        if (whole.end > edge)
        {
            // Wait for room, unless no ACK is on its way to make any.
            return begin == una ? Range{begin, edge} : Range{};
        }
        const bool small = begin >= max && whole.Size() < window.Smss();
        const bool nagle = small && begin > una && !settings.noDelay && !closing;
        return nagle ? Range{} : whole;
    }

    /// \return the first segment of a run of bytes that was sent before, as far as rwnd allows
    Range Resend(Range bytes) const
    {
        return {bytes.begin, std::min({bytes.end, bytes.begin + window.Smss(), una + rwnd})};
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SEND_SPACE_H
