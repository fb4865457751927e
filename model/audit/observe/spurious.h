// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_SPURIOUS_H
#define TCP_RFC5681_AUDIT_OBSERVE_SPURIOUS_H

#include "../base/ranges.h"
#include "flight.h"
#include "sender-events.h"

namespace ns3::rfc5681::audit
{

/// Looks for the three signs from which a sender may conclude that it resent needlessly: an echo
/// of the original's timestamp (RFC 3522), a D-SACK (RFC 3708), and after a timeout the ACK of data
/// that was not resent (RFC 5682).
class Spurious
{
  public:
    void OnResend(const Sent& sent, const Flight& flight);

    /// Call after `flight` has taken the ACK. Returns whether the ACK is such a sign.
    bool OnAcked(const Acked& acked, const Flight& flight);

    /// Whether options that the capture cut off could show it. Call before OnAcked().
    bool MayBeHidden(const Acked& acked, const Flight& flight) const;

  private:
    bool IsEchoOlder(const Acked& acked);
    bool IsOriginalDelivered(const Acked& acked, const Flight& flight);

    Seq m_resentUntil = NO_SEQ;
    uint32_t m_timestamp = 0; ///< Of the retransmission that began the episode.
    bool m_awaitsEcho = false;
    Seq m_timedOutEnd = NO_SEQ; ///< Of the timer's retransmission, while it is the only one.
    Seq m_timedOutHigh = NO_SEQ;
    int m_acksSinceTimeout = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_SPURIOUS_H
