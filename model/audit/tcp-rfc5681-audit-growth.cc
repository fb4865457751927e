// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-growth.h"

#include <utility>

namespace ns3::rfc5681::audit
{
namespace
{

const char*
Describe(Clause::Key clause)
{
    switch (clause)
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
    default:
        return "flight after a duplicate ACK";
    }
}

bool
IsInitial(Clause::Key clause)
{
    return clause == Clause::INITIAL_WINDOW || clause == Clause::INITIAL_WINDOW_AFTER_SYN_LOSS;
}

Bytes
Rfc6928Window(Bytes smss)
{
    return std::min(10 * smss, std::max<Bytes>(2 * smss, 14600));
}

} // namespace

void
Growth::Begin(Clause::Key origin, Bytes cwnd, const Stamp& cause, Ledger& ledger)
{
    CloseBurst(ledger);
    m_unreduced = window.Limit();
    window.Set(cwnd);
    m_origin = origin;
    m_cause = cause;
    m_acks = 0;
    m_acked = 0;
    m_filled = false;
    m_blamed.reset();
}

void
Growth::OnLoss(const Cut& cut, Ledger& ledger)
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
    m_cut = cut;
    m_origin = Clause::DEFLATION;
    m_cause = at;
    m_acks = 0;
    m_blamed.reset();
    m_lastLimit = window.Limit();
}

void
Growth::OnSend(const Load& load, Ledger& ledger)
{
    if (!window.IsKnown() && !m_burst)
    {
        return;
    }
    const Bytes cwnd = load.bytes - load.extra;
    const bool overCounted = !ledger.terms.rfc2581 && cwnd > window.Counted();
    if (cwnd <= window.Limit() && !overCounted &&
        !(m_burst && load.bytes > m_burst->seen && load.extra == 0))
    {
        m_peak = std::max(m_peak, load.bytes);
        ledger.findings.Pass(Clause::SEND_LIMIT);
        return;
    }
    const bool overLimit = cwnd > window.Limit();
    if (!m_burst)
    {
        const Clause::Key clause = overLimit ? Blame(load, ledger) : Clause::BYTE_COUNTING;
        const Bytes allowed = (overLimit ? window.Limit() : window.Counted()) + load.extra;
        m_burst = Breach{clause, m_cause, load.at, load.at, allowed, 0, BYTES, Describe(clause)};
    }
    else if (m_burst->clause == Clause::BYTE_COUNTING && overLimit)
    {
        m_burst->clause = BlameGrowth(cwnd, ledger);
        m_burst->message = Describe(m_burst->clause);
        m_burst->allowed = window.Limit() + load.extra;
        m_burst->first = load.at;
    }
    m_obeyed = false;
    m_burst->last = load.at;
    m_burst->seen = std::max(m_burst->seen, load.bytes);
    Follow(m_burst->clause, cwnd, ledger.terms);
}

Clause::Key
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
        if (load.cue == Duplicates::STALE && small && !ledger.terms.rfc2581)
        {
            return Clause::LIMITED_TRANSMIT_SACK;
        }
        if (load.cue == Duplicates::DUPLICATE || load.cue == Duplicates::STALE)
        {
            return ledger.terms.rfc2581 ? Clause::SEND_LIMIT : Clause::LIMITED_TRANSMIT;
        }
    }
    return BlameGrowth(load.bytes - load.extra, ledger);
}

