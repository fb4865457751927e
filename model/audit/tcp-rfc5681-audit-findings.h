// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_FINDINGS_H
#define TCP_RFC5681_AUDIT_FINDINGS_H

#include "tcp-rfc5681-audit-report.h"
#include "tcp-rfc5681-audit-segment.h"

#include <vector>

namespace ns3::rfc5681::audit
{

/// One failure. Its strings are literals.
struct Breach
{
    Clause::Key clause;
    Stamp cause; ///< The packet that set the bound.
    Stamp first; ///< The first packet beyond it.
    Stamp last;
    int64_t allowed;
    int64_t seen;
    const char* unit;
    const char* message;
    const char* permittedBy = "";
};

constexpr const char* BYTES = "bytes";
constexpr const char* SEGMENTS = "segments";
constexpr const char* ACKS = "ACKs";
constexpr const char* TIME = "ms"; ///< Breach holds nanoseconds.

constexpr const char* NO_HANDSHAKE = "the handshake is not in the capture";
constexpr const char* CAPTURE_GAP = "packets are missing from the capture";

/// The tally of one flow's clauses.
class Findings
{
  public:
    static constexpr uint64_t MAX_EVIDENCE = 8;

    void Pass(Clause::Key clause)
    {
        ++m_tallies[clause].passes;
    }

    void Fail(const Breach& breach);

    /// The situation may have arisen, but could not be judged. The first reason stands.
    void Hide(Clause::Key clause, const char* reason)
    {
        const char*& standing = m_tallies[clause].hidden;
        standing = standing != nullptr ? standing : reason;
    }

    void HideAll(Clause::Role role, const char* reason);

    /// Takes back a clause's failures, because what they rested on has proved wrong.
    void Withdraw(Clause::Key clause, const char* reason);

    /// Takes back all that was found about one end.
    void Forget(Clause::Role role, const char* reason);

    bool HasFailed(Clause::Key clause) const
    {
        return m_tallies[clause].failures > 0;
    }

    bool BreaksMust(Clause::Role role) const;
    TcpRfc5681AuditReport::Finding Conclude(Clause::Key clause) const;

  private:
    struct Tally
    {
        uint64_t passes = 0;
        uint64_t failures = 0;
        const char* hidden = nullptr;
    };

    std::array<Tally, Clause::COUNT> m_tallies{};
    std::vector<Breach> m_breaches;
};

/// What the judges of one flow share.
struct Ledger
{
    Terms terms;
    Findings findings;
};

inline double
ToSeconds(Nanos time)
{
    return static_cast<double>(time) / SECOND;
}

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_FINDINGS_H
