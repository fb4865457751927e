// SPDX-License-Identifier: GPL-2.0-only

#include "growth.h"

#include <utility>

namespace ns3::rfc5681::audit
{
namespace
{

const char*
Describe(Rule rule)
{
    switch (rule)
    {
    case Clause::INITIAL_WINDOW:
        return "first flight";
    case Clause::INITIAL_WINDOW_AFTER_SYN_LOSS:
        return "first flight after a repeated SYN";
    case Clause::PATH_MTU:
        return "flight after the path MTU fell";
    case Clause::SLOW_START_INCREASE:
        return "flight in slow start";
    case Clause::BYTE_COUNTING:
        return "flight in slow start, after ACKs of less than a segment";
    case Clause::AVOIDANCE_INCREASE:
        return "flight in congestion avoidance";
    case Clause::LOSS_WINDOW:
        return "flight after a timeout";
    case Clause::DUPLICATE_ACK:
        return "flight after an ACK that is no duplicate";
    case Clause::LIMITED_TRANSMIT_SACK:
        return "flight after a duplicate ACK with no new SACK information";
    case Clause::RESTART_WINDOW:
        return "flight after a pause longer than RFC 6298's RTO";
    case Clause::ONE_LOSS_PROBE:
        return "flight after a second loss probe";
    default:
        return "flight after a duplicate ACK";
    }
}

bool
IsInitial(Rule rule)
{
    return rule == Clause::INITIAL_WINDOW || rule == Clause::INITIAL_WINDOW_AFTER_SYN_LOSS;
}

bool
IsAboutCut(Rule rule)
{
    return rule == Clause::LOSS_REDUCTION || rule == Clause::REDUCE_TWICE ||
           rule == Clause::REPEAT_TIMEOUT;
}

/// Orders breaches by how little excuses them.
int
Gravity(const Breach& breach)
{
    return breach.permittedBy != nullptr ? 0 : (breach.practice != nullptr ? 1 : 2);
}

} // namespace

void
Growth::Begin(Rule origin, Bytes cwnd, const Stamp& cause, const Ledger& ledger)
{
    CloseBurst(ledger);
    m_unreduced = window.Limit();
    window.Set(cwnd);
    m_origin = origin;
    m_cause = cause;
    m_acks = 0;
    m_acked = 0;
    m_filled = m_optional = false;
    m_blamed.reset();
}

void
Growth::OnLoss(const Cut& cut, const Ledger& ledger)
{
    Settle(ledger);
    m_cut = cut;
    m_cutOpen = cut.ssthresh < UNBOUNDED;
    m_cutTested = m_cutFailed = false;
    window.ssthresh = cut.ssthresh;
}

void
Growth::OnRecoveryEnd(const Cut& cut, const Stamp& at)
{
    const bool spurious = m_cut.spurious;
    m_cut = cut;
    m_cut.spurious = spurious;
    m_origin = Clause::DEFLATION;
    m_cause = at;
    m_acks = 0;
    m_blamed.reset();
    m_lastLimit = window.Limit();
}

bool
Growth::Allows(const Load& load, const Ledger& ledger)
{
    if (!window.IsKnown() && !m_burst)
    {
        return true;
    }
    const Bytes cwnd = load.bytes - load.extra;
    const bool overCounted = ledger.standard.Has(Clause::BYTE_COUNTING) && cwnd > window.Counted();
    if (cwnd > window.Limit() || overCounted ||
        (m_burst && load.bytes > m_burst->seen && load.extra == 0))
    {
        return false;
    }
    m_peak = std::max(m_peak, load.bytes);
    ledger.findings.Pass(Clause::SEND_LIMIT);
    return true;
}

void
Growth::OnExcess(const Load& load, const Ruling& ruling, const Ledger& ledger)
{
    const Bytes cwnd = load.bytes - load.extra;
    const bool overLimit = cwnd > window.Limit();
    m_reprobe = (m_burst && m_ruling.level != Ruling::LATER_RFC) ? m_reprobe : load.reprobe;
    if (!m_burst)
    {
        m_ruling = {};
        const Rule rule = overLimit ? Blame(load, ledger) : Clause::BYTE_COUNTING;
        const Bytes allowed = (overLimit ? window.Limit() : window.Counted()) + load.extra;
        m_burst = Breach{rule, m_cause, load.at, load.at, allowed, 0, BYTES, Describe(rule)};
    }
    else if (m_burst->rule == Clause::BYTE_COUNTING && overLimit)
    {
        m_burst->rule = BlameGrowth(cwnd, ledger);
        m_burst->message = Describe(m_burst->rule);
        m_burst->allowed = window.Limit() + load.extra;
        m_burst->first = load.at;
    }
    m_obeyed = false;
    m_burst->last = load.at;
    m_burst->seen = std::max(m_burst->seen, load.bytes);
    m_ruling.Add(ruling);
    Follow(m_burst->rule, cwnd, ledger);
}

void
Growth::Excuse(const Ledger& ledger)
{
    ledger.findings.Doubt(m_burst->rule, CAPTURE_GAP);
    ledger.findings.Doubt(Governing(), CAPTURE_GAP);
    m_burst.reset();
    m_peak = 0;
}

void
Growth::MarkFragile()
{
    if (m_burst)
    {
        m_burst->fragile = true;
    }
}

Rule
Growth::Governing() const
{
    if (m_origin == Clause::DEFLATION ? m_cutOpen : m_acks == 0)
    {
        return m_origin == Clause::DEFLATION ? m_cut.rule : m_origin;
    }
    return window.Rounds() == 0 ? Clause::SLOW_START_INCREASE : Clause::AVOIDANCE_INCREASE;
}

bool
Growth::IsBreakingMust(const Ledger& ledger) const
{
    return m_burst && RowOf(m_burst->rule).level == TcpRfc5681Requirement::MUST &&
           (m_ruling.level == Ruling::NONE || !ledger.standard.acceptsLaterRfcs);
}

Rule
Growth::Blame(const Load& load, const Ledger& ledger) const
{
    // An excess on a duplicate is its doing only if the sender's window was otherwise in order.
    const bool small = load.bytes - load.extra <= window.Limit() + ledger.terms.smss;
    const bool unproven = m_origin == Clause::DEFLATION && m_cutOpen;
    if (!m_blamed && !unproven && !m_cutsTooLittle)
    {
        // A first flight that drains from a queue runs into the peer's segments by chance.
        if (load.cue == Duplicates::LOOKALIKE && small && !(IsInitial(m_origin) && m_acks == 0))
        {
            return Clause::DUPLICATE_ACK;
        }
        if (load.cue == Duplicates::STALE && small &&
            ledger.standard.Has(Clause::LIMITED_TRANSMIT_SACK))
        {
            return Clause::LIMITED_TRANSMIT_SACK;
        }
        if (load.cue == Duplicates::DUPLICATE || load.cue == Duplicates::STALE)
        {
            return ledger.standard.Has(Clause::LIMITED_TRANSMIT) ? Clause::LIMITED_TRANSMIT
                                                                 : Clause::SEND_LIMIT;
        }
    }
    return BlameGrowth(load.bytes - load.extra, ledger);
}

Rule
Growth::BlameGrowth(Bytes load, const Ledger& ledger) const
{
    const Terms& terms = ledger.terms;
    if (m_origin == Clause::DEFLATION ? m_cutOpen : m_acks == 0)
    {
        return Governing();
    }
    if (!m_growsTooFast)
    {
        // A sender that had little to send at first shows too large a start only later.
        const bool restarted = m_origin == Clause::RESTART_WINDOW || m_origin == Clause::PATH_MTU;
        if ((!m_filled && restarted && load <= m_unreduced + m_acks * terms.smss) ||
            (!m_filled && IsInitial(m_origin) && m_acked < ledger.InitialWindow() && !m_blamed) ||
            (m_origin == Clause::LOSS_WINDOW && m_acks == 1 && m_acked <= terms.smss))
        {
            return m_origin;
        }
    }
    if (window.Rounds() == 0)
    {
        return Clause::SLOW_START_INCREASE;
    }
    if (m_cutOpen && m_blamed == Clause::SLOW_START_INCREASE)
    {
        return *m_blamed;
    }
    const bool habit = m_cutsTooLittle && !m_cutFailed && window.Rounds() <= 2;
    return m_cutOpen || habit ? m_cut.rule : Clause::AVOIDANCE_INCREASE;
}

void
Growth::Follow(Rule rule, Bytes cwnd, const Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    if (rule == m_cut.rule)
    {
        window.ssthresh = std::max({window.ssthresh, window.Limit(), cwnd});
        window.Set(window.ssthresh);
    }
    else if (rule == Clause::RESTART_WINDOW || rule == Clause::PATH_MTU ||
             rule == Clause::LOSS_WINDOW)
    {
        window.Raise(std::max(cwnd, m_unreduced + m_acks * terms.smss));
    }
    else if (IsInitial(rule))
    {
        // The first flight need not show all of the sender's window.
        const Bytes usual =
            cwnd > ledger.InitialWindow() ? 10 * terms.smss : ledger.InitialWindow();
        window.Raise(std::max(cwnd, usual + m_acks * terms.smss));
    }
    else
    {
        window.Raise(cwnd);
    }
}

void
Growth::OnNewAck(Bytes acked, Bytes load, bool room, const Ledger& ledger)
{
    const Bytes smss = ledger.terms.smss;
    const Bytes limit = window.Limit();
    const bool clean = !m_burst;
    CloseBurst(ledger);
    const bool full = room && load + smss > limit;
    m_filled = m_filled || (clean && full);
    const bool steady = std::exchange(m_lastLoad, load) == load;
    if (m_cutOpen && (window.Rounds() > 0 || m_origin == Clause::DEFLATION))
    {
        const bool stopped =
            (full && limit < m_lastLimit + smss / 2) || (room && steady && load + 2 * smss > limit);
        if ((clean && stopped && m_cutTested) || (window.Rounds() > 3 && !m_cutFailed))
        {
            CloseCut(ledger);
        }
    }
    m_lastLimit = limit;
    ++m_acks;
    m_acked += acked;
}

void
Growth::CloseBurst(const Ledger& ledger)
{
    if (m_burst)
    {
        Accuse(*m_burst, ledger);
    }
    else if (m_peak > 0)
    {
        Credit(ledger);
    }
    m_burst.reset();
    m_peak = 0;
}

void
Growth::Accuse(Breach breach, const Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    if (m_optional && m_origin == Clause::RESTART_WINDOW &&
        breach.seen <= m_unreduced + (m_acks + 2) * terms.smss)
    {
        ledger.findings.Doubt(m_origin, LONG_RTO);
        window.Raise(m_unreduced + m_acks * terms.smss);
        return;
    }
    if (IsInitial(breach.rule) && m_acks > 0)
    {
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, "a failure of another clause masks it");
    }
    if (breach.rule == Clause::AVOIDANCE_INCREASE && m_cut.ssthresh < UNBOUNDED &&
        breach.seen > breach.allowed + 3 * terms.smss)
    {
        breach.rule = m_cut.rule; // A leap is the rest of the same window, not growth.
    }
    m_blamed = breach.rule;
    m_growsTooFast = m_growsTooFast || breach.rule == Clause::SLOW_START_INCREASE;
    m_ruling.Explain(breach, LaterRfc(breach, ledger));
    if (breach.rule == m_cut.rule)
    {
        AccuseCut(breach, ledger);
    }
    Report(breach, ledger);
    if (breach.rule == Clause::INITIAL_WINDOW_AFTER_SYN_LOSS &&
        breach.seen > ledger.InitialWindow())
    {
        breach.rule = Clause::INITIAL_WINDOW;
        breach.allowed = ledger.InitialWindow();
        breach.permittedBy =
            breach.seen <= ledger.LargeInitialWindow() ? "RFC 6928" : breach.permittedBy;
        ledger.Report(breach);
    }
}

