// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RENO_ATTRIBUTES_H
#define TCP_RFC5681_RENO_ATTRIBUTES_H

#include "ns3/type-id.h"

namespace ns3::rfc5681
{

/// Adds the attributes of ns3::TcpRfc5681, which are the fields of TcpRfc5681Rules.
TypeId AddRenoAttributes(TypeId type);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RENO_ATTRIBUTES_H
