// SPDX-License-Identifier: GPL-2.0-only

#include "sender-audit.h"

namespace ns3::rfc5681::audit
{

Sent::Kind
SenderAudit::OnSend(const Segment& segment, const Basis& basis)
{
    const Terms& terms = basis.terms;
    if (const std::optional<Gap> gap = view.GapBeforeSend(segment, terms))
    {
        OnGap(*gap, segment, !segment.echoesUnseen, {basis, checks.Get().findings});
    }
    const Sent sent = view.Read(segment, terms);
    if (sent.first)
    {
        m_firstRoundEnd = segment.at.time + std::max(view.flight.LongestSrtt() * 3 / 4, PROMPT);
    }
    if (view.sentData || sent.first)
    {
        const Ledger ledger{basis, checks.Get().findings};
        // From afar, a pause may be the sender's wait for ACKs that never reached it.
        const bool paused =
            sent.kind == Sent::NEW && !sent.first && segment.now - view.last.data.now >= SECOND;
        if (sent.kind == Sent::RESEND || sent.blind != nullptr || paused)
        {
            EndCalm(segment, false, basis);
        }
        m_ordered =
            m_ordered || (m_firstAckPlaced && !calm && segment.placed && sent.kind == Sent::NEW);
        checks->ForEach(basis.standard, [&](auto& check) { check.OnSent(sent, view, ledger); });
        counter.OnSent(sent, view, terms);
        if (basis.standard.acceptsLaterRfcs)
        {
            m_conduct.OnSent(sent, view, terms);
        }
        if (sent.blind != nullptr)
        {
            OnBlind(sent.blind, false, ledger);
        }
    }
    view.Take(sent, terms);
    return sent.kind;
}

Acked
SenderAudit::OnAck(const Segment& segment, const Basis& basis)
{
    if (const std::optional<Gap> gap = view.GapBeforeAck(segment, basis.terms))
    {
        OnGap(*gap, segment, false, {basis, checks.Get().findings});
    }
    const Acked acked = view.TakeAck(segment, basis.terms);
    if (!view.sentData)
    {
        return acked;
    }
    if (acked.duplicate || acked.sacked > 0)
    {
        EndCalm(segment, segment.ids == Ids::SKIP, basis);
    }
    if (acked.acked > 0 && !std::exchange(m_sawNewAck, true))
    {
        m_firstAckPlaced = segment.placed;
    }
    const Ledger ledger{basis, checks->findings};
    checks->ForEach(basis.standard, [&](auto& check) { check.OnAcked(acked, view, ledger); });
    counter.OnAcked(acked, view);
    if (basis.standard.acceptsLaterRfcs)
    {
        m_conduct.OnAcked(acked, view, basis.terms);
    }
    if (acked.blind != nullptr)
    {
        OnBlind(acked.blind, false, ledger);
    }
    return acked;
}

void
SenderAudit::OnGap(const Gap& gap, const Segment& segment, bool mayBePath, const Ledger& ledger)
{
    if (mayBePath && !gap.harmless && !calm)
    {
        // The first to overflow a host's own queue is the data that went too far.
        ledger.findings.Doubt(Clause::SLOW_START_INCREASE, CAPTURE_GAP);
    }
    EndCalm(segment, !mayBePath, ledger);
    view.OnGap(gap, segment, ledger.terms);
    if (gap.harmless)
    {
        return;
    }
    // A whole episode may lie in the gap, if there was time for it.
    const auto hide = [&](Nanos needed, std::initializer_list<Rule> rules) {
        if (gap.span >= needed)
        {
            ledger.findings.Hide(rules, CAPTURE_GAP);
        }
    };
    hide(0, {Clause::FAST_RETRANSMIT, Clause::LIMITED_TRANSMIT});
    hide(view.flight.minRtt / 2,
         {Clause::INFLATION, Clause::RECOVERY_SEND, Clause::DEFLATION, Clause::RECOVERY_RATE});
    hide(view.flight.ShortestRto(), {Clause::LOSS_WINDOW, Clause::MINIMUM_RTO});
    hide(SECOND, {Clause::RESTART_WINDOW, Clause::REPEAT_TIMEOUT, Clause::TIMER_BACKOFF});
    counter.OnGap();
    OnBlind(CAPTURE_GAP, true, ledger);
}

void
SenderAudit::OnBlind(const char* reason, bool gap, const Ledger& ledger)
{
    checks->ForEach(ledger.standard, [&](auto& check) { check.OnBlind(reason, gap, ledger); });
}

void
SenderAudit::EndCalm(const Segment& segment, bool gap, const Basis& basis)
{
    // From afar a loss hides what the sender sent and saw, so only what came before it is judged.
    if (calm || basis.terms.exact)
    {
        return;
    }
    const Ledger ledger{basis, calm.Get(checks->findings)};
    SenderChecks copy = *checks;
    copy.ForEach(basis.standard, [&](auto& check) {
        if (gap)
        {
            check.OnBlind(CAPTURE_GAP, true, ledger);
        }
        check.Finish(segment, view, ledger);
    });
    // A loss in the first bursts hides their ends, where too large a step would show.
    m_climbed = std::get<WindowCheck>(copy.base).Steps() >= 3;
}

void
SenderAudit::OnTooLarge(Bytes smss, const Stamp& at, const Basis& basis)
{
    if (view.OnTooLarge(smss, at, basis.terms))
    {
        checks.Get().findings.Hide(Clause::PATH_MTU,
                                   "the sender was not seen to resend in smaller segments");
    }
}

void
SenderAudit::OnSmssRaised(Bytes oldSmss, const Basis& basis)
{
    const Ledger ledger{basis, checks.Get().findings};
    for (const Rule rule : ALL_RULES)
    {
        if (rule != Clause::SEND_LIMIT && rule != Clause::FAST_RETRANSMIT)
        {
            ledger.findings.Withdraw(rule, SMSS_UNKNOWN);
            (calm ? *calm : ledger.findings).Withdraw(rule, SMSS_UNKNOWN);
        }
    }
    checks->ForEach(basis.standard,
                    [&](auto& check) { check.OnSmssRaised(oldSmss, view, ledger); });
}

bool
SenderAudit::BreaksMust(const Basis& basis)
{
    if (!checks)
    {
        return false;
    }
    const Ledger ledger{basis, checks->findings};
    bool breaks =
        ledger.findings.BreaksMust(basis.standard.acceptsLaterRfcs, m_conduct.NeverBacksOff());
    checks->ForEach(basis.standard, [&](auto& check) { breaks |= check.IsBreakingMust(ledger); });
    return breaks;
}

Findings&
SenderAudit::Finish(const Moment& end, Sight sight, const Basis& basis)
{
    const Ledger ledger{basis, checks.Get().findings};
    checks->ForEach(basis.standard, [&](auto& check) { check.Finish(end, view, ledger); });
    sight = !view.sawAck && sight != NONE ? NO_ACKS : sight;
    if (sight == NEAR)
    {
        return ledger.findings;
    }
    counter.OnGap();
    ledger.findings = calm ? *calm : ledger.findings;
    for (const Rule rule : ALL_RULES)
    {
        if (!Holds(rule, sight))
        {
            ledger.findings.Forget(rule,
                                   sight == NO_ACKS ? NO_ACKS_SEEN
                                                    : "the packets were not seen at the sender");
        }
    }
    return ledger.findings;
}

bool
SenderAudit::Holds(Rule rule, Sight sight) const
{
    const Breach* breach = checks->findings.FirstBreach(rule);
    if (sight == NO_ACKS)
    {
        return IsInitial(rule) && breach != nullptr && breach->frames.last.time <= m_firstRoundEnd;
    }
    // Data that passes before an ACK does was sent before the sender had that ACK, so a failure
    // holds anywhere. A pass needs the timestamps.
    const bool passes = m_ordered && checks->findings.Passes(rule) > 0 &&
                        (m_climbed || rule != Clause::SLOW_START_INCREASE);
    const bool early =
        IsInitial(rule) || rule == Clause::SLOW_START_INCREASE || rule == Clause::BYTE_COUNTING;
    return sight == AFAR && early && (breach != nullptr || passes);
}

std::shared_ptr<Report::Algorithm>
SenderAudit::AllowForAlgorithm()
{
    using Name = Conduct::Name;
    Findings& findings = checks->findings;
    const std::vector<Report::Evidence> evidence = findings.OfScope(Breach::WINDOW);
    const std::optional<Name> found = m_conduct.Identify(!evidence.empty());
    if (!found || (found->own == Name::STEPS && findings.OfScope(Breach::ALGORITHM).empty()))
    {
        return nullptr;
    }
    findings.WithdrawWindow(OTHER_ALGORITHM, found->own >= Name::RESTARTS);
    if (found->own == Name::START)
    {
        findings.Withdraw(Clause::INITIAL_WINDOW, OTHER_ALGORITHM);
        findings.Withdraw(Clause::INITIAL_WINDOW_AFTER_SYN_LOSS, OTHER_ALGORITHM);
    }
    return std::make_shared<Report::Algorithm>(
        Report::Algorithm{found->name, found->sign, evidence});
}

} // namespace ns3::rfc5681::audit
