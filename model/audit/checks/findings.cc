// SPDX-License-Identifier: GPL-2.0-only

#include "findings.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{
namespace
{

Report::Evidence
ToEvidence(const Breach& breach)
{
    Report::Evidence evidence;
    // The cause may stand after the breach in the capture, if timestamps have put it before.
    for (const Stamp& stamp : {breach.cause.frame < breach.first.frame ? breach.cause : Stamp{},
                               breach.first,
                               breach.last})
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
    evidence.permittedBy = breach.permittedBy != nullptr ? breach.permittedBy : "";
    evidence.practice = breach.practice != nullptr ? breach.practice : "";
    return evidence;
}

} // namespace

void
Findings::Rely(Rule rule, const char* rfc)
{
    Pass(rule);
    const std::pair<Rule, std::string_view> reliance{rule, rfc};
    if (std::find(m_reliances.begin(), m_reliances.end(), reliance) == m_reliances.end())
    {
        m_reliances.push_back(reliance);
    }
}

unsigned
Findings::KindOf(const Breach& breach)
{
    return (breach.fragile ? FRAGILE : 0) + (breach.scope != Breach::ANY_TCP ? BY_WINDOW : 0);
}

void
Findings::Fail(const Breach& breach)
{
    ++m_tallies[breach.rule].failures.at(KindOf(breach));
    // Breaches of one kind displace no evidence of a graver kind.
    const uint64_t kept =
        std::count_if(m_breaches.begin(), m_breaches.end(), [&](const Breach& other) {
            return breach.rule == other.rule && KindOf(breach) == KindOf(other) &&
                   (breach.practice == nullptr) == (other.practice == nullptr) &&
                   (breach.permittedBy == nullptr) == (other.permittedBy == nullptr);
        });
    if (kept < MAX_EVIDENCE)
    {
        m_breaches.push_back(breach);
    }
}

void
Findings::Doubt(Rule rule, const char* reason)
{
    Tally& tally = m_tallies[rule];
    tally.hidden = tally.doubted ? tally.hidden : reason;
    tally.doubted = true;
}

void
Findings::Drop(Rule rule, unsigned bits)
{
    for (unsigned kind = 0; kind <= FRAGILE + BY_WINDOW; ++kind)
    {
        m_tallies[rule].failures.at(kind) *= (kind & bits) == bits ? 0 : 1;
    }
    const auto goes = [&](const Breach& breach) {
        return breach.rule == rule && (KindOf(breach) & bits) == bits;
    };
    m_breaches.erase(std::remove_if(m_breaches.begin(), m_breaches.end(), goes), m_breaches.end());
}

void
Findings::Withdraw(Rule rule, const char* reason)
{
    if (HasFailed(rule))
    {
        Drop(rule, 0);
        m_tallies[rule] = {};
        Hide(rule, reason);
    }
}

void
Findings::WithdrawFragile(Rule rule, uint64_t most, const char* reason)
{
    const auto& failures = m_tallies[rule].failures;
    const uint64_t fragile = failures[FRAGILE] + failures[FRAGILE + BY_WINDOW];
    if (fragile > 0 && fragile <= most)
    {
        Drop(rule, FRAGILE);
        Doubt(rule, reason);
    }
}

std::vector<Report::Evidence>
Findings::OfScope(Breach::Scope least) const
{
    std::vector<Report::Evidence> evidence;
    for (const Breach& breach : m_breaches)
    {
        if (breach.scope >= least && breach.practice == nullptr &&
            breach.rule != Clause::CUBIC_REDUCTION && evidence.size() < MAX_EVIDENCE)
        {
            evidence.push_back(ToEvidence(breach));
        }
    }
    return evidence;
}

void
Findings::WithdrawWindow(const char* reason, bool restarts)
{
    for (const Rule rule : ALL_RULES)
    {
        Tally& tally = m_tallies[rule];
        if (tally.failures[BY_WINDOW] + tally.failures[FRAGILE + BY_WINDOW] > 0 &&
            (restarts || rule != Clause::LOSS_WINDOW))
        {
            Drop(rule, BY_WINDOW);
            tally.hidden = reason;
            tally.doubted = true;
        }
    }
}

void
Findings::ForgetAll(const char* reason)
{
    *this = {};
    for (Tally& tally : m_tallies)
    {
        tally.hidden = reason;
    }
}

void
Findings::Adopt(Rule rule, const Findings& other)
{
    Drop(rule, 0);
    m_tallies[rule] = other.m_tallies[rule];
    m_reliances = other.m_reliances;
    std::copy_if(other.m_breaches.begin(),
                 other.m_breaches.end(),
                 std::back_inserter(m_breaches),
                 [rule](const Breach& breach) { return breach.rule == rule; });
}

const Breach*
Findings::FirstBreach(Rule rule) const
{
    const auto found = std::find_if(m_breaches.begin(), m_breaches.end(), [rule](const Breach& b) {
        return b.rule == rule;
    });
    return found == m_breaches.end() ? nullptr : &*found;
}

bool
Findings::BreaksMust(bool modern, bool neverBacksOff) const
{
    return std::any_of(m_breaches.begin(), m_breaches.end(), [=](const Breach& breach) {
        return breach.BreaksMust(modern, neverBacksOff);
    });
}

Report::Finding
Findings::Conclude(Rule rule, bool tolerant) const
{
    const Tally& tally = m_tallies[rule];
    Report::Finding finding;
    finding.clause = rule;
    if (tally.Failures() == 0 && (tally.passes == 0 || tally.doubted))
    {
        if (tally.hidden != nullptr)
        {
            finding.verdict = Report::NOT_OBSERVABLE;
            finding.reason = tally.hidden;
        }
        return finding;
    }
    finding.verdict = tally.Failures() > 0 ? Report::FAIL : Report::PASS;
    finding.checks = tally.passes + tally.Failures();
    finding.failures = tally.Failures();
    finding.tolerated = tolerant && tally.Failures() > 0;
    for (const Breach& breach : m_breaches)
    {
        if (breach.rule != rule)
        {
            continue;
        }
        // The last place goes to a breach that nothing excuses, if there is one.
        const bool grave = breach.practice == nullptr && breach.permittedBy == nullptr;
        finding.tolerated = finding.tolerated && breach.practice != nullptr;
        if (finding.evidence.size() < MAX_EVIDENCE)
        {
            finding.evidence.push_back(ToEvidence(breach));
        }
        else if (const auto& last = finding.evidence.back();
                 grave && !(last.practice.empty() && last.permittedBy.empty()))
        {
            finding.evidence.back() = ToEvidence(breach);
        }
    }
    for (const auto& [relier, rfc] : m_reliances)
    {
        if (relier == rule)
        {
            finding.reliedOn.append(finding.reliedOn.empty() ? "" : ", ").append(rfc);
        }
    }
    return finding;
}

} // namespace ns3::rfc5681::audit
