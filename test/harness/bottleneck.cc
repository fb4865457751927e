// SPDX-License-Identifier: GPL-2.0-only

#include "bottleneck.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-rfc5681-helper.h"

namespace ns3::rfc5681::test
{

Bottleneck::Bottleneck(const std::string& algorithm, const Path& first)
    : path(first),
      link(Seconds(path.rtt / 2), DataRate("10Gbps"))
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", StringValue(std::to_string(SMSS)));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", StringValue("500000"));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", StringValue("500000"));
    for (uint32_t i = 0; i < 2; ++i)
    {
        const Ptr<TcpL4Protocol> tcp = link.nodes.Get(i)->GetObject<TcpL4Protocol>();
        tcp->SetAttribute("SocketType", StringValue(algorithm));
    }
    client.toWrite = 1'000'000'000;
    client.largestWrite = SMSS;
    client.realContent = server.realContent = false;
    server.ending = Talker::STAY_OPEN;
    link.onCrossing = [this](Crossing& crossing) { Carry(crossing); };
}

void
Bottleneck::Install(uint32_t node, const std::pair<std::string, std::string>& setting) const
{
    TypeIdValue algorithm;
    link.nodes.Get(node)->GetObject<TcpL4Protocol>()->GetAttribute("SocketType", algorithm);
    TcpRfc5681Helper tcp;
    tcp.SetAttribute(setting.first, StringValue(setting.second));
    tcp.SetCongestionOps(algorithm.Get().GetName());
    tcp.Install(link.nodes.Get(node));
}

void
Bottleneck::Carry(Crossing& crossing)
{
    if (crossing.from == 1)
    {
        After(Seconds(path.rtt / 2), [this, ack = crossing.tcp.GetAckNumber()] { m_acked = ack; });
    }
    if (crossing.length == 0)
    {
        return;
    }
    const double now = Simulator::Now().GetSeconds();
    const double queue = std::max(m_idleAt - now, 0.0) * path.segmentsPerSecond;
    const SequenceNumber32 end = crossing.tcp.GetSequenceNumber() + crossing.length;
    const bool isNew = !m_highest || end > *m_highest;
    m_highest = isNew ? end : *m_highest;
    const bool lost = isNew && static_cast<double>(m_random()) < path.loss * UINT32_MAX;
    const bool full = queue >= path.limit;
    if (now >= m_warmUp)
    {
        arrivals.push_back({now, queue, static_cast<uint32_t>(*m_highest - m_acked) / SMSS});
        overflows += full ? 1 : 0;
    }
    if ((loses && loses()) || lost || full)
    {
        crossing.extraDelays.clear();
        return;
    }
    m_idleAt = std::max(m_idleAt, now) + crossing.length / (SMSS * path.segmentsPerSecond);
    crossing.extraDelays = {Seconds(m_idleAt - now)};
    crossing.mark = path.markAt >= 0 && queue >= path.markAt;
}

double
Bottleneck::Run(double seconds, double warmUp)
{
    m_warmUp = warmUp;
    uint64_t before = 0;
    After(Seconds(warmUp), [&] { before = server.read; });
    server.Listen(link);
    client.Connect(link);
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
    return static_cast<double>(server.read - before) / SMSS / (seconds - warmUp) /
           path.segmentsPerSecond;
}

double
Bottleneck::MeanQueue() const
{
    double sum = 0;
    for (const Arrival& arrival : arrivals)
    {
        sum += arrival.queue;
    }
    return sum / static_cast<double>(arrivals.size());
}

} // namespace ns3::rfc5681::test
