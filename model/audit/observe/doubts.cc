// SPDX-License-Identifier: GPL-2.0-only

#include "doubts.h"

namespace ns3::rfc5681::audit
{

Doubts::Weight
Doubts::AtAck(const Acked& acked, Bytes excess, bool slowStart, const Terms& terms)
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

void
Doubts::Release(Seq edge, Nanos now)
{
    m_released = std::max(m_released, edge);
    if (now != LONG_AGO)
    {
        m_recoveredAt = now;
        m_trains[0].lastLimit = m_trains[1].lastLimit = {};
    }
}

std::optional<Doubts::Limit>
Doubts::Breaks(const Segment& segment, const SenderView& view, Limit limit, bool loose)
{
    Train& train = m_trains[loose ? 1 : 0];
    const Nanos start =
        loose && segment.sharesQueue && !segment.timestamps ? segment.earliest : segment.train;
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

} // namespace ns3::rfc5681::audit
