// SPDX-License-Identifier: GPL-2.0-only

#include "receiver-audit.h"

namespace ns3::rfc5681::audit
{

constexpr const char* DROPPED = "segments were lost between the capture point and the receiver";

void
ReceiverAudit::OnArrival(const Segment& segment, const Basis& basis)
{
    const Arrived arrived = view.OnArrival(segment, basis.terms);
    if (!checks && segment.Length() == 0)
    {
        return;
    }
    const Ledger ledger{basis, checks.Get().findings};
    if (!checks->findings.suspects.empty() && segment.ids == Ids::SKIP)
    {
        Dismiss(CAPTURE_GAP);
    }
    m_ripe = segment.Length() > 0 ? checks->findings.suspects.size() : m_ripe;
    checks->ForEach(basis.standard, [&](auto& check) { check.OnArrival(arrived, view, ledger); });
}

void
ReceiverAudit::OnAck(const Segment& segment, const Basis& basis)
{
    const Answered answered = view.OnAck(segment, basis.terms);
    if (!checks)
    {
        return;
    }
    const Ledger ledger{basis, checks.Get().findings};
    std::vector<Breach>& suspects = checks->findings.suspects;
    if (answered.reset && !segment.Has(RST))
    {
        Dismiss(answered.denies ? DROPPED : CAPTURE_GAP);
    }
    checks->ForEach(basis.standard, [&](auto& check) { check.OnAck(answered, view, ledger); });
    if (basis.terms.exact || suspects.size() >= MAX_WAITING)
    {
        Confirm(suspects.size(), ledger);
    }
    else if (answered.judged && segment.ack >= view.next && view.held.Total() == 0)
    {
        Confirm(m_ripe, ledger);
    }
}

void
ReceiverAudit::Confirm(std::size_t count, const Ledger& ledger)
{
    std::vector<Breach>& suspects = checks->findings.suspects;
    m_ripe = 0;
    const auto end = suspects.begin() + static_cast<std::ptrdiff_t>(count);
    std::for_each(suspects.begin(), end, [&](const Breach& breach) { ledger.Report(breach); });
    suspects.erase(suspects.begin(), end);
}

void
ReceiverAudit::Dismiss(const char* reason)
{
    for (const Breach& breach : checks->findings.suspects)
    {
        checks->findings.Doubt(breach.rule, reason);
    }
    checks->findings.suspects.clear();
    m_ripe = 0;
}

void
ReceiverAudit::OnGap()
{
    view.OnGap();
    if (checks)
    {
        Dismiss(CAPTURE_GAP);
        checks->findings.Hide(
            {Clause::ACK_EVERY_SECOND, Clause::ACK_DELAY, Clause::ONE_ACK_PER_SEGMENT},
            CAPTURE_GAP);
    }
}

void
ReceiverAudit::OnSmssRaised()
{
    std::vector<Breach>& suspects = checks.Get().findings.suspects;
    const auto restsOnSmss = [](const Breach& breach) {
        return breach.rule == Clause::ACK_EVERY_SECOND;
    };
    suspects.erase(std::remove_if(suspects.begin(), suspects.end(), restsOnSmss), suspects.end());
    m_ripe = 0;
    checks->findings.Withdraw(Clause::ACK_EVERY_SECOND, SMSS_UNKNOWN);
    view.OnSmssRaised();
}

Findings&
ReceiverAudit::Finish(const Moment& end, const char* unseen, const Basis& basis)
{
    const Ledger ledger{basis, checks.Get().findings};
    Findings& findings = ledger.findings;
    checks->ForEach(basis.standard, [&](auto& check) { check.Finish(end, view, ledger); });
    Confirm(checks->findings.suspects.size(), ledger);
    if (view.lossy && !basis.terms.exact)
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
    if (!view.EchoesVouch(true))
    {
        findings.WithdrawFragile(Clause::ACK_EVERY_SECOND, UINT32_MAX, MAY_LACK_ACKS);
    }
    unseen = unseen == nullptr && !view.sawAck ? NO_ACKS_SEEN : unseen;
    for (std::size_t rule = 0; unseen != nullptr && rule < RULES; ++rule)
    {
        findings.Forget(ALL_RULES[rule], unseen);
    }
    return findings;
}

} // namespace ns3::rfc5681::audit
