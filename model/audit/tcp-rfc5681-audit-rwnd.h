// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_RWND_H
#define TCP_RFC5681_AUDIT_RWND_H

#include "tcp-rfc5681-audit-findings.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// The highest byte that the receiver's window could allow: the rwnd half of send-limit.
class OfferedWindow
{
  public:
    /// `acceptable`: every TCP would take the window from this segment.
    /// `released`: cwnd let no data beyond here leave before this segment came.
    void OnAck(const Segment& segment, Seq una, bool acceptable, Seq released);

    /// Whether the sender may believe that the window is shut.
    bool MayBeShut() const
    {
        return m_shut;
    }

    /// Whether the window has less than `room` bytes above `seq`.
    bool Blocks(Seq seq, Bytes room) const
    {
        return m_edge != NO_SEQ && seq + room > m_edge;
    }

    /// Judges new data that is no zero-window probe.
    void OnNewData(const Segment& segment, Seq una, Ledger& ledger);

    /// Fails what OnNewData() found, unless an ACK that the capture missed may have allowed it.
    void Settle(bool ackMissing, Ledger& ledger);

    Bytes Window() const
    {
        return m_window;
    }

  private:
    Seq m_edge = NO_SEQ;
    Seq m_earlierEdge = NO_SEQ; ///< Before the window shrank.
    Nanos m_shrunkAt = 0;
    Bytes m_window = -1;
    bool m_shut = true; ///< Until an ACK says otherwise.
    Stamp m_offer;
    Seq m_failedAt = NO_SEQ;
    std::optional<Breach> m_suspect;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_RWND_H
