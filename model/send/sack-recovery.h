// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SACK_RECOVERY_H
#define TCP_RFC5681_SACK_RECOVERY_H

#include "recovery.h"

namespace ns3::rfc5681
{

/// RFC 6675: recovery that sends by the scoreboard's pipe, with no inflation.
class SackRecovery : public Recovery
{
  public:
    using Recovery::Recovery;

    bool UsesScoreboard() const override;
    bool AllowsLimitedTransmit() override;
    bool ShouldStart(uint32_t dupAcks) const override;
    uint32_t Start() override;
    void OnDuplicate() override;
    Progress OnNewAck(uint32_t acked) override;
    Range TakeSegment() override;
    void OnGoBack() override;

  private:
    bool IsLost(Seq seq) const;
    bool PipeHasRoom() const;
    Range NextSeg();
    Range ResendHole(Range hole);
    Range Rescue();

    Seq m_recoveryPoint{0}; //!< One past the RFC's, as is the next.
    Seq m_rescueRxt{0};
    uint32_t m_rescued{0}; //!< Counts in the pipe until the next ACK.
    bool m_resendDue{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SACK_RECOVERY_H
