// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_EPISODE_H
#define TCP_RFC5681_AUDIT_OBSERVE_EPISODE_H

#include "../base/ranges.h"
#include "flight.h"
#include "sender-events.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// The repair of a loss that is under way, or else the last one.
class Episode
{
  public:
    enum Phase
    {
        OPEN,
        RECOVERY,
        GO_BACK, ///< After a timeout, or after the path MTU fell.
    };

    /// A retransmission, and how far the sender had come by then.
    struct Resend
    {
        Nanos time;
        Seq high;
    };

    Phase phase = OPEN;
    Seq point = NO_SEQ;         ///< The ACK that ends it.
    Seq repairedUntil = NO_SEQ; ///< Duplicates up to here oblige no fast retransmit.
    Seq nextWindowEnd = NO_SEQ; ///< A loss below here is in the window after the last loss.
    Ranges resent;              ///< Sent in this episode, and not yet acknowledged.

    bool spurious = false; ///< The ACKs show it to be needless, so the sender may have left it.

    // Of a fast recovery.
    bool doubtful = false; ///< The sender may have timed out, or begun another recovery.
    bool advanced = false; ///< It did what plain Reno would not.
    int64_t partialAcks = 0;
    std::optional<Resend> unaResent;

    /// Call before `flight` takes the segment.
    void OnSent(const Sent& sent, const Flight& flight, int64_t duplicates);

    /// Call after `flight` has taken the ACK. Fills in what the ACK means to the episode.
    void OnAcked(Acked& acked, const Flight& flight);

    void Doubt(const Flight& flight);
    void Forget();

  private:
    void Begin(Phase next, const Flight& flight);

    Resend m_lastResend{};
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_EPISODE_H
