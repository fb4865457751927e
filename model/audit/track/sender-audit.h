// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_SENDER_AUDIT_H
#define TCP_RFC5681_AUDIT_TRACK_SENDER_AUDIT_H

#include "../base/lazy.h"
#include "../checks/list.h"
#include "../observe/conduct.h"
#include "../observe/counter.h"

namespace ns3::rfc5681::audit
{

/// Judges the sender of one flow: it passes each segment through the view, and hands the events to
/// the checks.
class SenderAudit
{
  public:
    /// How much of the sender the capture shows.
    enum Sight
    {
        NEAR,
        AFAR,    ///< It was taken somewhere else on the path.
        NONE,    ///< The same, and nothing is to be judged.
        NO_ACKS, ///< It was filtered, or it ends before the first ACK.
    };

    SenderView view;
    Counter counter;
    Lazy<SenderChecks> checks; ///< Only a flow with data needs them.
    Lazy<Findings> calm;       ///< The findings just before the first sign of loss or reordering.

    Sent::Kind OnSend(const Segment& segment, const Basis& basis);
    Acked OnAck(const Segment& segment, const Basis& basis);
    void OnTooLarge(Bytes smss, const Stamp& at, const Basis& basis);

    /// Call after the terms have the new SMSS.
    void OnSmssRaised(Bytes oldSmss, const Basis& basis);

    bool BreaksMust(const Basis& basis);

    /// Gives the last verdicts. Call it once, and only if the sender has sent data.
    Findings& Finish(const Moment& end, Sight sight, const Basis& basis);

    /// Call after Finish(). If the sender has another algorithm than Reno or CUBIC, it says so and
    /// takes back the failures that bind only those.
    std::shared_ptr<Report::Algorithm> AllowForAlgorithm();

  private:
    void OnGap(const Gap& gap, const Segment& segment, bool mayBePath, const Ledger& ledger);
    void OnBlind(const char* reason, bool gap, const Ledger& ledger);
    void EndCalm(const Segment& segment, bool gap, const Basis& basis);
    bool Holds(Rule rule, Sight sight) const;

    Conduct m_conduct;
    Nanos m_firstRoundEnd = 0; ///< No ACK can have come before this time.
    bool m_climbed = true;     ///< No loss came before slow start had taken a few steps.
    bool m_sawNewAck = false;
    bool m_firstAckPlaced = false;
    bool m_ordered = false; ///< Timestamps have shown which data the first ACK released.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_SENDER_AUDIT_H
