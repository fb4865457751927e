// SPDX-License-Identifier: GPL-2.0-only

#include "host.h"

#include <new>
#include <utility>

namespace ns3::rfc5681::audit
{

void
Host::Anchor(uint32_t number)
{
    if (!std::exchange(numbered, true))
    {
        m_origin = number;
    }
}

Seq
Host::Unwrap(uint32_t number)
{
    Anchor(number - 1);
    const Seq seq =
        m_latest + static_cast<int32_t>(number - m_origin - static_cast<uint32_t>(m_latest));
    m_latest = std::max(m_latest, seq);
    return seq;
}

bool
Host::IsBeyondRouter() const
{
    // Hosts start at one of a few values. Old ones used 60 and 30.
    const auto justBelow = [this](int initial) { return ttl < initial && ttl > initial - 30; };
    return legs.routed || (ttl != 60 && (justBelow(64) || justBelow(128) || justBelow(255)));
}

bool
Host::IsScaleKnown(const Host& one, const Host& other)
{
    const auto lacksScale = [](const Host& host) {
        return host.syn && !host.syn->optionsCut && host.syn->scale < 0;
    };
    const auto hasScale = [](const Host& host) { return host.syn && host.syn->scale >= 0; };
    return lacksScale(one) || lacksScale(other) || (hasScale(one) && hasScale(other));
}

Segment&
Host::Translate(const Headers& headers, Nanos now, Host& peer)
{
    constexpr int maxScale = 14;
    m_plainOptions = std::min(m_plainOptions, headers.optionBytes);
    Segment& segment = *new (&latest) Segment; // In place: a copy costs as much as the rest.
    segment.at = headers.at;
    segment.now = segment.earliest = segment.train = segment.medium = now;
    segment.flags = headers.flags;
    segment.marked = headers.marked;
    segment.signals = headers.multipath || (headers.optionsCut && syn && syn->multipath);
    segment.timestamps = headers.timestamps;
    segment.tsVal = headers.tsVal;
    segment.tsEcr = headers.tsEcr;
    segment.seq = Unwrap(headers.seq);
    segment.end = segment.seq + headers.length;
    segment.window = headers.window;
    if (!segment.Has(SYN))
    {
        const bool scaled = syn && peer.syn && syn->scale >= 0 && peer.syn->scale >= 0;
        segment.window <<= scaled ? syn->scale : (IsScaleKnown(*this, peer) ? 0 : maxScale);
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
                            headers.optionBytes > std::min(m_plainOptions, uint8_t{12});
        segment.stampsCut = headers.optionsCut && !headers.timestamps && headers.optionBytes >= 12;
    }
    if (segment.timestamps)
    {
        FollowRecent(segment, peer);
    }
    fin = fin || segment.Has(FIN);
    sentBareAck = sentBareAck || (segment.Length() == 0 && !segment.Has(SYN | RST));
    return segment;
}

void
Host::FollowRecent(Segment& segment, Host& peer)
{
    // RFC 7323, sections 4.3 and 5.3. An echo also shows what a segment that is missing has set.
    const auto raise = [](std::optional<uint32_t>& recent, uint32_t timestamp) {
        recent = !recent || IsNewer(timestamp, *recent) ? timestamp : *recent;
    };
    segment.outdated = peer.m_recent && IsNewer(*peer.m_recent, segment.tsVal);
    if (segment.seq <= peer.m_acked)
    {
        raise(peer.m_recent, segment.tsVal);
    }
    if (segment.Has(ACK) && segment.tsEcr != 0)
    {
        raise(m_recent, segment.tsEcr);
    }
    m_acked = segment.Has(ACK) ? std::max(m_acked, segment.ack) : m_acked;
}

void
Host::Date(Segment& segment,
           const Headers& headers,
           const HostLinks::Wait& wait,
           Nanos unanswered,
           const Host& peer)
{
    const Nanos now = segment.now;
    ttl = std::max(ttl, headers.ttl);
    const Dating::Date date = headers.timestamps && !segment.copy
                                  ? dating.Take(headers, now, peer.dating)
                                  : Dating::Date{};
    if (date.foreign)
    {
        segment.timestamps = false;
        segment.stampsCut = true; // As if the capture lacked them.
        m_recent.reset();
    }
    // A TCP acknowledges all that it has, so a segment that does not was built before the rest
    // came.
    segment.lag = date.lag;
    const Nanos age = std::max(date.lag, now - unanswered);
    if (age > 2 * STALL && wait.anyAwake + STALL >= age && wait.awake + STALL < age)
    {
        m_heldUp = now;
    }
    // A radio may wait for the medium while the capture hears nothing.
    const bool contends = now - m_heldUp <= 2 * SECOND;
    const Nanos waited =
        std::max({wait.awake, contends ? wait.anyAwake : 0, headers.radio ? SECOND : 0});
    segment.earliest = std::max(now - waited, date.earliest);
    segment.train =
        std::max(now - (contends || headers.radio ? waited : wait.train), segment.earliest);
    segment.medium = now - wait.anyAwake;
    segment.lastBulk = now - wait.sinceBulk;
    segment.sharesQueue = wait.shared || headers.radio || contends;
    segment.echoesUnseen = date.echoesUnseen;
}

} // namespace ns3::rfc5681::audit
