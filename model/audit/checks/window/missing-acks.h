// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_MISSING_ACKS_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_MISSING_ACKS_H

#include "growth.h"

namespace ns3::rfc5681::audit
{

/// Keeps the window check from failing data that an ACK missing from the capture may have released.
class MissingAcks
{
  public:
    /// Takes each segment that could begin an excess.
    void OnSent(const Segment& segment, const SenderView& view)
    {
        m_unprompted = !segment.placed && segment.now - view.last.ackTime > PROMPT &&
                       segment.train > view.last.dataTime;
    }

    /// Excuses the pending excess if a missing ACK explains it, and marks it if one could. Returns
    /// how many ACKs are taken to be missing before this one.
    int64_t OnAcked(const Acked& acked, Growth& growth, const Ledger& ledger);

    void OnGap(Growth& growth, const Ledger& ledger) const;

    /// The capture ends before the ACK that would have settled the pending excess.
    void Finish(Growth& growth) const;

  private:
    bool m_unprompted = false; ///< No ACK in the capture released the pending excess.
    bool m_unsure = false;     ///< IP IDs have not vouched for every ACK.
    int m_excuses = 0;         ///< Bursts put down to a missing ACK that nothing else shows.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_MISSING_ACKS_H
