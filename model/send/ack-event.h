// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ACK_EVENT_H
#define TCP_RFC5681_ACK_EVENT_H

#include "../base/deadline.h"
#include "../base/range.h"
#include "../tcp-rfc5681-algorithm.h"

#include <vector>

namespace ns3::rfc5681
{

using Phase = TcpRfc5681Algorithm::Phase;
using Window = TcpRfc5681Algorithm::Window;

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
    Serial firstSerial; //!< That of their first transmission.
    bool resent;
    bool fresh; //!< False if they had been SACKed before the scoreboard was cleared.
};

/// All that one ACK tells the sender. The send log fills it in, and every later stage only reads.
struct AckEvent
{
    Time now;
    Phase phase{Phase::OPEN}; //!< When the ACK arrived.

    Range acked;                      //!< How far SND.UNA moved.
    uint32_t sacked{0};               //!< Bytes that are newly SACKed.
    uint32_t delivered{0};            //!< RFC 9937's DeliveredData. No byte counts twice.
    uint32_t marked{0};               //!< The part of that which an ECN echo covers.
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

    Time firstSentAt; //!< When the bytes at the old SND.UNA first left, if the ACK advances.

    /// Karn's rule: whether it delivers resent data, and so may have waited for the resend.
    bool ambiguous{false};
    /// Otherwise, the RTTs of the oldest and of the newest segment that it delivers.
    std::optional<Time> oldestRtt;
    std::optional<Time> newestRtt;

    bool Advances() const
    {
        return !acked.Empty();
    }

    /// \return when the segment left that drew this ACK, or a negative time if that is in doubt
    Time AnswersWhatLeftAt(const Time& minRtt) const
    {
        if (newestRtt)
        {
            return now - *newestRtt;
        }
        // The first is the one that filled a hole, unless it has only just been resent.
        const bool sure = !deliveries.empty() && now - deliveries.front().sentAt >= minRtt;
        return sure ? deliveries.front().sentAt : Time::Min();
    }

    /// \return whether the ACK answers a segment that left before `time`
    bool EchoesBefore(const Time& time) const
    {
        return echo && static_cast<int32_t>(*echo - TimestampAt(time)) < 0;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ACK_EVENT_H
