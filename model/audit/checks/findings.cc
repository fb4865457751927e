// SPDX-License-Identifier: GPL-2.0-only

#include "findings.h"

namespace ns3::rfc5681::audit
{
namespace
{

Report::Evidence
ToEvidence(const Breach& breach)
{
    Report::Evidence evidence;
    const auto& [cause, first, last] = breach.frames;
    // The cause may stand after the breach in the capture, if timestamps have put it before.
    for (const Stamp& stamp : {cause.frame < first.frame ? cause : Stamp{}, first, last})
    {
        if (stamp.frame > (evidence.frames.empty() ? 0 : evidence.frames.back()))
        {
            evidence.frames.push_back(stamp.frame);
            evidence.times.push_back(ToSeconds(stamp.time));
        }
    }
    evidence.frame = first.frame;
    evidence.time = ToSeconds(first.time);
    evidence.unit = breach.measure.unit;
    const double scale = evidence.unit == TIME ? MILLISECOND : 1;
    evidence.allowed = static_cast<double>(breach.measure.allowed) / scale;
    evidence.seen = static_cast<double>(breach.measure.seen) / scale;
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

void
Findings::Fail(const Breach& breach)
{
    // Breaches of one kind displace no evidence of a graver kind.
    uint64_t kept = 0;
    for (Breach& other : m_breaches)
    {
        if (breach.rule == other.rule && breach.fragile == other.fragile &&
            (breach.scope == Breach::ANY_TCP) == (other.scope == Breach::ANY_TCP) &&
            breach.Gravity() == other.Gravity() && ++kept == MAX_EVIDENCE)
        {
            ++other.count;
            return;
        }
    }
    m_breaches.push_back(breach);
}

void
Findings::Doubt(Rule rule, const char* reason)
{
    Tally& tally = m_tallies[rule];
    tally.hidden = tally.doubted ? tally.hidden : reason;
    tally.doubted = true;
}

template <typename Test>
bool
Findings::Drop(Rule rule, Test test)
{
    const std::size_t before = m_breaches.size();
    const auto goes = [&](const Breach& breach) { return breach.rule == rule && test(breach); };
    m_breaches.erase(std::remove_if(m_breaches.begin(), m_breaches.end(), goes), m_breaches.end());
    return m_breaches.size() < before;
}

void
Findings::Withdraw(Rule rule, const char* reason)
{
    if (HasFailed(rule))
    {
        Forget(rule, reason);
    }
}

void
Findings::WithdrawFragile(Rule rule, uint64_t most, const char* reason)
{
    uint64_t fragile = 0;
    for (const Breach& breach : m_breaches)
    {
        fragile += breach.rule == rule && breach.fragile ? breach.count : 0;
    }
    if (fragile <= most && Drop(rule, [](const Breach& breach) { return breach.fragile; }))
    {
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
        if ((restarts || rule != Clause::LOSS_WINDOW) &&
            Drop(rule, [](const Breach& breach) { return breach.scope != Breach::ANY_TCP; }))
        {
            m_tallies[rule] = {Passes(rule), reason, true};
        }
    }
}

void
Findings::Forget(Rule rule, const char* reason)
{
    Drop(rule, [](const Breach&) { return true; });
    m_tallies[rule] = {0, reason};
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
    if (!HasFailed(rule) && (tally.passes == 0 || tally.doubted))
    {
        if (tally.hidden != nullptr)
        {
            finding.verdict = Report::NOT_OBSERVABLE;
            finding.reason = tally.hidden;
        }
        return finding;
    }
    finding.verdict = HasFailed(rule) ? Report::FAIL : Report::PASS;
    finding.tolerated = tolerant && HasFailed(rule);
    for (const Breach& breach : m_breaches)
    {
        if (breach.rule != rule)
        {
            continue;
        }
        finding.failures += breach.count;
        finding.tolerated = finding.tolerated && breach.practice != nullptr;
        if (finding.evidence.size() < MAX_EVIDENCE)
        {
            finding.evidence.push_back(ToEvidence(breach));
        }
        // The last place goes to a breach that nothing excuses, if there is one.
        else if (const auto& last = finding.evidence.back();
                 breach.Gravity() == 2 && !(last.practice.empty() && last.permittedBy.empty()))
        {
            finding.evidence.back() = ToEvidence(breach);
        }
    }
    finding.checks = tally.passes + finding.failures;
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
