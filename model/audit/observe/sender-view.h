// SPDX-License-Identifier: GPL-2.0-only

// Rebuilds what a sender knew from the packets that it sent and received: what is outstanding,
// which ACKs were duplicates, which repair is under way, and what the capture lacks. It knows no
// standard and gives no verdict. Each segment becomes one event, which the checks read.

#ifndef TCP_RFC5681_AUDIT_OBSERVE_SENDER_VIEW_H
#define TCP_RFC5681_AUDIT_OBSERVE_SENDER_VIEW_H

#include "episode.h"
#include "history.h"
#include "offer.h"
#include "pipe.h"
#include "spurious.h"
#include "usage.h"

namespace ns3::rfc5681::audit
{

/// When things last happened.
struct Moments
{
    Moment ack;
    Moment data;
    Nanos cueTime = 0;    ///< Of the last new or duplicate ACK.
    Nanos timerStart = 0; ///< The earliest that the running timer can have been set.
};

/// An ICMP error that the sender has yet to act on.
struct PathLimit
{
    Bytes smss = 0;
    Bytes adopted = UNBOUNDED; ///< From the last one that it acted on.
    Stamp at;
};

/// The checks get it as a constant.
class SenderView
{
  public:
    Flight flight;
    Pipe pipe;
    Duplicates duplicates;
    Offer offer;
    Episode episode;
    History history;
    Usage usage;
    Moments last;
    PathLimit path;
    Seq probeEnd = NO_SEQ;       ///< Of the last loss probe.
    Seq resentProbeEnd = NO_SEQ; ///< Of the last that was a retransmission, and so is certain.
    Seq shutUntil = NO_SEQ;      ///< Data below here was outstanding when the window shut.
    Seq blocksCutUntil = NO_SEQ; ///< SACK information below here may be missing.
    int64_t selfTimed = 0;       ///< How often new data has left between ACKs, as paced data does.
    bool sentData = false;
    bool sawAck = false;
    bool reordered = false; ///< A hole has been filled by the segment that was sent first.

    /// What a segment of the sender's, or one to it, shows to be missing.
    std::optional<Gap> GapBeforeSend(const Segment& segment, const Terms& terms) const;
    std::optional<Gap> GapBeforeAck(const Segment& segment, const Terms& terms) const;
    void OnGap(const Gap& gap, const Segment& segment, const Terms& terms);

    /// Says what a segment of the sender's is. Take() must follow.
    Sent Read(const Segment& segment, const Terms& terms) const;
    void Take(const Sent& sent, const Terms& terms);

    Acked TakeAck(const Segment& segment, const Terms& terms);

    /// Returns false if an ICMP error that asks for segments of `smss` bytes is old news.
    bool OnTooLarge(Bytes smss, const Stamp& at, const Terms& terms);

    /// Just past the highest data, zero-window probes included.
    Seq Reached() const
    {
        return std::max(flight.high, m_windowProbeEnd);
    }

  private:
    bool CoversEarlierData(const Segment& segment, const Terms& terms) const;
    bool IsWindowProbe(const Segment& segment, const Terms& terms) const;
    void TakeData(const Sent& sent, const Terms& terms);
    Bytes TakeBlocks(const Segment& segment);
    void Advance(Acked& acked, Seq ack);
    void LoseTrack();

    Spurious m_spurious;
    Seq m_windowProbeEnd = NO_SEQ;
    bool m_finSent = false;
    std::optional<Nanos> m_synTime; ///< Until it is acknowledged.
};

/// Fills in why new data or a retransmission left. causes.cc has it.
void FindCause(Sent& sent, const SenderView& view, const Terms& terms);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_SENDER_VIEW_H
