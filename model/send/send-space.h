// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SEND_SPACE_H
#define TCP_RFC5681_SEND_SPACE_H

#include "../base/byte-queue.h"
#include "../base/cause.h"
#include "../base/manners.h"
#include "rto.h"
#include "sent-log.h"

#include <algorithm>

namespace ns3::rfc5681
{

/// No window can be larger (RFC 7323), so cwnd stops here and never wraps.
constexpr uint32_t MAX_WINDOW = 1U << 30U;

/// Counts segments against the initial, restart or loss window. Those bound the segments as well
/// as the bytes, however small the segments are.
struct SegmentBudget
{
    std::optional<uint32_t> limit; //!< Nothing, once the peer has answered that window.
    uint32_t used{0};

    bool HasRoom() const
    {
        return !limit || used < *limit;
    }
};

enum class Fin
{
    UNSENT,
    SENT,
    DUE_AGAIN,
    ACKED,
};

/// Where the sender stands. Detectors and recoveries get it to read, and cannot change it.
struct SendSpace
{
    const Settings& settings;
    const ByteQueue& queue;
    bool sackAgreed;
    Manners manners;
    std::unique_ptr<Rto> rto;
    bool keepsSacks{false}; //!< Whether the scoreboard outlives a timeout.
    SentLog log{};
    Window window{};  //!< The algorithm's. Only the controller changes it and the next.
    uint32_t cwnd{0}; //!< What the sender obeys. During a recovery it is not the algorithm's.
    SegmentBudget budget{};
    Time now{};
    Time lastSentAt{}; //!< Of data.
    Phase phase{Phase::OPEN};
    Seq nxt{SentLog::FIRST_BYTE}; //!< SND.NXT, which go-back-N moves back.
    uint32_t rwnd{0};
    bool closing{false}; //!< Whether the application has written its last byte.
    Fin fin{Fin::UNSENT};
    uint32_t lossProbeSize{0};
    Range probedByte{}; //!< What a window probe or a keep-alive last carried.

    Seq Una() const
    {
        return log.Una();
    }

    Seq Max() const
    {
        return log.Max();
    }

    /// \return the sequence number for a segment with no data
    Seq NextSeq() const
    {
        return Max() + (fin == Fin::UNSENT ? 0 : 1);
    }

    bool FinIsOutstanding() const
    {
        return fin == Fin::SENT || fin == Fin::DUE_AGAIN;
    }

    /// \return whether a FIN of its own counts as the last segment, for a loss probe
    bool FinIsLastSegment() const
    {
        return manners.finWithData && log.FinIsApart();
    }

    uint32_t Smss() const
    {
        return window.smss;
    }

    /// \return the bytes from SND.UNA to SND.NXT. That is FlightSize, except during go-back-N, when
    /// FlightSize still holds all that was sent before the timeout.
    uint32_t Outstanding() const
    {
        return Range{Una(), nxt}.Size();
    }

    /// [initial-window] Counts segments against cwnd until the peer answers.
    void BudgetSegments()
    {
        budget = {(window.cwnd + Smss() - 1) / Smss()};
    }

    /// \return the segment that starts at `begin`, if it ends within `limit` and rwnd of SND.UNA
    Range SegmentAt(Seq begin, uint32_t limit) const
    {
        // A segment is all old or all new, which keeps Karn's rule and ECN simple.
        const Range whole{begin, std::min(begin + Smss(), begin < Max() ? Max() : queue.End())};
        const Seq edge = Una() + std::min(limit, rwnd); // [send-limit]
        if (whole.end > edge)
        {
            // Wait for room, unless no ACK is on its way to make any.
            return begin == Una() ? Range{begin, edge} : Range{};
        }
        const bool small = begin >= Max() && whole.Size() < Smss();
        const bool nagle = small && begin > Una() && !settings.noDelay && !closing;
        return nagle ? Range{} : whole;
    }

    /// \return the next segment of unsent data, as far as rwnd and Nagle's algorithm allow
    Range NewSegment() const
    {
        return SegmentAt(Max(), rwnd);
    }

    /// \return the first segment of a run of bytes that was sent before, as far as rwnd allows
    Range Resend(Range bytes) const
    {
        return {bytes.begin, std::min({bytes.end, bytes.begin + Smss(), Una() + rwnd})};
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SEND_SPACE_H
