// SPDX-License-Identifier: GPL-2.0-only

#include "judge.h"

namespace ns3::rfc5681::audit
{

constexpr const char* MASKED = "a failure of another clause masks it";

void
Judge::OnLoss(const Cut& cut)
{
    facts.cut = cut;
    facts.cut.open = cut.ssthresh < UNBOUNDED;
    facts.cut.proof = Cut::UNTESTED;
}

void
Judge::OnRecoveryEnd(const Stamp& at, const Bound& bound)
{
    facts.origin = {Clause::DEFLATION, at};
    m_lastLimit = bound.Limit();
}

bool
Judge::Allows(const Load& load, const Bound& bound, const Ledger& ledger)
{
    const Bytes limit =
        ledger.standard.Has(Clause::BYTE_COUNTING) ? bound.Counted() : bound.Limit();
    if (load.bytes - load.extra > std::min(limit, bound.Limit()))
    {
        return false;
    }
    if (bound.IsKnown())
    {
        m_sent = true;
        m_ordered = load.ordered && load.extra == 0;
        ledger.findings.Pass(Clause::SEND_LIMIT);
    }
    return true;
}

void
Judge::OnExcess(const Load& load, const Ruling& ruling, const Bound& bound)
{
    Excess& excess = facts.excess;
    const Bytes cwnd = load.bytes - load.extra;
    const bool overLimit = cwnd > bound.Limit();
    if (excess.seen == 0 || (overLimit && excess.first == 0))
    {
        m_first = load.at;
        excess.first = overLimit ? cwnd : 0;
        excess.allowed = (overLimit ? bound.Limit() : bound.Counted()) + load.extra;
        excess.cue = load.cue;
    }
    if (m_ruling.level == Ruling::LATER_RFC && ruling.level != Ruling::LATER_RFC)
    {
        excess.reprobe = load.reprobe;
        excess.answered = load.extra > 0;
        m_laterAllowed = load.bytes - ruling.excess;
    }
    m_ruling.Add(ruling);
    excess.practice = m_ruling.level == Ruling::LINUX;
    excess.cwnd = std::max(excess.cwnd, cwnd);
    excess.seen = std::max(excess.seen, load.bytes);
    m_last = load.at;
    obeyed = false;
}

Bytes
Judge::Pending(const Ledger& ledger) const
{
    const bool later = ledger.standard.acceptsLaterRfcs && m_ruling.level != Ruling::LATER_RFC;
    return facts.excess.seen - (later ? m_laterAllowed : facts.excess.allowed);
}

void
Judge::Weigh(Doubts::Weight weight, Bound& bound, const Ledger& ledger)
{
    m_fragile = facts.excess.seen > 0 && (m_fragile || weight == Doubts::FRAGILE);
    if (facts.excess.seen > 0 && weight == Doubts::EXCUSED)
    {
        const Rule rule = Accusation(bound, ledger).rule;
        ledger.findings.Doubt(rule, CAPTURE_GAP);
        ledger.findings.Doubt(Governing(bound), CAPTURE_GAP);
        Follow(rule, bound, ledger);
    }
}

Rule
Judge::Governing(const Bound& bound) const
{
    const Origin& origin = facts.origin;
    if (origin.rule == Clause::DEFLATION ? facts.cut.open : origin.acks == 0)
    {
        return origin.rule == Clause::DEFLATION ? facts.cut.rule : origin.rule;
    }
    return bound.Rounds() == 0 ? Clause::SLOW_START_INCREASE : Clause::AVOIDANCE_INCREASE;
}

Breach
Judge::Accusation(const Bound& bound, const Ledger& ledger) const
{
    Facts all = facts;
    all.limit = bound.Limit();
    all.doubled = bound.Doubled();
    all.rounds = bound.Rounds();
    all.smss = ledger.terms.smss;
    all.initialWindow = ledger.InitialWindow();
    all.largeInitialWindow = ledger.LargeInitialWindow();
    all.rfc2581 = ledger.standard.older;
    const auto [rule, message, rfc] = Blame(all);

    const Stamp& cause =
        IsAboutCut(rule) && rule != Clause::DEFLATION ? facts.cut.at : facts.origin.at;
    const Bytes seen = facts.excess.seen;
    Breach breach{rule,
                  {cause, m_first, m_last},
                  {std::max(facts.excess.allowed, seen - Pending(ledger)), seen, BYTES},
                  message};
    m_ruling.Explain(breach, rfc);
    breach.fragile = m_fragile;
    if (IsAboutCut(rule) || rule == Clause::SLOW_START_INCREASE ||
        rule == Clause::AVOIDANCE_INCREASE)
    {
        breach.scope = Breach::ALGORITHM;
    }
    else if (rule != Clause::ONE_LOSS_PROBE && (facts.origin.acks > 0 || facts.excess.answered ||
                                                !(IsInitial(rule) || rule == Clause::LOSS_WINDOW)))
    {
        breach.scope = Breach::WINDOW;
    }
    return breach;
}

void
Judge::Follow(Rule rule, Bound& bound, const Ledger& ledger)
{
    const Bytes cwnd = std::exchange(facts.excess, {}).cwnd;
    const Bytes grown = facts.origin.acks * ledger.terms.smss;
    m_ruling = {};
    m_fragile = m_sent = false;
    bound.Raise(cwnd);
    if (IsAboutCut(rule))
    {
        const Bytes ssthresh = std::max(bound.Ssthresh(), bound.Limit());
        bound.Set(ssthresh, ssthresh);
    }
    else if (rule == Clause::RESTART_WINDOW || rule == Clause::PATH_MTU ||
             rule == Clause::LOSS_WINDOW)
    {
        bound.Raise(facts.origin.unreduced + grown);
    }
    else if (IsInitial(rule))
    {
        // The first flight need not show all of the sender's window.
        bound.Raise(grown + (cwnd > ledger.InitialWindow() ? 10 * ledger.terms.smss
                                                           : ledger.InitialWindow()));
    }
}

void
Judge::OnNewAck(const Acked& acked, Bound& bound, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const bool clean = facts.excess.seen == 0;
    // A queue that drains may pass through the first steps of the bound by chance.
    m_ordered = m_ordered || (acked.load + smss > bound.Limit() && facts.origin.acks >= 2 &&
                              acked.counts.possible == 0);
    CloseBurst(bound, ledger);
    Origin& origin = facts.origin;
    const Cut& cut = facts.cut;
    const Bytes limit = bound.Limit();
    const bool full = acked.hadRoom && acked.load + smss > limit;
    const bool steady = std::exchange(m_lastLoad, acked.load) == acked.load && acked.hadRoom;
    if (cut.open && (bound.Rounds() > 0 || origin.rule == Clause::DEFLATION))
    {
        const bool stopped =
            (full && limit < m_lastLimit + smss / 2) || (steady && acked.load + 2 * smss > limit);
        if ((clean && stopped && cut.proof != Cut::UNTESTED) ||
            (bound.Rounds() > 3 && cut.proof != Cut::BROKEN))
        {
            CloseCut(ledger);
        }
    }
    m_lastLimit = limit;
    origin.filled = origin.filled || (clean && full);
    origin.acked += acked.acked;
    ++origin.acks;
}

void
Judge::CloseBurst(Bound& bound, const Ledger& ledger)
{
    const Origin& origin = facts.origin;
    const Bytes seen = facts.excess.seen;
    if (seen == 0)
    {
        Credit(bound, ledger);
    }
    else if (origin.optional && seen <= origin.unreduced + (origin.acks + 2) * ledger.terms.smss)
    {
        ledger.findings.Doubt(origin.rule,
                              origin.rule == Clause::LOSS_WINDOW
                                  ? "the retransmission need not have been a timeout"
                                  : LONG_RTO);
        Follow(origin.rule, bound, ledger);
    }
    else
    {
        const Breach breach = Accusation(bound, ledger);
        Accuse(breach, ledger);
        Follow(breach.rule, bound, ledger);
    }
}

void
Judge::Accuse(Breach breach, const Ledger& ledger)
{
    Cut& cut = facts.cut;
    const Rule rule = breach.rule;
    facts.origin.blamed = rule;
    facts.record.set(rule);
    ledger.Report(breach);
    // A queue can move a step that is too large behind one of the peer's segments.
    if ((IsInitial(rule) || (!ledger.terms.exact && rule == Clause::DUPLICATE_ACK)) &&
        facts.origin.acks > 0)
    {
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, MASKED);
    }
    if (rule == Clause::INITIAL_WINDOW_AFTER_SYN_LOSS &&
        breach.measure.seen > ledger.InitialWindow())
    {
        breach.rule = Clause::INITIAL_WINDOW;
        breach.measure.allowed = ledger.InitialWindow();
        breach.permittedBy =
            breach.measure.seen <= ledger.LargeInitialWindow() ? "RFC 6928" : breach.permittedBy;
        ledger.Report(breach);
    }
    if (!IsAboutCut(rule))
    {
        return;
    }
    ledger.findings.Hide(
        {Clause::LOSS_REDUCTION, Clause::INFLATION, Clause::RECOVERY_RATE, Clause::DEFLATION},
        MASKED);
    if (cut.excess && ledger.standard.acceptsLaterRfcs &&
        (breach.Gravity() == 0 || cut.excess->Gravity() > breach.Gravity()))
    {
        // CUBIC's window after the recovery shows that no other algorithm inflated it.
        const bool byCubic =
            breach.Gravity() == 0 && cut.outran && cut.excess->rule == Clause::INFLATION;
        cut.excess->scope = byCubic ? Breach::WINDOW : cut.excess->scope;
        ledger.Report(*cut.excess);
    }
    cut.excess.reset();
    cut.proof = Cut::BROKEN;
    cut.obeyed = rule == Clause::DEFLATION;
    if (cut.obeyed || cut.spurious || !ledger.standard.Has(Clause::CUBIC_REDUCTION))
    {
        return;
    }
    breach.rule = Clause::CUBIC_REDUCTION;
    if (breach.Gravity() == 0)
    {
        ledger.findings.Pass(breach.rule);
    }
    else if (breach.Gravity() == 2)
    {
        ledger.Report(breach);
    }
}

