// SPDX-License-Identifier: GPL-2.0-only

// RFC 6582 makes Reno's fast recovery last until all that was outstanding is acknowledged. An ACK
// that stops short of that shows the next loss, which is resent at once. So a window with several
// losses costs one reduction, and one round trip for each loss.

#ifndef TCP_RFC5681_NEW_RENO_H
#define TCP_RFC5681_NEW_RENO_H

#include "reno.h"

namespace ns3::rfc5681
{

class NewRenoRecovery : public RenoRecovery
{
  public:
    using RenoRecovery::RenoRecovery;

    bool ShouldStart(const Losses& losses) const override;
    int64_t Start(const AckEvent& ack, const Losses& losses, uint32_t priorCwnd) override;
    bool IsOver(Seq recoveryPoint) const override;

  protected:
    Progress OnAckInEpisode(const AckEvent& ack, const Losses& losses) override;

  private:
    bool m_hadPartialAck{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_NEW_RENO_H