void
Growth::AccuseCut(Breach& breach, const Ledger& ledger)
{
    m_cut.Explain(breach, ledger.terms.smss);
    if (breach.rule != Clause::DEFLATION && m_failedReduction)
    {
        breach.rule = Clause::LOSS_REDUCTION;
    }
    // Where the later RFCs would allow a smaller cut, what is left is the missing second one.
    if (breach.practice != nullptr && m_cut.rule == Clause::REDUCE_TWICE)
    {
        breach.rule = Clause::REDUCE_TWICE;
        breach.message = "flight after a repeated loss";
    }
    m_failedReduction = m_failedReduction || breach.rule == Clause::LOSS_REDUCTION;
    const bool accepted = ledger.standard.acceptsLaterRfcs && breach.permittedBy != nullptr;
    for (const Rule masked :
         {Clause::LOSS_REDUCTION, Clause::INFLATION, Clause::RECOVERY_RATE, Clause::DEFLATION})
    {
        ledger.findings.Hide(masked, "a failure of another clause masks it");
    }
    if (m_cut.excess && ledger.standard.acceptsLaterRfcs &&
        (accepted || Gravity(*m_cut.excess) > Gravity(breach)))
    {
        ledger.Report(*m_cut.excess);
    }
    m_cutsTooLittle = m_cutFailed = m_cutTested = true;
    m_cut.excess.reset();
    m_cut.obeyed = breach.rule == Clause::DEFLATION;
}

