// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCOREBOARD_H
#define TCP_RFC5681_SCOREBOARD_H

#include "../base/range-set.h"

namespace ns3::rfc5681
{

/// The bytes that the peer has SACKed, and RFC 6675's questions about them. No answer walks the
/// window.
class Scoreboard
{
  public:
    /// Where IsLost() changes its answer.
    struct LossEdge
    {
        Seq seq;             //!< Bytes below this that are not SACKed count as lost.
        int64_t sackedAbove; //!< SACKed bytes from there up.
    };

    explicit Scoreboard(Seq una)
        : m_una(una)
    {
    }

    /// Follows SND.UNA. \return false if it stopped inside SACKed data, so the peer has reneged
    bool Advance(Seq una);

    void Add(Range block)
    {
        m_sacked.Add(block);
    }

    void Clear()
    {
        m_sacked = {};
    }

    const RangeSet::Map& Ranges() const
    {
        return m_sacked.Ranges();
    }

    /// \return the first bytes at or above `from` that are not SACKed but lie below a SACK
    Range NextHole(Seq from) const;

    /// \return the first bytes in `within` that are not SACKed
    Range FirstUnsacked(Range within) const
    {
        return m_sacked.FirstGap(within);
    }

    /// \return the highest run of outstanding bytes that are not SACKed
    Range LastUnsacked(Seq highData) const;

    LossEdge FindLossEdge(uint32_t smss, uint32_t dupThresh) const;

    /// \return the part of SetPipe() that first transmissions make: neither SACKed nor lost
    uint32_t FirstCopiesInPipe(Seq highData, uint32_t smss, uint32_t dupThresh) const;

  private:
    RangeSet m_sacked;
    Seq m_una;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SCOREBOARD_H
