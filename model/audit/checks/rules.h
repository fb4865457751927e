// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_RULES_H
#define TCP_RFC5681_AUDIT_CHECKS_RULES_H

#include "ns3/tcp-rfc5681-requirement.h"

namespace ns3::rfc5681::audit
{

using Clause = TcpRfc5681Clause;

/// A clause's key, or one of the numbers below.
using Rule = std::size_t;

constexpr Rule TIMER_BACKOFF = Clause::COUNT;
constexpr Rule MINIMUM_RTO = Clause::COUNT + 1;
constexpr Rule ONE_LOSS_PROBE = Clause::COUNT + 2;
constexpr Rule CUBIC_REDUCTION = Clause::COUNT + 3;
constexpr Rule ECN_RESPONSE = Clause::COUNT + 4;
constexpr Rule ECN_ECHO = Clause::COUNT + 5;
constexpr Rule SACK_BLOCKS = Clause::COUNT + 6;
constexpr Rule D_SACK = Clause::COUNT + 7;

/// Their ids in the table of requirements, in the same order.
constexpr std::array<std::string_view, 8> LATER_RULES{"timer-backoff",
                                                      "minimum-rto",
                                                      "one-loss-probe",
                                                      "cubic-reduction",
                                                      "ecn-response",
                                                      "ecn-echo",
                                                      "sack-blocks",
                                                      "d-sack"};
constexpr Rule RULES = Clause::COUNT + LATER_RULES.size();

inline const TcpRfc5681Requirement&
RowOf(Rule rule)
{
    static const auto rows = [] {
        std::array<const TcpRfc5681Requirement*, RULES> found{};
        for (Rule each = 0; each < RULES; ++each)
        {
            found[each] = each < Clause::COUNT
                              ? &TcpRfc5681Requirement::All()[each]
                              : TcpRfc5681Requirement::Find(LATER_RULES[each - Clause::COUNT]);
        }
        return found;
    }();
    return *rows[rule];
}

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_RULES_H
