// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-findings.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{
namespace
{

TcpRfc5681AuditReport::Evidence
ToEvidence(const Breach& breach)
{
    TcpRfc5681AuditReport::Evidence evidence;
    for (const Stamp& stamp : {breach.cause, breach.first, breach.last})
    {
        if (stamp.frame > (evidence.frames.empty() ? 0 : evidence.frames.back()))
        {
            evidence.frames.push_back(stamp.frame);
            evidence.times.push_back(ToSeconds(stamp.time));
        }
    }
    evidence.frame = breach.first.frame;
    evidence.time = ToSeconds(breach.first.time);
    evidence.unit = breach.unit;
    const double scale = evidence.unit == TIME ? MILLISECOND : 1;
    evidence.allowed = static_cast<double>(breach.allowed) / scale;
    evidence.seen = static_cast<double>(breach.seen) / scale;
    evidence.message = breach.message;
    evidence.permittedBy = breach.permittedBy;
    return evidence;
}

} // namespace

void
Findings::Fail(const Breach& breach)
{
    if (++m_tallies[breach.clause].failures <= MAX_EVIDENCE)
    {
        m_breaches.push_back(breach);
    }
}

void
Findings::HideAll(Clause::Role role, const char* reason)
{
    for (const Clause& clause : Clause::All())
    {
        if (clause.role == role)
        {
            Hide(clause.key, reason);
        }
    }
}

void
Findings::Withdraw(Clause::Key clause, const char* reason)
{
    if (HasFailed(clause))
    {
        m_tallies[clause] = {0, 0, reason};
        const auto isOfClause = [clause](const Breach& breach) { return breach.clause == clause; };
        m_breaches.erase(std::remove_if(m_breaches.begin(), m_breaches.end(), isOfClause),
                         m_breaches.end());
    }
}

void
Findings::Forget(Clause::Role role, const char* reason)
{
    for (const Clause& clause : Clause::All())
    {
        if (clause.role == role)
        {
            Withdraw(clause.key, reason);
            m_tallies[clause.key] = {0, 0, reason};
        }
    }
}

bool
Findings::BreaksMust(Clause::Role role) const
{
    return std::any_of(m_breaches.begin(), m_breaches.end(), [role](const Breach& breach) {
        const Clause& clause = Clause::Get(breach.clause);
        return clause.role == role && clause.level == Clause::MUST;
    });
}

TcpRfc5681AuditReport::Finding
Findings::Conclude(Clause::Key clause) const
{
    const Tally& tally = m_tallies[clause];
    TcpRfc5681AuditReport::Finding finding;
    finding.clause = clause;
    finding.checks = tally.passes + tally.failures;
    finding.failures = tally.failures;
    if (tally.failures > 0)
    {
        finding.verdict = TcpRfc5681AuditReport::FAIL;
        for (const Breach& breach : m_breaches)
        {
            if (breach.clause == clause)
            {
                finding.evidence.push_back(ToEvidence(breach));
            }
        }
    }
    else if (tally.passes > 0)
    {
        finding.verdict = TcpRfc5681AuditReport::PASS;
    }
    else if (tally.hidden != nullptr)
    {
        finding.verdict = TcpRfc5681AuditReport::NOT_OBSERVABLE;
        finding.reason = tally.hidden;
    }
    return finding;
}

} // namespace ns3::rfc5681::audit
