// SPDX-License-Identifier: GPL-2.0-only

// What a capture leaves open about a sender's flight: an ACK that it lacks may have released data,
// and a queue may have moved data behind later ACKs. Whoever holds the flight to a limit asks here
// how far the packets prove that it was kept or broken. At a simulation's tap they always do.

#ifndef TCP_RFC5681_AUDIT_OBSERVE_DOUBTS_H
#define TCP_RFC5681_AUDIT_OBSERVE_DOUBTS_H

#include "sender-view.h"

namespace ns3::rfc5681::audit
{

class Doubts
{
  public:
    /// How far the capture proves an excess.
    enum Weight
    {
        SURE,
        FRAGILE, ///< A missing ACK could explain it, though nothing shows that one is missing.
        EXCUSED, ///< One does.
    };

    /// Takes each segment that could begin an excess.
    void OnSent(const Segment& segment, const SenderView& view)
    {
        m_unprompted = !segment.placed && segment.now - view.last.ack.now > PROMPT &&
                       segment.train > view.last.data.now;
    }

    /// Takes each ACK, and weighs the `excess` bytes sent before it. `slowStart`: each earlier ACK
    /// that is missing would have added a segment.
    Weight AtAck(const Acked& acked, Bytes excess, bool slowStart, const Terms& terms)
    {
        const Ids ids = acked.segment.ids;
        const Weight least = m_unsure && slowStart && excess <= 2 * terms.smss ? FRAGILE : SURE;
        m_unsure = m_unsure || ids == Ids::SILENT || (ids == Ids::SKIP && acked.acked == 0);
        if (ids == Ids::RUN_ON || excess == 0)
        {
            return least;
        }
        // An unseen ACK frees at most what this one covers, and adds a segment. It shows as a burst
        // that no ACK in the capture released.
        const bool explains =
            excess <= acked.acked + std::max<int64_t>(acked.segment.skipped, 1) * terms.smss;
        if (ids == Ids::SKIP)
        {
            return explains || m_unprompted ? EXCUSED : least;
        }
        const bool fits = acked.acked > terms.smss || acked.duplicate || acked.counts.possible > 0;
        if (explains && m_unprompted && fits && ++m_excuses <= 3)
        {
            return EXCUSED;
        }
        return explains ? FRAGILE : least;
    }

    Weight AtGap(Bytes excess, const Terms& terms) const
    {
        return m_unprompted || excess <= 2 * terms.smss ? EXCUSED : SURE;
    }

    Weight AtEnd() const
    {
        return m_unprompted ? FRAGILE : SURE;
    }

    /// Data up to `edge` may have been released already, by a recovery if that ends `now`.
    void Release(Seq edge, Nanos now = LONG_AGO)
    {
        m_released = std::max(m_released, edge);
        if (now != LONG_AGO)
        {
            m_recoveredAt = now;
            m_trains[0].lastLimit = m_trains[1].lastLimit = {};
        }
    }

    /// The limit has fallen in a way that stops what was released.
    void Revoke()
    {
        m_released = NO_SEQ;
    }

    /// Whether the segment may have left under an earlier, larger limit, and waited in a queue.
    bool MayBeOlder(const Segment& segment) const
    {
        return !segment.placed && (segment.end <= m_released ||
                                   (segment.lag > 0 && segment.earliest <= m_recoveredAt));
    }

    /// How far the sender may go, with a label of the caller's.
    struct Limit
    {
        Seq edge = NO_SEQ;
        int label = 0;
    };

    /// A run of back-to-back packets may have been sent all at once as it began. Takes a segment
    /// that is within `limit`, and returns the earlier limit that it would then break. `loose`:
    /// other hosts on a shared medium may have broken the run up.
    std::optional<Limit> Breaks(const Segment& segment,
                                const SenderView& view,
                                Limit limit,
                                bool loose)
    {
        Train& train = m_trains[loose ? 1 : 0];
        const Nanos start = !loose ? segment.train
                                   : (segment.sharesQueue && !segment.timestamps
                                          ? segment.earliest
                                          : std::min(segment.train, segment.now - segment.lag)) -
                                         segment.distance;
        if (segment.placed || start >= view.last.cueTime || train.lastLimit.edge == NO_SEQ)
        {
            train.limit = limit;
        }
        else if (start != train.start)
        {
            train.limit = train.lastLimit;
        }
        train.start = start;
        train.lastLimit = limit;
        const bool breaks = segment.end > train.limit.edge && view.episode.phase == Episode::OPEN;
        return breaks ? std::optional(train.limit) : std::nullopt;
    }

  private:
    struct Train
    {
        Nanos start = LONG_AGO;
        Limit limit;     ///< As it began.
        Limit lastLimit; ///< At the last new data.
    };

    bool m_unprompted = false; ///< No ACK in the capture released the excess.
    bool m_unsure = false;     ///< IP IDs have not vouched for every ACK.
    int m_excuses = 0;         ///< Bursts put down to a missing ACK that nothing else shows.
    Seq m_released = NO_SEQ;
    Nanos m_recoveredAt = LONG_AGO;
    std::array<Train, 2> m_trains;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_DOUBTS_H
