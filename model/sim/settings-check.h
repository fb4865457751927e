// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SETTINGS_CHECK_H
#define TCP_RFC5681_SETTINGS_CHECK_H

#include "../base/settings.h"
#include "../send/control/rules.h"

namespace ns3::rfc5681
{

/// Stops the run if a setting breaks a MUST or cannot be honoured. Warns once of each other
/// departure from RFC 5681, unless the preset makes it.
void CheckSettings(const Settings& settings, const Rules& rules, const TcpCongestionOps& algorithm);

/// Warns if the user asked for a larger first flight or larger segments than a connection gets.
void CheckOpening(const Settings& settings, const Rules& rules, uint32_t smss, uint32_t peerSmss);

/// The options that a socket offers or accepts in its handshake.
struct Offers
{
    bool sack;
    bool timestamps;
    bool ecn;
};

/// Warns of each attribute that the user has set, and that another one leaves without effect.
void CheckEffects(const Settings& settings, const Offers& offers);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SETTINGS_CHECK_H
