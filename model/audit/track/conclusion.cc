// SPDX-License-Identifier: GPL-2.0-only

// Turns what the audits of a connection have found into its report, and drops what the place of the
// capture or its gaps leave unproven.

#include "../report/visibility.h"
#include "connection.h"

#include <arpa/inet.h>

namespace ns3::rfc5681::audit
{

Report::Flow
Connection::Describe(std::size_t sender) const
{
    const auto name = [](const Endpoint& end) {
        const bool v6 = end.address.v6;
        std::array<char, INET6_ADDRSTRLEN> text{};
        inet_ntop(v6 ? AF_INET6 : AF_INET, end.address.octets.data(), text.data(), text.size());
        return (v6 ? "[" : "") + std::string(text.data()) + (v6 ? "]:" : ":") +
               std::to_string(end.port);
    };
    Report::Flow report;
    const Flow& flow = m_flows[sender];
    const Terms& terms = flow.terms;
    constexpr std::array<const char*, 4> places{"unknown", "sender", "receiver", "both"};
    const int place =
        (IsAt(Clause::SENDER, sender) ? 1 : 0) + (IsAt(Clause::RECEIVER, sender) ? 2 : 0);
    report.id = flow.id;
    report.sender = name(m_hosts[sender].endpoint);
    report.receiver = name(m_hosts[1 - sender].endpoint);
    report.standard = m_options->standard->name;
    report.vantage = places.at(place);
    report.start = ToSeconds(flow.start);
    report.packets = flow.packets;
    report.bytes = flow.bytes;
    report.smss = static_cast<uint32_t>(terms.smss);
    if (m_options->at == Options::INFER)
    {
        report.assumptions.push_back(
            place != 0
                ? "captured at the " + report.vantage + ", to judge by timing"
                : "captured at neither end, to judge by timing and TTLs; --at overrides this");
    }
    if (!terms.handshake || m_hosts[sender].syn->mss == 0)
    {
        report.assumptions.push_back("SMSS is " + std::to_string(terms.smss) +
                                     " bytes, the largest segment seen or 536");
    }
    return report;
}

Report::Flow
Connection::Conclude(std::size_t sender, const Stamp& end, uint64_t drops)
{
    Flow& flow = m_flows[sender];
    const Terms& terms = flow.terms;
    // A capture may have been filtered or stopped, so only its own packets show that time went on.
    const Moment last =
        terms.exact ? Moment{end, std::max(end.time, m_clock.now)} : Moment{m_last, m_clock.now};
    // A filter that keeps only data leaves no bare ACK, not even the handshake's.
    const bool filtered = !terms.exact && !m_hosts[0].sentBareAck && !m_hosts[1].sentBareAck &&
                          !m_hosts[1 - sender].ids.AreUnbroken();
    const bool atReceiver = IsAt(Clause::RECEIVER, sender);
    // An address that is neither end's asks for other flows.
    const bool unwanted = m_options->at == Options::ADDRESS && !atReceiver;
    const SenderAudit::Sight sight = IsAt(Clause::SENDER, sender)
                                         ? SenderAudit::NEAR
                                         : (unwanted ? SenderAudit::NONE : SenderAudit::AFAR);
    const char* unseen = filtered ? NO_ACKS_SEEN : nullptr;
    flow.Flush();
    const std::array<Findings*, 2> findings{
        &flow.sender.Finish(last, filtered ? SenderAudit::NO_ACKS : sight, flow.GetBasis()),
        &flow.receiver.Finish(last,
                              atReceiver ? unseen : "the packets were not seen at the receiver",
                              flow.GetBasis())};
    for (const Rule rule : ALL_RULES)
    {
        // What one missing packet could explain stands only if it recurs too often for the gaps.
        const Clause::Role role = RowOf(rule).role;
        const uint64_t gaps = m_hosts[role == Clause::SENDER ? sender : 1 - sender].gaps + drops;
        if (gaps > 0 || m_hosts[0].ids.jumped || m_hosts[1].ids.jumped)
        {
            findings.at(role)->WithdrawFragile(rule, 4 + 2 * gaps, CAPTURE_GAP);
        }
    }
    Report::Flow report = Describe(sender);
    const Standard& standard = *flow.standard;
    const bool atSender = sight == SenderAudit::NEAR;
    report.algorithm = atSender ? flow.sender.AllowForAlgorithm() : nullptr;
    report.counts = flow.sender.counter.Conclude(flow.sender.view.flight, terms.synRepeats);
    const bool oneWay =
        !terms.exact && !m_hosts[1 - sender].sentBareAck && m_flows[1 - sender].packets == 0;
    if (!flow.blocksCut && (!atSender || report.counts.retransmissions) && !filtered && !oneWay)
    {
        report.counts.dsacks = flow.dsacks;
    }
    for (const ClauseVisibility& row : VISIBILITY)
    {
        if (row.kind == HIDDEN || row.clause == Clause::DELAYED_ACK)
        {
            findings.at(RowOf(row.clause).role)->Hide(row.clause, row.text);
        }
    }
    std::array<Report::Findings::Rows, 2> rows; // The clauses, and the other requirements.
    for (const Rule rule : ALL_RULES)
    {
        const bool clause = rule < Clause::COUNT;
        auto finding = findings.at(RowOf(rule).role)->Conclude(rule, standard.acceptsLaterRfcs);
        if (clause && !standard.Has(rule) && (atSender || finding.checks > 0))
        {
            finding = {rule, Report::NOT_EXERCISED, 0, 0, "RFC 2581 has no such clause", {}};
        }
        if (clause || standard.Has(rule))
        {
            rows.at(clause ? 0 : 1)
                .push_back(std::make_shared<Report::Finding>(std::move(finding)));
        }
    }
    report.clauses = Report::Findings(std::move(rows[0]));
    report.requirements = Report::Findings(std::move(rows[1]));
    return report;
}

std::vector<Report::Flow>
Connection::Finish(const Stamp& end, uint64_t drops)
{
    std::vector<Report::Flow> flows;
    const std::size_t first = m_flows[0].id <= m_flows[1].id ? 0 : 1;
    for (const std::size_t sender : {first, 1 - first})
    {
        if (m_flows[sender].packets > 0)
        {
            flows.push_back(Conclude(sender, end, drops));
        }
    }
    return flows;
}

} // namespace ns3::rfc5681::audit
