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

    bool ShouldStart(const Losses& losses) const override
    {
        // Step 2 guards against the duplicates that go-back-N causes. A fast recovery resends only
        // what is missing, so after one the very next segment may start another (section 4).
        return losses.found && m_space.Una() > m_goBackEnd;
    }

    void OnAck(const AckEvent& ack, const Losses& losses) override
    {
        if (!ack.Advances())
        {
            RenoRecovery::OnAck(ack, losses);
            return;
        }
        // An ACK that stops inside the segment just resent is ACK division, and shows no new loss.
        const uint32_t acked = ack.acked.Size();
        if (m_space.Una() >= m_resentEnd)
        {
            ResendFirst(acked);
        }
        // Section 3.2 step 3
        ++m_partialAcks;
        const uint32_t deflation = acked >= m_space.Smss() ? acked - m_space.Smss() : acked;
        m_controller.SetRecoveryWindow(int64_t{m_space.cwnd} - deflation, cause::PARTIAL_ACK);
    }

    /// Only the first partial ACK restarts the timer, so that many losses end in slow start.
    bool HoldsTimer() const override
    {
        return m_space.phase == Phase::RECOVERY && m_partialAcks > 1;
    }

    void Start(const AckEvent& ack,
               const Losses& losses,
               uint32_t priorCwnd,
               const Cause& cause) override
    {
        m_partialAcks = 0;
        RenoRecovery::Start(ack, losses, priorCwnd, cause);
    }

    bool End(Seq recoveryPoint) override
    {
        return m_space.Una() >= recoveryPoint && RenoRecovery::End(recoveryPoint);
    }

  private:
    uint32_t m_partialAcks{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_NEW_RENO_H
