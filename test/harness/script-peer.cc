// SPDX-License-Identifier: GPL-2.0-only

#include "script-peer.h"

#include <algorithm>

namespace ns3::rfc5681::test::script
{
namespace
{

/// The peer's numbers wrap within its third segment, so every receiver test crosses the wrap.
constexpr int64_t PEER_FIRST_BYTE = (int64_t{1} << 32) - 2500;

/// ns-3's sockets defer some work by a time step, so each statement takes a few.
constexpr double SETTLE_MS = 5e-6;

/// The most by which those steps may shift a segment from its expected time.
constexpr double TOLERANCE_MS = 0.05;

int64_t
Distance(int64_t from, int64_t to)
{
    return static_cast<int32_t>(static_cast<uint32_t>(to - from));
}

int64_t
EndOf(const WireSegment& segment)
{
    return *segment.seq + segment.length + segment.syn.value_or(0) + segment.fin.value_or(0);
}

} // namespace

Peer::Peer(bool ipv6, Tcp tcp, const Settings& settings)
    : m_end{ipv6, 1},
      m_host(m_end, tcp, settings, [this](const Bytes& packet) { Capture(packet); })
{
}

Host&
Peer::Local()
{
    return m_host;
}

void
Peer::Send(const Pattern& pattern)
{
    WireSegment segment = pattern.given;
    segment.seq = segment.seq.value_or(segment.syn ? -1 : m_next);
    if (!segment.ack && !segment.syn && !pattern.absent.ack)
    {
        segment.ack = m_ack;
    }
    segment.win = segment.win.value_or(m_window);
    m_timestamps |= segment.syn && segment.tsVal;
    if (m_timestamps && !pattern.absent.tsVal)
    {
        segment.tsVal = segment.tsVal.value_or(static_cast<int64_t>(NowMs()));
        segment.tsEcr = segment.tsEcr.value_or(m_echo);
    }
    segment.payload = Content(*segment.seq + segment.syn.value_or(0), segment.length);

    // Later segments carry on from this one, unless it is out of place.
    if (*segment.seq <= m_next && segment.ack.value_or(0) <= m_highest)
    {
        m_next = std::max(m_next, EndOf(segment));
        m_ack = std::max(m_ack, segment.ack.value_or(0));
        m_window = *segment.win;
    }

    *segment.seq += PEER_FIRST_BYTE;
    if (segment.ack)
    {
        *segment.ack += m_zero;
    }
    for (Block& block : segment.sack)
    {
        block = {block.first + m_zero, block.second + m_zero};
    }
    for (int64_t i = 0; i < pattern.times; ++i)
    {
        m_host.Deliver(Encode(segment, m_end), 0);
        Settle();
    }
}

void
Peer::SendTooBig(int64_t mtu, int64_t seq)
{
    m_host.Deliver(EncodeTooBig(mtu, m_zero + seq, m_end), 0);
    Settle();
}

void
Peer::Capture(const Bytes& packet)
{
    std::optional<WireSegment> segment = Decode(packet);
    if (!segment)
    {
        return;
    }
    if (segment->syn)
    {
        m_zero = m_firstByte = *segment->seq + 1;
    }
    // The byte of a keep-alive lies below what the peer has acknowledged, and may be anything.
    const bool keepAlive = segment->length == 1 && LocalOffset(*segment->seq) < m_ack;
    m_garbled |=
        !keepAlive && segment->payload != Content(*segment->seq - m_firstByte, segment->length);
    segment->seq = LocalOffset(*segment->seq);
    m_highest = std::max(m_highest, EndOf(*segment));
    if (segment->ack)
    {
        segment->ack = PeerOffset(*segment->ack);
        m_next = std::max(m_next, *segment->ack);
    }
    for (Block& block : segment->sack)
    {
        block = {PeerOffset(block.first), PeerOffset(block.second)};
    }
    m_echo = segment->tsVal.value_or(m_echo);
    m_sent.emplace_back(NowMs(), *segment);
}

WireSegment
Peer::Take()
{
    for (int step = 0; step < 100 && m_sent.empty(); ++step)
    {
        RunFor(TOLERANCE_MS / 100);
    }
    if (m_sent.empty())
    {
        throw Mismatch("the socket sent nothing more");
    }
    WireSegment segment = m_sent.front().second;
    m_sent.pop_front();
    return segment;
}

void
Peer::Expect(const Pattern& pattern)
{
    const WireSegment segment = Take();
    if (!Matches(pattern, segment))
    {
        throw Mismatch("the socket sent " + Describe(segment) + ", not " + Describe(pattern.given));
    }
}

void
Peer::Allow(const Pattern& pattern)
{
    if (!m_sent.empty() && Matches(pattern, m_sent.front().second))
    {
        m_sent.pop_front();
    }
}

void
Peer::ExpectNothing() const
{
    if (m_garbled || m_host.Seen().garbled)
    {
        throw Mismatch("the socket passed on bytes that were not written");
    }
    if (!m_sent.empty())
    {
        const auto& [ms, segment] = m_sent.front();
        const auto early = static_cast<int64_t>(NowMs() - ms + 2 * TOLERANCE_MS);
        throw Mismatch("the socket sent " + Describe(segment) + " unasked" +
                       (early > 0 ? ", " + std::to_string(early) + " ms before the end" : ""));
    }
}

void
Peer::Discard()
{
    m_sent.clear();
}

void
Peer::Wait(double ms)
{
    RunFor(ms - TOLERANCE_MS);
    ExpectNothing();
    RunFor(TOLERANCE_MS);
    Settle();
}

void
Peer::Settle()
{
    RunFor(SETTLE_MS);
}

void
Peer::Renumber()
{
    m_zero += m_highest;
    m_ack -= m_highest;
    m_highest = 0;
}

int64_t
Peer::LocalOffset(int64_t sequence) const
{
    return Distance(m_zero, sequence);
}

int64_t
Peer::PeerOffset(int64_t sequence)
{
    return Distance(PEER_FIRST_BYTE, sequence);
}

} // namespace ns3::rfc5681::test::script
