// SPDX-License-Identifier: GPL-2.0-only

// Tahoe has fast retransmit but no fast recovery. The third duplicate ACK has the effect of a
// timeout: ssthresh halves, cwnd falls to one segment, and slow start sends everything from SND.UNA
// again. Those resends draw more duplicates, which are ignored, as they are in ns-2.

#ifndef TCP_RFC5681_TAHOE_H
#define TCP_RFC5681_TAHOE_H

#include "sliding-window.h"

namespace ns3::rfc5681
{

class TahoeRecovery : public SlidingWindowRecovery
{
  public:
    using SlidingWindowRecovery::SlidingWindowRecovery;

    bool SlowStartsAfterLoss() const override
    {
        return true;
    }

    bool ShouldStart(const Losses& losses) const override
    {
        return losses.found && m_space.Una() > GoBackEnd();
    }

    // Tahoe is never in an episode.

    int64_t Start(const AckEvent&, const Losses&, uint32_t) override
    {
        return 0;
    }

  protected:
    Progress OnAckInEpisode(const AckEvent&, const Losses&) override
    {
        return {};
    }

    Range NextInEpisode() override
    {
        return {};
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TAHOE_H
