// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_GROWTH_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_GROWTH_H

#include "../../observe/duplicates.h"
#include "cut.h"
#include "window.h"

namespace ns3::rfc5681::audit
{

constexpr const char* LONG_RTO = "the sender's RTO may have been longer than its pause";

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
        bool reprobe;         ///< It looks like a loss probe, while another is in flight.
    };

    Window window;

    /// Sets cwnd, as the clause `origin` demands.
    void Begin(Rule origin, Bytes cwnd, const Stamp& cause, const Ledger& ledger);

    /// The sender may have been right to ignore the last Begin().
    void MakeOptional()
    {
        m_optional = true;
    }

    /// Sets ssthresh.
    void OnLoss(const Cut& cut, const Ledger& ledger);

    /// `cut` is the one that OnLoss() took, with what recovery has added.
    void OnRecoveryEnd(const Cut& cut, const Stamp& at);

    /// Takes a segment, unless it exceeds the bound. OnExcess() must then follow.
    bool Allows(const Load& load, const Ledger& ledger);
    void OnExcess(const Load& load, const Ruling& ruling, const Ledger& ledger);

    /// A packet that the capture missed explains the pending excess.
    void Excuse(const Ledger& ledger);

    /// One could, though nothing shows that one is missing.
    void MarkFragile();

    void OnSpurious()
    {
        m_cut.spurious = true;
    }

    /// The clause that sets the bound now.
    Rule Governing() const;
    bool IsBreakingMust(const Ledger& ledger) const;

    /// Call before the window grows. `load` was in flight as the ACK came; `room`: rwnd allowed
    /// more.
    void OnNewAck(Bytes acked, Bytes load, bool room, const Ledger& ledger);

    /// Gives the verdicts that were waiting for more packets.
    void Settle(const Ledger& ledger);

    /// Gives up the bound, and whatever was waiting.
    void Forget();

    void Rescale(Bytes oldSmss, const Ledger& ledger);

    /// The excess that the next ACK will turn into a failure.
    const std::optional<Breach>& Pending() const
    {
        return m_burst;
    }

    /// By how much it exceeds what the standard allows.
    Bytes Excess(const Ledger& ledger) const
    {
        return ledger.standard.acceptsLaterRfcs && m_ruling.excess > 0
                   ? m_ruling.excess
                   : m_burst->seen - m_burst->allowed;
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
    Rule Blame(const Load& load, const Ledger& ledger) const;
    Rule BlameGrowth(Bytes load, const Ledger& ledger) const;
    void Follow(Rule rule, Bytes cwnd, const Ledger& ledger);
    void CloseBurst(const Ledger& ledger);
    void Accuse(Breach breach, const Ledger& ledger);
    void Credit(const Ledger& ledger);
    void CloseCut(const Ledger& ledger);
    const char* LaterRfc(const Breach& breach, const Ledger& ledger) const;
    void AccuseCut(Breach& breach, const Ledger& ledger);
    void Report(Breach breach, const Ledger& ledger) const;

    Rule m_origin = Clause::SEND_LIMIT;
    Stamp m_cause;
    Bytes m_unreduced = UNBOUNDED; ///< cwnd, had the sender ignored the origin.
    int64_t m_acks = 0;            ///< New ACKs since the origin.
    Bytes m_acked = 0;
    bool m_optional = false;
    bool m_filled = false; ///< The sender has been seen to stop at the bound.
    std::optional<Rule> m_blamed;

    std::optional<Breach> m_burst; ///< The excess since the last new ACK.
    bool m_reprobe = false;        ///< A second loss probe began what no RFC permits of it.
    Ruling m_ruling;               ///< On that excess.
    Bytes m_peak = 0;              ///< The largest load since then.
    Bytes m_lastLoad = 0;
    Bytes m_lastLimit = 0;

    Cut m_cut;
    bool m_cutOpen = false;       ///< The sender has not yet shown where its ssthresh is.
    bool m_cutTested = false;     ///< It has sent data that the cut bounds.
    bool m_cutFailed = false;     ///< The bound is what the sender showed, which may not be all.
    bool m_cutsTooLittle = false; ///< At some loss so far.
    bool m_growsTooFast = false;  ///< In some slow start so far.
    bool m_failedReduction = false;
    bool m_obeyed = true;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_GROWTH_H