void
Growth::Report(Breach breach, const Ledger& ledger) const
{
    const bool unexcused = Gravity(breach) == 2;
    if (ledger.standard.acceptsLaterRfcs && breach.permittedBy == nullptr)
    {
        breach.allowed = std::max(breach.allowed, breach.seen - m_ruling.excess);
    }
    if (ledger.standard.Has(Clause::ONE_LOSS_PROBE) && m_reprobe && breach.permittedBy == nullptr)
    {
        breach.rule = Clause::ONE_LOSS_PROBE;
        breach.message = Describe(Clause::ONE_LOSS_PROBE);
    }
    ledger.Report(breach);
    if (!IsAboutCut(breach.rule) || m_cut.spurious)
    {
        return;
    }
    if (breach.permittedBy != nullptr)
    {
        ledger.findings.Pass(Clause::CUBIC_REDUCTION);
    }
    else if (unexcused && ledger.standard.Has(Clause::CUBIC_REDUCTION))
    {
        breach.rule = Clause::CUBIC_REDUCTION;
        ledger.Report(breach);
    }
}

const char*
Growth::LaterRfc(const Breach& breach, const Ledger& ledger) const
{
    const Bytes smss = ledger.terms.smss;
    const bool withinTen = breach.seen <= ledger.LargeInitialWindow() + m_acks * smss;
    const bool older = !ledger.standard.Has(Clause::LIMITED_TRANSMIT);
    switch (breach.rule)
    {
    case Clause::INITIAL_WINDOW:
    case Clause::INITIAL_WINDOW_AFTER_SYN_LOSS:
    case Clause::RESTART_WINDOW:
        if (older && breach.seen <= std::min(4 * smss, std::max<Bytes>(2 * smss, 4380)))
        {
            return "RFC 3390";
        }
        return withinTen || breach.rule != Clause::RESTART_WINDOW ? "RFC 6928" : "RFC 7661";
    case Clause::SEND_LIMIT:
        return "RFC 3042";
    case Clause::SLOW_START_INCREASE:
        if (breach.seen <= window.Doubled())
        {
            return "RFC 3465";
        }
        break;
    default:
        break;
    }
    if (m_cut.ssthresh < UNBOUNDED)
    {
        return "RFC 9438";
    }
    return withinTen && !m_filled ? "RFC 6928" : "RFC 9406";
}

