// SPDX-License-Identifier: GPL-2.0-only

// What the RFCs say in the places where Linux says something else. Each class is the value Rfc of
// the attribute with its name, and has a subclass in linux/. A connection chooses once.

#ifndef TCP_RFC5681_RULES_H
#define TCP_RFC5681_RULES_H

#include "loss/loss-detector.h"
#include "prr.h"

namespace ns3::rfc5681
{

/// When cwnd may grow, and what an ACK counts for. It is the same for every algorithm.
class GrowthRule
{
  public:
    virtual ~GrowthRule() = default;

    /// \param full whether the segment has filled cwnd
    virtual void OnSent(const SendSpace& space, Range /* bytes */, bool full)
    {
        m_fullUntil = full ? space.nxt : m_fullUntil;
    }

    /// New data waits, and cwnd has no room for it.
    virtual void OnBlocked(const SendSpace& /* space */)
    {
    }

    /// \return whether cwnd was what limited the data from `seq` on
    virtual bool WasLimit(const SendSpace& /* space */, Seq seq) const
    {
        return seq < m_fullUntil;
    }

    /// \return whether slow start may go on although cwnd is not the limit
    virtual bool MayRunAhead(const Window& /* window */) const
    {
        return false;
    }

    /// \return whether the repairs and the tail of a few segments may be taken for the path's rate
    virtual bool TrustsSmallFlights() const
    {
        return false;
    }

    /// \param undoes whether the ACK has taken a cut back
    /// \return the bytes that an ACK outside a recovery counts for
    virtual uint32_t Credit(const SendSpace& space,
                            const AckEvent& ack,
                            const Losses& /* losses */,
                            bool undoes) const
    {
        // [deflation] The ACK that ends a recovery adds nothing. After a timeout, one that fills a
        // hole also covers all that arrived long ago. It counts as a delayed ACK would.
        const uint32_t most = ack.phase == Phase::LOSS ? 2 * space.Smss() : UINT32_MAX;
        return undoes || ack.phase == Phase::RECOVERY ? 0 : std::min(ack.acked.Size(), most);
    }

  private:
    Seq m_fullUntil{0}; //!< ACKs up to here are of a window that was full.
};

/// What a cut starts from, and how it is carried out.
class ReductionRule
{
  public:
    virtual ~ReductionRule() = default;

    /// [reduce-twice] A recovery swells FlightSize, so without cwnd as a bound a second loss would
    /// raise ssthresh. \return what the algorithm cuts from
    virtual uint32_t Basis(uint32_t flightSize, const Window& window) const
    {
        return std::min(flightSize, window.cwnd);
    }

    /// Adjusts the ssthresh that the algorithm has chosen.
    virtual void Round(Window& /* window */) const
    {
    }

    /// \return whether an ECN echo may halve cwnd down to one segment (RFC 3168 section 6.1.2)
    virtual bool CutsToOneSegment() const
    {
        return true;
    }

    /// \return whether PRR spreads the cut for an ECN echo too
    virtual bool SpreadsEveryCut() const
    {
        return false;
    }

    /// \return RecoverFS (RFC 9937 section 6.1)
    virtual int64_t RecoverFs(const SentLog& log,
                              const AckEvent& ack,
                              uint32_t /* priorCwnd */) const
    {
        return int64_t{log.Unsacked()} + ack.sacked + ack.acked.Size();
    }

    /// \param first whether the ACK starts the reduction
    /// \return DeliveredData (RFC 9937 section 6.2)
    virtual uint32_t Delivered(const SendSpace& /* space */,
                               const AckEvent& ack,
                               bool /* first */) const
    {
        return ack.delivered;
    }
};

/// The window after a pause.
class IdleRule
{
  public:
    virtual ~IdleRule() = default;

    /// \return whether a pause counts although data is outstanding
    virtual bool CountsWithDataOut() const
    {
        return true;
    }

    /// [restart-window] \param timeouts how many RTOs fit into the pause
    virtual void Shrink(Window& window, uint32_t restartWindow, int64_t /* timeouts */)
    {
        window.cwnd = restartWindow;
    }

    /// New data has left, and no more may for now.
    /// \param used whether cwnd counts as used
    /// \param provenAt when SND.UNA last moved, or cwnd was last set after a pause
    /// \return whether cwnd has shrunk towards what the sender uses, but not below `least`
    virtual bool Decay(SendSpace& /* space */,
                       bool /* used */,
                       const Time& /* provenAt */,
                       uint32_t /* least */)
    {
        return false;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RULES_H
