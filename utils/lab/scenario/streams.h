// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_STREAMS_H
#define TCP_RFC5681_LAB_STREAMS_H

#include "ns3/random-variable-stream.h"

namespace ns3::rfc5681::lab
{

/// What a random stream decides. Fixed numbers give every TCP the same luck under one seed.
enum Purpose
{
    START_TIME,
    LOSS,
    REORDERING,
    ARRIVALS,
    PURPOSES,
};

constexpr int64_t QUEUE_STREAM = 100; //!< And the next, for the reverse direction.

inline Ptr<UniformRandomVariable>
CreateStream(std::size_t flow, Purpose purpose)
{
    auto stream = CreateObject<UniformRandomVariable>();
    stream->SetStream(1000 + static_cast<int64_t>(flow) * PURPOSES + purpose);
    return stream;
}

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_STREAMS_H
