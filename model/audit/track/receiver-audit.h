// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_RECEIVER_AUDIT_H
#define TCP_RFC5681_AUDIT_TRACK_RECEIVER_AUDIT_H

#include "../base/lazy.h"
#include "../checks/list.h"

namespace ns3::rfc5681::audit
{

/// Judges the receiver of one flow: it passes each segment through the view, and hands the events
/// to the checks. What they suspect fails once no gap in the capture can explain it.
class ReceiverAudit
{
  public:
    ReceiverView view;
    Lazy<ReceiverChecks> checks; ///< Only a flow with data needs them.

    void OnArrival(const Segment& segment, const Basis& basis);
    void OnAck(const Segment& segment, const Basis& basis);
    void OnGap();
    void OnSmssRaised();

    /// Gives the last verdicts. `unseen`: why nothing can be judged, or null.
    Findings& Finish(const Moment& end, const char* unseen, const Basis& basis);

  private:
    void Confirm(std::size_t count, const Ledger& ledger);
    void Dismiss(const char* reason);

    std::size_t m_ripe = 0; ///< How many suspects are older than the last data.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_RECEIVER_AUDIT_H
