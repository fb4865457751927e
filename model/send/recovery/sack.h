// SPDX-License-Identifier: GPL-2.0-only

// RFC 6675 does not inflate cwnd. It estimates the bytes in the network ("pipe") from the SACK
// scoreboard, and sends while pipe is below cwnd: first the holes that count as lost, then new
// data, then the other holes, and last one rescue retransmission from the end of the window.

#ifndef TCP_RFC5681_SACK_H
#define TCP_RFC5681_SACK_H

#include "reno.h"

namespace ns3::rfc5681
{

class SackRecovery : public RenoRecovery
{
  public:
    using RenoRecovery::RenoRecovery;

    Choice LimitedTransmit() override;
    bool ShouldStart(const Losses& losses) const override;
    void Start(const AckEvent& ack,
               const Losses& losses,
               uint32_t priorCwnd,
               const Cause& cause) override;
    void OnAck(const AckEvent& ack, const Losses& losses) override;
    Choice Next() override;
    bool End(Seq recoveryPoint) override;

  private:
    uint32_t ReleasedByDuplicate() const override;
    /// \param resent the retransmissions that SetPipe() counts
    bool PipeHasRoom(uint32_t resent) const;
    void ResetHighRxt();
    Range NextSeg();
    Range ResendHole(Range hole);
    Range Rescue();

    Seq m_recoveryPoint{0}; //!< One past the RFC's, as are the next two.
    Seq m_highRxt{0};
    Seq m_rescueRxt{0};
    uint32_t m_resent{0};  //!< Bytes below HighRxt that are neither SACKed nor acknowledged.
    uint32_t m_rescued{0}; //!< Counts in the pipe until the next ACK.
    bool m_resendDue{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SACK_H
