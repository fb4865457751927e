// SPDX-License-Identifier: GPL-2.0-only

// The receiver's SACK blocks (RFC 2018) and D-SACK blocks (RFC 2883). In a capture an ACK may leave
// after further segments have come, so a block may answer any arrival that is still unanswered.

#ifndef TCP_RFC5681_AUDIT_CHECKS_SACK_H
#define TCP_RFC5681_AUDIT_CHECKS_SACK_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class SackCheck final : public ReceiverCheck
{
  public:
    void OnArrival(const Arrived& arrived, const ReceiverView&, const Ledger& ledger) override
    {
        const Segment& segment = arrived.segment;
        if (segment.ids == Ids::SKIP)
        {
            m_spareDuplicates += segment.skipped;
            m_skipped = true;
        }
        // The sender's very next packet lies below what the receiver claimed to have.
        if (m_invented && segment.ids == Ids::RUN_ON && segment.Length() > 0 &&
            segment.seq >= m_high && segment.seq < m_claimed)
        {
            ledger.Report(*m_invented);
        }
        m_invented.reset();
        m_high = std::max(m_high, segment.end);
        // A keep-alive or a FIN may draw a D-SACK too.
        if (arrived.overlaps || segment.Has(SYN | FIN) ||
            (arrived.kind == Arrived::OTHER &&
             (segment.Length() > 0 || segment.seq < arrived.before)))
        {
            if (m_duplicates.size() >= MAX_DUPLICATES)
            {
                m_duplicates.erase(m_duplicates.begin());
                ++m_spareDuplicates;
            }
            m_duplicates.push_back(
                {segment.seq, std::max(segment.Reach(), segment.seq + 1), segment.at});
        }
        const bool above = arrived.kind == Arrived::ABOVE_GAP;
        if (ledger.terms.exact || !above)
        {
            m_above.Clear();
            m_sure = ledger.terms.exact;
        }
        if (above && m_above.Size() < MAX_WAITING)
        {
            m_above.Push({segment.seq, segment.end, segment.at});
        }
    }

    void OnAck(const Answered& answered, const ReceiverView& view, const Ledger& ledger) override
    {
        const Segment& segment = answered.segment;
        const auto suspect = [&](Rule rule, const Stamp& cause, const char* message) {
            ledger.findings.Suspect({rule, {cause, segment.at}, ONE_ACK, message});
        };
        // A window update may have been built just before the latest segment was handled.
        const bool update = std::exchange(m_window, segment.window) < segment.window;
        if (answered.reset)
        {
            m_above.Clear();
        }
        if (segment.blockCount == 0 || segment.copy)
        {
            m_above.Clear();
            return;
        }
        if (ledger.terms.sackRefused)
        {
            ledger.Report({Clause::SACK_BLOCKS,
                           {{}, segment.at},
                           ONE_ACK,
                           "sent with SACK blocks that the sender did not permit"});
        }
        else if (answered.invents)
        {
            // In a capture that is a sign of a gap, unless the next IP ID rules one out.
            m_invented = Breach{Clause::SACK_BLOCKS,
                                {{}, segment.at},
                                ONE_ACK,
                                "sent with a SACK block for data that never arrived"};
            m_claimed = segment.blocks[0][1];
            if (ledger.terms.exact)
            {
                ledger.Report(*std::exchange(m_invented, std::nullopt));
            }
            else if (!m_skipped)
            {
                ledger.findings.Doubt(Clause::SACK_BLOCKS,
                                      "a block names data that the capture lacks");
            }
        }
        else if (!answered.judged || segment.ack <= std::max(view.doubtfulUntil, view.unsureUntil))
        {
            m_above.Clear();
        }
        else if (HasMisplacedDsack(segment))
        {
            suspect(Clause::D_SACK, {}, "sent with a D-SACK block that is not the first");
        }
        else if (segment.HasDsack())
        {
            m_above.Clear();
            const bool stale = answered.oldest && !m_duplicates.empty() &&
                               m_duplicates.back().at.frame < answered.oldest->at.frame;
            if (!TakeDuplicate(segment.blocks[0]))
            {
                suspect(Clause::D_SACK,
                        {},
                        "sent with a D-SACK block that no duplicate segment called for");
                ledger.findings.suspects.back().fragile = true;
            }
            else if (stale)
            {
                // A TCP that handles several segments at once answers them with one ACK.
                ledger.findings.Doubt(Clause::D_SACK,
                                      "a D-SACK block came on the ACK of later data");
            }
            else
            {
                ledger.findings.Pass(Clause::D_SACK);
            }
        }
        else if (!m_above.Empty() && !answered.advances)
        {
            const Stamp cause = m_above.Front().at;
            const bool sure = ledger.terms.exact || (m_sure && !view.IsSending() && !update);
            if (TakeTrigger(segment.blocks[0]))
            {
                ledger.findings.Pass(Clause::SACK_BLOCKS);
            }
            else if (segment.IsPureAck() && sure)
            {
                suspect(Clause::SACK_BLOCKS,
                        cause,
                        "sent with a first SACK block that lacks the segment that drew it");
            }
        }
    }

  private:
    static constexpr std::size_t MAX_DUPLICATES = 256;

    struct Piece
    {
        Seq seq;
        Seq end;
        Stamp at;
    };

    static bool HasMisplacedDsack(const Segment& segment)
    {
        return std::any_of(segment.blocks.begin() + 1,
                           segment.blocks.begin() + segment.blockCount,
                           [&](const auto& block) { return block[1] <= segment.ack; });
    }

    /// Each duplicate segment pays for one D-SACK block.
    bool TakeDuplicate(const std::array<Seq, 2>& block)
    {
        const auto found =
            std::find_if(m_duplicates.begin(), m_duplicates.end(), [&](const Piece& piece) {
                return piece.seq <= block[0] && block[1] <= piece.end;
            });
        if (found != m_duplicates.end())
        {
            m_duplicates.erase(found);
            return true;
        }
        // Offload joins neighbouring segments before TCP sees them.
        Ranges joined;
        for (const Piece& piece : m_duplicates)
        {
            joined.Add(piece.seq, piece.end);
        }
        return joined.EndOfRun(block[0]) >= block[1] ||
               (m_spareDuplicates > 0 && m_spareDuplicates-- > 0);
    }

    /// Whether the block holds an unanswered segment. Earlier ones then count as answered.
    bool TakeTrigger(const std::array<Seq, 2>& block)
    {
        const bool found = std::any_of(m_above.begin(), m_above.end(), [&](const Piece& piece) {
            return block[0] < piece.end && piece.seq < block[1];
        });
        while (!m_above.Empty() &&
               (!found || m_above.Front().end <= block[0] || m_above.Front().seq >= block[1]))
        {
            m_above.Pop();
        }
        if (found)
        {
            m_above.Pop();
        }
        // Once an ACK has answered the latest arrival, no earlier ACK is still on its way out.
        m_sure = found && m_above.Empty() ? true : m_sure && found;
        return found;
    }

    Queue<Piece> m_above;            ///< Unanswered segments above a gap.
    std::vector<Piece> m_duplicates; ///< Not yet reported.
    int64_t m_spareDuplicates = 0;   ///< Segments that the capture missed, or this list dropped.
    std::optional<Breach> m_invented;
    Seq m_claimed = NO_SEQ; ///< Where its first block ends.
    Seq m_high = NO_SEQ;    ///< Of the data seen.
    Bytes m_window = 0;     ///< Of the last ACK.
    bool m_skipped = false; ///< IP IDs have shown that the capture lacks segments.
    bool m_sure = false;    ///< The next ACK answers one of m_above.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_SACK_H
