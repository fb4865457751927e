// SPDX-License-Identifier: GPL-2.0-only

// Proportional Rate Reduction (RFC 9937) spreads the reduction of the window over the round trip
// of the recovery. For each byte delivered it sends ssthresh / RecoverFS bytes, so the ACK clock
// never stops. If losses take the flight below ssthresh, it refills no faster than slow start. At
// all times cwnd bounds the bytes in flight, and lost data leaves before new data.

#ifndef TCP_RFC5681_PRR_H
#define TCP_RFC5681_PRR_H

#include "recovery.h"

namespace ns3::rfc5681
{

class PrrRecovery : public Recovery
{
  public:
    using Recovery::Recovery;

    bool SendsByPipe() const override;
    bool ShouldStart(const Losses& losses) const override;
    int64_t Start(const AckEvent& ack, const Losses& losses, uint32_t priorCwnd) override;
    Progress OnAck(const AckEvent& ack, const Losses& losses) override;
    void OnGoBack() override;
    void OnUndo() override;
    bool HasBacklog() const override;
    Choice Next() override;
    void OnSent(const Choice& choice) override;

  private:
    /// Section 6.2. \return the excess of the new cwnd
    int64_t Step(uint32_t delivered, bool safeAck);

    int64_t m_recoverFs{1};
    int64_t m_delivered{0};    //!< prr_delivered.
    int64_t m_out{0};          //!< prr_out.
    Serial m_lastBeforeCut{0}; //!< The last transmission before ssthresh was last lowered.
    Seq m_goBackEnd{0};
    bool m_firstResendDue{false}; //!< The first resend after a cut does not wait for cwnd.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PRR_H
