// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ACK_EVENT_H
#define TCP_RFC5681_ACK_EVENT_H

#include "../base/deadline.h"
#include "../base/range.h"

#include <vector>

namespace ns3::rfc5681
{

/// What the sender is doing about congestion. The names are those of ns-3 and Linux.
enum class Phase
{
    OPEN,
    DISORDER, //!< Duplicate ACKs or SACKs have arrived, but nothing counts as lost yet.
    CWR,      //!< The window was reduced for an ECN echo.
    RECOVERY, //!< Fast recovery.
    LOSS,     //!< Slow start after a timeout, until all that was outstanding is acknowledged.
};

inline bool
IsRecovering(Phase phase)
{
    return phase == Phase::RECOVERY || phase == Phase::LOSS;
}

/// Numbers the transmissions of a connection in the order in which they left.
using Serial = uint64_t;

/// Bytes that an ACK is the first to report, and their latest transmission.
struct Delivery
{
    Range bytes; //!< Empty for a FIN that was SACKed.
    Time sentAt;
    Serial serial;
    bool resent;
};

/// All that one ACK tells the sender. The send log fills it in, and every later stage only reads.
struct AckEvent
{
    Time now;
    Phase phase{Phase::OPEN}; //!< When the ACK arrived.

    Range acked;                      //!< How far SND.UNA moved.
    uint32_t sacked{0};               //!< Bytes that are newly SACKed.
    uint32_t delivered{0};            //!< RFC 9937's DeliveredData.
    std::vector<Delivery> deliveries; //!< Those acknowledged, then those SACKed.
    std::optional<Range> dsack;
    bool hasSack{false};  //!< Whether it carries any SACK block.
    bool hadSacks{false}; //!< Whether the scoreboard held anything before it.
    bool repeats{false};  //!< Whether it is a duplicate as RFC 5681 section 2 defines one.
    bool restates{false}; //!< The same, whether or not any data is outstanding.
    bool reneged{false};  //!< Whether the peer has discarded data that it had SACKed.
    bool ece{false};
    std::optional<uint32_t> echo; //!< TSecr.

    uint32_t priorFlightSize{0};
    uint32_t priorInFlight{0};

    /// The RTT of the oldest segment acknowledged, unless that or any later one was resent.
    std::optional<Time> cumulativeRtt;
    /// The RTTs of the oldest and of the newest segment delivered that Karn's rule allows.
    std::optional<Time> oldestRtt;
    std::optional<Time> newestRtt;

    bool Advances() const
    {
        return !acked.Empty();
    }

    /// \return whether the ACK answers a segment that left before `time`
    bool EchoesBefore(const Time& time) const
    {
        return echo && static_cast<int32_t>(*echo - TimestampAt(time)) < 0;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ACK_EVENT_H
