// SPDX-License-Identifier: GPL-2.0-only

#include "blame.h"

namespace ns3::rfc5681::audit
{
namespace
{

/// Too large a flight after a loss: either ssthresh is too high, or cwnd stayed inflated.
Rule
BlameCut(const Facts& facts)
{
    const Cut& cut = facts.cut;
    const Bytes seen = facts.excess.seen;
    const Bytes smss = facts.smss;
    // Where the later RFCs would allow a smaller cut, what is left is the missing second one.
    if (facts.excess.practice && cut.rule == Clause::REDUCE_TWICE)
    {
        return cut.rule;
    }
    const bool far = seen > cut.ssthresh + 2 * smss;
    const bool inflated = far && seen > cut.inflated - 2 * smss && seen <= cut.inflated + 2 * smss;
    const Bytes byCubic = cut.flightSize * 7 / 10;
    const bool cubic = far && seen > byCubic - 2 * smss && seen <= byCubic + smss;
    if (!cut.excess && !cut.spurious &&
        (inflated || (cut.drained && seen <= cut.ssthresh + smss) || (cut.obeyed && !cubic)))
    {
        return Clause::DEFLATION;
    }
    return facts.record[Clause::LOSS_REDUCTION] ? Clause::LOSS_REDUCTION : cut.rule;
}

/// Whether the sender began too high. One that had little to send at first shows that only later.
bool
IsLateStart(const Facts& facts)
{
    const Origin& origin = facts.origin;
    if (origin.rule == Clause::LOSS_WINDOW)
    {
        return origin.acks == 1 &&
               (origin.acked <= facts.smss || facts.excess.cwnd > origin.acked + 2 * facts.smss);
    }
    if (origin.rule == Clause::RESTART_WINDOW || origin.rule == Clause::PATH_MTU)
    {
        return !origin.filled && facts.excess.first <= origin.unreduced + origin.acks * facts.smss;
    }
    return IsInitial(origin.rule) && !origin.filled && !origin.blamed &&
           origin.acked < facts.initialWindow;
}

Rule
FindRule(const Facts& facts)
{
    const auto& [origin, cut, excess] = std::tie(facts.origin, facts.cut, facts.excess);
    if (excess.reprobe || excess.first == 0)
    {
        return excess.reprobe ? Clause::ONE_LOSS_PROBE : Clause::BYTE_COUNTING;
    }
    if (origin.rule == Clause::DEFLATION && cut.open)
    {
        return BlameCut(facts);
    }
    const bool cutsTooLittle =
        facts.record[Clause::LOSS_REDUCTION] || facts.record[Clause::DEFLATION] ||
        facts.record[Clause::REDUCE_TWICE] || facts.record[Clause::REPEAT_TIMEOUT];
    // An excess on a duplicate is its doing only if the sender's window was otherwise in order.
    if (!origin.blamed && !cutsTooLittle)
    {
        const bool small = excess.first <= facts.limit + facts.smss;
        // A first flight that drains from a queue runs into the peer's segments by chance.
        if (excess.cue == Duplicates::LOOKALIKE && small &&
            !(IsInitial(origin.rule) && origin.acks == 0))
        {
            return Clause::DUPLICATE_ACK;
        }
        if (excess.cue == Duplicates::DUPLICATE || excess.cue == Duplicates::STALE)
        {
            const bool stale = excess.cue == Duplicates::STALE && small;
            return facts.rfc2581
                       ? Clause::SEND_LIMIT
                       : (stale ? Clause::LIMITED_TRANSMIT_SACK : Clause::LIMITED_TRANSMIT);
        }
    }
    if ((origin.acks == 0 && origin.rule != Clause::DEFLATION) ||
        (!facts.record[Clause::SLOW_START_INCREASE] && IsLateStart(facts)))
    {
        return origin.rule;
    }
    if (facts.rounds == 0 || (cut.open && origin.blamed == Clause::SLOW_START_INCREASE))
    {
        return Clause::SLOW_START_INCREASE;
    }
    // A leap is the rest of a window that was cut too little, not growth.
    const bool leap = cut.ssthresh < UNBOUNDED && excess.seen > excess.allowed + 3 * facts.smss;
    const bool habit = cutsTooLittle && cut.proof != Cut::BROKEN && facts.rounds <= 2;
    return cut.open || leap || habit ? BlameCut(facts) : Clause::AVOIDANCE_INCREASE;
}

} // namespace

Charge
Blame(const Facts& facts)
{
    const Rule rule = FindRule(facts);
    const Bytes smss = facts.smss;
    const Bytes seen = facts.excess.seen;
    const bool withinTen = seen <= facts.largeInitialWindow + facts.origin.acks * smss;
    const char* start = facts.rfc2581 && seen <= std::clamp<Bytes>(4380, 2 * smss, 4 * smss)
                            ? "RFC 3390"
                            : "RFC 6928";
    const char* growth = withinTen && !facts.origin.filled ? "RFC 6928" : "RFC 9406";
    growth = facts.cut.ssthresh < UNBOUNDED ? "RFC 9438" : growth;
    switch (rule)
    {
    case Clause::INITIAL_WINDOW:
        return {rule, "first flight", start};
    case Clause::INITIAL_WINDOW_AFTER_SYN_LOSS:
        return {rule, "first flight after a repeated SYN", start};
    case Clause::RESTART_WINDOW:
        return {rule,
                "flight after a pause longer than RFC 6298's RTO",
                withinTen ? start : "RFC 7661"};
    case Clause::PATH_MTU:
        return {rule, "flight after the path MTU fell", growth};
    case Clause::SLOW_START_INCREASE:
        return {rule, "flight in slow start", seen <= facts.doubled ? "RFC 3465" : growth};
    case Clause::BYTE_COUNTING:
        return {rule, "flight in slow start, after ACKs of less than a segment", growth};
    case Clause::AVOIDANCE_INCREASE:
        return {rule, "flight in congestion avoidance", growth};
    case Clause::LOSS_WINDOW:
        return {rule, "flight after a timeout", growth};
    case Clause::LOSS_REDUCTION:
        return {rule, "flight after a loss", growth};
    case Clause::REDUCE_TWICE:
    case Clause::REPEAT_TIMEOUT:
        return {rule, "flight after a repeated loss", growth};
    case Clause::DEFLATION:
        return {rule, "flight after fast recovery", growth};
    case Clause::DUPLICATE_ACK:
        return {rule, "flight after an ACK that is no duplicate", growth};
    case Clause::LIMITED_TRANSMIT_SACK:
        return {rule, "flight after a duplicate ACK with no new SACK information", growth};
    case Clause::ONE_LOSS_PROBE:
        return {rule, "flight after a second loss probe", growth};
    default:
        return {rule, "flight after a duplicate ACK", facts.rfc2581 ? "RFC 3042" : growth};
    }
}

} // namespace ns3::rfc5681::audit
