// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCOREBOARD_H
#define TCP_RFC5681_SCOREBOARD_H

#include "../base/range-set.h"

namespace ns3::rfc5681
{

/// What the peer has SACKed, and RFC 6675's questions about it. No answer walks the window.
class Scoreboard
{
  public:
    /// Follows SND.UNA. An ACK that stops inside SACKed data shows that the peer reneged.
    void Advance(Seq una);

    /// Update(), for one block. D-SACK and impossible blocks are ignored.
    /// \return whether it brought new information
    bool Update(Range block, Seq highData);

    /// Forgets all SACK information and HighRxt.
    void Clear();

    /// Starts a recovery with nothing resent.
    void ResetHighRxt();

    /// Moves HighRxt over a range that NextHole() gave.
    void MarkResent(Range range);

    /// \return the first bytes at or above HighRxt that are not SACKed but lie below a SACK
    Range NextHole() const;

    /// \return the first bytes in `within` that are not SACKed
    Range FirstUnsacked(Range within) const
    {
        return m_sacked.FirstGap(within);
    }

    /// \return the highest run of outstanding bytes that are not SACKed
    Range LastUnsacked(Seq highData) const;

    /// IsLost(), for a byte that is not SACKed.
    bool IsLost(Seq seq, uint32_t smss, uint32_t dupThresh) const;

    /// SetPipe().
    uint32_t Pipe(Seq highData, uint32_t smss, uint32_t dupThresh) const;

  private:
    struct LossEdge
    {
        Seq seq;             //!< Bytes below this that are not SACKed count as lost.
        int64_t sackedAbove; //!< SACKed bytes from there up.
    };

    LossEdge FindLossEdge(uint32_t smss, uint32_t dupThresh) const;
    /// \return the bytes of `range` that are not SACKed
    uint32_t CountUnsacked(Range range) const;

    RangeSet m_sacked;
    Seq m_una{0};
    Seq m_highRxt{0};     //!< One past the RFC's HighRxt.
    uint32_t m_resent{0}; //!< Bytes below HighRxt that are neither SACKed nor acknowledged.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SCOREBOARD_H
