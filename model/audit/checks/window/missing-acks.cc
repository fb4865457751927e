// SPDX-License-Identifier: GPL-2.0-only

#include "missing-acks.h"

namespace ns3::rfc5681::audit
{

int64_t
MissingAcks::OnAcked(const Acked& acked, Growth& growth, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const Ids ids = acked.segment.ids;
    if (growth.Pending() && m_unsure && growth.Governing() == Clause::SLOW_START_INCREASE &&
        growth.Excess(ledger) <= 2 * smss)
    {
        growth.MarkFragile(); // The steps of earlier ACKs that are missing would explain it.
    }
    if (ids == Ids::RUN_ON)
    {
        return 0;
    }
    m_unsure = m_unsure || ids == Ids::SILENT || acked.acked == 0;
    const bool skips = ids == Ids::SKIP;
    int64_t missed = skips ? acked.segment.skipped : 0;
    if (growth.Pending())
    {
        // An unseen ACK frees at most what this one covers, and adds a segment. It shows as a burst
        // that no ACK in the capture released.
        const bool explains =
            growth.Excess(ledger) <= acked.acked + std::max<int64_t>(missed, 1) * smss;
        const bool fits = acked.acked > smss || acked.duplicate || acked.counts.possible > 0;
        if (skips ? explains || m_unprompted : explains && m_unprompted && fits && ++m_excuses <= 3)
        {
            growth.Excuse(ledger);
            missed = std::max<int64_t>(missed, 1);
        }
        else if (explains && !skips)
        {
            growth.MarkFragile();
        }
    }
    return std::min(missed, std::max<Bytes>(ledger.terms.Segments(acked.acked), 1));
}

void
MissingAcks::OnGap(Growth& growth, const Ledger& ledger) const
{
    if (growth.Pending() && (m_unprompted || growth.Excess(ledger) <= 2 * ledger.terms.smss))
    {
        growth.Excuse(ledger);
    }
}

void
MissingAcks::Finish(Growth& growth) const
{
    if (m_unprompted)
    {
        growth.MarkFragile();
    }
}

} // namespace ns3::rfc5681::audit
