// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_HISTORY_H
#define TCP_RFC5681_AUDIT_OBSERVE_HISTORY_H

#include "flight.h"

namespace ns3::rfc5681::audit
{

/// Whether the capture shows enough of the sender's past to explain a retransmission. It does not
/// at the start of a capture without a handshake, or after a gap.
class History
{
  public:
    Seq unknownUntil = NO_SEQ; ///< NO_SEQ if everything was seen.

    /// What happened to data below `high` was not seen.
    void Lose(Seq high, bool acksToo)
    {
        unknownUntil = high;
        m_calmAcks = 0;
        m_ackAdvanced = m_ackAdvanced || acksToo;
    }

    void OnGap()
    {
        m_newSegments = 0;
    }

    void OnData(bool resends, bool advances)
    {
        m_calmAcks = resends ? 0 : m_calmAcks;
        m_newSegments += advances ? 1 : 0;
    }

    void OnNewAck(const Segment& ack)
    {
        m_calmAcks = ack.blockCount == 0 && !ack.blocksCut ? m_calmAcks + 1 : 0;
        m_ackAdvanced = true;
    }

    bool IsKnown(const Flight& flight) const
    {
        // Two segments in a row show where SND.NXT is. Calm ACKs show that no recovery is under
        // way.
        return unknownUntil == NO_SEQ ||
               (m_newSegments >= 2 && (flight.una > unknownUntil || m_calmAcks >= 2));
    }

    /// Whether SND.UNA has not moved since the capture began, and nothing was missed.
    bool IsAtStart() const
    {
        return !m_ackAdvanced;
    }

    /// Whether the capture began while SND.UNA stood where it stands now, and shows FlightSize.
    bool IsFresh() const
    {
        return !m_ackAdvanced && m_newSegments >= 2;
    }

  private:
    int64_t m_calmAcks = 0;    ///< New ACKs since then, with no sign of a recovery.
    int64_t m_newSegments = 0; ///< Segments that raised the highest number since the last gap.
    bool m_ackAdvanced = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_HISTORY_H
