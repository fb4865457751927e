// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ATTRIBUTES_H
#define TCP_RFC5681_ATTRIBUTES_H

#include "ns3/type-id.h"

namespace ns3::rfc5681
{

/// Adds the attributes that ns3::TcpRfc5681Socket has beyond those of TcpSocketBase.
TypeId AddSocketAttributes(TypeId type);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ATTRIBUTES_H