void
Judge::Credit(const Bound& bound, const Ledger& ledger)
{
    if (!std::exchange(m_sent, false))
    {
        return;
    }
    const Origin& origin = facts.origin;
    const bool recovered = origin.rule == Clause::DEFLATION;
    if (origin.acks > 0)
    {
        steps += bound.Rounds() == 0 && m_ordered ? 1 : 0;
        ledger.findings.Pass(bound.Rounds() == 0 ? Clause::SLOW_START_INCREASE
                                                 : Clause::AVOIDANCE_INCREASE);
    }
    else if (!recovered)
    {
        ledger.findings.Pass(origin.rule);
    }
    if (bound.Counted() + ledger.terms.smss / 2 <= bound.Limit())
    {
        ledger.findings.Pass(Clause::BYTE_COUNTING);
    }
    if (Cut& cut = facts.cut;
        cut.open && cut.proof == Cut::UNTESTED && (recovered || bound.Rounds() > 0))
    {
        cut.proof = Cut::KEPT;
    }
}

void
Judge::CloseCut(const Ledger& ledger)
{
    Findings& findings = ledger.findings;
    Cut& cut = facts.cut;
    if (cut.excess && !findings.HasFailed(Clause::LOSS_REDUCTION))
    {
        // Only a proper window after recovery shows that inflation, not ssthresh, was at fault.
        cut.excess->rule = cut.proof == Cut::UNTESTED ? Clause::RECOVERY_RATE : cut.excess->rule;
        ledger.Report(*cut.excess);
    }
    cut.excess.reset();
    const bool kept = cut.proof == Cut::KEPT;
    if (!std::exchange(cut.open, false) || !(kept || (cut.proof == Cut::UNTESTED && cut.obeyed)))
    {
        return;
    }
    findings.Pass(Clause::LOSS_REDUCTION);
    findings.Pass(Clause::CUBIC_REDUCTION);
    if (kept && facts.origin.rule == Clause::DEFLATION)
    {
        findings.Pass(Clause::DEFLATION);
    }
    if (kept && (cut.rule == Clause::REPEAT_TIMEOUT ||
                 (cut.rule == Clause::REDUCE_TWICE && m_lastLoad <= cut.earlier * 3 / 4)))
    {
        findings.Pass(cut.rule);
    }
}

void
Judge::Settle(Bound& bound, const Ledger& ledger)
{
    CloseBurst(bound, ledger);
    CloseCut(ledger);
}

void
Judge::Forget()
{
    facts.origin = {};
    facts.cut = {};
    m_lastLoad = m_lastLimit = 0;
}

void
Judge::Rescale(Bound& bound, const Ledger& ledger)
{
    facts.excess = {};
    m_ruling = {};
    facts.cut.excess.reset();
    facts.origin.unreduced = UNBOUNDED;
    if (facts.origin.rule == Clause::INITIAL_WINDOW && facts.origin.acks == 0)
    {
        bound.Set(ledger.InitialWindow());
    }
}

} // namespace ns3::rfc5681::audit
