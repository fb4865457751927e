// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECOVERY_H
#define TCP_RFC5681_RECOVERY_H

#include "../controller.h"
#include "../policy/send-policy.h"

namespace ns3::rfc5681
{

/// An episode of loss recovery: when one starts, what cwnd is during it, and when it is over. The
/// functions stand in the order in which an episode meets them.
class Recovery
{
  public:
    Recovery(const SendSpace& space, Controller& controller, SendPolicy& policy)
        : m_space(space),
          m_controller(controller),
          m_policy(policy)
    {
    }

    virtual ~Recovery() = default;

    /// An ACK arrived outside an episode, and starts none.
    virtual void OnAckOutside(const AckEvent& /* ack */, const Losses& /* losses */)
    {
    }

    /// \return a segment that may leave outside an episode although the policy has no room for it
    virtual Choice LimitedTransmit()
    {
        return {};
    }

    /// \return whether these losses start an episode
    virtual bool ShouldStart(const Losses& losses) const = 0;

    /// \return whether a loss leads to slow start, and not to an episode
    virtual bool SlowStartsAfterLoss() const
    {
        return false;
    }

    /// Lowers ssthresh for a loss.
    virtual void LowerSsThresh(Controller::Congestion::Kind kind)
    {
        m_controller.LowerSsThresh(kind, m_space.log.FlightSize());
    }

    /// \param ack what revealed the loss; it delivers nothing if a timer did
    /// \param priorCwnd the algorithm's cwnd before the reduction
    virtual void Start(const AckEvent& ack,
                       const Losses& losses,
                       uint32_t priorCwnd,
                       const Cause& cause) = 0;

    /// Like Start(), for an ECN echo. \return false if cwnd is to fall at once
    virtual bool Spread(const AckEvent& /* ack */, uint32_t /* priorCwnd */)
    {
        return false;
    }

    /// An ACK arrived during an episode, and did not end it.
    virtual void OnAck(const AckEvent& ack, const Losses& losses) = 0;

    /// \return the segment to send next during an episode
    virtual Choice Next() = 0;

    /// Data has left, whoever chose it.
    virtual void OnSent(const Choice& choice) = 0;

    /// \return whether the retransmission timer runs on, although the episode makes progress
    virtual bool HoldsTimer() const
    {
        return false;
    }

    /// SND.UNA has moved during an episode. Sets cwnd if that ends it.
    /// \param recoveryPoint one past the highest byte sent when it started
    /// \return whether the episode is over
    virtual bool End(Seq recoveryPoint)
    {
        const bool over = m_space.Una() >= recoveryPoint;
        if (over)
        {
            m_controller.Deflate();
        }
        return over;
    }

    /// The sender starts again from SND.UNA, mostly after a timeout. Any episode is over.
    virtual void OnGoBack()
    {
        m_goBackEnd = m_space.Max();
    }

    /// The last reduction was undone (RFC 5682 section 2.1 step 3b).
    void OnUndo()
    {
        m_goBackEnd = 0;
    }

  protected:
    const SendSpace& m_space;
    Controller& m_controller;
    SendPolicy& m_policy;
    Seq m_goBackEnd{0}; //!< One past the highest byte sent then: RFC 6582's "recover".
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECOVERY_H
