// SPDX-License-Identifier: GPL-2.0-only

#include "connection.h"

namespace ns3::rfc5681::audit
{

Connection::Connection(const std::array<Endpoint, 2>& ends,
                       const Options& options,
                       std::size_t local)
    : m_options(&options),
      m_flows{Flow(options), Flow(options)}
{
    m_near = options.at == Options::TAP ? std::optional(local) : std::nullopt;
    m_hosts[0].endpoint = ends[0];
    m_hosts[1].endpoint = ends[1];
}

bool
Connection::IsReusedBy(const Headers& syn, std::size_t from) const
{
    const Host& host = m_hosts[from];
    const Host& peer = m_hosts[1 - from];
    if (m_reset || (host.fin && peer.fin))
    {
        return true;
    }
    if (!host.syn)
    {
        return host.numbered && !peer.syn;
    }
    // Some simulators start every connection at the same number.
    const bool progressed = host.HasProgressed() || peer.HasProgressed();
    const bool recent =
        syn.at.time >= host.syn->at.time && syn.at.time - host.syn->at.time < 3 * SECOND;
    return syn.seq != host.syn->seq || (progressed && !recent && m_options->at != Options::TAP);
}

bool
Connection::IsDormant() const
{
    const auto& [one, other] = m_hosts;
    return m_reset || (one.fin && other.fin) ||
           (!one.syn && !other.syn && m_flows[0].packets + m_flows[1].packets == 0);
}

void
Connection::TakeSyn(const Headers& headers, std::size_t from, Nanos now)
{
    Host& host = m_hosts[from];
    const Host& peer = m_hosts[1 - from];
    Terms& terms = m_flows[from].terms;
    const Nanos last = std::exchange(host.synTime, now);
    if (host.syn)
    {
        // Only a timer or the peer's timer makes a SYN leave again this late.
        const bool unanswered =
            m_flows[from].bytes <= host.syn->length && now - last >= LONG_SILENCE / 2;
        terms.synRepeats += unanswered && !host.synArrived && terms.synRepeats < 100 ? 1 : 0;
        if (host.synAckStamp == headers.tsVal)
        {
            host.synAckStamp.reset();
        }
        return;
    }
    host.Anchor(headers.seq);
    host.syn = headers;
    if ((headers.flags & ACK) != 0 && headers.timestamps)
    {
        host.synAckStamp = headers.tsVal;
    }
    if (peer.syn && m_flows[0].bytes + m_flows[1].bytes <= headers.length + peer.syn->length)
    {
        m_flows[from].Agree(*host.syn, *peer.syn);
        m_flows[1 - from].Agree(*peer.syn, *host.syn);
    }
}

void
Connection::TakeData(const Headers& headers, std::size_t from, uint64_t& flows)
{
    Flow& flow = m_flows[from];
    if (flow.packets++ == 0)
    {
        flow.id = ++flows;
        flow.start = headers.at.time;
    }
    if (flow.packets == 64 && !m_near)
    {
        Settle();
    }
    flow.TakeData(headers.length);
}

void
Connection::FindGaps(Segment& segment, const Headers& headers, std::size_t from)
{
    // A gap in one flow is a gap in the other, for the audit of the same host.
    Host& host = m_hosts[from];
    Host& peer = m_hosts[1 - from];
    ReceiverAudit& receiving = m_flows[1 - from].receiver;
    const bool dropped =
        std::exchange(m_drops[from], headers.drops).value_or(headers.drops) != headers.drops;
    segment.echoesUnseen = segment.echoesUnseen || dropped || receiving.view.AckShowsGap(segment);
    const bool usual = !segment.copy && !segment.Has(SYN | RST);
    if (segment.echoesUnseen || (usual && host.reach != NO_SEQ && segment.seq > host.reach))
    {
        ++host.gaps;
        receiving.OnGap();
    }
    host.reach = segment.Has(RST) ? host.reach : std::max(host.reach, segment.Reach());
    if (usual && segment.Has(ACK) && peer.reach != NO_SEQ && segment.ack > peer.reach)
    {
        // Without a handshake, the first such ACK may cover data from before the capture.
        peer.gaps += std::exchange(peer.overtaken, true) || m_flows[from].terms.handshake ? 1 : 0;
        peer.reach = segment.ack;
        m_flows[from].receiver.OnGap();
    }
}

bool
Connection::Add(const Headers& headers,
                std::size_t from,
                const HostLinks::Wait& wait,
                uint64_t& flows)
{
    Host& host = m_hosts[from];
    Host& peer = m_hosts[1 - from];
    Flow& out = m_flows[from];
    Flow& in = m_flows[1 - from];
    const bool exact = out.terms.exact;
    if (headers.mtu > 0)
    {
        out.OnTooLarge(Bytes{headers.mtu} - (headers.source.address.v6 ? 60 : 40), headers.at);
        return true;
    }
    const Nanos now = m_clock.Read(headers.at.time);
    if (m_clock.steppedBack)
    {
        host.nearness.Interrupt();
        peer.nearness.Interrupt();
    }
    const bool copy =
        !exact && host.copies.IsCopy(headers, now, m_lastFrom != from, peer.copies.IsDoubled());
    // A lone copy may be the network's, and then the other host acts on it.
    if (copy && host.copies.second && host.copies.IsDoubled() && peer.copies.IsDoubled())
    {
        return false;
    }
    // In a one-way transfer half the work would go to a flow without data. Only the latest segment
    // each way says anything about such a flow, so it sleeps until it has data or a flag is set.
    const bool flagged = (headers.flags & (SYN | FIN | RST)) != 0;
    if (out.IsAsleep() && (flagged || headers.length > 0))
    {
        Wake(from);
    }
    if (in.IsAsleep() && flagged)
    {
        Wake(1 - from);
    }
    m_last = headers.at;
    m_lastFrom = from;
    if ((headers.flags & SYN) != 0 && !copy)
    {
        TakeSyn(headers, from, now);
    }
    else if (in.packets == 0 && headers.timestamps && peer.synAckStamp == headers.tsEcr &&
             (headers.flags & (SYN | ACK)) == ACK)
    {
        // The first SYN/ACK was not lost, however often it was sent.
        peer.synArrived = true;
        in.terms.synRepeats = 0;
    }
    const bool closed = host.fin && peer.fin && host.latest.ack >= peer.reach;
    Segment& segment = host.Translate(headers, now, peer);
    segment.copy = copy;
    segment.placed = exact;
    segment.ids = exact ? Ids::RUN_ON : Ids::SILENT;
    in.terms.sack =
        in.terms.sack || segment.blockCount > 0 || (segment.blocksCut && in.terms.sackUnknown);
    m_reset = segment.Has(RST) || (m_reset && headers.length == 0);
    if (headers.length > 0 && !copy && !segment.Has(RST))
    {
        TakeData(headers, from, flows);
    }
    if (!exact)
    {
        if (!copy)
        {
            host.ids.Take(headers.ipId, wait.segments, out.terms.Segments(headers.length), segment);
        }
        host.Date(segment, headers, wait, in.receiver.view.FirstUnanswered(segment), peer);
        FindGaps(segment, headers, from);
        if (!m_near)
        {
            peer.nearness.OnArrival(segment);
            host.nearness.OnAck(segment);
        }
        const Nanos distance = host.nearness.Distance();
        const bool trusted = out.terms.handshake || m_options->at == Options::INFER;
        segment.distance = distance > MILLISECOND && trusted ? distance : 0;
    }
    if (out.unsorted)
    {
        const bool scaleKnown = Host::IsScaleKnown(host, peer);
        out.Chart(segment, true, scaleKnown, *m_options->series);
        in.Chart(segment, false, scaleKnown, *m_options->series);
    }
    in.dsacks += segment.HasDsack() && !copy && !closed ? 1 : 0;
    in.blocksCut = in.blocksCut || segment.blocksCut;
    if (out.packets > 0 || flagged || ++out.quietSegments <= Flow::HANDSHAKE)
    {
        Dispatch(segment, from, true);
    }
    if (in.packets > 0 || flagged || ++in.quietSegments <= Flow::HANDSHAKE)
    {
        Dispatch(segment, 1 - from, false);
    }
    return true;
}

void
Connection::Wake(std::size_t sender)
{
    m_flows[sender].quietSegments = Flow::HANDSHAKE;
    // Of the other host's data, only how far it has come matters.
    Segment to = m_hosts[1 - sender].latest;
    const Segment& from = m_hosts[sender].latest;
    to.seq = to.end =
        std::max(to.end, m_hosts[1 - sender].reach - (m_hosts[1 - sender].fin ? 1 : 0));
    const uint64_t taken = m_flows[sender].lastTaken;
    if (to.at.frame > taken)
    {
        Dispatch(to, sender, false);
    }
    if (from.at.frame > taken)
    {
        Dispatch(from, sender, true);
    }
}

void
Connection::Dispatch(const Segment& segment, std::size_t sender, bool fromSender)
{
    Flow& flow = m_flows[sender];
    flow.lastTaken = std::max(flow.lastTaken, segment.at.frame);
    const bool mayBeAtSender = m_near.value_or(sender) == sender;
    if (mayBeAtSender || (!flow.terms.exact && !flow.sender.calm))
    {
        flow.TakeAtSender(segment, fromSender);
    }
    if (!m_near || !mayBeAtSender)
    {
        fromSender ? flow.receiver.OnArrival(segment, flow.GetBasis())
                   : flow.receiver.OnAck(segment, flow.GetBasis());
    }
}

void
Connection::Settle()
{
    // No later packet can bring the far host twenty times nearer, so its audits may rest.
    for (const std::size_t host : {0, 1})
    {
        const Nearness& near = m_hosts[host].nearness;
        const Nanos far = m_hosts[1 - host].nearness.Distance();
        if (m_options->at == Options::INFER && m_flows[0].terms.handshake &&
            near.Distance() <= MILLISECOND && far > 20 * std::max(near.Distance(), PROMPT) &&
            IsAt(Clause::SENDER, host) && IsAt(Clause::RECEIVER, 1 - host))
        {
            m_near = host;
        }
    }
}

bool
Connection::IsAt(Clause::Role role, std::size_t sender) const
{
    const std::size_t index = role == Clause::SENDER ? sender : 1 - sender;
    const Host& host = m_hosts[index];
    switch (m_options->at)
    {
    case Options::SENDER:
        return role == Clause::SENDER;
    case Options::RECEIVER:
        return role == Clause::RECEIVER;
    case Options::ADDRESS:
        return host.endpoint.address == m_options->address;
    default:
        if (m_near)
        {
            return index == *m_near;
        }
        return !host.IsBeyondRouter() &&
               Nearness::Compare(m_hosts[sender].nearness,
                                 m_hosts[1 - sender].nearness,
                                 m_hosts[1 - sender].IsBeyondRouter()) ==
                   (role == Clause::SENDER ? Nearness::SENDER : Nearness::RECEIVER);
    }
}

bool
Connection::BreaksMust()
{
    const std::size_t local = m_near.value_or(0);
    Flow& out = m_flows[local];
    const auto& receiver = m_flows[1 - local].receiver.checks;
    return out.sender.BreaksMust(out.GetBasis()) ||
           (receiver && receiver->findings.BreaksMust(out.standard->acceptsLaterRfcs));
}

} // namespace ns3::rfc5681::audit