Clause::Key
Growth::BlameGrowth(Bytes load, const Ledger& ledger) const
{
    const Terms& terms = ledger.terms;
    if (m_origin == Clause::DEFLATION ? m_cutOpen : m_acks == 0)
    {
        return m_origin == Clause::DEFLATION ? m_cut.clause : m_origin;
    }
    if (!ledger.findings.HasFailed(Clause::SLOW_START_INCREASE))
    {
        // A sender that had little to send at first shows too large a start only later.
        const bool restarted = m_origin == Clause::RESTART_WINDOW || m_origin == Clause::PATH_MTU;
        if ((!m_filled && restarted && load <= m_unreduced + m_acks * terms.smss) ||
            (!m_filled && IsInitial(m_origin) && m_acked < terms.InitialWindow() && !m_blamed) ||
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
    return m_cutOpen || habit ? m_cut.clause : Clause::AVOIDANCE_INCREASE;
}

void
Growth::Follow(Clause::Key clause, Bytes cwnd, const Terms& terms)
{
    if (clause == m_cut.clause)
    {
        window.ssthresh = std::max({window.ssthresh, window.Limit(), cwnd});
        window.Set(window.ssthresh);
    }
    else if (clause == Clause::RESTART_WINDOW || clause == Clause::PATH_MTU ||
             clause == Clause::LOSS_WINDOW)
    {
        window.Raise(std::max(cwnd, m_unreduced + m_acks * terms.smss));
    }
    else if (IsInitial(clause))
    {
        // The first flight need not show all of the sender's window.
        const Bytes usual = cwnd > terms.InitialWindow() ? 10 * terms.smss : terms.InitialWindow();
        window.Raise(std::max(cwnd, usual + m_acks * terms.smss));
    }
    else
    {
        window.Raise(cwnd);
    }
}

void
Growth::OnNewAck(Bytes acked, Bytes load, bool room, Ledger& ledger)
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
Growth::CloseBurst(Ledger& ledger)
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
Growth::Accuse(Breach breach, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    if (breach.clause == Clause::AVOIDANCE_INCREASE && m_cut.ssthresh < UNBOUNDED &&
        breach.seen > breach.allowed + 3 * terms.smss)
    {
        breach.clause = m_cut.clause; // A leap is the rest of the same window, not growth.
    }
    m_blamed = breach.clause;
    breach.permittedBy = LaterRfc(breach, terms);
    if (breach.clause == m_cut.clause)
    {
        m_cut.Explain(breach, terms.smss);
        m_cubic = m_cubic || (m_cut.inflated > 0 && m_cut.LooksLikeCubic(breach.seen, terms.smss));
        if (breach.clause != Clause::DEFLATION && ledger.findings.HasFailed(Clause::LOSS_REDUCTION))
        {
            breach.clause = Clause::LOSS_REDUCTION;
        }
        for (const auto masked :
             {Clause::LOSS_REDUCTION, Clause::INFLATION, Clause::RECOVERY_RATE, Clause::DEFLATION})
        {
            ledger.findings.Hide(masked, "a failure of another clause masks it");
        }
        m_cutsTooLittle = m_cutFailed = true;
        m_cut.excess.reset();
        m_cut.obeyed = breach.clause == Clause::DEFLATION;
        m_cutTested = true;
    }
    ledger.findings.Fail(breach);
    if (breach.clause == Clause::INITIAL_WINDOW_AFTER_SYN_LOSS &&
        breach.seen > terms.InitialWindow())
    {
        breach.clause = Clause::INITIAL_WINDOW;
        breach.allowed = terms.InitialWindow();
        breach.permittedBy = LaterRfc(breach, terms);
        ledger.findings.Fail(breach);
    }
}

const char*
Growth::LaterRfc(const Breach& breach, const Terms& terms) const
{
    const bool withinTen = breach.seen <= Rfc6928Window(terms.smss) + m_acks * terms.smss;
    switch (breach.clause)
    {
    case Clause::INITIAL_WINDOW:
    case Clause::RESTART_WINDOW:
        if (terms.rfc2581 && breach.seen <= std::min<Bytes>(4 * terms.smss, 4380))
        {
            return "RFC 3390";
        }
        return withinTen ? "RFC 6928" : "";
    case Clause::INITIAL_WINDOW_AFTER_SYN_LOSS:
        return withinTen && terms.synRepeats == 1 ? "RFC 6928" : "";
    case Clause::SLOW_START_INCREASE:
        return breach.seen <= window.Doubled() ? "RFC 3465" : "";
    case Clause::AVOIDANCE_INCREASE:
        return m_cubic ? "RFC 9438" : "";
    case Clause::SEND_LIMIT:
        return breach.seen <= breach.allowed + 2 * terms.smss ? "RFC 3042" : "";
    default:
        return "";
    }
}

void
Growth::Credit(Ledger& ledger)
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
Growth::CloseCut(Ledger& ledger)
{
    Findings& findings = ledger.findings;
    if (m_cut.excess)
    {
        // Only a proper window after recovery shows that inflation, not ssthresh, was at fault.
        m_cut.excess->clause = m_cutTested ? m_cut.excess->clause : Clause::RECOVERY_RATE;
        if (!findings.HasFailed(Clause::LOSS_REDUCTION))
        {
            findings.Fail(*m_cut.excess);
        }
        m_cut.excess.reset();
    }
    if (m_cutOpen && !m_cutFailed && (m_cutTested || m_cut.obeyed))
    {
        findings.Pass(Clause::LOSS_REDUCTION);
        if (m_cutTested && m_origin == Clause::DEFLATION)
        {
            findings.Pass(Clause::DEFLATION);
        }
        if (m_cutTested && (m_cut.clause == Clause::REPEAT_TIMEOUT ||
                            (m_cut.clause == Clause::REDUCE_TWICE && m_lastLoad < m_cut.earlier)))
        {
            findings.Pass(m_cut.clause);
        }
    }
    m_cutOpen = false;
}

void
Growth::Settle(Ledger& ledger)
{
    CloseBurst(ledger);
    CloseCut(ledger);
}

void
Growth::Forget()
{
    Growth fresh;
    fresh.m_cubic = m_cubic;
    fresh.m_obeyed = m_obeyed;
    fresh.m_cutsTooLittle = m_cutsTooLittle;
    *this = fresh;
}

void
Growth::Rescale(Bytes oldSmss, const Terms& terms)
{
    m_burst.reset();
    m_cut.excess.reset();
    window.Rescale(oldSmss, terms.smss);
    m_unreduced = UNBOUNDED;
    if (m_origin == Clause::INITIAL_WINDOW && m_acks == 0)
    {
        window.Set(terms.InitialWindow());
    }
}

} // namespace ns3::rfc5681::audit
