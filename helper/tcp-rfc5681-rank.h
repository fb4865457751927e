// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RANK_H
#define TCP_RFC5681_RANK_H

#include "ns3/global-value.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::rfc5681
{

/// \return whether the simulation runs on several ranks; this needs no MPI module to link against
inline bool
IsDistributed()
{
    StringValue type;
    GlobalValue::GetValueByName("SimulatorImplementationType", type);
    return type.Get() == "ns3::DistributedSimulatorImpl" ||
           type.Get() == "ns3::NullMessageSimulatorImpl";
}

/// \return what keeps one rank's file apart from the others'
inline std::string
RankSuffix()
{
    return IsDistributed() ? "-rank" + std::to_string(Simulator::GetSystemId()) : "";
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RANK_H
