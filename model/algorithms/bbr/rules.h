// SPDX-License-Identifier: GPL-2.0-only

// The places where Google's kernel of 2025 runs BBRv3 otherwise than the draft writes it. A
// connection takes one of the two sets of values when it opens.

#ifndef TCP_RFC5681_BBR_RULES_H
#define TCP_RFC5681_BBR_RULES_H

#include <cstdint>
#include <limits>

namespace ns3::rfc5681
{

/// By default, the draft's.
struct BbrRules
{
    static BbrRules Kernel()
    {
        BbrRules rules;
        rules.lossThresh = 5.0 / 256;
        rules.beta = 180.0 / 256;
        rules.headroom = 38.0 / 256;
        rules.wholeSegments = rules.looksAhead = rules.judgesEachAck = rules.mergesSacks = true;
        rules.wholeMicroseconds = true;
        rules.answersMarks = rules.takesBackCuts = false;
        rules.drainRounds = UINT32_MAX;
        rules.extraRounds = 5;
        rules.extraPeriods = 1;
        rules.extraSeconds = 0.1;
        return rules;
    }

    double lossThresh{0.02};
    double beta{0.7}; //!< No cut is deeper than CUBIC's.
    double headroom{0.15};

    /// Whether the bounds are whole segments, and the target for the flight allows for bursts.
    bool wholeSegments{false};
    /// Whether the clock counts microseconds. A new least RTT puts ProbeRTT off, and a finer clock
    /// finds more of those on a noisy path.
    bool wholeMicroseconds{false};
    /// Whether the flight is judged as it will be when pacing lets the next burst go.
    bool looksAhead{false};
    /// Whether each ACK is searched for a rise in the rate and for loss, and counts as one loss.
    bool judgesEachAck{false};
    /// Whether a segment that is lost above an open gap counts without the part of its burst that
    /// arrived. The kernel moves that part to the SACKed data before it, with its share of the
    /// flight.
    bool mergesSacks{false};
    bool answersMarks{true};
    /// Whether the end of a fast recovery restores cwnd, and an undo the state.
    bool takesBackCuts{true};
    uint32_t drainRounds{3}; //!< The most that Drain lasts.

    // The allowance for bursts of ACKs looks back so many periods of so many round trips, and is at
    // most what the path carries in so many seconds.
    uint32_t extraPeriods{10};
    uint32_t extraRounds{1};
    double extraSeconds{std::numeric_limits<double>::max()};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_BBR_RULES_H
