// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RANGE_H
#define TCP_RFC5681_RANGE_H

#include "ns3/sequence-number.h"

#include <cstdint>

namespace ns3::rfc5681
{

/// A sequence number that never wraps. Its low 32 bits go on the wire.
using Seq = int64_t;

/// \return the position nearest to `near` whose low bits are `wire`
inline Seq
Unwrap(uint32_t wire, Seq near)
{
    return near + static_cast<int32_t>(wire - static_cast<uint32_t>(near));
}

/// \return the position as ns-3's trace sources show it
inline SequenceNumber32
Wrap(Seq seq)
{
    return SequenceNumber32(static_cast<uint32_t>(seq));
}

/// The bytes from `begin` up to, but without, `end`.
struct Range
{
    Seq begin{0};
    Seq end{0};

    bool Empty() const
    {
        return end <= begin;
    }

    uint32_t Size() const
    {
        return Empty() ? 0 : static_cast<uint32_t>(end - begin);
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RANGE_H
