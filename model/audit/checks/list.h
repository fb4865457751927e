// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_LIST_H
#define TCP_RFC5681_AUDIT_CHECKS_LIST_H

#include "ack-count.h"
#include "ack-timing.h"
#include "ecn-echo.h"
#include "ecn-response.h"
#include "fast-retransmit.h"
#include "first-flight.h"
#include "loss-probe.h"
#include "offer.h"
#include "sack.h"
#include "timer.h"
#include "window/window-check.h"

#include <tuple>

namespace ns3::rfc5681::audit
{

/// The checks of one end of a flow, and what they have found.
template <typename OfRfc5681, typename OfLaterRfcs>
struct Checks
{
    OfRfc5681 base{};
    OfLaterRfcs later{};
    Findings findings{};

    /// Calls each check that the standard has.
    template <typename Call>
    void ForEach(const Standard& standard, Call call)
    {
        const auto each = [&](auto&... check) { (call(check), ...); };
        std::apply(each, base);
        if (standard.acceptsLaterRfcs)
        {
            std::apply(each, later);
        }
    }
};

using SenderChecks =
    Checks<std::tuple<WindowCheck, FirstFlightCheck, OfferCheck, FastRetransmitCheck>,
           std::tuple<TimerCheck, LossProbeCheck, EcnResponseCheck>>;
using ReceiverChecks =
    Checks<std::tuple<AckTimingCheck, AckCountCheck>, std::tuple<SackCheck, EcnEchoCheck>>;

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_LIST_H
