// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SWITCH_H
#define TCP_RFC5681_SWITCH_H

#include "ns3/node.h"

#include <functional>

namespace ns3::rfc5681
{

/// Calls `listener` whenever the switch of a node is set, which ns-3 first does as it makes the
/// node.
void ListenToNodes(std::function<void(Node&)> listener);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SWITCH_H
