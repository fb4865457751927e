// SPDX-License-Identifier: GPL-2.0-only

// Holds the sender to the largest cwnd that RFC 5681 could allow. This class turns events into
// changes of that bound. Judge gives the verdicts on the flight outside fast recovery, and Recovery
// inside. Bounds says which excesses the later RFCs permit, and Doubts which ones the capture
// proves.

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_WINDOW_CHECK_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_WINDOW_CHECK_H

#include "../check.h"
#include "judge.h"
#include "recovery.h"

namespace ns3::rfc5681::audit
{

class WindowCheck final : public SenderCheck
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Ledger& ledger) override;
    void OnAcked(const Acked& acked, const SenderView& view, const Ledger& ledger) override;
    void OnBlind(const char* reason, bool gap, const Ledger& ledger) override;
    void OnSmssRaised(Bytes oldSmss, const SenderView& view, const Ledger& ledger) override;
    void Finish(const Moment& end, const SenderView& view, const Ledger& ledger) override;
    bool IsBreakingMust(const Ledger& ledger) const override;

    /// The largest flight that the congestion window allows now, or UNBOUNDED.
    Bytes Allowed(const SenderView& view, const Ledger& ledger) const;

    /// How many steps of slow start the capture has proven to be within the bound.
    int64_t Steps() const
    {
        return m_judge.steps;
    }

  private:
    void Start(const SenderView& view, const Ledger& ledger);
    void CheckIdle(const Segment& segment, const SenderView& view, const Ledger& ledger);
    void CheckFlight(const Sent& sent, const SenderView& view, const Ledger& ledger);
    void CheckOrder(const Segment& segment, const SenderView& view, const Ledger& ledger);
    Bytes Extra(const SenderView& view, const Ledger& ledger) const;

    void OnResend(const Sent& sent, const SenderView& view, const Ledger& ledger);
    Cut CutFor(const Stamp& at, Bytes flightSize, const SenderView& view, const Ledger& ledger);
    void StartRecovery(const Sent& sent, const SenderView& view, const Ledger& ledger);
    void OnLostResend(Nanos now, const Ledger& ledger);
    void DoubtRecovery(const SenderView& view, const Ledger& ledger);
    void EndRecovery(const Stamp& at, bool ended, const SenderView& view, const Ledger& ledger);
    void OnTimeout(const Sent& sent, const SenderView& view, const Ledger& ledger);
    void OnSmallerSegments(const SenderView& view, const Ledger& ledger);

    void AllowForMissingAcks(const Acked& acked, const SenderView& view, const Ledger& ledger);
    void OnEcnEcho(const Acked& acked, const SenderView& view, Bytes smss);
    void OnNewAck(const Acked& acked, const SenderView& view, const Ledger& ledger);

    Bounds m_bounds;
    Judge m_judge;
    Doubts m_doubts;
    std::optional<Recovery> m_recovery;
    Seq m_timedOutUna = NO_SEQ;
    Seq m_probedUna = NO_SEQ;   ///< Resent by what may have been a loss probe, not the timer.
    Bytes m_unprovenGrowth = 0; ///< What the bound has gained from ACKs that were not seen.
    Seq m_ecnUntil = NO_SEQ;
    Bytes m_ecnFlight = 0; ///< The largest FlightSize that an ECN echo may have halved.
    Bytes m_sentOnDuplicates = 0;
    Bytes m_limitedTransmit = 0; ///< What of that lay beyond cwnd.
    Nanos m_longestPause = 0;    ///< Of those taken for idle periods.
    bool m_hadRoom = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_WINDOW_CHECK_H
