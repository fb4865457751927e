// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_FINDINGS_H
#define TCP_RFC5681_AUDIT_CHECKS_FINDINGS_H

#include "../base/segment.h"
#include "../tcp-rfc5681-audit-report.h"

namespace ns3::rfc5681::audit
{

using Report = TcpRfc5681AuditReport;
using Clause = TcpRfc5681Clause;
using Rule = TcpRfc5681Requirement::Key;

/// The rows of the table that some standard checks come first.
constexpr std::size_t RULES = Clause::D_SACK + 1;

/// Those rules.
constexpr std::array<Rule, RULES> ALL_RULES = [] {
    std::array<Rule, RULES> rules{};
    for (std::size_t i = 0; i < RULES; ++i)
    {
        rules[i] = static_cast<Rule>(i);
    }
    return rules;
}();

inline const TcpRfc5681Requirement&
RowOf(Rule rule)
{
    return TcpRfc5681Requirement::All()[rule];
}

constexpr const char* BYTES = "bytes";
constexpr const char* SEGMENTS = "segments";
constexpr const char* ACKS = "ACKs";
constexpr const char* TIME = "ms"; ///< A measure holds nanoseconds.

struct Measure
{
    int64_t allowed;
    int64_t seen;
    const char* unit;
};

constexpr Measure ONE_ACK{0, 1, ACKS};

/// Something that a rule forbids. Its strings are literals.
struct Breach
{
    /// Whom it binds.
    enum Scope : uint8_t
    {
        ANY_TCP,
        WINDOW,    ///< It rests on the bound on cwnd, which holds only for Reno and CUBIC.
        ALGORITHM, ///< The same, and it suggests that the sender is neither.
    };

    struct Frames
    {
        Stamp cause; ///< The packet that set the bound.
        Stamp first; ///< The first packet beyond it.
        Stamp last = first;
    };

    Rule rule;
    Frames frames;
    Measure measure;
    const char* message;
    const char* permittedBy = nullptr; ///< A later RFC.
    const char* practice = nullptr;    ///< No RFC permits it, but Linux is known to do it.
    bool fragile = false;              ///< One packet missing from the capture could explain it.
    Scope scope = ANY_TCP;
    uint64_t count = 1; ///< Findings keeps the first few of a kind, and counts the rest in those.

    /// Orders breaches by how little excuses them.
    int Gravity() const
    {
        return permittedBy != nullptr ? 0 : (practice != nullptr ? 1 : 2);
    }

    /// `modern`: later RFCs and Linux's practices excuse it, and so does another algorithm unless
    /// the sender `neverBacksOff`.
    bool BreaksMust(bool modern, bool neverBacksOff) const
    {
        const bool excused = Gravity() < 2 || (scope != ANY_TCP && !neverBacksOff);
        return RowOf(rule).level == Clause::MUST && !(modern && excused);
    }
};

/// The tally of one flow's rules.
class Findings
{
  public:
    static constexpr uint64_t MAX_EVIDENCE = 8;

    std::vector<Breach> suspects;

    void Pass(Rule rule)
    {
        ++m_tallies[rule].passes;
    }

    /// Passes a check thanks to a later RFC.
    void Rely(Rule rule, const char* rfc);

    void Fail(const Breach& breach);

    /// Holds a breach back, until later packets have had the chance to show a gap.
    Breach& Suspect(const Breach& breach)
    {
        return suspects.emplace_back(breach);
    }

    /// The situation may have arisen, but could not be judged. The first reason stands.
    void Hide(Rule rule, const char* reason)
    {
        const char*& standing = m_tallies[rule].hidden;
        standing = standing != nullptr ? standing : reason;
    }

    void Hide(std::initializer_list<Rule> rules, const char* reason)
    {
        for (const Rule rule : rules)
        {
            Hide(rule, reason);
        }
    }

    /// The packets suggest a breach that they do not prove, so the rule can no longer pass.
    void Doubt(Rule rule, const char* reason);

    /// Takes back a rule's failures, because what they rested on has proved wrong.
    void Withdraw(Rule rule, const char* reason);

    /// Takes back a rule's fragile failures, if there are no more than `most`.
    void WithdrawFragile(Rule rule, uint64_t most, const char* reason);

    /// The first breaches of that scope or a later one, apart from Linux's practices.
    std::vector<Report::Evidence> OfScope(Breach::Scope least) const;

    /// Takes back the failures that bind only those two. `restarts`: even after a timeout.
    void WithdrawWindow(const char* reason, bool restarts);

    /// Takes back all that was found about a rule.
    void Forget(Rule rule, const char* reason);

    bool HasFailed(Rule rule) const
    {
        return FirstBreach(rule) != nullptr;
    }

    uint64_t Passes(Rule rule) const
    {
        return m_tallies[rule].passes;
    }

    /// Null unless the rule has failed.
    const Breach* FirstBreach(Rule rule) const;

    bool BreaksMust(bool modern, bool neverBacksOff = false) const;

    /// `tolerant`: Linux's practices do not count.
    Report::Finding Conclude(Rule rule, bool tolerant) const;

  private:
    struct Tally
    {
        uint64_t passes = 0;
        const char* hidden = nullptr;
        bool doubted = false;
    };

    /// Takes back the breaches that pass the test, and returns whether there were any.
    template <typename Test>
    bool Drop(Rule rule, Test test);

    std::array<Tally, RULES> m_tallies{};
    std::vector<Breach> m_breaches;
    std::vector<std::pair<Rule, std::string_view>> m_reliances;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_FINDINGS_H
