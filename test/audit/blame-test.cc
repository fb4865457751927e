// SPDX-License-Identifier: GPL-2.0-only

// Which clause the auditor blames for a flight above its bound. Each row starts from a sender with
// an SMSS of 1000 that is in slow start, and has sent 12 segments where 10 are allowed.

#include "../../model/audit/checks/window/blame.h"
#include "../harness/suite.h"

namespace ns3::rfc5681::test
{
namespace
{

using audit::Clause;
using audit::Duplicates;
using audit::Facts;

Facts
InSlowStart()
{
    Facts facts;
    facts.smss = 1000;
    facts.initialWindow = 4000;
    facts.largeInitialWindow = 10000;
    facts.origin.rule = Clause::INITIAL_WINDOW;
    facts.origin.acks = 6;
    facts.origin.acked = 6000;
    facts.origin.filled = true;
    facts.limit = facts.doubled = facts.excess.allowed = 10000;
    facts.excess.first = 11000;
    facts.excess.cwnd = facts.excess.seen = 12000;
    return facts;
}

/// A clause has just set cwnd, and so many ACKs of one segment have come since.
void
After(Facts& facts, Clause::Key rule, int64_t acks)
{
    facts.origin = {rule};
    facts.origin.acks = acks;
    facts.origin.acked = acks * 1000;
}

/// A recovery has halved a flight of 20 segments, and ended with an inflated window of 29.
void
Recovered(Facts& facts, audit::Bytes seen)
{
    After(facts, Clause::DEFLATION, 0);
    facts.cut.flightSize = 20000;
    facts.cut.ssthresh = 10000;
    facts.cut.inflated = 29000;
    facts.cut.open = true;
    facts.excess.cwnd = facts.excess.seen = seen;
}

/// The sender has kept that cut for ten round trips.
void
Avoiding(Facts& facts, audit::Bytes seen)
{
    Recovered(facts, seen);
    facts.cut.open = false;
    facts.origin.acks = 100;
    facts.rounds = 10;
}

struct Row
{
    const char* situation;
    void (*arrange)(Facts&);
    std::string_view clause;
    std::string_view rfc; ///< Empty where no later RFC is likely to permit it.
};

// clang-format off
const std::vector<Row> ROWS{
    {"too fast a slow start", [](Facts&) {}, "slow-start-increase", "RFC 9406"},
    {"two segments for an ACK", [](Facts& f) { f.doubled = 12000; }, "slow-start-increase", "RFC 3465"},
    {"only equation 2 is broken", [](Facts& f) { f.excess.first = 0; }, "byte-counting", ""},
    {"no ACK has come", [](Facts& f) { After(f, Clause::INITIAL_WINDOW, 0); }, "initial-window", "RFC 6928"},
    {"a first flight that was written late", [](Facts& f) { After(f, Clause::INITIAL_WINDOW, 1); }, "initial-window", "RFC 6928"},
    {"the same, from a sender known to grow too fast",
     [](Facts& f) { After(f, Clause::INITIAL_WINDOW, 1); f.record.set(Clause::SLOW_START_INCREASE); },
     "slow-start-increase", ""},
    {"a pause keeps the window", [](Facts& f) { After(f, Clause::RESTART_WINDOW, 0); }, "restart-window", "RFC 7661"},
    {"a burst on the first ACK after a timeout",
     [](Facts& f) { After(f, Clause::LOSS_WINDOW, 1); f.origin.acked = 5000; }, "loss-window", ""},
    {"a burst that counts the bytes of that ACK",
     [](Facts& f) { After(f, Clause::LOSS_WINDOW, 1); f.origin.acked = 11000; }, "slow-start-increase", ""},
    {"too much on a duplicate", [](Facts& f) { f.excess.cue = Duplicates::DUPLICATE; }, "limited-transmit", ""},
    {"the same under RFC 2581",
     [](Facts& f) { f.excess.cue = Duplicates::DUPLICATE; f.rfc2581 = true; }, "send-limit", "RFC 3042"},
    {"the same from a window that was too large already",
     [](Facts& f) { f.excess.cue = Duplicates::DUPLICATE; f.origin.blamed = Clause::SLOW_START_INCREASE; },
     "slow-start-increase", ""},
    {"data on a duplicate with no news", [](Facts& f) { f.excess.cue = Duplicates::STALE; }, "limited-transmit-sack", ""},
    {"data on a window update", [](Facts& f) { f.excess.cue = Duplicates::LOOKALIKE; }, "duplicate-ack", ""},
    {"a second loss probe", [](Facts& f) { f.excess.reprobe = true; }, "one-loss-probe", ""},
    {"a cut to 0.7", [](Facts& f) { Recovered(f, 14000); }, "loss-reduction", "RFC 9438"},
    {"the inflated window stays", [](Facts& f) { Recovered(f, 29000); }, "deflation", ""},
    {"a proper recovery, and too much after it", [](Facts& f) { Recovered(f, 17000); f.cut.obeyed = true; }, "deflation", ""},
    {"an undo that looks inflated", [](Facts& f) { Recovered(f, 29000); f.cut.spurious = true; }, "loss-reduction", ""},
    {"no second cut", [](Facts& f) { Recovered(f, 14000); f.cut.rule = Clause::REDUCE_TWICE; }, "reduce-twice", ""},
    {"the same from a sender whose first cuts are too small",
     [](Facts& f) { Recovered(f, 14000); f.cut.rule = Clause::REDUCE_TWICE; f.record.set(Clause::LOSS_REDUCTION); },
     "loss-reduction", ""},
    {"too fast an avoidance", [](Facts& f) { Avoiding(f, 11000); }, "avoidance-increase", "RFC 9438"},
    {"a leap in avoidance", [](Facts& f) { Avoiding(f, 15000); }, "loss-reduction", ""},
};

// clang-format on

void
AddCases(Suite& suite)
{
    for (const Row& row : ROWS)
    {
        suite.Add(row.situation, [&row] {
            Facts facts = InSlowStart();
            row.arrange(facts);
            const audit::Charge charge = audit::Blame(facts);
            CHECK_EQ(audit::RowOf(charge.rule).id, row.clause);
            CHECK(row.rfc.empty() || row.rfc == charge.rfc);
        });
    }
}

const Suite AUDIT_BLAME("audit-blame", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
