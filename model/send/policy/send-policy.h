// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SEND_POLICY_H
#define TCP_RFC5681_SEND_POLICY_H

#include "../send-space.h"

namespace ns3::rfc5681
{

/// A segment that may leave, or an empty range.
struct Choice
{
    Range bytes{};
    bool limitedTransmit{false};
};

/// What cwnd bounds, and so which bytes have room to leave.
class SendPolicy
{
  public:
    explicit SendPolicy(SendSpace& space)
        : m_space(space)
    {
    }

    virtual ~SendPolicy() = default;

    /// \return the bytes that count against cwnd
    virtual uint32_t InUse() const = 0;

    /// \return whether any data waits to be sent
    virtual bool HasBacklog() const = 0;

    /// \return the next segment, if cwnd and rwnd have room for it
    virtual Choice Next() = 0;

    /// \return whether this ACK makes room, so that the count of segments ends
    virtual bool MakesRoom(const AckEvent& ack) const = 0;

    /// All that the log has marked lost is to be sent again, the first segment at once.
    virtual void GoBack() = 0;

  protected:
    SendSpace& m_space;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SEND_POLICY_H
