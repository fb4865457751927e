// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RENO_RECOVERY_H
#define TCP_RFC5681_RENO_RECOVERY_H

#include "recovery.h"

namespace ns3::rfc5681
{

/// Fast retransmit and fast recovery as RFC 5681 section 3.2 has them.
class RenoRecovery : public Recovery
{
  public:
    using Recovery::Recovery;

    bool ShouldStart(uint32_t dupAcks) const override;
    uint32_t Start() override;
    void OnDuplicate() override;
    Progress OnNewAck(uint32_t acked) override;
    Range TakeSegment() override;

  protected:
    /// Makes the segment at SND.UNA the next to leave, and caps the inflation anew.
    /// \param acked the bytes that the present ACK covers
    void ResendFirst(uint32_t acked);

    bool FirstWasResent() const;

  private:
    uint32_t m_outstanding{0}; //!< Segments, when the ACK that caused the last resend arrived.
    bool m_resendDue{false};
    Seq m_resentEnd{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RENO_RECOVERY_H
