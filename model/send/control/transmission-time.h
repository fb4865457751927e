// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TRANSMISSION_TIME_H
#define TCP_RFC5681_TRANSMISSION_TIME_H

#include "ns3/data-rate.h"
#include "ns3/nstime.h"

namespace ns3::rfc5681
{

/// How long `bytes` take at `rate`, to the nearest time step. DataRate's own function rounds down
/// in ns-3.35, which would make paced packets depend on the release.
inline Time
TransmissionTime(uint32_t bytes, const DataRate& rate)
{
    const int64x64_t bits{uint64_t{8} * bytes};
    return Seconds(bits / int64x64_t{rate.GetBitRate()});
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TRANSMISSION_TIME_H
