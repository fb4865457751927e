// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_RECOVERY_H
#define TCP_RFC5681_AUDIT_RECOVERY_H

#include "tcp-rfc5681-audit-cut.h"
#include "tcp-rfc5681-audit-flight.h"

namespace ns3::rfc5681::audit
{

/// One fast recovery. A segment may leave if any conforming algorithm would send it: section 3.2's
/// inflated window with RFC 6582's partial ACKs, RFC 6675's pipe, or section 4.3's own rule of half
/// the segments a round trip, which covers PRR.
class Recovery
{
  public:
    Cut cut;

    Recovery(const Cut& loss,
             const Flight& flight,
             int64_t duplicates,
             Nanos now,
             const Terms& terms);

    /// `cwnd` is the window of a plain Reno that has left recovery at a partial ACK.
    void OnSend(const Segment& segment, const Flight& flight, Bytes cwnd, const Terms& terms);

    /// Call after `flight` has taken the ACK.
    void OnAck(const Segment& segment,
               const Flight& flight,
               bool advanced,
               bool duplicate,
               const Terms& terms);

    /// The sender may have timed out, or begun another recovery. Nothing more is judged in this
    /// one.
    void Doubt(Seq high);

    /// It did what plain Reno would not, so its cwnd does not grow before the end.
    void MarkAdvanced()
    {
        m_advanced = true;
    }

    /// Gives the verdicts on the recovery itself. `room`: rwnd did not hold the sender back.
    void Conclude(const Flight& flight, bool room, Nanos now, Ledger& ledger);

    bool IsDoubtful() const
    {
        return m_doubtful;
    }

    bool IsAdvanced() const
    {
        return m_advanced;
    }

    /// Whether cwnd must be ssthresh at the end, whatever ACKs came before.
    bool EndsAtThreshold() const
    {
        return !m_doubtful && (m_partialAcks == 0 || (m_advanced && m_fast));
    }

    bool HasPartialAck() const
    {
        return m_partialAcks > 0;
    }

    /// The ACK that ends it.
    Seq Point() const
    {
        return m_point;
    }

    /// Just past the last byte that the inflated window allows.
    Seq Edge() const
    {
        return m_edge;
    }

    /// When SND.UNA was last resent, if it was; and how far the sender had come by then.
    struct Resend
    {
        Nanos time;
        Seq high;
    };

    const std::optional<Resend>& UnaResent() const
    {
        return m_unaResent;
    }

  private:
    struct Round
    {
        int64_t segments = 0;
        int64_t duplicates = 0;
        Bytes bytes = 0;
        Bytes repairs = 0; ///< Retransmissions that the inflated window does not provide for.
        Seq firstEnd = NO_SEQ;
        Seq high = NO_SEQ;
        Stamp start;
    };

    Seq m_point;
    Seq m_edge;
    Seq m_una;
    Bytes m_ssthresh;
    Bytes m_halfBytes;
    int64_t m_outstanding; ///< Segments, when the loss was detected.
    Nanos m_start;
    Round m_round;
    Ranges m_resent; ///< And not yet acknowledged.
    Seq m_resentUpTo = NO_SEQ;
    Seq m_freeUna = NO_SEQ; ///< SND.UNA when it was last resent.
    std::optional<Resend> m_unaResent;
    Resend m_lastResend{};
    int64_t m_partialAcks = 0;

    bool m_sentNew = false;
    bool m_fast = false; ///< It sent more before the first new ACK than slow start could.
    bool m_advanced = false;
    bool m_doubtful = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_RECOVERY_H
