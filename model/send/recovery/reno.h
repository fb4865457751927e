// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RENO_H
#define TCP_RFC5681_RENO_H

#include "recovery.h"

namespace ns3::rfc5681
{

/// RFC 5681 section 3.2. The other recoveries of a sliding window change some of its steps.
class RenoRecovery : public Recovery
{
  public:
    using Recovery::Recovery;

    void OnAckOutside(const AckEvent& ack, const Losses& losses) final;
    Choice LimitedTransmit() override;
    bool ShouldStart(const Losses& losses) const override;
    void LowerSsThresh(Controller::Congestion::Kind kind) final;
    void Start(const AckEvent& ack,
               const Losses& losses,
               uint32_t priorCwnd,
               const Cause& cause) override;
    void OnAck(const AckEvent& ack, const Losses& losses) override;
    Choice Next() override;
    void OnSent(const Choice& choice) final;
    bool End(Seq recoveryPoint) override;
    void OnGoBack() final;

  protected:
    /// \return how many segments a duplicate releases for limited transmit
    virtual uint32_t ReleasedByDuplicate() const
    {
        return 1;
    }

    /// Makes the segment at SND.UNA the next to leave, and caps the inflation anew.
    /// \param acked the bytes that the present ACK covers
    void ResendFirst(uint32_t acked);

    uint32_t m_released{0}; //!< Segments that limited transmit may send now.
    Seq m_resentEnd{0};

  private:
    uint32_t m_limitedBytes{0}; //!< What limited transmit has sent while SND.UNA was m_limitedUna.
    Seq m_limitedUna{0};
    uint32_t m_outstanding{0}; //!< Segments, when the ACK that caused the last resend arrived.
    bool m_resendDue{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RENO_H
