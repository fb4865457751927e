// SPDX-License-Identifier: GPL-2.0-only

#include "script-path.h"

#include "suite.h"

#include <algorithm>

namespace ns3::rfc5681::test::script
{
namespace
{

constexpr int64_t SMSS = 1000;

Settings
WithLargeBuffer(Settings settings)
{
    settings.emplace("RcvBufSize", "4000000");
    return settings;
}

} // namespace

Path::Path(const Settings& settings)
    : a({false, 1}, Tcp::RFC5681, WithLargeBuffer(settings), [this](auto& p) { Carry(true, p); }),
      b({false, 2}, Tcp::RFC5681, WithLargeBuffer(settings), [this](auto& p) { Carry(false, p); })
{
    a.Audit();
    b.Audit(&a);
}

Path::~Path()
{
    CHECK(!a.Seen().garbled && !b.Seen().garbled);
    CHECK_EQ(a.Faults(), "");
    CHECK_EQ(b.Faults(), "");
}

void
Path::Open()
{
    b.Listen();
    a.Connect();
    RunFor(3 * delayMs + 1);
}

void
Path::OpenAndGrow(int64_t segments)
{
    Open();
    // One segment at a time, so that each has an ACK to itself, delayed or not.
    int64_t written = 0;
    for (int64_t have = 4; have < segments; ++have)
    {
        a.Write(SMSS);
        written += SMSS;
        RunFor(2 * delayMs + 201);
    }
    CHECK_EQ(a.Seen().cwnd, segments * SMSS);
    m_origin = written;
    m_highest[1] = 0;
    log.clear();
}

void
Path::Drop(const std::multiset<int64_t>& numbers)
{
    drop = [left = numbers](const Sent& sent) mutable {
        const auto listed = left.find(sent.seq / SMSS + 1);
        if (!sent.fromA || sent.length == 0 || listed == left.end())
        {
            return false;
        }
        left.erase(listed);
        return true;
    };
}

void
Path::Carry(bool fromA, const Bytes& packet)
{
    const std::optional<WireSegment> segment = Decode(packet);
    if (!segment)
    {
        return;
    }
    Sent sent{};
    sent.ms = NowMs();
    sent.fromA = fromA;
    sent.seq = *segment->seq - 1 - (fromA ? m_origin : 0);
    sent.length = segment->length;
    sent.ack = segment->ack ? *segment->ack - 1 - (fromA ? 0 : m_origin) : -1;
    sent.syn = segment->syn.has_value();
    int64_t& highest = m_highest.at(fromA ? 1 : 0);
    sent.resent = sent.length > 0 && sent.seq < highest;
    highest = std::max(highest, sent.seq + sent.length);

    double& busyUntil = m_busyUntil.at(fromA ? 1 : 0);
    const double bits = 8 * static_cast<double>(packet.size());
    busyUntil = std::max(busyUntil, sent.ms) + bits / megabitsPerSecond / 1000;
    sent.arrivalMs = busyUntil + delayMs;
    sent.dropped = drop && drop(sent);
    log.push_back(sent);
    if (!sent.dropped)
    {
        (fromA ? b : a).Deliver(packet, sent.arrivalMs - sent.ms);
    }
}

std::string
Path::Resent() const
{
    std::string numbers;
    for (const Sent& sent : log)
    {
        if (sent.fromA && sent.resent)
        {
            numbers += (numbers.empty() ? "" : " ") + std::to_string(sent.seq / SMSS + 1);
        }
    }
    return numbers;
}

std::vector<Decided>
Path::Decisions(const std::string& cause) const
{
    std::vector<Decided> found;
    for (const Decided& decided : a.Seen().decisions)
    {
        if (decided.cause == cause)
        {
            found.push_back(decided);
            found.back().sequence -= 1 + m_origin;
        }
    }
    return found;
}

int64_t
Path::BytesSent(bool fromA, double fromMs, double toMs) const
{
    int64_t bytes = 0;
    for (const Sent& sent : log)
    {
        bytes += sent.fromA == fromA && sent.ms >= fromMs && sent.ms < toMs ? sent.length : 0;
    }
    return bytes;
}

int64_t
Path::FlightAt(double ms) const
{
    int64_t highest = 0;
    int64_t acked = 0;
    for (const Sent& sent : log)
    {
        if (sent.fromA && sent.ms <= ms)
        {
            highest = std::max(highest, sent.seq + sent.length);
        }
        else if (!sent.fromA && !sent.dropped && sent.arrivalMs <= ms)
        {
            acked = std::max(acked, sent.ack);
        }
    }
    return highest - acked;
}

int64_t
Path::Origin() const
{
    return m_origin;
}

} // namespace ns3::rfc5681::test::script
