// SPDX-License-Identifier: GPL-2.0-only

// Rebuilds what a receiver held from the packets that reached it and the ACKs that it sent, and
// matches each ACK with the arrivals that it answers. It gives no verdict.

#ifndef TCP_RFC5681_AUDIT_OBSERVE_RECEIVER_VIEW_H
#define TCP_RFC5681_AUDIT_OBSERVE_RECEIVER_VIEW_H

#include "../base/queue.h"
#include "../base/ranges.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// A segment that reached the receiver.
struct Arrived
{
    enum Kind
    {
        OTHER,     ///< No data, or data that the receiver may have dropped.
        DUPLICATE, ///< Nothing new.
        IN_ORDER,
        ABOVE_GAP,
        FILLS_GAP,
    };

    const Segment& segment;
    Kind kind = OTHER;
    Seq before = NO_SEQ;   ///< RCV.NXT before it.
    bool overlaps = false; ///< Some of its data had arrived before.
};

/// Data in order that waits for its ACK.
struct Waiting : Moment
{
    Seq ack; ///< The least ACK number that answers it.
};

/// A segment from the receiver.
struct Answered
{
    const Segment& segment;
    bool judged = false;   ///< It fits what the capture shows to have arrived.
    bool reset = false;    ///< What was expected of the receiver no longer holds.
    bool denies = false;   ///< It shows that data seen at the capture point never arrived.
    bool invents = false;  ///< A SACK block names data that was not seen to arrive.
    bool advances = false; ///< It raises the ACK number.
    std::optional<Waiting> oldest{}; ///< The first data that it acknowledges.

    // The segments in order that it covers.
    int64_t inOrder = 0;
    int64_t full = 0;
    Bytes bytes = 0;
    Bytes beforeLast = 0;
    bool offloaded = false; ///< Some came as one frame.
    Stamp first{};

    bool updates = false; ///< It opens the window, or changes it and nothing else.
    bool counted = false; ///< A pure ACK that can be matched with arrivals...
    bool surplus = false; ///< ...and answers none, and changes no window.
};

/// The checks get it as a constant.
class ReceiverView
{
  public:
    Seq next = NO_SEQ;          ///< RCV.NXT, from the data seen.
    Ranges held;                ///< Data above RCV.NXT.
    Seq doubtfulUntil = NO_SEQ; ///< Data below here may or may not have been kept.
    Seq unsureUntil = NO_SEQ;   ///< ACKs up to here may answer segments that were not seen.
    Queue<Waiting> waiting;
    int64_t fullSegments = 0;
    Nanos lastArrival = LONG_AGO;

    bool sawAck = false;
    bool lossy = false; ///< It has missed data that the capture shows.

    Arrived OnArrival(const Segment& segment, const Terms& terms);
    Answered OnAck(const Segment& segment, const Terms& terms);

    /// Whether a segment of the receiver's shows that packets are missing.
    bool AckShowsGap(const Segment& segment) const;

    /// When the first data in order arrived that this segment does not acknowledge, or else the
    /// segment's own time.
    Nanos FirstUnanswered(const Segment& segment) const;

    void OnGap();
    void OnSmssRaised();

    /// Whether an ACK of what came at `arrival` may have left by `deadline`, and waited in a queue.
    static bool MayHaveQueued(const Segment& ack, Nanos arrival, Nanos deadline);

    /// Why the capture may make the ACK of its oldest data seem later than `limit`, or null.
    const char* ExcuseDelay(const Answered& answered, Nanos limit, const Terms& terms) const;

    /// Whether the sender's echoes show that it got no ACK which the capture lacks. Without IP IDs
    /// nothing else can. `stretches`: ACKs of several segments, which must be the rule and far
    /// enough apart for one between them to have had a timestamp of its own.
    bool EchoesVouch(bool stretches) const
    {
        return m_echoes >= 4 && !m_unseenEcho && (!stretches || 2 * m_slowStretches > m_acks);
    }

    /// Whether the receiver has data of its own outstanding, behind which an ACK may wait.
    bool IsSending() const
    {
        return m_ownAcked + 1 < m_ownHigh;
    }

  private:
    /// Segments that no ACK has answered yet.
    struct Arrival
    {
        Stamp at;
        Seq next = NO_SEQ;      ///< RCV.NXT after it.
        int64_t credits = 1;    ///< How many ACKs it is worth.
        bool inOrder = false;   ///< New data, with no gap anywhere.
        bool full = false;      ///< Full-sized.
        bool offloaded = false; ///< Several segments in one frame.
        Bytes length = 0;
    };

    void TakeData(Arrived& arrived, const Terms& terms);
    bool ReportsUnseenData(const Segment& segment) const;
    bool ShowsUnseenData(const Segment& segment) const;
    bool DeniesSeenData(const Segment& segment, const Terms& terms) const;
    void Resynchronise(const Segment& segment);
    void DropExpectations();
    void Match(Answered& answered, bool probe);
    bool Cover(Answered& answered);
    bool SpendCredit();

    Seq m_acked = NO_SEQ; ///< The highest ACK.
    Seq m_edge = NO_SEQ;  ///< Of the window last offered.
    Seq m_start = NO_SEQ; ///< Data below here may have passed before the capture began.
    Seq m_finAt = NO_SEQ;
    Seq m_ownHigh = NO_SEQ; ///< Of the receiver's own data.
    Seq m_ownAcked = NO_SEQ;
    Nanos m_queuedUntil = LONG_AGO; ///< When it last sent data with a stale ACK number.
    Nanos m_again = LONG_AGO;  ///< When the oldest data that waits for its ACK first came again,
    uint32_t m_againStamp = 0; ///< and with which timestamp.
    Bytes m_window = 0;
    Queue<Arrival> m_arrivals;
    int64_t m_spare = 0;      ///< ACKs for segments that were not seen.
    Queue<uint32_t> m_stamps; ///< Of its ACKs, from the one that was last echoed.
    int64_t m_echoes = 0;
    bool m_unseenEcho = false;
    int64_t m_acks = 0;          ///< Those that cover a full-sized segment.
    int64_t m_slowStretches = 0; ///< Those that cover more than two, which came in different ticks.
    bool m_sawData = false;
};

/// How long "at once" may take. A capture adds scheduling and a coarse clock.
inline Nanos
AtOnce(const Terms& terms)
{
    return terms.exact ? MILLISECOND : STALL;
}

constexpr const char* QUEUED =
    "packets may have waited in a queue between the capture point and the receiver";

/// Bounds each list of things that wait for an ACK.
constexpr std::size_t MAX_WAITING = 4096;

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_RECEIVER_VIEW_H
