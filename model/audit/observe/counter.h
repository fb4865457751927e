// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_COUNTER_H
#define TCP_RFC5681_AUDIT_OBSERVE_COUNTER_H

#include "../tcp-rfc5681-audit-report.h"
#include "sender-view.h"

namespace ns3::rfc5681::audit
{

/// Counts what a sender did about losses. The checks take the reading that allows the sender most;
/// this gives no count where the readings differ.
class Counter
{
  public:
    void OnSent(const Sent& sent, const SenderView& view, const Terms& terms);
    void OnAcked(const Acked& acked, const SenderView& view);

    /// Packets are missing that may have held a retransmission.
    void OnGap()
    {
        m_incomplete = true;
    }

    /// All counts but that of D-SACKs, if the capture was taken at the sender.
    TcpRfc5681AuditReport::Counts Conclude(const Flight& flight, uint64_t synRepeats) const;

  private:
    void OnNewData(const Sent& sent, const SenderView& view, const Terms& terms);
    void OnTimer(const Sent& sent, const SenderView& view);

    uint64_t m_retransmissions = 0;
    uint64_t m_timeouts = 0;
    uint64_t m_probes = 0;
    uint64_t m_recoveries = 0;

    Nanos m_unsureWait = 0; ///< The longest before a retransmission that may have been a timeout.
    Nanos m_rackWait = 0;   ///< The same, of those that RACK or pacing explains as well.
    bool m_vague = false;   ///< TCPs differ on how many recoveries it has had.
    bool m_mayHaveProbed = false; ///< With new data that looks like the application's or pacing's.
    bool m_echoed = false;        ///< It has had an ECN echo.
    bool m_finSent = false;
    uint64_t m_lone = 0; ///< Timers that resent a lone segment: timeouts or probes.
    Seq m_probeEnd = NO_SEQ;
    Seq m_repairUntil = NO_SEQ;  ///< A retransmission below here starts no new recovery.
    bool m_lastWasProbe = false; ///< The last segment was counted as a probe of new data.
    bool m_usesProbes = false;   ///< It has resent its last segment ahead of earlier ones.
    bool m_lacksProbes = false;  ///< It has timed out where a probe was due.
    bool m_largeStart = false;   ///< Its first flight was larger than RFC 5681's.
    bool m_incomplete = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_COUNTER_H
