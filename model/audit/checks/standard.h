// SPDX-License-Identifier: GPL-2.0-only

// A standard is a set of rules and the bounds that their checks apply. standard.cc has the table.

#ifndef TCP_RFC5681_AUDIT_CHECKS_STANDARD_H
#define TCP_RFC5681_AUDIT_CHECKS_STANDARD_H

#include "findings.h"

#include <bitset>

namespace ns3::rfc5681::audit
{

struct Standard
{
    std::string_view name; ///< On the command line and in reports.
    std::bitset<RULES> rules;
    /// RFC 2581's details: cwnd is two segments at first and after idling, and any other segment
    /// resets the count of duplicates.
    bool older;
    bool acceptsLaterRfcs; ///< What they permit passes, and Linux's practices do not count.

    int64_t InitialSegments(Bytes smss) const
    {
        return older || smss > 2190 ? 2 : (smss > 1095 ? 3 : 4);
    }

    bool Has(Rule rule) const
    {
        return rules[rule];
    }

    /// The first is the default.
    static const std::vector<Standard>& All();

    /// Null if there is none of that name.
    static const Standard* Find(std::string_view name);
};

/// What a flow is judged by.
struct Basis
{
    const Terms& terms;
    const Standard& standard;
};

/// What a check is given besides the events.
struct Ledger : Basis
{
    Findings& findings;

    /// Fails the breach, unless the standard accepts the later RFC that permits it.
    void Report(const Breach& breach) const
    {
        if (standard.acceptsLaterRfcs && breach.permittedBy != nullptr)
        {
            findings.Rely(breach.rule, breach.permittedBy);
        }
        else
        {
            findings.Fail(breach);
        }
    }

    /// Equation 4.
    Bytes Half(Bytes flightSize) const
    {
        return std::max(flightSize / 2, 2 * terms.smss);
    }

    /// IW in bytes. SMSS may be less than the MSS options say, and just below a step of the table.
    Bytes InitialWindow() const
    {
        Bytes window = standard.InitialSegments(terms.smss) * terms.smss;
        for (const Bytes step : {1095, 2190})
        {
            if (terms.largest <= step && step < terms.smss)
            {
                window = std::max(window, standard.InitialSegments(step) * step);
            }
        }
        return window;
    }

    /// RFC 6928's.
    Bytes LargeInitialWindow() const
    {
        return std::min(10 * terms.smss, std::max<Bytes>(2 * terms.smss, 14600));
    }

    bool IsAfterSynLoss() const
    {
        return terms.synRepeats > 0 && standard.Has(Clause::INITIAL_WINDOW_AFTER_SYN_LOSS);
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_STANDARD_H
