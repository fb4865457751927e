// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_RECOVERY_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_RECOVERY_H

#include "blame.h"
#include "bounds.h"

namespace ns3::rfc5681::audit
{

/// One fast recovery. A segment may leave if any conforming algorithm would send it: section 3.2's
/// inflated window with RFC 6582's partial ACKs, RFC 6675's pipe, or section 4.3's own rule of half
/// the segments a round trip, which covers PRR.
class Recovery
{
  public:
    bool doubtful = false; ///< It may have timed out, or begun anew: nothing more fails.
    Seq edge;              ///< Just past the last byte that the inflated window allows.

    Recovery(const Cut& loss, const SenderView& view, const Terms& terms);

    /// Returns whether the segment is allowed. `cwnd` is the window of a plain Reno that has left
    /// recovery at a partial ACK, or of a Tahoe that goes back.
    bool OnSend(const Sent& sent, const SenderView& view, Bytes cwnd, const Terms& terms);

    /// Records a segment that OnSend() did not allow.
    void OnExcess(const Sent& sent, const SenderView& view, const Ruling& ruling, Cut& cut);

    void OnAck(const Acked& acked, const SenderView& view, const Terms& terms);

    /// Gives the verdicts on the recovery itself. `room`: rwnd did not hold the sender back.
    void Conclude(Cut& cut, const Flight& flight, bool ended, bool room, const Ledger& ledger);

    /// Whether cwnd must be ssthresh at the end, whatever ACKs came before.
    bool EndsAtThreshold(const Episode& episode) const
    {
        return !doubtful && (episode.partialAcks == 0 || (episode.advanced && m_fast));
    }

    /// More than the window that the sender has shown, or UNBOUNDED. It shows it by holding its
    /// pipe steady near ssthresh, or by bringing it down smoothly.
    Bytes ShownWindow(const Terms& terms) const
    {
        const bool settled =
            m_pipe + 3 * terms.smss > m_ssthresh || m_pipe + 3 * terms.smss <= m_runTop;
        return m_run >= 4 && settled && m_pipe >= 8 * terms.smss ? m_pipe + terms.smss - 1
                                                                 : UNBOUNDED;
    }

  private:
    struct Round
    {
        int64_t segments = 0;
        int64_t duplicates = 0;
        int64_t acks = 0; ///< Each counts for the segments that it reports.
        Bytes bytes = 0;
        Bytes repairs = 0; ///< Retransmissions that the inflated window does not provide for.
        Seq firstEnd = NO_SEQ;
        Seq high = NO_SEQ;
        Stamp start;
    };

    Seq m_point;
    Seq m_una;
    Bytes m_ssthresh;
    Bytes m_halfBytes;
    int64_t m_outstanding; ///< Segments, when the loss was detected.
    Round m_round;
    Seq m_resentUpTo = NO_SEQ;
    Seq m_freeUna = NO_SEQ; ///< SND.UNA when it was last resent.
    Bytes m_pipe = 0;       ///< After the last new data.
    int64_t m_run = 0;  ///< How many new segments in a row have left it the same or a little less.
    Bytes m_runTop = 0; ///< Before them.
    int64_t m_lead = 0; ///< Of the segments over the ACKs, as the excess began.
    Ruling m_ruling;    ///< On the excess.
    bool m_conserves = true; ///< It has sent no faster than the ACKs came.
    bool m_sentNew = false;
    bool m_fast = false; ///< It sent more before the first new ACK than slow start could.
    bool m_kept = false; ///< It began on three duplicates, and has needed no benefit of the doubt.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_RECOVERY_H
