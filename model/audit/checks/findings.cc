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

/// Breaches of one kind displace no evidence of a graver kind.
bool
IsAlike(const Breach& one, const Breach& other)
{
    return one.rule == other.rule && one.fragile == other.fragile &&
           (one.practice == nullptr) == (other.practice == nullptr) &&
           (one.permittedBy == nullptr) == (other.permittedBy == nullptr);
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
    Tally& tally = m_tallies[breach.rule];
    ++tally.failures;
    tally.fragile += breach.fragile ? 1 : 0;
    tally.practices += breach.practice != nullptr ? 1 : 0;
    const uint64_t kept =
        std::count_if(m_breaches.begin(), m_breaches.end(), [&](const Breach& other) {
            return IsAlike(breach, other);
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
Findings::DropBreaches(Rule rule, bool onlyFragile)
{
    const auto goes = [&](const Breach& breach) {
        return breach.rule == rule && (breach.fragile || !onlyFragile);
    };
    m_breaches.erase(std::remove_if(m_breaches.begin(), m_breaches.end(), goes), m_breaches.end());
}

void
Findings::Withdraw(Rule rule, const char* reason)
{
    if (HasFailed(rule))
    {
        DropBreaches(rule, false);
        m_tallies[rule] = {};
        Hide(rule, reason);
    }
}

void
Findings::WithdrawFragile(uint64_t gaps)
{
    for (const Rule rule : ALL_RULES)
    {
        Tally& tally = m_tallies[rule];
        if (tally.fragile > 0 && tally.fragile <= 4 + 2 * gaps)
        {
            DropBreaches(rule, true);
            tally.failures -= std::exchange(tally.fragile, 0);
            Doubt(rule, CAPTURE_GAP);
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
    DropBreaches(rule, false);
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
Findings::BreaksMust(bool tolerant) const
{
    return std::any_of(m_breaches.begin(), m_breaches.end(), [tolerant](const Breach& breach) {
        return RowOf(breach.rule).level == TcpRfc5681Requirement::MUST &&
               !(tolerant && breach.practice != nullptr);
    });
}

Report::Finding
Findings::Conclude(Rule rule, bool tolerant) const
{
    const Tally& tally = m_tallies[rule];
    Report::Finding finding;
    finding.clause = rule;
    if (tally.failures == 0 && (tally.passes == 0 || tally.doubted))
    {
        if (tally.hidden != nullptr)
        {
            finding.verdict = Report::NOT_OBSERVABLE;
            finding.reason = tally.hidden;
        }
        return finding;
    }
    finding.verdict = tally.failures > 0 ? Report::FAIL : Report::PASS;
    finding.checks = tally.passes + tally.failures;
    finding.failures = tally.failures;
    finding.tolerated = tolerant && tally.failures > 0;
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
