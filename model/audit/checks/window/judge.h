// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_JUDGE_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_JUDGE_H

#include "blame.h"
#include "bounds.h"

namespace ns3::rfc5681::audit
{

constexpr const char* LONG_RTO = "the sender's RTO may have been longer than its pause";

/// Gives the verdicts on the flight outside fast recovery. What exceeds RFC 5681's bound between
/// two new ACKs is one breach. The bound then follows the sender, so that one fault fails once.
class Judge
{
  public:
    /// A segment, with what it puts in flight.
    struct Load
    {
        Stamp at;
        Bytes bytes;
        Bytes extra;          ///< What duplicates allow beyond cwnd.
        Duplicates::Kind cue; ///< What the sender was answering.
        bool ordered;         ///< It was sent after every ACK so far, and not held up by a queue.
        bool reprobe;         ///< It looks like a loss probe, while another is in flight.
    };

    Facts facts;        ///< Call CloseBurst() before its origin or the bound changes.
    bool obeyed = true; ///< It has always kept to the bound. If not, its cwnd may be larger still.
    int64_t steps = 0;  ///< Of slow start that were proven. A queue that drains proves none.

    /// A loss sets ssthresh. Call Settle() before the bound changes.
    void OnLoss(const Cut& cut);
    void OnRecoveryEnd(const Stamp& at, const Bound& bound);

    /// Takes a segment, unless it exceeds the bound. OnExcess() must then follow.
    bool Allows(const Load& load, const Bound& bound, const Ledger& ledger);
    void OnExcess(const Load& load, const Ruling& ruling, const Bound& bound);

    /// By how much the excess since the last new ACK exceeds what the standard allows, or zero.
    Bytes Pending(const Ledger& ledger) const;

    /// Says how far the capture proves that excess.
    void Weigh(Doubts::Weight weight, Bound& bound, const Ledger& ledger);

    /// Call before the bound grows.
    void OnNewAck(const Acked& acked, Bound& bound, const Ledger& ledger);

    /// Gives the verdict on what was sent since the last new ACK.
    void CloseBurst(Bound& bound, const Ledger& ledger);

    /// Gives that, and the verdict on the last cut.
    void Settle(Bound& bound, const Ledger& ledger);

    /// The bound has been given up.
    void Forget();

    /// What has gone beyond the bound rests on too small an SMSS.
    void Rescale(Bound& bound, const Ledger& ledger);

    /// The clause that sets the bound now.
    Rule Governing(const Bound& bound) const;

    /// The breach that the next new ACK will report. Something must be pending.
    Breach Accusation(const Bound& bound, const Ledger& ledger) const;

  private:
    void Accuse(Breach breach, const Ledger& ledger);
    void Follow(Rule rule, Bound& bound, const Ledger& ledger);
    void Credit(const Bound& bound, const Ledger& ledger);
    void CloseCut(const Ledger& ledger);

    Ruling m_ruling; ///< On the excess.
    Stamp m_first;   ///< Of the excess.
    Stamp m_last;
    Bytes m_laterAllowed = 0; ///< The flight that the later RFCs allowed, if it went beyond them.
    bool m_ordered = false;   ///< The last segment within the bound was.
    bool m_fragile = false;
    bool m_sent = false;  ///< Since the last new ACK, and within the bound.
    Bytes m_lastLoad = 0; ///< At the last new ACK.
    Bytes m_lastLimit = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_JUDGE_H
