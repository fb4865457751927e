// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_SENDER_AUDIT_H
#define TCP_RFC5681_AUDIT_TRACK_SENDER_AUDIT_H

#include "../base/lazy.h"
#include "../checks/check.h"
#include "../observe/conduct.h"
#include "../observe/counter.h"
#include "../observe/sequencer.h"

namespace ns3::rfc5681::audit
{

/// Judges the sender of one flow: it passes each segment through the sequencer and the view, and
/// hands the events to the standard's checks.
class SenderAudit : private Sequencer::Sink
{
  public:
    explicit SenderAudit(const Standard& standard);

    void TakeSend(const Segment& segment, const Terms& terms);
    void TakeAck(const Segment& segment, const Terms& terms);
    void OnTooLarge(Bytes smss, const Stamp& at, const Terms& terms);

    /// Call after `terms` has the new SMSS.
    void OnSmssRaised(Bytes oldSmss, const Terms& terms);

    bool BreaksMust(const Terms& terms);

    /// How much of the sender the capture shows.
    enum Sight
    {
        NEAR,
        AFAR,    ///< It was taken somewhere else on the path.
        NONE,    ///< The same, and nothing is to be judged.
        NO_ACKS, ///< It was filtered, or it ends before the first ACK.
    };

    /// Gives the last verdicts. Call it once, and only if the sender has sent data.
    Findings& Finish(const Stamp& last, Nanos now, Sight sight, const Terms& terms);

    /// Call after Finish(). If the sender has another algorithm than Reno or CUBIC, it says so and
    /// takes back the failures that bind only those.
    std::shared_ptr<Report::Algorithm> AllowForAlgorithm();

    Report::Counts Counts(const Terms& terms) const
    {
        return m_counter.Conclude(m_view.flight, terms.synRepeats);
    }

    /// Whether nothing has yet been lost or reordered, so that a capture from afar still shows it.
    bool IsCalm() const
    {
        return !m_calm;
    }

  private:
    /// What only a flow with data needs.
    struct Judgement
    {
        Checks<SenderCheck> checks;
        Findings findings{};
        Conduct conduct{};
    };

    void OnSend(const Segment& segment) override;
    void OnAck(const Segment& segment) override;
    void OnGap(const Gap& gap, const Segment& segment, bool mayBePath);
    void OnBlind(const char* reason, bool gap);
    /// Which rules that hold from afar a segment would break, if the gap before it hides no ACK.
    std::vector<Rule> BrokenBy(const Segment& segment);
    void EndCalm(const Segment& segment, bool gap);
    void KeepWhatHoldsAfar();
    void KeepFirstFlight();
    void MakeChecks();
    Ledger Open(const Terms& terms);

    const Standard* m_standard;
    const Terms* m_terms = nullptr; ///< Valid during a call.
    Sequencer m_sequencer;
    SenderView m_view;
    Counter m_counter;
    Lazy<Judgement> m_judgement;
    Lazy<Findings> m_calm; ///< The findings just before the first sign of loss or reordering.
    Stamp m_firstData;
    Nanos m_handshakeRtt = 0;
    bool m_sawNewAck = false;
    bool m_firstAckPlaced = false;
    bool m_ordered = false; ///< Timestamps have shown which data the first ACK released.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_SENDER_AUDIT_H
