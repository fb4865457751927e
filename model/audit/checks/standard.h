// SPDX-License-Identifier: GPL-2.0-only

// A standard is a list of checks and the bounds that they apply. standard.cc has the table.

#ifndef TCP_RFC5681_AUDIT_CHECKS_STANDARD_H
#define TCP_RFC5681_AUDIT_CHECKS_STANDARD_H

#include "findings.h"

#include <bitset>
#include <memory>

namespace ns3::rfc5681::audit
{

class SenderCheck;
class ReceiverCheck;

struct Standard
{
    std::string_view name; ///< On the command line and in reports.
    std::vector<std::unique_ptr<SenderCheck> (*)()> senderChecks;
    std::vector<std::unique_ptr<ReceiverCheck> (*)()> receiverChecks;
    std::bitset<RULES> rules;
    const char* absent = ""; ///< The reason that a report gives for a clause that it lacks.

    int64_t (*initialSegments)(Bytes smss) = nullptr;
    bool restartsAtInitialWindow = false; ///< After idling, cwnd is IW even if it was less.
    bool duplicatesInARow = false;        ///< Any other segment resets the count of duplicates.
    bool acceptsLaterRfcs = false; ///< What they permit passes, and Linux's practices do not count.

    bool Has(Rule rule) const
    {
        return rules[rule];
    }

    /// The first is the default.
    static const std::vector<Standard>& All();

    /// Null if there is none of that name.
    static const Standard* Find(std::string_view name);
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_STANDARD_H
