// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CAUSE_H
#define TCP_RFC5681_CAUSE_H

#include <string_view>

namespace ns3::rfc5681
{

/// Why the TCP did something, as the Decision trace source reports it. Users' programs compare
/// these strings, so they never change.
struct Cause
{
    std::string_view name;
    std::string_view requirement; //!< The id of a TcpRfc5681Requirement.
};

namespace cause
{

// The window
inline constexpr Cause HANDSHAKE{"handshake", "initial-window"};
inline constexpr Cause SYN_LOSS{"syn-loss", "initial-window-after-syn-loss"};
inline constexpr Cause SLOW_START{"slow-start", "slow-start-increase"};
inline constexpr Cause AVOIDANCE{"avoidance", "avoidance-increase"};
inline constexpr Cause ALGORITHM{"algorithm", "other-algorithm"};
inline constexpr Cause LIMITED_TRANSMIT{"limited-transmit", "limited-transmit"};
inline constexpr Cause FAST_RETRANSMIT{"fast-retransmit", "loss-reduction"};
inline constexpr Cause SECOND_LOSS{"second-loss", "reduce-twice"};
inline constexpr Cause DUPLICATE_ACK{"duplicate-ack", "inflation"};
inline constexpr Cause PARTIAL_ACK{"partial-ack", "inflation"};
inline constexpr Cause PRR{"prr", "proportional-rate"};
inline constexpr Cause RECOVERY_END{"recovery-end", "deflation"};
inline constexpr Cause TIMEOUT{"timeout", "loss-window"};
inline constexpr Cause REPEAT_TIMEOUT{"repeat-timeout", "repeat-timeout"};
inline constexpr Cause ECN{"ecn", "loss-reduction"};
inline constexpr Cause IDLE{"idle", "restart-window"};
inline constexpr Cause UNUSED{"unused", "restart-window"};
inline constexpr Cause PATH_MTU{"path-mtu", "path-mtu"};

// Loss probes and undo
inline constexpr Cause LOSS_PROBE{"loss-probe", "one-loss-probe"};
inline constexpr Cause PROBE_REPAIR{"probe-repair", "probe-repair"};
inline constexpr Cause F_RTO_PROBE{"f-rto-probe", "f-rto"};
inline constexpr Cause F_RTO_LOSS{"f-rto-loss", "f-rto"};
inline constexpr Cause UNDO_F_RTO{"undo-f-rto", "f-rto"};
inline constexpr Cause UNDO_TIMESTAMPS{"undo-timestamps", "eifel"};
inline constexpr Cause UNDO_D_SACK{"undo-d-sack", "d-sack-undo"};

// ACKs
inline constexpr Cause FIRST_SEGMENT{"first-segment", "delayed-ack"};
inline constexpr Cause SECOND_SEGMENT{"second-segment", "ack-every-second"};
inline constexpr Cause ACK_TIMER{"ack-timer", "ack-delay"};
inline constexpr Cause OUT_OF_ORDER{"out-of-order", "ack-out-of-order"};
inline constexpr Cause GAP_FILL{"gap-fill", "ack-gap-fill"};
inline constexpr Cause FIN{"fin", "one-ack-per-segment"};
inline constexpr Cause OLD_DATA{"old-data", "one-ack-per-segment"};
inline constexpr Cause WINDOW_UPDATE{"window-update", "one-ack-per-segment"};
inline constexpr Cause QUICK_ACK{"quick-ack", "one-ack-per-segment"};
inline constexpr Cause PUSH{"push", "one-ack-per-segment"};
inline constexpr Cause SACK_COMPRESSION{"sack-compression", "ack-out-of-order"};
inline constexpr Cause DUPLICATE_DATA{"duplicate-data", "d-sack"};
inline constexpr Cause MARK_CHANGE{"mark-change", "echo-each-mark"};
inline constexpr Cause PAWS{"paws", "paws"};
inline constexpr Cause KEEP_ALIVE{"keep-alive", "keep-alive"};

} // namespace cause

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CAUSE_H
