// SPDX-License-Identifier: GPL-2.0-only

// A flight above the bound shows that the sender broke some clause, but not which. One fault should
// fail one clause, so Blame() picks the likeliest. It is a pure function of what is given here.

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_BLAME_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_BLAME_H

#include "../../observe/duplicates.h"
#include "../findings.h"

#include <bitset>

namespace ns3::rfc5681::audit
{

/// The last loss, and what the sender has shown of its answer.
struct Cut
{
    enum Proof
    {
        UNTESTED,
        KEPT,   ///< It has sent data that the cut bounds, and no more.
        BROKEN, ///< The bound is what the sender showed, which may not be all.
    };

    Rule rule = Clause::LOSS_REDUCTION; ///< The one that bounds ssthresh.
    Stamp at;
    Bytes flightSize = 0;
    Bytes ssthresh = UNBOUNDED;
    Bytes earlier = 0; ///< For reduce-twice: ssthresh before this loss.
    bool open = false; ///< The sender has not yet shown where its ssthresh is.
    Proof proof = UNTESTED;

    Bytes inflated = 0;    ///< The inflated window as recovery ended.
    bool drained = false;  ///< The flight was below ssthresh as recovery ended.
    bool obeyed = false;   ///< The sender had data and room, and kept within ssthresh.
    bool outran = false;   ///< Beyond the bound, it went on sending faster than the ACKs came.
    bool spurious = false; ///< The ACKs show that the retransmission was needless.
    std::optional<Breach> excess; ///< Too much was sent in recovery.
};

/// What last set cwnd, and what has happened since.
struct Origin
{
    Rule rule = Clause::SEND_LIMIT; ///< The clause that set it.
    Stamp at{};
    Bytes unreduced = UNBOUNDED; ///< cwnd, had the sender ignored that clause.
    bool optional = false;       ///< It may have been right to.
    int64_t acks = 0;            ///< New ones.
    Bytes acked = 0;
    bool filled = false; ///< The sender has been seen to stop at the bound.
    std::optional<Rule> blamed{};
};

/// Too much was sent between two new ACKs.
struct Excess
{
    Bytes first = 0; ///< The cwnd that its first segment above the bound implies, if there is one.
    Bytes cwnd = 0;  ///< The largest that any implies.
    Bytes allowed = 0;                        ///< The flight that the bound allowed,
    Bytes seen = 0;                           ///< and the largest that was seen.
    Duplicates::Kind cue = Duplicates::OTHER; ///< What the sender was answering.
    bool practice = false;                    ///< Only a practice of Linux explains it.
    bool answered = false; ///< Duplicates had come before it went beyond every RFC.
    bool reprobe = false;  ///< A second loss probe began it, and no RFC permits it.
};

/// All that blame rests on.
struct Facts
{
    Origin origin;
    Cut cut;
    Excess excess;
    std::bitset<RULES> record; ///< The clauses that this sender has been blamed for.
    Bytes limit = 0;           ///< The bound on cwnd,
    Bytes doubled = 0;         ///< the same under RFC 3465,
    int64_t rounds = 0;        ///< and its round trips of congestion avoidance.
    Bytes smss = 0;
    Bytes initialWindow = 0;
    Bytes largeInitialWindow = 0; ///< RFC 6928's.
    bool rfc2581 = false;         ///< The standard has no limited transmit.
};

struct Charge
{
    Rule rule;
    const char* message;
    const char* rfc; ///< The later RFC that permits it, if any does.
};

Charge Blame(const Facts& facts);

inline bool
IsInitial(Rule rule)
{
    return rule == Clause::INITIAL_WINDOW || rule == Clause::INITIAL_WINDOW_AFTER_SYN_LOSS;
}

inline bool
IsAboutCut(Rule rule)
{
    return rule == Clause::LOSS_REDUCTION || rule == Clause::REDUCE_TWICE ||
           rule == Clause::REPEAT_TIMEOUT || rule == Clause::DEFLATION;
}

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_BLAME_H
