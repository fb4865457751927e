// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_REPORT_VISIBILITY_H
#define TCP_RFC5681_AUDIT_REPORT_VISIBILITY_H

// What packets can show of each clause. This is the one place that says so.
//
// For tools that read this file: each row is {Clause::KEY, KIND, "text"}, in the order of the
// clause table, with any white space between the three parts; the text is one string literal or
// several adjacent ones. KIND is
//   SHOWN      packets can show that the clause was kept and that it was broken; the text says how;
//   PASS_ONLY  they can show that it was kept, but never that it was broken; the text says why;
//   HIDDEN     they can show neither; the text says why.

#include "../checks/findings.h"

namespace ns3::rfc5681::audit
{

enum Visibility
{
    SHOWN,
    PASS_ONLY,
    HIDDEN,
};

struct ClauseVisibility
{
    Clause::Key clause;
    Visibility kind;
    const char* text;
};

constexpr std::array<ClauseVisibility, Clause::COUNT> VISIBILITY{{
    {Clause::SEND_LIMIT, SHOWN, "new data beyond the advertised window"},
    {Clause::INITIAL_WINDOW, SHOWN, "too much data before the first ACK"},
    {Clause::INITIAL_WINDOW_AFTER_SYN_LOSS, SHOWN, "two segments after a repeated SYN"},
    {Clause::PATH_MTU, SHOWN, "too many of the smaller segments after an ICMP error"},
    {Clause::INITIAL_SSTHRESH, HIDDEN, "a low ssthresh looks like a careful sender"},
    {Clause::SLOW_START_INCREASE, SHOWN, "a flight that outgrows the ACKs"},
    {Clause::BYTE_COUNTING, SHOWN, "a flight that outgrows the bytes acknowledged"},
    {Clause::AVOIDANCE_INCREASE, SHOWN, "a flight that outgrows the round trips since a loss"},
    {Clause::AVOIDANCE_ROUND_UP, HIDDEN, "packets do not show single bytes of cwnd"},
    {Clause::LOSS_REDUCTION, SHOWN, "too large a flight after a loss"},
    {Clause::REPEAT_TIMEOUT, SHOWN, "slow start beyond the first timeout's ssthresh"},
    {Clause::LOSS_WINDOW, SHOWN, "more than one segment after a timeout"},
    {Clause::DUPLICATE_ACK, SHOWN, "data sent in answer to ACKs that are no duplicates"},
    {Clause::LIMITED_TRANSMIT, SHOWN, "too much new data on the first two duplicates"},
    {Clause::LIMITED_TRANSMIT_SACK, SHOWN, "new data on a duplicate that reports nothing new"},
    {Clause::FAST_RETRANSMIT, SHOWN, "a retransmission before the third duplicate, or late"},
    {Clause::INFLATION, SHOWN, "too much new data in recovery, and a proper window after it"},
    {Clause::RECOVERY_SEND, PASS_ONLY, "a sender that sends nothing may have nothing to send"},
    {Clause::DEFLATION, SHOWN, "a proper window in recovery, and too large a flight after it"},
    {Clause::RECOVERY_RATE, SHOWN, "too many segments in a round trip of recovery"},
    {Clause::REDUCE_TWICE, SHOWN, "too large a flight after the second loss"},
    {Clause::RESTART_WINDOW, SHOWN, "too large a flight after a pause"},
    {Clause::DELAYED_ACK, PASS_ONLY, "an ACK at once looks like a very short delay"},
    {Clause::ACK_EVERY_SECOND, SHOWN, "three full-sized segments under one ACK"},
    {Clause::ACK_DELAY, SHOWN, "the time from data to its ACK"},
    {Clause::ACK_OUT_OF_ORDER, SHOWN, "the time from a segment above a gap to its ACK"},
    {Clause::ACK_GAP_FILL, SHOWN, "the time from a segment that fills a gap to its ACK"},
    {Clause::ONE_ACK_PER_SEGMENT, SHOWN, "an ACK that answers no segment and opens no window"},
}};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_REPORT_VISIBILITY_H
