// SPDX-License-Identifier: GPL-2.0-only

// A few private fields of ns-3's classes, which have neither a setter nor a cheap getter. C++ lets
// an explicit instantiation name a private member, so this is legal, and a release that renames one
// fails to compile.

#ifndef TCP_RFC5681_PRIVATE_FIELDS_H
#define TCP_RFC5681_PRIVATE_FIELDS_H

#include "ns3/tcp-cubic.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

namespace ns3::rfc5681
{

/// Makes the getters of a send buffer that holds no packets give these sizes.
void ShowQueued(TcpTxBuffer& buffer, uint32_t queued);
void ShowSent(TcpTxBuffer& buffer, uint32_t sent, uint32_t sacked, uint32_t lost, uint32_t resent);

/// The same for a receive buffer.
void ShowStored(TcpRxBuffer& buffer, uint32_t stored, uint32_t readable);

/// Stops the clock of CUBIC's curve for this long.
void Pause(TcpCubic& cubic, const Time& interval, const Time& now);

/// Node::ChecksumEnabled(), at a twentieth of its cost.
bool ChecksumEnabled();

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PRIVATE_FIELDS_H