void
Growth::Credit(const Ledger& ledger)
{
    Findings& findings = ledger.findings;
    const bool recovered = m_origin == Clause::DEFLATION;
    if (m_acks == 0 && !recovered)
    {
        findings.Pass(m_origin);
    }
    else if (m_acks > 0)
    {
        findings.Pass(window.Rounds() == 0 ? Clause::SLOW_START_INCREASE
                                           : Clause::AVOIDANCE_INCREASE);
    }
    if (window.Counted() + ledger.terms.smss / 2 <= window.Limit())
    {
        findings.Pass(Clause::BYTE_COUNTING);
    }
    if (m_cutOpen && !m_cutTested && (recovered || window.Rounds() > 0))
    {
        m_cutTested = true;
    }
}

void
Growth::CloseCut(const Ledger& ledger)
{
    Findings& findings = ledger.findings;
    if (m_cut.excess)
    {
        // Only a proper window after recovery shows that inflation, not ssthresh, was at fault.
        m_cut.excess->rule = m_cutTested ? m_cut.excess->rule : Clause::RECOVERY_RATE;
        if (!findings.HasFailed(Clause::LOSS_REDUCTION))
        {
            ledger.Report(*m_cut.excess);
        }
        m_cut.excess.reset();
    }
    if (m_cutOpen && !m_cutFailed && (m_cutTested || m_cut.obeyed))
    {
        findings.Pass(Clause::LOSS_REDUCTION);
        findings.Pass(Clause::CUBIC_REDUCTION);
        if (m_cutTested && m_origin == Clause::DEFLATION)
        {
            findings.Pass(Clause::DEFLATION);
        }
        if (m_cutTested &&
            (m_cut.rule == Clause::REPEAT_TIMEOUT ||
             (m_cut.rule == Clause::REDUCE_TWICE && m_lastLoad <= m_cut.earlier * 3 / 4)))
        {
            findings.Pass(m_cut.rule);
        }
    }
    m_cutOpen = false;
}

void
Growth::Settle(const Ledger& ledger)
{
    CloseBurst(ledger);
    CloseCut(ledger);
}

void
Growth::Forget()
{
    Growth fresh;
    fresh.m_growsTooFast = m_growsTooFast;
    fresh.m_failedReduction = m_failedReduction;
    fresh.m_obeyed = m_obeyed;
    fresh.m_cutsTooLittle = m_cutsTooLittle;
    *this = fresh;
}

void
Growth::Rescale(Bytes oldSmss, const Ledger& ledger)
{
    m_burst.reset();
    m_cut.excess.reset();
    window.Rescale(oldSmss, ledger.terms.smss);
    m_unreduced = UNBOUNDED;
    if (m_origin == Clause::INITIAL_WINDOW && m_acks == 0)
    {
        window.Set(ledger.InitialWindow());
    }
}

} // namespace ns3::rfc5681::audit
