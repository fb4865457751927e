// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_INVARIANTS_H
#define TCP_RFC5681_INVARIANTS_H

namespace ns3::rfc5681
{

/// Whether each connection checks its invariants after every event. Those checks walk the window,
/// so only the tests turn them on.
inline bool g_checkInvariants = false;

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_INVARIANTS_H
