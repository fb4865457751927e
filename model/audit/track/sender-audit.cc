// SPDX-License-Identifier: GPL-2.0-only

#include "sender-audit.h"

#include <utility>

namespace ns3::rfc5681::audit
{
namespace
{

constexpr const char* NOT_AT_SENDER = "the packets were not seen at the sender";

constexpr std::array<Rule, 4> HOLD_AFAR{Clause::INITIAL_WINDOW,
                                        Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                                        Clause::SLOW_START_INCREASE,
                                        Clause::BYTE_COUNTING};

} // namespace

SenderAudit::SenderAudit(const Standard& standard)
    : m_standard(&standard)
{
}

void
SenderAudit::MakeChecks()
{
    m_judgement.Emplace(Checks<SenderCheck>(m_standard->senderChecks));
}

inline Ledger
SenderAudit::Open(const Terms& terms)
{
    if (!m_judgement)
    {
        MakeChecks();
    }
    return {terms, *m_standard, m_judgement->findings};
}

void
SenderAudit::TakeSend(const Segment& segment, const Terms& terms)
{
    m_terms = &terms;
    if (terms.exact || (!m_view.sentData && segment.Length() == 0))
    {
        OnSend(segment);
    }
    else
    {
        m_sequencer.OnSend(segment, *this);
    }
}

void
SenderAudit::TakeAck(const Segment& segment, const Terms& terms)
{
    m_terms = &terms;
    if (terms.exact || !m_view.sentData)
    {
        OnAck(segment);
    }
    else
    {
        m_sequencer.OnAck(segment, *this);
    }
}

void
SenderAudit::OnSend(const Segment& segment)
{
    const Terms& terms = *m_terms;
    if (const std::optional<Gap> gap = m_view.GapBeforeSend(segment, terms))
    {
        const std::vector<Rule> suspect = m_calm ? std::vector<Rule>{} : BrokenBy(segment);
        OnGap(*gap, segment, !segment.echoesUnseen);
        for (const Rule rule : suspect)
        {
            m_calm->Doubt(rule, CAPTURE_GAP);
            // An ACK that is missing explains the excess, and data that is missing does not.
            if (!segment.echoesUnseen)
            {
                m_judgement->findings.Doubt(rule, CAPTURE_GAP);
            }
        }
    }
    const Sent sent = m_view.Read(segment, terms);
    if (sent.first)
    {
        m_firstData = segment.at;
        m_handshakeRtt = m_view.flight.LongestSrtt();
    }
    if (m_view.sentData || sent.first)
    {
        const Ledger ledger = Open(terms);
        // From afar, a pause may be the sender's wait for ACKs that never reached it.
        const bool paused =
            sent.kind == Sent::NEW && !sent.first && segment.now - m_view.last.dataTime >= SECOND;
        if (sent.kind == Sent::RESEND || sent.blind != nullptr || paused)
        {
            EndCalm(segment, false);
        }
        m_ordered =
            m_ordered || (m_firstAckPlaced && !m_calm && segment.placed && sent.kind == Sent::NEW);
        for (const auto& check : m_judgement->checks)
        {
            check->OnSent(sent, m_view, ledger);
        }
        m_counter.OnSent(sent, m_view, terms);
        if (m_standard->acceptsLaterRfcs)
        {
            m_judgement->conduct.OnSent(sent, m_view, terms);
        }
        if (sent.blind != nullptr)
        {
            OnBlind(sent.blind, false);
        }
    }
    m_view.Take(sent, terms);
}

void
SenderAudit::OnAck(const Segment& segment)
{
    const Terms& terms = *m_terms;
    if (const std::optional<Gap> gap = m_view.GapBeforeAck(segment, terms))
    {
        OnGap(*gap, segment, false);
    }
    const Acked acked = m_view.TakeAck(segment, terms);
    if (!m_view.sentData)
    {
        return;
    }
    if (acked.duplicate || acked.sacked > 0)
    {
        EndCalm(segment, segment.ids == Ids::SKIP);
    }
    if (acked.acked > 0 && !std::exchange(m_sawNewAck, true))
    {
        m_firstAckPlaced = segment.placed;
    }
    const Ledger ledger = Open(terms);
    for (const auto& check : m_judgement->checks)
    {
        check->OnAcked(acked, m_view, ledger);
    }
    m_counter.OnAcked(acked, m_view);
    if (m_standard->acceptsLaterRfcs)
    {
        m_judgement->conduct.OnAcked(acked, m_view, terms);
    }
    if (acked.blind != nullptr)
    {
        OnBlind(acked.blind, false);
    }
}

void
SenderAudit::OnGap(const Gap& gap, const Segment& segment, bool mayBePath)
{
    Findings& findings = Open(*m_terms).findings;
    EndCalm(segment, !mayBePath);
    m_view.OnGap(gap, segment, *m_terms);
    if (gap.harmless)
    {
        return;
    }
    // A whole episode may lie in the gap, if there was time for it.
    const auto hide = [&](Nanos needed, std::initializer_list<Rule> rules) {
        for (const Rule rule : rules)
        {
            if (gap.span >= needed)
            {
                findings.Hide(rule, CAPTURE_GAP);
            }
        }
    };
    hide(0, {Clause::FAST_RETRANSMIT, Clause::LIMITED_TRANSMIT});
    hide(m_view.flight.MinRtt() / 2,
         {Clause::INFLATION, Clause::RECOVERY_SEND, Clause::DEFLATION, Clause::RECOVERY_RATE});
    hide(m_view.flight.ShortestRto(), {Clause::LOSS_WINDOW, Clause::MINIMUM_RTO});
    hide(SECOND, {Clause::RESTART_WINDOW, Clause::REPEAT_TIMEOUT, Clause::TIMER_BACKOFF});
    m_counter.OnGap();
    OnBlind(CAPTURE_GAP, true);
}

void
SenderAudit::OnBlind(const char* reason, bool gap)
{
    const Ledger ledger = Open(*m_terms);
    for (const auto& check : m_judgement->checks)
    {
        check->OnBlind(reason, gap, ledger);
    }
}

std::vector<Rule>
SenderAudit::BrokenBy(const Segment& segment)
{
    const Terms& terms = *m_terms;
    Open(terms);
    Judgement trial = *m_judgement;
    const Ledger ledger{terms, *m_standard, trial.findings};
    // A bare ACK's number shows how far the missing data reached. The last ACK may have released
    // it.
    Segment data = segment;
    if (segment.Length() == 0 && m_view.sentData && segment.seq > m_view.Reached() + 1)
    {
        data.seq = data.end - 1;
        data.now = data.earliest = data.train = std::max(m_view.last.cueTime, m_view.last.dataTime);
    }
    const Sent sent = m_view.Read(data, terms);
    for (const auto& check : trial.checks)
    {
        check->OnSent(sent, m_view, ledger);
        check->Finish(segment.at, segment.now, m_view, ledger);
    }
    std::vector<Rule> broken;
    std::copy_if(HOLD_AFAR.begin(), HOLD_AFAR.end(), std::back_inserter(broken), [&](Rule rule) {
        return trial.findings.HasFailed(rule);
    });
    return broken;
}

void
SenderAudit::EndCalm(const Segment& segment, bool gap)
{
    // From afar a loss hides what the sender sent and saw, so only what came before it is judged.
    if (m_calm || m_terms->exact)
    {
        return;
    }
    Judgement copy = *m_judgement;
    const Ledger ledger{*m_terms, *m_standard, copy.findings};
    for (const auto& check : copy.checks)
    {
        if (gap)
        {
            check->OnBlind(CAPTURE_GAP, true, ledger);
        }
        check->Finish(segment.at, segment.now, m_view, ledger);
    }
    m_calm.Emplace(copy.findings);
}

void
SenderAudit::OnTooLarge(Bytes smss, const Stamp& at, const Terms& terms)
{
    m_terms = &terms;
    m_sequencer.Flush(*this);
    if (m_view.OnTooLarge(smss, at, terms))
    {
        Open(terms).findings.Hide(Clause::PATH_MTU,
                                  "the sender was not seen to resend in smaller segments");
    }
}

void
SenderAudit::OnSmssRaised(Bytes oldSmss, const Terms& terms)
{
    const Ledger ledger = Open(terms);
    for (const Rule rule : ALL_RULES)
    {
        if (rule != Clause::SEND_LIMIT && rule != Clause::FAST_RETRANSMIT)
        {
            ledger.findings.Withdraw(rule, SMSS_UNKNOWN);
            if (m_calm)
            {
                m_calm->Withdraw(rule, SMSS_UNKNOWN);
            }
        }
    }
    for (const auto& check : m_judgement->checks)
    {
        check->OnSmssRaised(oldSmss, m_view, ledger);
    }
}

bool
SenderAudit::BreaksMust(const Terms& terms)
{
    if (!m_judgement)
    {
        return false;
    }
    const Ledger ledger = Open(terms);
    const auto& checks = m_judgement->checks;
    return ledger.findings.BreaksMust(m_standard->acceptsLaterRfcs,
                                      m_judgement->conduct.NeverBacksOff()) ||
           std::any_of(checks.begin(), checks.end(), [&](const auto& check) {
               return check->IsBreakingMust(ledger);
           });
}

Findings&
SenderAudit::Finish(const Stamp& last, Nanos now, Sight sight, const Terms& terms)
{
    m_terms = &terms;
    m_sequencer.Flush(*this);
    const Ledger ledger = Open(terms);
    for (const auto& check : m_judgement->checks)
    {
        check->Finish(last, now, m_view, ledger);
    }
    if (sight == NO_ACKS || (!m_view.sawAck && sight != NONE))
    {
        m_counter.OnGap();
        KeepFirstFlight();
    }
    else if (sight == AFAR)
    {
        KeepWhatHoldsAfar();
    }
    else if (sight == NONE)
    {
        ledger.findings.ForgetAll(NOT_AT_SENDER);
    }
    return ledger.findings;
}

std::shared_ptr<Report::Algorithm>
SenderAudit::AllowForAlgorithm()
{
    const Conduct& conduct = m_judgement->conduct;
    Findings& findings = m_judgement->findings;
    const std::vector<Report::Evidence> evidence = findings.OfScope(Breach::WINDOW);
    const std::optional<Conduct::Name> named = conduct.Identify(!evidence.empty());
    const bool gentle =
        conduct.StaysLower() && findings.FirstBreach(Clause::LOSS_REDUCTION) != nullptr;
    if (!named && (findings.OfScope(Breach::ALGORITHM).empty() || !(conduct.BacksOff() || gentle)))
    {
        return nullptr;
    }
    findings.WithdrawWindow(OTHER_ALGORITHM, named.has_value());
    const auto [name, sign, ownStart] =
        named.value_or(Conduct::Name{"", "it backs off, but in its own way"});
    if (ownStart)
    {
        findings.Withdraw(Clause::INITIAL_WINDOW, OTHER_ALGORITHM);
        findings.Withdraw(Clause::INITIAL_WINDOW_AFTER_SYN_LOSS, OTHER_ALGORITHM);
    }
    return std::make_shared<Report::Algorithm>(Report::Algorithm{name, sign, evidence});
}

void
SenderAudit::KeepFirstFlight()
{
    // No ACK can have come in the first round trip, whatever the capture lacks.
    const Findings found = m_calm ? *m_calm : m_judgement->findings;
    m_judgement->findings.ForgetAll(NO_ACKS_SEEN);
    for (const Rule rule : {Clause::INITIAL_WINDOW, Clause::INITIAL_WINDOW_AFTER_SYN_LOSS})
    {
        const Breach* breach = found.FirstBreach(rule);
        if (breach != nullptr &&
            breach->last.time - m_firstData.time <= std::max(m_handshakeRtt * 3 / 4, PROMPT))
        {
            m_judgement->findings.Adopt(rule, found);
        }
    }
}

void
SenderAudit::KeepWhatHoldsAfar()
{
    // Data that passes before an ACK does was sent before the sender had that ACK, so a failure
    // holds anywhere. A pass needs the timestamps.
    const Findings found = m_calm ? *m_calm : m_judgement->findings;
    m_judgement->findings.ForgetAll(NOT_AT_SENDER);
    for (const Rule rule : HOLD_AFAR)
    {
        // A loss in the first bursts hides their ends, where too large a step would show.
        const uint64_t enough = m_calm && rule == Clause::SLOW_START_INCREASE ? 3 : 1;
        if (found.HasFailed(rule) || (m_ordered && found.Passes(rule) >= enough))
        {
            m_judgement->findings.Adopt(rule, found);
        }
    }
}

} // namespace ns3::rfc5681::audit
