// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_DUPLICATES_H
#define TCP_RFC5681_AUDIT_OBSERVE_DUPLICATES_H

#include "../base/segment.h"

namespace ns3::rfc5681::audit
{

/// Counts duplicate ACKs since SND.UNA last moved. TCPs differ in what they count, so there is a
/// high count, which excuses the sender, and a low one, which obliges it.
class Duplicates
{
  public:
    enum Kind
    {
        OTHER,
        DUPLICATE,
        STALE,     ///< A duplicate, but SACK is in use and it reports nothing new.
        LOOKALIKE, ///< It repeats SND.UNA, but has data, a FIN or another window.
    };

    struct Counts
    {
        int64_t possible = 0; ///< By any reading of section 2.
        int64_t stale = 0;    ///< Of those.
        int64_t certain = 0;  ///< By the five conditions, on every reading.
        int64_t inARow = 0;   ///< Of those, the latest ones that had no other segment between them.
        int64_t reporting = 0; ///< With new SACK information for certain.
        int64_t lookalikes = 0;
        int64_t missed = 0; ///< ACKs that the capture lacks, to judge by IP IDs.
    };

    Counts counts;
    Kind last = OTHER;

    /// Every TCP would have acted on the last segment. One that is out of order, outdated or a copy
    /// may be dropped with its ACK unread.
    bool acceptable = true;
    bool unaCertain = true; ///< Every TCP would agree on SND.UNA.

    /// Takes every segment from the receiver, before `una` moves.
    Kind OnAck(const Segment& segment, Seq una, bool outstanding, bool newSack, const Terms& terms)
    {
        acceptable =
            !segment.copy && !segment.outdated && segment.seq >= m_peerHigh && segment.ack >= una;
        m_peerHigh = std::max(m_peerHigh, segment.Reach());
        const bool advances = segment.ack > una;
        const bool repeats = outstanding && segment.ack == una;
        const bool sameWindow = segment.window == m_window;
        if (advances)
        {
            counts = {};
            m_beforeTimeout = 0;
            m_advancedAt = segment.now;
        }

        if (segment.ids == Ids::SKIP)
        {
            counts.missed += segment.skipped;
        }

        // What the last new ACK released may be outstanding, yet still short of the capture point.
        const bool queued =
            !terms.exact && segment.ack == una && segment.now - m_advancedAt < STALL;
        const bool plain = segment.IsPureAck() && (sameWindow || m_otherWindow) &&
                           (repeats || queued || (outstanding && !advances && !unaCertain));
        const bool reports = newSack || (outstanding && segment.blocksCut);
        last = OTHER;
        if (plain || reports)
        {
            ++counts.possible;
            last = terms.sack && !reports ? STALE : DUPLICATE;
            counts.stale += last == STALE && outstanding ? 1 : 0;
        }
        else if (repeats && !segment.copy)
        {
            ++counts.lookalikes;
            last = LOOKALIKE;
        }

        if (acceptable && unaCertain && repeats && plain && sameWindow && !m_otherWindow &&
            (!segment.signals || newSack))
        {
            ++counts.certain;
            ++counts.inARow;
        }
        else
        {
            counts.inARow = 0;
        }
        counts.reporting += acceptable && newSack ? 1 : 0;

        if (acceptable)
        {
            unaCertain = true;
            m_window = segment.window;
            // TCPs differ on whether the unscaled window of a SYN is one to compare with.
            m_otherWindow = segment.Has(SYN);
        }
        else
        {
            unaCertain = unaCertain && !advances;
            m_otherWindow = m_otherWindow || !sameWindow;
        }
        return last;
    }

    /// The sender starts afresh, so the duplicates so far release nothing more.
    void OnTimeout()
    {
        m_beforeTimeout += counts.possible;
        counts = {};
        last = OTHER;
    }

    /// How many a sender that counts on across a timeout may have seen.
    int64_t SinceNewAck() const
    {
        return m_beforeTimeout + counts.possible;
    }

  private:
    int64_t m_beforeTimeout = 0;
    Nanos m_advancedAt = LONG_AGO;
    Seq m_peerHigh = NO_SEQ;
    Bytes m_window = -1;        ///< Of the last acceptable segment.
    bool m_otherWindow = false; ///< A doubtful one has offered another since.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_DUPLICATES_H
