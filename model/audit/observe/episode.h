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
    void OnSent(const Sent& sent, const Flight& flight, int64_t duplicates)
    {
        const Segment& segment = sent.segment;
        const bool atUna = segment.seq <= flight.una;
        if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::SMALLER_SEGMENTS)
        {
            Begin(GO_BACK, flight);
        }
        else if (sent.cause == Sent::RECOVERY)
        {
            Begin(RECOVERY, flight);
        }
        if (sent.doubtful)
        {
            Doubt(flight);
        }
        if (phase == GO_BACK || (phase == RECOVERY && sent.kind == Sent::RESEND))
        {
            resent.Add(std::max(segment.seq, flight.una), segment.end);
        }
        if (phase == RECOVERY && sent.kind == Sent::RESEND)
        {
            // Plain Reno resends nothing but SND.UNA, and only on three duplicates.
            advanced = advanced || (partialAcks == 0 ? !atUna : atUna && duplicates < DUP_THRESH);
            m_lastResend = {segment.now, flight.high};
            unaResent = atUna ? m_lastResend : unaResent;
        }
    }

    /// Call after `flight` has taken the ACK. Fills in what the ACK means to the episode.
    void OnAcked(Acked& acked, const Flight& flight)
    {
        if (phase == OPEN)
        {
            return;
        }
        const Segment& segment = acked.segment;
        resent.RemoveBelow(flight.una);
        for (std::size_t i = 0; i < segment.blockCount; ++i)
        {
            resent.Remove(segment.blocks[i][0], segment.blocks[i][1]);
        }
        acked.inRecovery = phase == RECOVERY;
        acked.partial = acked.inRecovery && partialAcks > 0;
        doubtful = doubtful || segment.blocksCut;
        if (flight.una >= point)
        {
            acked.endsRecovery = acked.inRecovery;
            nextWindowEnd = flight.high;
            phase = OPEN;
            resent.Clear();
        }
        else if (acked.acked > 0)
        {
            ++partialAcks;
            unaResent = resent.Contains(flight.una) ? std::optional(m_lastResend) : std::nullopt;
        }
    }

    void Doubt(const Flight& flight)
    {
        doubtful = true;
        point = repairedUntil = flight.high;
    }

    void Forget()
    {
        phase = OPEN;
        nextWindowEnd = NO_SEQ;
        resent.Clear();
    }

  private:
    void Begin(Phase next, const Flight& flight)
    {
        phase = next;
        point = repairedUntil = flight.high;
        spurious = doubtful = advanced = false;
        partialAcks = 0;
        unaResent.reset();
        resent.Clear();
    }

    Resend m_lastResend{};
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_EPISODE_H
