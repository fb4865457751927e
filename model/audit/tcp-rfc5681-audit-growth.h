// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_GROWTH_H
#define TCP_RFC5681_AUDIT_GROWTH_H

#include "tcp-rfc5681-audit-cut.h"
#include "tcp-rfc5681-audit-duplicates.h"
#include "tcp-rfc5681-audit-window.h"

namespace ns3::rfc5681::audit
{

/// Holds the sender to the bound on cwnd outside fast recovery, and blames an excess on the one
/// clause that best explains it. The bound then follows the sender, so that one fault fails once.
class Growth
{
  public:
    /// A segment, with what it puts in flight.
    struct Load
    {
        Stamp at;
        Bytes bytes;
        Bytes extra;          ///< What duplicates allow beyond cwnd.
        Duplicates::Kind cue; ///< What the sender was answering.
    };

    Window window;

    /// Sets cwnd, as the clause `origin` demands.
    void Begin(Clause::Key origin, Bytes cwnd, const Stamp& cause, Ledger& ledger);

    /// Sets ssthresh.
    void OnLoss(const Cut& cut, Ledger& ledger);

    /// `cut` is the one that OnLoss() took, with what recovery has added.
    void OnRecoveryEnd(const Cut& cut, const Stamp& at);

    void OnSend(const Load& load, Ledger& ledger);

    /// Call before the window grows. `load` was in flight as the ACK came; `room`: rwnd allowed
    /// more.
    void OnNewAck(Bytes acked, Bytes load, bool room, Ledger& ledger);

    /// Gives the verdicts that were waiting for more packets.
    void Settle(Ledger& ledger);

    /// Gives up the bound, and whatever was waiting.
    void Forget();

    void Rescale(Bytes oldSmss, const Terms& terms);

    /// The excess that the next ACK will turn into a failure.
    const std::optional<Breach>& Pending() const
    {
        return m_burst;
    }

    /// Whether the sender has always kept to the bound. If not, its cwnd may be larger still.
    bool IsObeyed() const
    {
        return m_obeyed;
    }

    const Cut& LastCut() const
    {
        return m_cut;
    }

  private:
    Clause::Key Blame(const Load& load, const Ledger& ledger) const;
    Clause::Key BlameGrowth(Bytes load, const Ledger& ledger) const;
    void Follow(Clause::Key clause, Bytes cwnd, const Terms& terms);
    void CloseBurst(Ledger& ledger);
    void Accuse(Breach breach, Ledger& ledger);
    void Credit(Ledger& ledger);
    void CloseCut(Ledger& ledger);
    const char* LaterRfc(const Breach& breach, const Terms& terms) const;

    Clause::Key m_origin = Clause::SEND_LIMIT;
    Stamp m_cause;
    Bytes m_unreduced = UNBOUNDED; ///< cwnd, had the sender ignored the origin.
    int64_t m_acks = 0;            ///< New ACKs since the origin.
    Bytes m_acked = 0;
    bool m_filled = false; ///< The sender has been seen to stop at the bound.
    std::optional<Clause::Key> m_blamed;

    std::optional<Breach> m_burst; ///< The excess since the last new ACK.
    Bytes m_peak = 0;              ///< The largest load since then.
    Bytes m_lastLoad = 0;
    Bytes m_lastLimit = 0;

    Cut m_cut;
    bool m_cutOpen = false;       ///< The sender has not yet shown where its ssthresh is.
    bool m_cutTested = false;     ///< It has sent data that the cut bounds.
    bool m_cutFailed = false;     ///< The bound is what the sender showed, which may not be all.
    bool m_cutsTooLittle = false; ///< At some loss so far.
    bool m_cubic = false;
    bool m_obeyed = true;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_GROWTH_H
