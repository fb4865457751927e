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

    /// Takes every segment from the receiver, before `una` moves.
    Kind OnAck(const Segment& segment, Seq una, bool outstanding, bool newSack, const Terms& terms);

    /// The sender starts afresh, so the duplicates so far release nothing more.
    void OnTimeout()
    {
        m_beforeTimeout += m_counts.possible;
        m_counts = {};
        m_last = OTHER;
    }

    /// How many a sender that counts on across a timeout may have seen.
    int64_t SinceNewAck() const
    {
        return m_beforeTimeout + m_counts.possible;
    }

    const Counts& Count() const
    {
        return m_counts;
    }

    Kind Last() const
    {
        return m_last;
    }

    /// Whether every TCP would have acted on the last segment. One that is out of order, outdated
    /// or a copy may be dropped with its ACK unread.
    bool WasAcceptable() const
    {
        return m_acceptable;
    }

    /// Whether every TCP would agree on SND.UNA.
    bool IsUnaCertain() const
    {
        return m_unaCertain;
    }

  private:
    Counts m_counts;
    int64_t m_beforeTimeout = 0;
    Kind m_last = OTHER;
    bool m_acceptable = true;
    bool m_unaCertain = true;
    Nanos m_advancedAt = LONG_AGO;
    Seq m_peerHigh = NO_SEQ;
    Bytes m_window = -1;        ///< Of the last acceptable segment.
    bool m_otherWindow = false; ///< A doubtful one has offered another since.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_DUPLICATES_H
