// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-connection.h"

#include "tcp-rfc5681-audit-series.h"
#include "tcp-rfc5681-audit-visibility.h"

namespace ns3::rfc5681::audit
{
namespace
{

/// Every IP path carries this much, so smaller segments are taken for small writes.
constexpr Bytes SMALLEST_ASSUMED_SMSS = 536;
constexpr Bytes LARGEST_SMSS = 65535;
constexpr Bytes TIMESTAMP_BYTES = 12;
constexpr int MAX_SCALE = 14;

constexpr std::array<Clause::Key, 6> NEW_IN_RFC_5681{Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                                                     Clause::PATH_MTU,
                                                     Clause::BYTE_COUNTING,
                                                     Clause::REPEAT_TIMEOUT,
                                                     Clause::LIMITED_TRANSMIT,
                                                     Clause::LIMITED_TRANSMIT_SACK};

} // namespace

Connection::Connection(const std::array<Endpoint, 2>& ends,
                       const Options& options,
                       std::size_t local)
    : m_options(&options),
      m_local(local)
{
    for (std::size_t i = 0; i < 2; ++i)
    {
        m_sides[i].endpoint = ends[i];
        Terms& terms = m_sides[i].ledger.terms;
        terms.rfc2581 = options.rfc2581;
        terms.exact = options.at == Options::TAP;
        terms.smss = SMALLEST_ASSUMED_SMSS;
    }
}

Seq
Connection::Side::Unwrap(uint32_t number)
{
    if (!numbered)
    {
        numbered = true;
        origin = number - 1;
    }
    const Seq seq = latest + static_cast<int32_t>(number - origin - static_cast<uint32_t>(latest));
    latest = std::max(latest, seq);
    return seq;
}

bool
Connection::IsReusedBy(const Headers& syn, std::size_t from) const
{
    const Side& side = m_sides[from];
    if (m_reset || (side.fin && m_sides[1 - from].fin))
    {
        return true;
    }
    if (!side.syn)
    {
        return side.numbered && !m_sides[1 - from].syn;
    }
    // Some simulators start every connection at the same number.
    const bool progressed = side.latest > 1 || m_sides[1 - from].latest > 1;
    const bool recent =
        syn.at.time >= side.syn->at.time && syn.at.time - side.syn->at.time < 3 * SECOND;
    return syn.seq != side.syn->seq || (progressed && !recent && m_options->at != Options::TAP);
}

bool
Connection::IsDormant() const
{
    const auto& [one, other] = m_sides;
    return m_reset || (one.fin && other.fin) ||
           (!one.syn && !other.syn && one.packets + other.packets == 0);
}

bool
Connection::IsScaleKnown() const
{
    const auto lacksScale = [](const Side& side) {
        return side.syn && !side.syn->optionsCut && side.syn->scale < 0;
    };
    const auto hasScale = [](const Side& side) { return side.syn && side.syn->scale >= 0; };
    return lacksScale(m_sides[0]) || lacksScale(m_sides[1]) ||
           (hasScale(m_sides[0]) && hasScale(m_sides[1]));
}

void
Connection::TakeSyn(const Headers& headers, Side& side, Side& peer, Nanos now)
{
    if (side.syn)
    {
        // Only a timer or the peer's timer makes a SYN leave again this late.
        const bool unanswered = side.packets == 0 && now - side.synTime >= SHORTEST_TIMEOUT / 2;
        side.ledger.terms.synRepeats += unanswered && side.ledger.terms.synRepeats < 100 ? 1 : 0;
        side.synTime = now;
        return;
    }
    if (!side.numbered)
    {
        side.numbered = true;
        side.origin = headers.seq;
    }
    side.syn = headers;
    side.synTime = now;
    if (!peer.syn || side.packets + peer.packets > headers.length + peer.syn->length)
    {
        return;
    }
    for (auto [own, other] : {std::pair(&side, &peer), std::pair(&peer, &side)})
    {
        Terms& terms = own->ledger.terms;
        terms.handshake = true;
        terms.sack = own->syn->sackPermitted && other->syn->sackPermitted;
        terms.rmss = other->syn->mss;
        terms.mssCut = own->syn->optionsCut && own->syn->mss == 0;
        if (own->syn->mss > 0)
        {
            const Bytes mss =
                std::min<Bytes>(own->syn->mss, terms.rmss > 0 ? terms.rmss : LARGEST_SMSS);
            const bool stamped = (own->syn->timestamps && other->syn->timestamps);
            terms.smss = std::max<Bytes>(1, mss - (stamped ? TIMESTAMP_BYTES : 0));
        }
    }
}

void
Connection::TakeSize(Bytes length, Side& side, const Side& peer)
{
    Terms& terms = side.ledger.terms;
    // A frame beyond the receiver's MSS is offload's work, if the sender heeds that option.
    const bool heeds = !terms.exact && terms.rmss > 0 && side.syn && side.syn->mss > 0 && peer.syn;
    const Bytes size = heeds && length > terms.rmss ? terms.smss : std::min(length, LARGEST_SMSS);
    terms.largest = std::max(terms.largest, size);
    if (size > terms.smss)
    {
        const Bytes oldSmss = terms.smss;
        terms.smss = size;
        side.sender.OnSmssRaised(oldSmss, side.ledger);
        side.receiver.OnSmssRaised(side.ledger);
    }
}

Segment
Connection::Translate(const Headers& headers, Side& side, Side& peer) const
{
    Segment segment;
    segment.at = headers.at;
    segment.now = m_clock.Now();
    segment.flags = headers.flags;
    segment.seq = side.Unwrap(headers.seq);
    segment.end = segment.seq + headers.length;
    segment.window = headers.window;
    if (!segment.Has(SYN))
    {
        const bool scaled = side.syn && peer.syn && side.syn->scale >= 0 && peer.syn->scale >= 0;
        segment.window <<= scaled ? side.syn->scale : (IsScaleKnown() ? 0 : MAX_SCALE);
    }
    if (segment.Has(ACK))
    {
        segment.ack = peer.Unwrap(headers.ack);
        for (std::size_t i = 0; i < headers.blockCount; ++i)
        {
            const Seq begin =
                segment.ack + static_cast<int32_t>(headers.blocks[i][0] - headers.ack);
            const Seq end = segment.ack + static_cast<int32_t>(headers.blocks[i][1] - headers.ack);
            if (begin < end)
            {
                segment.blocks[segment.blockCount++] = {begin, end};
            }
        }
        // Twelve bytes of options are a timestamp if every segment has them, or else one block.
        segment.blocksCut = headers.optionsCut && !segment.Has(SYN) &&
                            headers.optionBytes > std::min(side.plainOptions, uint8_t{12});
    }
    return segment;
}

void
Connection::ShareGaps(const Segment& segment, Side& side, Side& peer)
{
    // A gap in one flow is a gap in the other, for the judge at the same host.
    const bool unseenArrival = peer.receiver.AckShowsGap(segment);
    if (unseenArrival || side.sender.SendShowsGap(segment))
    {
        peer.receiver.OnGap(peer.ledger);
    }
    if (unseenArrival)
    {
        side.sender.OnGap(NO_SEQ, segment.now, side.ledger);
    }
    if (peer.sender.AckShowsGap(segment))
    {
        side.receiver.OnGap(side.ledger);
    }
}

void
Connection::Add(const Headers& headers, std::size_t from, bool busy, uint64_t& flows)
{
    Side& side = m_sides[from];
    Side& peer = m_sides[1 - from];
    const bool exact = m_options->at == Options::TAP;
    if (headers.mtu > 0)
    {
        const Bytes overhead = headers.source.address.v6 ? 60 : 40;
        side.sender.OnTooLarge(headers.mtu - overhead, headers.at, side.ledger);
        return;
    }
    const Nanos now = m_clock.Read(headers.at.time);
    if (m_clock.SteppedBack())
    {
        side.nearness.Interrupt();
        peer.nearness.Interrupt();
    }
    const bool copy =
        !exact && side.repeats.IsCopy(headers, now, m_lastFrom != from, peer.repeats.IsDoubled());
    // A lone copy may be the network's, and then the other host acts on it.
    if (copy && side.repeats.WasSecond() && side.repeats.IsDoubled() && peer.repeats.IsDoubled())
    {
        return;
    }
    m_last = headers.at;
    m_lastFrom = from;
    if ((headers.flags & SYN) != 0 && !copy)
    {
        TakeSyn(headers, side, peer, now);
    }
    side.plainOptions = std::min(side.plainOptions, headers.optionBytes);
    Segment segment = Translate(headers, side, peer);
    segment.copy = copy;
    segment.sharesQueue = busy && !exact;
    segment.skipsId = !exact && side.repeats.SkippedId();
    segment.followsId = !copy && side.repeats.FollowedId();
    if (headers.timestamps)
    {
        segment.echoesUnseen = !exact && peer.hasTsVal && segment.Has(ACK) && headers.tsEcr != 0 &&
                               static_cast<int32_t>(headers.tsEcr - peer.tsVal) > 0;
        peer.tsVal = segment.echoesUnseen && headers.length > 0 ? headers.tsEcr : peer.tsVal;
        side.tsVal = !side.hasTsVal || static_cast<int32_t>(headers.tsVal - side.tsVal) > 0
                         ? headers.tsVal
                         : side.tsVal;
        side.hasTsVal = true;
    }
    peer.ledger.terms.sack = peer.ledger.terms.sack || segment.blockCount > 0;
    side.fin = side.fin || segment.Has(FIN);
    m_reset = segment.Has(RST) || (m_reset && headers.length == 0);
    if (headers.length > 0 && !copy && !segment.Has(RST))
    {
        if (side.packets++ == 0)
        {
            side.id = ++flows;
            side.start = headers.at.time;
        }
        side.bytes += headers.length;
        TakeSize(headers.length, side, peer);
    }

    if (!exact)
    {
        ShareGaps(segment, side, peer);
    }
    peer.nearness.OnArrival(segment);
    side.nearness.OnAck(segment);
    const SenderJudge::Event sent = side.sender.OnSend(segment, side.ledger);
    const SenderJudge::Event acked = peer.sender.OnAck(segment, peer.ledger);
    side.receiver.OnArrival(segment, side.ledger);
    peer.receiver.OnAck(segment, peer.ledger);
    if (m_options->series != nullptr)
    {
        for (auto [flow, event] : {std::pair(&side, sent), std::pair(&peer, acked)})
        {
            if (flow->id != 0 && event != SenderJudge::NOTHING)
            {
                WriteSeriesRow(*m_options->series,
                               flow->id,
                               event,
                               segment,
                               flow->sender,
                               flow->ledger.terms,
                               IsScaleKnown());
            }
        }
    }
}

bool
Connection::Judges(Clause::Role role, std::size_t sender) const
{
    const std::size_t host = role == Clause::SENDER ? sender : 1 - sender;
    switch (m_options->at)
    {
    case Options::SENDER:
        return role == Clause::SENDER;
    case Options::RECEIVER:
        return role == Clause::RECEIVER;
    case Options::ADDRESS:
        return m_sides[host].endpoint.address == m_options->address;
    case Options::TAP:
        return host == m_local;
    default:
        return Nearness::Compare(m_sides[sender].nearness, m_sides[1 - sender].nearness) ==
               (role == Clause::SENDER ? Nearness::SENDER : Nearness::RECEIVER);
    }
}

bool
Connection::BreaksMust() const
{
    const Side& sending = m_sides[m_local];
    const Side& receiving = m_sides[1 - m_local];
    return sending.ledger.findings.BreaksMust(Clause::SENDER) ||
           sending.sender.IsBreakingMust(sending.ledger.terms) ||
           (receiving.packets > 0 && receiving.ledger.findings.BreaksMust(Clause::RECEIVER));
}

TcpRfc5681AuditReport::Flow
Connection::Conclude(std::size_t sender, const Stamp& end)
{
    Side& side = m_sides[sender];
    const Terms& terms = side.ledger.terms;
    Findings& findings = side.ledger.findings;
    // A capture may have been filtered or stopped, so only its own packets show that time went on.
    const Stamp last = terms.exact ? end : m_last;
    const Nanos now = terms.exact ? std::max(end.time, m_clock.Now()) : m_clock.Now();
    side.sender.Finish(last, now, side.ledger);
    side.receiver.Finish(last, now, side.ledger);
    for (const ClauseVisibility& row : VISIBILITY)
    {
        if (row.kind == HIDDEN || row.clause == Clause::DELAYED_ACK)
        {
            findings.Hide(row.clause, row.text);
        }
    }
    const bool atSender = Judges(Clause::SENDER, sender);
    const bool atReceiver = Judges(Clause::RECEIVER, sender);
    if (!atSender)
    {
        findings.Forget(Clause::SENDER, "the packets were not seen at the sender");
    }
    if (!atReceiver)
    {
        findings.Forget(Clause::RECEIVER, "the packets were not seen at the receiver");
    }

    TcpRfc5681AuditReport::Flow flow;
    flow.id = side.id;
    flow.sender = ToString(side.endpoint);
    flow.receiver = ToString(m_sides[1 - sender].endpoint);
    flow.standard = terms.rfc2581 ? "rfc2581" : "rfc5681";
    constexpr std::array<const char*, 4> places{"unknown", "sender", "receiver", "both"};
    flow.vantage = places.at((atSender ? 1 : 0) + (atReceiver ? 2 : 0));
    flow.start = ToSeconds(side.start);
    flow.packets = side.packets;
    flow.bytes = side.bytes;
    flow.smss = static_cast<uint32_t>(terms.smss);
    if (m_options->at == Options::INFER)
    {
        flow.assumptions.push_back(
            atSender || atReceiver
                ? "captured at the " + flow.vantage + ", to judge by timing"
                : "captured at neither end, to judge by timing; --at overrides this");
    }
    if (!terms.handshake || side.syn->mss == 0)
    {
        flow.assumptions.push_back("SMSS is " + std::to_string(terms.smss) +
                                   " bytes, the largest segment seen or 536");
    }
    for (const Clause& clause : Clause::All())
    {
        flow.clauses[clause.key] = findings.Conclude(clause.key);
    }
    for (const Clause::Key clause : NEW_IN_RFC_5681)
    {
        if (terms.rfc2581 && atSender)
        {
            flow.clauses[clause] = {clause,
                                    TcpRfc5681AuditReport::NOT_EXERCISED,
                                    0,
                                    0,
                                    "RFC 2581 has no such clause",
                                    {}};
        }
    }
    return flow;
}

std::vector<TcpRfc5681AuditReport::Flow>
Connection::Finish(const Stamp& end)
{
    std::vector<TcpRfc5681AuditReport::Flow> flows;
    const std::size_t first = m_sides[0].id <= m_sides[1].id ? 0 : 1;
    for (const std::size_t sender : {first, 1 - first})
    {
        if (m_sides[sender].packets > 0)
        {
            flows.push_back(Conclude(sender, end));
        }
    }
    return flows;
}

} // namespace ns3::rfc5681::audit
