// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SEND_TIMER_H
#define TCP_RFC5681_SEND_TIMER_H

#include "send-space.h"

namespace ns3::rfc5681
{

/// The retransmission timer of RFC 6298 section 5. While the peer's window is shut it is the
/// persist timer instead, because a shut window is no loss.
class SendTimer
{
  public:
    explicit SendTimer(const SendSpace& space)
        : m_space(space)
    {
    }

    const Deadline& Expiry() const
    {
        return m_deadline;
    }

    bool IsPersisting() const
    {
        return m_persisting;
    }

    /// Turns into the persist timer or back, as the peer's window asks.
    /// \return whether the window has opened again after probes, so that the peer has discarded
    /// whatever was outstanding
    bool FollowWindow();

    /// Starts or stops the timer, as the outstanding data asks.
    /// \param restart whether a running timer starts afresh
    void Update(bool restart);

    void Stop()
    {
        m_deadline.reset();
    }

    /// Counts an expiry. \return false once the peer has been silent for too many
    bool Expire();

    void OnAck(const AckEvent& ack)
    {
        if (ack.Advances() || m_persisting)
        {
            m_silentExpiries = 0;
        }
    }

  private:
    const SendSpace& m_space;
    Deadline m_deadline;
    uint32_t m_silentExpiries{0};
    uint32_t m_probes{0}; //!< Since the window shut.
    bool m_persisting{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SEND_TIMER_H
