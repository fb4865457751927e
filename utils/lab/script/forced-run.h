// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_FORCED_RUN_H
#define TCP_RFC5681_LAB_FORCED_RUN_H

#include <cstdint>

namespace ns3::rfc5681::lab
{

/// Sets ns-3's run number now, and again before each random variable is made.
void ForceRun(uint64_t run);

/// Prints the seed, and whether the script has set a run number of its own.
void PrintRandomness();

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_FORCED_RUN_H
