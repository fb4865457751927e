// SPDX-License-Identifier: GPL-2.0-only

// TimeoutRule = Linux. Linux smooths the RTT as RFC 6298 does, but treats the variation in its own
// way. A sample below the mean counts for little, since a falling RTT is no reason to wait longer.
// The margin above SRTT follows a rising variation at once, decays only once in a round trip, and
// never falls below a floor. So the floor of 200 ms bounds the margin, and not the whole timeout.

#ifndef TCP_RFC5681_LINUX_RTO_H
#define TCP_RFC5681_LINUX_RTO_H

#include "../rto.h"

namespace ns3::rfc5681
{

class LinuxRto : public Rto
{
  public:
    using Rto::Rto;

    uint32_t LossWindow(uint32_t smss, const SentLog& log) const override;
    bool IsPostponedBy(const AckEvent& ack, const SentLog& log) const override;
    Time ProbeAt(const Time& due, const SentLog& log, const Time& now) const override;

  private:
    Time Estimate(const Time& rtt, Range outstanding) override;

    // All in the simulator's time steps.
    int64_t m_deviation{0};
    int64_t m_margin{0};
    int64_t m_roundMargin{0}; //!< The largest margin that this round trip has asked for.
    Seq m_roundEnd{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_RTO_H
