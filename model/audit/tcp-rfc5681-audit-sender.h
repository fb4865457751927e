// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_SENDER_H
#define TCP_RFC5681_AUDIT_SENDER_H

#include "tcp-rfc5681-audit-fast-retransmit.h"
#include "tcp-rfc5681-audit-first-flight.h"
#include "tcp-rfc5681-audit-growth.h"
#include "tcp-rfc5681-audit-recovery.h"
#include "tcp-rfc5681-audit-rwnd.h"

namespace ns3::rfc5681::audit
{

/// Judges the sender's clauses from packets as the sender saw them. It follows what is outstanding
/// and tells the bounds of each event. What a retransmission means is decided in the -losses file.
class SenderJudge
{
  public:
    enum Event
    {
        NOTHING,
        DATA,
        RESEND,
        PROBE,
        NEW_ACK,
        DUPLICATE_ACK,
        OTHER_ACK,
    };

    Event OnSend(const Segment& segment, Ledger& ledger);
    Event OnAck(const Segment& segment, Ledger& ledger);

    /// Whether a segment of the sender's, or one to it, shows that packets are missing.
    bool SendShowsGap(const Segment& segment) const;
    bool AckShowsGap(const Segment& segment) const;

    /// Packets are missing. `high` is what the sender is known to have reached.
    void OnGap(Seq high, Nanos now, Ledger& ledger);

    /// An ICMP error says that segments must be no larger than `smss`.
    void OnTooLarge(Bytes smss, const Stamp& at, Ledger& ledger);

    /// A segment has shown that SMSS is larger than it seemed.
    void OnSmssRaised(Bytes oldSmss, Ledger& ledger);

    void Finish(const Stamp& last, Nanos now, Ledger& ledger);

    /// Whether Finish() would fail a MUST that has not been failed yet.
    bool IsBreakingMust(const Terms& terms) const;

    const Flight& Outstanding() const
    {
        return m_flight;
    }

    /// Negative before the first ACK.
    Bytes Rwnd() const
    {
        return m_rwnd.Window();
    }

    /// The largest flight that the congestion window allows now, or UNBOUNDED.
    Bytes Allowed(const Terms& terms) const;

  private:
    bool IsOneAckShort(const Segment& ack, const Terms& terms) const;
    bool IsProbe(const Segment& segment, const Terms& terms) const;
    void OnFirstData(const Segment& segment, Ledger& ledger);
    void CheckIdle(const Segment& segment, Ledger& ledger);
    void CheckWindow(const Segment& segment, Ledger& ledger);
    Bytes Extra(const Terms& terms) const;
    bool TakeBlocks(const Segment& segment, Ledger& ledger);
    void OnNewAck(const Segment& segment, Seq ack, Ledger& ledger);
    void CreditRestraint(const Duplicates::Counts& counts, Ledger& ledger) const;
    void OnEcnEcho();
    void LoseTrack(const char* reason, Ledger& ledger);

    /// What could have caused a retransmission.
    struct Cues
    {
        bool timer;  ///< The timer could have run out.
        bool prompt; ///< It follows an ACK at once.
        bool quiet;  ///< It follows nothing: only the timer is left.
    };

    void OnResend(const Segment& segment, Ledger& ledger);
    void OnResendWhileOpen(const Segment& segment, const Cues& cues, Ledger& ledger);
    void CheckEarly(const Segment& segment, Ledger& ledger);
    void ConfirmEarly(const Segment& ack, Ledger& ledger);
    void OnResendInRecovery(const Segment& segment, const Cues& cues, Ledger& ledger);
    void OnResendGoingBack(const Segment& segment, const Cues& cues, Ledger& ledger);
    void OnTimeout(const Segment& segment, Ledger& ledger);
    void OnSmallerSegments(Ledger& ledger);
    void StartRecovery(const Segment& segment, bool doubtful, Ledger& ledger);
    void DoubtRecovery(const Terms& terms);
    void EndRecovery(const Segment& segment, Ledger& ledger);
    Cut CutFor(const Segment& segment, Bytes flightSize, Ledger& ledger) const;
    bool KnowsHistory() const;

    Flight m_flight;
    Duplicates m_duplicates;
    OfferedWindow m_rwnd;
    Growth m_growth;
    FirstFlight m_firstFlight;
    FastRetransmit m_fastRetransmit;
    std::optional<Recovery> m_recovery;
    std::optional<Breach> m_early; ///< A fast retransmit too soon, unless an ACK is missing.
    int64_t m_earlyDuplicates = 0; ///< How many its loss draws in all.

    /// After a timeout all data up to here counts as lost, and only m_sentSince is in flight.
    Seq m_goBackUntil = NO_SEQ;
    Ranges m_sentSince;
    Seq m_timedOutUna = NO_SEQ;

    Seq m_repairedUntil = NO_SEQ; ///< Duplicates up to here oblige no fast retransmit.
    Seq m_nextWindowEnd = NO_SEQ; ///< A loss below here is in the window after the last loss.
    Seq m_unknownUntil = NO_SEQ;  ///< Data below here has a history that was not seen.
    int64_t m_calmAcks = 0;       ///< New ACKs since then, with no sign of a recovery.
    int64_t m_newSegments = 0;    ///< Segments since then that raised the highest number.
    bool m_ackAdvanced = false;   ///< Since then.
    Seq m_probeEnd = NO_SEQ;
    Seq m_shutUntil = NO_SEQ;      ///< Data below here was outstanding when the window shut.
    Seq m_tailProbeUna = NO_SEQ;   ///< Resent by what may have been a loss probe, not the timer.
    Seq m_blocksCutUntil = NO_SEQ; ///< SACK information below here may be missing.
    Seq m_queuedEdge = NO_SEQ;     ///< Data below here may have been released earlier.
    Seq m_ecnUntil = NO_SEQ;
    Bytes m_ecnFlight = 0;           ///< The largest FlightSize that an ECN echo may have halved.
    Bytes m_pathSmss = 0;            ///< From an ICMP error that the sender has yet to act on.
    Bytes m_adoptedSmss = UNBOUNDED; ///< From the last one that it acted on.
    Stamp m_pathError;

    Bytes m_sentOnDuplicates = 0;
    Bytes m_limitedTransmit = 0; ///< What of that lay beyond cwnd.
    bool m_burstUnprompted = false;
    bool m_hadRoom = false; ///< rwnd allowed another segment, just before the last ACK.
    bool m_finSent = false;
    bool m_sentData = false;
    bool m_sawAck = false;

    std::optional<Nanos> m_synTime; ///< Until it is acknowledged.
    Stamp m_lastAck;
    Stamp m_lastData;
    Nanos m_lastAckTime = 0;
    Nanos m_lastCueTime = 0; ///< Of the last new or duplicate ACK.
    Nanos m_lastDataTime = 0;
    Nanos m_timerStart = 0; ///< The earliest that the running timer can have been set.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_SENDER_H
