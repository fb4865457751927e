// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SETTINGS_CHECK_H
#define TCP_RFC5681_SETTINGS_CHECK_H

#include "../base/settings.h"

namespace ns3::rfc5681
{

/// What else decides whether a setting can take effect.
struct Circumstances
{
    TypeId algorithm;
    bool growsByRules; //!< Whether that is TcpRfc5681 or a subclass.
    bool ownsRecovery;
    bool sack; //!< Whether the socket offers or accepts it, as are the next two.
    bool timestamps;
    bool ecn;
};

/// Stops the run if a setting breaks a MUST or cannot be honoured. Warns once of each other
/// departure from RFC 5681 that the user chose, and of each choice that has no effect.
void CheckSettings(const Request& request, const Settings& settings, const Circumstances& with);

/// Warns if the user asked for a larger first flight or larger segments than a connection gets.
void CheckOpening(const Request& request, const Settings& settings, uint32_t smss);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SETTINGS_CHECK_H
