// SPDX-License-Identifier: GPL-2.0-only

// Recovery where cwnd bounds the bytes in flight. The send policy already sends lost data first, so
// all that is left is to say when a loss is news, and what cwnd is meanwhile.

#ifndef TCP_RFC5681_PIPE_RECOVERY_H
#define TCP_RFC5681_PIPE_RECOVERY_H

#include "recovery.h"

namespace ns3::rfc5681
{

/// For an algorithm that sets cwnd itself, as BBR does.
class PipeRecovery : public Recovery
{
  public:
    using Recovery::Recovery;

    bool ShouldStart(const Losses& losses) const final
    {
        // [reduce-twice] The loss of what left after the last cut is a new sign of congestion.
        const bool sentSinceCut = losses.marks.latest > m_lastBeforeCut;
        const bool twice = m_space.settings.reduceTwice;
        switch (m_space.phase)
        {
        case Phase::RECOVERY:
            return twice && sentSinceCut;
        case Phase::LOSS:
            return twice ? sentSinceCut : losses.marks.repair;
        default:
            // What a smaller MTU or a shrunk window made the sender resend shows no congestion.
            return losses.found && (m_space.Una() >= m_goBackEnd || sentSinceCut);
        }
    }

    void Start(const AckEvent& ack,
               const Losses& losses,
               uint32_t priorCwnd,
               const Cause& cause) final
    {
        m_lastBeforeCut = m_space.log.LastSerial();
        m_policy.GoBack();
        SetFirstWindow(ack, losses, priorCwnd, cause);
    }

    void OnAck(const AckEvent& /* ack */, const Losses& /* losses */) override
    {
    }

    Choice Next() final
    {
        return m_policy.Next();
    }

    void OnSent(const Choice& /* choice */) override
    {
    }

    void OnGoBack() override
    {
        Recovery::OnGoBack();
        m_lastBeforeCut = m_space.log.LastSerial();
    }

  private:
    virtual void SetFirstWindow(const AckEvent&, const Losses&, uint32_t, const Cause& cause)
    {
        m_controller.Publish(cause);
    }

    Serial m_lastBeforeCut{0}; //!< The last transmission before ssthresh was last lowered.
};

/// For any other algorithm: PRR takes cwnd down to ssthresh.
class PrrRecovery : public PipeRecovery
{
  public:
    using PipeRecovery::PipeRecovery;

    bool Spread(const AckEvent& ack, uint32_t priorCwnd) override
    {
        const bool spreads = m_controller.Reduction().SpreadsEveryCut();
        if (spreads)
        {
            SetFirstWindow(ack, {}, priorCwnd, cause::ECN);
        }
        return spreads;
    }

    void OnAck(const AckEvent& ack, const Losses& losses) override
    {
        if (const uint32_t delivered = m_controller.Reduction().Delivered(m_space, ack, false))
        {
            Step(delivered, ack, losses, cause::PRR);
        }
    }

    void OnSent(const Choice& choice) override
    {
        m_prr.OnSent(m_space.log.Weigh(choice.bytes.Size()));
    }

  private:
    void SetFirstWindow(const AckEvent& ack,
                        const Losses& losses,
                        uint32_t priorCwnd,
                        const Cause& cause) override
    {
        const ReductionRule& rule = m_controller.Reduction();
        m_prr = Prr(rule.RecoverFs(m_space.log, ack, priorCwnd));
        Step(rule.Delivered(m_space, ack, true), ack, losses, cause);
    }

    void Step(uint32_t delivered, const AckEvent& ack, const Losses& losses, const Cause& cause)
    {
        const bool safeAck = ack.Advances() && losses.marks.bytes == 0;
        m_controller.SetRecoveryWindow(
            m_prr.OnAck(m_space.window, m_space.log.InFlight(), delivered, safeAck),
            cause);
    }

    Prr m_prr;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PIPE_RECOVERY_H
