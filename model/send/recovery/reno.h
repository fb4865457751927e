// SPDX-License-Identifier: GPL-2.0-only

// Fast retransmit and fast recovery as RFC 5681 section 3.2 has them. The sender resends the
// segment at SND.UNA. Each duplicate ACK shows that a segment has left the network, so cwnd is
// inflated by one segment for each, which keeps the ACK clock running. The first ACK of new data
// ends the episode.

#ifndef TCP_RFC5681_RENO_H
#define TCP_RFC5681_RENO_H

#include "sliding-window.h"

namespace ns3::rfc5681
{

class RenoRecovery : public SlidingWindowRecovery
{
  public:
    using SlidingWindowRecovery::SlidingWindowRecovery;

    bool ShouldStart(const Losses& losses) const override;
    int64_t Start(const AckEvent& ack, const Losses& losses, uint32_t priorCwnd) override;
    bool IsOver(Seq recoveryPoint) const override;

  protected:
    Progress OnAckInEpisode(const AckEvent& ack, const Losses& losses) override;
    Range NextInEpisode() override;

    /// Makes the segment at SND.UNA the next to leave, and caps the inflation anew.
    /// \param acked the bytes that the present ACK covers
    void ResendFirst(uint32_t acked);

    bool FirstWasResent() const;

    int64_t m_inflation{0}; //!< NewReno's partial ACKs can take it below zero.

  private:
    uint32_t m_outstanding{0}; //!< Segments, when the ACK that caused the last resend arrived.
    bool m_resendDue{false};
    Seq m_resentEnd{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RENO_H
