// SPDX-License-Identifier: GPL-2.0-only

// Tahoe has fast retransmit but no fast recovery. The third duplicate ACK has the effect of a
// timeout: ssthresh halves, cwnd falls to one segment, and slow start sends everything from SND.UNA
// again. Those resends draw more duplicates, which are ignored, as they are in ns-2.

#ifndef TCP_RFC5681_TAHOE_H
#define TCP_RFC5681_TAHOE_H

#include "reno.h"

namespace ns3::rfc5681
{

class TahoeRecovery : public RenoRecovery
{
  public:
    using RenoRecovery::RenoRecovery;

    bool ShouldStart(const Losses& losses) const override
    {
        return losses.found && m_space.Una() > m_goBackEnd;
    }

    bool SlowStartsAfterLoss() const override
    {
        return true;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TAHOE_H
