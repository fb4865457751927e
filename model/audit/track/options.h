// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_OPTIONS_H
#define TCP_RFC5681_AUDIT_TRACK_OPTIONS_H

#include "../base/packet.h"
#include "../checks/standard.h"

#include <iosfwd>

namespace ns3::rfc5681::audit
{

struct Options
{
    /// Where the packets were seen.
    enum At
    {
        INFER,
        SENDER,
        RECEIVER,
        ADDRESS,
        TAP, ///< Inside a simulation, at the TCP itself.
    };

    static constexpr std::size_t DEFAULT_MAX_CONNECTIONS = 100000;

    At at = INFER;
    Address address;
    const Standard* standard = &Standard::All().front();
    std::size_t maxConnections = DEFAULT_MAX_CONNECTIONS;
    std::ostream* series = nullptr; ///< Takes rows of CSV, if set.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_OPTIONS_H
