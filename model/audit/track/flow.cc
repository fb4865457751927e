// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "../report/visibility.h"

#include <utility>

namespace ns3::rfc5681::audit
{
namespace
{

/// Every IP path carries this much, so smaller segments are taken for small writes.
constexpr Bytes SMALLEST_ASSUMED_SMSS = 536;
constexpr Bytes LARGEST_SMSS = 65535;
constexpr Bytes TIMESTAMP_BYTES = 12;

} // namespace

Flow::Flow(const Options& options)
    : sender(*options.standard),
      receiver(*options.standard)
{
    terms.exact = options.at == Options::TAP;
    terms.smss = SMALLEST_ASSUMED_SMSS;
    if (options.series != nullptr)
    {
        series.Emplace(*options.series, *options.standard);
    }
}

void
Flow::Agree(const Headers& own, const Headers& other)
{
    terms.handshake = true;
    terms.sack = own.sackPermitted && other.sackPermitted;
    terms.sackRefused = !own.sackPermitted && !own.optionsCut;
    terms.sackUnknown = !terms.sackRefused && (other.sackPermitted || other.optionsCut);
    const auto [syn, answer] = (own.flags & ACK) == 0 ? std::pair(own.flags, other.flags)
                                                      : std::pair(other.flags, own.flags);
    terms.ecn = (syn & (ECE | CWR | ACK)) == (ECE | CWR) && (answer & (ECE | CWR | AE)) == ECE;
    terms.rmss = other.mss;
    terms.mssCut = own.optionsCut && own.mss == 0;
    offeredMss = own.mss > 0;
    if (offeredMss)
    {
        const Bytes mss = std::min<Bytes>(own.mss, terms.rmss > 0 ? terms.rmss : LARGEST_SMSS);
        terms.smss =
            std::max<Bytes>(1, mss - (own.timestamps && other.timestamps ? TIMESTAMP_BYTES : 0));
    }
}

void
Flow::TakeData(Bytes length)
{
    bytes += length;
    // A frame beyond the receiver's MSS is offload's work, if the sender heeds that option.
    const bool heeds = !terms.exact && terms.rmss > 0 && offeredMss;
    const Bytes size = heeds && length > terms.rmss ? terms.smss : std::min(length, LARGEST_SMSS);
    terms.largest = std::max(terms.largest, size);
    if (size > terms.smss)
    {
        const Bytes oldSmss = std::exchange(terms.smss, size);
        sender.OnSmssRaised(oldSmss, terms);
        receiver.OnSmssRaised(terms);
        if (series)
        {
            series->OnSmssRaised(oldSmss, terms);
        }
    }
}

void
Flow::OnTooLarge(Bytes smss, const Stamp& at)
{
    sender.OnTooLarge(smss, at, terms);
    if (series)
    {
        series->OnTooLarge(smss, at, terms);
    }
}

void
Flow::Conclude(const Ending& ending, const Standard& standard, Report::Flow& report)
{
    const bool atSender = ending.sight == SenderAudit::NEAR;
    const char* unseen = ending.filtered ? NO_ACKS_SEEN : nullptr;
    const std::array<Findings*, 2> findings{
        &sender.Finish(ending.last,
                       ending.now,
                       ending.filtered ? SenderAudit::NO_ACKS : ending.sight,
                       terms),
        &receiver.Finish(ending.last,
                         ending.now,
                         ending.atReceiver ? unseen : "the packets were not seen at the receiver",
                         terms)};
    for (const Rule rule : ALL_RULES)
    {
        // What one missing packet could explain stands only if it recurs too often for the gaps.
        const Clause::Role role = RowOf(rule).role;
        if (ending.gaps.at(role) > 0 || ending.idsJumped)
        {
            findings.at(role)->WithdrawFragile(rule, 4 + 2 * ending.gaps.at(role), CAPTURE_GAP);
        }
    }
    report.algorithm = atSender ? sender.AllowForAlgorithm() : nullptr;
    for (const ClauseVisibility& row : VISIBILITY)
    {
        if (row.kind == HIDDEN || row.clause == Clause::DELAYED_ACK)
        {
            findings.at(RowOf(row.clause).role)->Hide(row.clause, row.text);
        }
    }

    report.counts = atSender ? sender.Counts(terms) : Report::Counts{};
    if (!blocksCut && (!atSender || report.counts.retransmissions) && !ending.filtered)
    {
        report.counts.dsacks = dsacks;
    }
    std::array<Report::Findings::Rows, 2> rows; // The clauses, and the other requirements.
    for (const Rule rule : ALL_RULES)
    {
        const bool clause = rule < Clause::COUNT;
        auto finding = findings.at(RowOf(rule).role)->Conclude(rule, standard.acceptsLaterRfcs);
        if (!standard.Has(rule) && (atSender || finding.checks > 0))
        {
            finding = {rule, Report::NOT_EXERCISED, 0, 0, standard.absent, {}};
        }
        if (clause || standard.Has(rule))
        {
            rows.at(clause ? 0 : 1)
                .push_back(std::make_shared<Report::Finding>(std::move(finding)));
        }
    }
    report.clauses = Report::Findings(std::move(rows[0]));
    report.requirements = Report::Findings(std::move(rows[1]));
}

} // namespace ns3::rfc5681::audit
