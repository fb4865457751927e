// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_RECEIVER_H
#define TCP_RFC5681_AUDIT_RECEIVER_H

#include "tcp-rfc5681-audit-findings.h"
#include "tcp-rfc5681-audit-queue.h"
#include "tcp-rfc5681-audit-ranges.h"

namespace ns3::rfc5681::audit
{

/// Judges the receiver's clauses from packets as the receiver saw them.
class ReceiverJudge
{
  public:
    /// Takes every segment that arrives at the receiver.
    void OnArrival(const Segment& segment, Ledger& ledger);

    /// Takes every segment that the receiver sends.
    void OnAck(const Segment& segment, Ledger& ledger);

    /// Whether a segment of the receiver's shows that packets are missing.
    bool AckShowsGap(const Segment& segment) const;

    void OnGap(Ledger& ledger);
    void OnSmssRaised(Ledger& ledger);
    void Finish(const Stamp& last, Nanos now, Ledger& ledger);

  private:
    /// Segments that no ACK has answered yet.
    struct Arrival
    {
        Stamp at;
        Nanos time;
        Seq next;        ///< RCV.NXT after it.
        int64_t credits; ///< How many ACKs it is worth.
        bool inOrder;    ///< New data, with no gap anywhere.
        bool full;       ///< Full-sized.
        bool offloaded;  ///< Several segments in one frame.
        Bytes length;
    };

    /// A segment that wants an ACK at once.
    struct Demand
    {
        Clause::Key clause;
        Stamp at;
        Nanos time;
        Seq ack; ///< The least ACK number that answers it.
    };

    void TakeData(const Segment& segment, Arrival& arrival, Ledger& ledger);
    bool ShowsUnseenData(const Segment& segment) const;
    bool DeniesSeenData(const Segment& segment, const Terms& terms) const;
    void Resynchronise(const Segment& segment);
    void DropExpectations();
    void JudgeDemands(const Segment& segment, Ledger& ledger);
    void ExpireDemands(const Stamp& at, Nanos now, Ledger& ledger);
    void JudgeDelay(const Stamp& at, Nanos now, Ledger& ledger);
    bool JudgeCoverage(const Segment& segment, Ledger& ledger);
    void JudgeCount(const Segment& segment, bool answered, Ledger& ledger);
    void Suspect(const Breach& breach, Ledger& ledger);
    void Confirm(Ledger& ledger);

    Seq m_next = NO_SEQ;           ///< RCV.NXT, from the data seen.
    Seq m_acked = NO_SEQ;          ///< The highest ACK.
    Seq m_edge = NO_SEQ;           ///< Of the window last offered.
    Seq m_doubtfulUntil = NO_SEQ;  ///< Data below here may or may not have been kept.
    Seq m_uncountedUntil = NO_SEQ; ///< ACKs up to here may answer segments that were not seen.
    Nanos m_queuedUntil = INT64_MIN / 2;
    Seq m_finAt = NO_SEQ;
    Seq m_ownHigh = NO_SEQ; ///< Of the receiver's own data.
    Seq m_ownAcked = NO_SEQ;
    Bytes m_window = 0;
    Ranges m_held; ///< Data above RCV.NXT.
    Queue<Arrival> m_arrivals;
    Queue<Demand> m_demands;
    int64_t m_spare = 0; ///< ACKs for segments that were not seen.
    int64_t m_fullSegments = 0;
    bool m_sawData = false;
    bool m_sawAck = false;
    bool m_lossy = false;       ///< It has missed data that the capture shows.
    bool m_queued = false;      ///< Its last ACK may have waited behind data...
    bool m_sharesQueue = false; ///< ...of another connection.

    /// The oldest data in order that has no ACK.
    Queue<Demand> m_waiting;

    /// Failures that a gap in the capture could yet explain.
    std::vector<Breach> m_suspects;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_RECEIVER_H
