// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_CUT_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_CUT_H

#include "latitude.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// A loss, and what its recovery showed. If the sender sends too much after it, this tells which
/// clause was broken.
struct Cut
{
    Rule rule = Clause::LOSS_REDUCTION; ///< The one that bounds ssthresh.
    Stamp at;
    Bytes flightSize = 0;
    Bytes ssthresh = UNBOUNDED;
    Bytes earlier = 0; ///< For reduce-twice: ssthresh before this loss.

    Bytes inflated = 0;           ///< The inflated window as recovery ended.
    bool drained = false;         ///< The flight was below ssthresh as recovery ended.
    bool obeyed = false;          ///< The sender had data and room, and kept within ssthresh.
    bool spurious = false;        ///< The ACKs show that the retransmission was needless.
    std::optional<Breach> excess; ///< Too much was sent in recovery.

    /// Whether a window is what CUBIC's factor of 0.7 leaves.
    bool LooksLikeCubic(Bytes window, Bytes smss) const
    {
        const Bytes cubic = flightSize * 7 / 10;
        return window > cubic - 2 * smss && window <= cubic + smss;
    }

    /// Names the clause for a flight beyond the bound.
    void Explain(Breach& breach, Bytes smss) const
    {
        const bool stillInflated = breach.seen > ssthresh + 2 * smss &&
                                   breach.seen > inflated - 2 * smss &&
                                   breach.seen <= inflated + 2 * smss;
        const bool cubic = LooksLikeCubic(breach.seen, smss);
        if (!excess && !spurious &&
            (stillInflated || (drained && breach.seen <= ssthresh + smss) ||
             (obeyed && !(cubic && breach.seen > ssthresh + 2 * smss))))
        {
            breach.rule = Clause::DEFLATION;
            breach.message = "flight after fast recovery";
            return;
        }
        breach.rule = rule;
        breach.cause = at;
        breach.message =
            rule == Clause::LOSS_REDUCTION ? "flight after a loss" : "flight after a repeated loss";
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_CUT_H
