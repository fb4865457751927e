// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_RECEIVER_AUDIT_H
#define TCP_RFC5681_AUDIT_TRACK_RECEIVER_AUDIT_H

#include "../base/lazy.h"
#include "../checks/check.h"

namespace ns3::rfc5681::audit
{

/// Judges the receiver of one flow: it passes each segment through the view, and hands the events
/// to the standard's checks. In a capture it holds their breaches back until later packets have had
/// the chance to show a gap.
class ReceiverAudit
{
  public:
    explicit ReceiverAudit(const Standard& standard);

    void TakeArrival(const Segment& segment, const Terms& terms);
    void TakeAck(const Segment& segment, const Terms& terms);

    /// Whether a segment of the receiver's shows that packets are missing.
    bool AckShowsGap(const Segment& segment) const
    {
        return m_view.AckShowsGap(segment);
    }

    /// When the first data in order arrived that this segment does not acknowledge, or else the
    /// segment's own time.
    Nanos FirstUnanswered(const Segment& segment) const;

    void OnGap();
    void OnSmssRaised(const Terms& terms);
    bool BreaksMust() const;

    /// Gives the last verdicts. `unseen`: why nothing can be judged, or null.
    Findings& Finish(const Stamp& last, Nanos now, const char* unseen, const Terms& terms);

  private:
    /// What only a flow with data needs.
    struct Judgement
    {
        Checks<ReceiverCheck> checks;
        Findings findings{};
        std::vector<Breach> suspects{};
        std::size_t ripe = 0; ///< How many of them are older than the last data.
    };

    Ledger Open(const Terms& terms);
    void Confirm(std::size_t count, const Ledger& ledger);
    void Dismiss(const char* reason);

    const Standard* m_standard;
    ReceiverView m_view;
    Lazy<Judgement> m_judgement;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_RECEIVER_AUDIT_H
