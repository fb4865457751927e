// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_PACER_H
#define TCP_RFC5681_PACER_H

#include "ns3/tcp-socket-state.h"

namespace ns3::rfc5681
{

/// Sets the pacing rate from ns-3's pacing attributes, as they are documented for its own TCP.
/// \return how long the next segment waits after one of `size` bytes
inline Time
PacingGap(TcpSocketState& tcb, uint32_t size, const Time& smoothedRtt)
{
    const uint32_t cwnd = tcb.m_cWnd;
    const double percent = cwnd < tcb.m_ssThresh / 2 ? tcb.m_pacingSsRatio : tcb.m_pacingCaRatio;
    const double bitsPerRtt = 8.0 * std::max(cwnd, tcb.m_bytesInFlight.Get()) * percent / 100;
    const auto most = static_cast<double>(tcb.m_maxPacingRate.GetBitRate());
    const double rate =
        smoothedRtt.IsZero() ? most : std::min(bitsPerRtt / smoothedRtt.GetSeconds(), most);
    tcb.m_pacingRate = DataRate(static_cast<uint64_t>(std::max(rate, 1.0)));
    return tcb.m_pacingRate.Get().CalculateBytesTxTime(size);
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PACER_H
