// SPDX-License-Identifier: GPL-2.0-only

// The parts that need no simulator.

#include "../../model/base/byte-queue.h"
#include "../harness/suite.h"

#include "ns3/ethernet-trailer.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681.h"
#include "ns3/udp-header.h"

#include <algorithm>
#include <random>

namespace ns3::rfc5681::test
{
namespace
{

Ptr<TcpSocketState>
State(uint32_t smss, uint32_t cwnd, uint32_t ssthresh)
{
    const Ptr<TcpSocketState> tcb = CreateObject<TcpSocketState>();
    tcb->m_segmentSize = smss;
    tcb->m_cWnd = cwnd;
    tcb->m_ssThresh = ssthresh;
    return tcb;
}

std::vector<uint8_t>
Bytes(const Packet& packet)
{
    std::vector<uint8_t> bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return bytes;
}

/// Real bytes, unstored zeros, and zeros with a header or a trailer are each kept in their own way.
void
QueueKeepsMixedPackets(uint32_t seed)
{
    std::mt19937 random(seed);
    ByteQueue queue(0);
    std::vector<uint8_t> stream;
    for (int i = 0; i < 30; ++i)
    {
        const std::vector<uint8_t> real(1 + random() % 900, 1 + i);
        const auto kind = random() % 6;
        const Ptr<Packet> packet =
            kind == 0 ? Create<Packet>(real.data(), real.size()) : Create<Packet>(real.size());
        if (kind == 1)
        {
            packet->AddHeader(UdpHeader());
        }
        if (EthernetTrailer trailer; kind == 2)
        {
            trailer.SetFcs(0x01020304);
            packet->AddTrailer(trailer);
        }
        const std::vector<uint8_t> bytes = Bytes(*packet);
        stream.insert(stream.end(), bytes.begin(), bytes.end());
        queue.Append(packet);
    }
    while (queue.Size() > 0)
    {
        const auto from = stream.begin() + queue.Begin();
        const uint32_t size = std::min<uint32_t>(1 + random() % 2500, queue.Size());
        CHECK_MSG(Bytes(*queue.Take(size)) == std::vector<uint8_t>(from, from + size),
                  "seed " << seed);
    }
}

void
AddCases(Suite& suite)
{
    suite.Add("[slow-start-increase] as plain congestion ops, a stretch ACK adds one SMSS", [] {
        const Ptr<TcpSocketState> tcb = State(1000, 4000, 100000);
        CreateObject<TcpRfc5681>()->IncreaseWindow(tcb, 4);
        CHECK_EQ(tcb->m_cWnd.Get(), 5000);
    });
    suite.Add("[avoidance-increase] as plain congestion ops, each cwnd of bytes adds one SMSS", [] {
        const Ptr<TcpSocketState> tcb = State(1000, 10000, 10000);
        const Ptr<TcpRfc5681> ops = CreateObject<TcpRfc5681>();
        for (int ack = 1; ack <= 21; ++ack)
        {
            ops->IncreaseWindow(tcb, 1);
            CHECK_EQ(tcb->m_cWnd.Get(), 10000 + (ack >= 10 ? 1000 : 0) + (ack >= 21 ? 1000 : 0));
        }
    });
    suite.Add("[avoidance-round-up] a forked copy keeps equation 3, which adds at least a byte",
              [] {
                  const Ptr<TcpRfc5681> ops = CreateObject<TcpRfc5681>();
                  ops->SetAttribute("Avoidance", StringValue("Equation3"));
                  for (const auto& [cwnd, step] : {std::pair{5360U, 53U}, std::pair{287297U, 1U}})
                  {
                      const Ptr<TcpSocketState> tcb = State(536, cwnd, 1072);
                      ops->Fork()->IncreaseWindow(tcb, 1);
                      CHECK_EQ(tcb->m_cWnd.Get(), cwnd + step);
                  }
              });
    suite.Add("[loss-reduction] as plain congestion ops, it halves FlightSize and not the pipe",
              [] {
                  const Ptr<TcpSocketState> tcb = State(1000, 50000, 100000);
                  const Ptr<TcpRfc5681> ops = CreateObject<TcpRfc5681>();
                  CHECK_EQ(ops->GetSsThresh(tcb, 3000), 2000);
                  tcb->m_highTxMark = SequenceNumber32(20000);
                  CHECK_EQ(ops->GetSsThresh(tcb, 3000), 10000);
              });
    suite.Add("[repeat-timeout] as plain congestion ops, it holds ssthresh", [] {
        const Ptr<TcpSocketState> tcb = State(1000, 20000, 100000);
        const Ptr<TcpRfc5681> ops = CreateObject<TcpRfc5681>();
        tcb->m_lastAckedSeq = SequenceNumber32(1);
        tcb->m_ssThresh = ops->GetSsThresh(tcb, 20000);
        tcb->m_congState = TcpSocketState::CA_LOSS;
        tcb->m_cWnd = 1000;
        CHECK_EQ(ops->GetSsThresh(tcb, 1000), 10000);
    });
    suite.Add("cwnd stops at the largest window", [] {
        const Ptr<TcpSocketState> tcb = State(60000, (1U << 30U) - 1, UINT32_MAX);
        CreateObject<TcpRfc5681>()->IncreaseWindow(tcb, 1);
        CHECK_EQ(tcb->m_cWnd.Get(), 1U << 30U);
    });
    suite.Add("the byte queue keeps every kind of packet", [] {
        for (uint32_t seed = 0; seed < 100; ++seed)
        {
            QueueKeepsMixedPackets(seed);
        }
    });
}

const Suite UNIT("unit", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
