// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECOVERY_H
#define TCP_RFC5681_RECOVERY_H

#include "send-space.h"

#include <memory>

namespace ns3::rfc5681
{

/// A loss recovery algorithm: when it starts, what it sends, and when it is over.
class Recovery
{
  public:
    /// What an ACK of new data means to a recovery.
    enum class Progress
    {
        OVER,
        GOES_ON,
        GOES_ON_WITH_OLD_TIMER, //!< The retransmission timer is not restarted.
    };

    /// \param sackAgreed whether the peer sends SACK blocks
    static std::unique_ptr<Recovery> Make(SendSpace& space, bool sackAgreed);

    explicit Recovery(SendSpace& space)
        : m_space(space)
    {
    }

    virtual ~Recovery() = default;

    /// \return whether SACK information, and not section 2's five conditions, defines a duplicate
    /// and says what to skip after a timeout
    virtual bool UsesScoreboard() const
    {
        return false;
    }

    /// \return whether a segment that limited transmit has released may leave
    virtual bool AllowsLimitedTransmit()
    {
        return true;
    }

    /// \return whether a duplicate, the last of `dupAcks`, starts a recovery
    virtual bool ShouldStart(uint32_t dupAcks) const = 0;

    /// \return the inflation to start with, in bytes
    virtual uint32_t Start() = 0;

    /// A duplicate arrived during the recovery.
    virtual void OnDuplicate() = 0;

    /// SND.UNA moved by `acked` bytes during the recovery.
    virtual Progress OnNewAck(uint32_t acked) = 0;

    /// \return the segment to send next in the recovery, which then counts as sent; or none
    virtual Range TakeSegment() = 0;

    /// The sender is about to resend everything from SND.UNA. Any recovery is over.
    virtual void OnGoBack()
    {
    }

  protected:
    SendSpace& m_space;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECOVERY_H
