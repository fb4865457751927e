// SPDX-License-Identifier: GPL-2.0-only

#include "receiver-audit.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr const char* DROPPED = "segments were lost between the capture point and the receiver";

} // namespace

ReceiverAudit::ReceiverAudit(const Standard& standard)
    : m_standard(&standard)
{
}

Ledger
ReceiverAudit::Open(const Terms& terms)
{
    if (!m_judgement)
    {
        m_judgement.Emplace(Checks<ReceiverCheck>(m_standard->receiverChecks));
    }
    return {terms, *m_standard, m_judgement->findings};
}

void
ReceiverAudit::TakeArrival(const Segment& segment, const Terms& terms)
{
    const Arrived arrived = m_view.OnArrival(segment, terms);
    if (!m_judgement && segment.Length() == 0)
    {
        return;
    }
    const Ledger ledger = Open(terms);
    if (!m_judgement->suspects.empty() && segment.ids == Ids::SKIP)
    {
        Dismiss(CAPTURE_GAP);
    }
    m_judgement->ripe = segment.Length() > 0 ? m_judgement->suspects.size() : m_judgement->ripe;
    for (const auto& check : m_judgement->checks)
    {
        check->OnArrived(arrived, m_view, ledger);
    }
}

void
ReceiverAudit::TakeAck(const Segment& segment, const Terms& terms)
{
    const Answered answered = m_view.OnAck(segment, terms);
    if (!m_judgement)
    {
        return;
    }
    const Ledger ledger = Open(terms);
    std::vector<Breach>& suspects = m_judgement->suspects;
    if (answered.reset && !segment.Has(RST))
    {
        Dismiss(answered.denies ? DROPPED : CAPTURE_GAP);
    }
    for (const auto& check : m_judgement->checks)
    {
        check->OnAnswered(answered, m_view, ledger, suspects);
    }
    if (suspects.empty())
    {
        return;
    }
    if (terms.exact || suspects.size() >= MAX_WAITING)
    {
        Confirm(suspects.size(), ledger);
    }
    else if (answered.judged && segment.ack >= m_view.next && m_view.held.Total() == 0)
    {
        Confirm(m_judgement->ripe, ledger);
    }
}

Nanos
ReceiverAudit::FirstUnanswered(const Segment& segment) const
{
    const Queue<Waiting>& waiting = m_view.waiting;
    const Waiting* first = std::find_if(waiting.begin(), waiting.end(), [&](const Waiting& data) {
        return data.ack > segment.ack;
    });
    return first == waiting.end() || !segment.Has(ACK) || segment.Has(RST) || m_view.lossy
               ? segment.now
               : first->time;
}

void
ReceiverAudit::Confirm(std::size_t count, const Ledger& ledger)
{
    std::vector<Breach>& suspects = m_judgement->suspects;
    const auto end = suspects.begin() + static_cast<std::ptrdiff_t>(count);
    std::for_each(suspects.begin(), end, [&](const Breach& breach) { ledger.Report(breach); });
    suspects.erase(suspects.begin(), end);
    m_judgement->ripe = 0;
}

void
ReceiverAudit::Dismiss(const char* reason)
{
    for (const Breach& breach : m_judgement->suspects)
    {
        m_judgement->findings.Doubt(breach.rule, reason);
    }
    m_judgement->suspects.clear();
    m_judgement->ripe = 0;
}

void
ReceiverAudit::OnGap()
{
    m_view.OnGap();
    if (m_judgement)
    {
        Dismiss(CAPTURE_GAP);
        for (const Rule rule :
             {Clause::ACK_EVERY_SECOND, Clause::ACK_DELAY, Clause::ONE_ACK_PER_SEGMENT})
        {
            m_judgement->findings.Hide(rule, CAPTURE_GAP);
        }
    }
}

void
ReceiverAudit::OnSmssRaised(const Terms& terms)
{
    const Ledger ledger = Open(terms);
    std::vector<Breach>& suspects = m_judgement->suspects;
    const auto restsOnSmss = [](const Breach& breach) {
        return breach.rule == Clause::ACK_EVERY_SECOND;
    };
    suspects.erase(std::remove_if(suspects.begin(), suspects.end(), restsOnSmss), suspects.end());
    m_judgement->ripe = 0;
    ledger.findings.Withdraw(Clause::ACK_EVERY_SECOND, SMSS_UNKNOWN);
    m_view.OnSmssRaised();
}

bool
ReceiverAudit::BreaksMust() const
{
    return m_judgement && m_judgement->findings.BreaksMust(m_standard->acceptsLaterRfcs);
}

Findings&
ReceiverAudit::Finish(const Stamp& last, Nanos now, const char* unseen, const Terms& terms)
{
    const Ledger ledger = Open(terms);
    Findings& findings = ledger.findings;
    for (const auto& check : m_judgement->checks)
    {
        check->Finish(last, now, m_view, ledger);
    }
    Confirm(m_judgement->suspects.size(), ledger);
    if (m_view.lossy && !terms.exact)
    {
        for (const Rule rule : {Clause::ACK_DELAY, Clause::ACK_OUT_OF_ORDER, Clause::ACK_GAP_FILL})
        {
            findings.Withdraw(rule, DROPPED);
            findings.Hide(rule, DROPPED);
        }
        for (const Rule rule : {Clause::SACK_BLOCKS, Clause::D_SACK, Clause::ECN_ECHO})
        {
            findings.Withdraw(rule, DROPPED);
        }
    }
    if (!m_view.EchoesVouch(true))
    {
        findings.WithdrawFragile(Clause::ACK_EVERY_SECOND, UINT32_MAX, MAY_LACK_ACKS);
    }
    unseen = unseen == nullptr && !m_view.sawAck ? NO_ACKS_SEEN : unseen;
    if (unseen != nullptr)
    {
        findings.ForgetAll(unseen);
    }
    return findings;
}

} // namespace ns3::rfc5681::audit
