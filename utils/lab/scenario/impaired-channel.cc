// SPDX-License-Identifier: GPL-2.0-only

#include "impaired-channel.h"

#include "error-models.h"
#include "streams.h"

#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/node.h"
#include "ns3/ppp-header.h"
#include "ns3/simulator.h"

#include <array>

namespace ns3::rfc5681::lab
{
namespace
{

std::multiset<uint32_t>
SegmentNumbers(const Record& flow, const std::string& key)
{
    const std::vector<double> numbers = flow.Numbers(key);
    return {numbers.begin(), numbers.end()};
}

bool
TakeOne(std::multiset<uint32_t>& numbers, uint32_t number)
{
    const auto found = numbers.find(number);
    if (found == numbers.end())
    {
        return false;
    }
    numbers.erase(found);
    return true;
}

// Every packet comes through here, and ns-3's parser would be much of a run's cost.
constexpr uint32_t PPP_AND_IP = 22;

bool
HasPayload(Ptr<const Packet> frame)
{
    std::array<uint8_t, PPP_AND_IP + 13> start{};
    frame->CopyData(start.data(), start.size());
    return frame->GetSize() > PPP_AND_IP + 4U * (start.back() >> 4U);
}

bool
IsPureAck(Ptr<const Packet> frame)
{
    std::array<uint8_t, PPP_AND_IP + 14> start{};
    frame->CopyData(start.data(), start.size());
    return (start.back() & (TcpHeader::SYN | TcpHeader::FIN | TcpHeader::RST)) == 0 &&
           !HasPayload(frame);
}

} // namespace

ImpairedChannel::Segment::Segment(Ptr<const Packet> frame)
    : payload(frame->Copy())
{
    PppHeader ppp;
    payload->RemoveHeader(ppp);
    payload->RemoveHeader(ip);
    payload->RemoveHeader(tcp);
}

Ptr<Packet>
ImpairedChannel::Segment::Frame() const
{
    PppHeader ppp;
    ppp.SetProtocol(0x0021);
    Ptr<Packet> frame = payload->Copy();
    frame->AddHeader(tcp);
    frame->AddHeader(ip);
    frame->AddHeader(ppp);
    return frame;
}

ImpairedChannel::ImpairedChannel(const Record& flow, std::size_t index)
    : m_index(index),
      m_traced(flow.Text("trace") == "all"),
      m_loss(flow.Number("loss")),
      m_reordering(flow.Number("reorder")),
      m_lateBy(flow.Duration("late_by")),
      m_lossStream(CreateStream(index, LOSS)),
      m_reorderingStream(CreateStream(index, REORDERING)),
      m_segmentSize(flow.Count("segment")),
      m_drops(SegmentNumbers(flow, "drops")),
      m_late(SegmentNumbers(flow, "late")),
      m_mtu(flow.Count("mtu")),
      m_mtuFrom(flow.Count("mtu_from")),
      m_ackPieces(flow.Count("ack_pieces")),
      m_ackStride(flow.Count("ack_stride")),
      m_ackCopies(flow.Count("ack_copies"))
{
    if (const double loss = flow.Number("ack_loss"); loss > 0)
    {
        m_ackLoss = CreatePacketLoss(loss, CreateStream(index, ACK_LOSS));
    }
}

bool
ImpairedChannel::TransmitStart(Ptr<const Packet> packet,
                               Ptr<PointToPointNetDevice> source,
                               Time txTime)
{
    if (source == GetSource(0))
    {
        CarryData(packet, txTime);
    }
    else if (m_ackLoss && IsPureAck(packet) && m_ackLoss->IsCorrupt(ConstCast<Packet>(packet)))
    {
        return true;
    }
    else if (m_ackPieces + m_ackStride + m_ackCopies > 0)
    {
        CarryAck(packet, txTime);
    }
    else
    {
        PointToPointChannel::TransmitStart(packet, source, txTime);
    }
    return true;
}

void
ImpairedChannel::CarryData(Ptr<const Packet> packet, Time txTime)
{
    const bool scripted = !m_drops.empty() || !m_late.empty() || m_mtu > 0;
    const bool data = (scripted || m_loss > 0 || m_reordering > 0) && HasPayload(packet);
    bool lost = data && m_loss > 0 && m_lossStream->GetValue() < m_loss;
    bool late = data && m_reordering > 0 && m_reorderingStream->GetValue() < m_reordering;
    if (scripted)
    {
        const Segment segment(packet);
        const bool syn = (segment.tcp.GetFlags() & TcpHeader::SYN) != 0;
        m_initial = syn ? segment.tcp.GetSequenceNumber() : m_initial;
        if (data || syn)
        {
            const uint32_t sequence = segment.tcp.GetSequenceNumber() - m_initial;
            const uint32_t number = data ? (sequence - 1) / m_segmentSize + 1 : 0;
            lost = lost || TakeOne(m_drops, number) || IsTooBig(segment, number);
            late = late || (!lost && TakeOne(m_late, number));
            if (m_traced && data && (lost || late))
            {
                Print(lost ? "drop" : "late", m_index, Simulator::Now().GetSeconds(), sequence - 1);
            }
        }
    }
    if (!lost)
    {
        PointToPointChannel::TransmitStart(packet, GetSource(0), late ? txTime + m_lateBy : txTime);
    }
}

bool
ImpairedChannel::IsTooBig(const Segment& segment, uint32_t number)
{
    if (m_mtu == 0 || number < m_mtuFrom ||
        segment.ip.GetSerializedSize() + segment.ip.GetPayloadSize() <= m_mtu)
    {
        return false;
    }
    Ptr<Packet> quoted = segment.payload->Copy();
    quoted->AddHeader(segment.tcp);
    const auto icmp = GetSource(0)->GetNode()->GetObject<Icmpv4L4Protocol>();
    icmp->SendDestUnreachFragNeeded(segment.ip, quoted, m_mtu);
    return true;
}

void
ImpairedChannel::CarryAck(Ptr<const Packet> packet, Time txTime)
{
    Segment segment(packet);
    const SequenceNumber32 ack = segment.tcp.GetAckNumber();
    m_highestAck = (segment.tcp.GetFlags() & TcpHeader::SYN) != 0 ? ack : m_highestAck;
    const int32_t covered = ack - m_highestAck;
    uint32_t copies = 1;
    if (segment.tcp.GetFlags() == TcpHeader::ACK && segment.payload->GetSize() == 0)
    {
        if (m_ackStride > 0 && ++m_acks % m_ackStride != 0)
        {
            return;
        }
        for (uint32_t piece = 1; covered > 0 && piece < m_ackPieces; ++piece)
        {
            segment.tcp.SetAckNumber(m_highestAck +
                                     static_cast<int32_t>(covered * piece / m_ackPieces));
            PointToPointChannel::TransmitStart(segment.Frame(), GetSource(1), txTime);
        }
        copies += covered == 0 ? m_ackCopies : 0;
    }
    m_highestAck = std::max(m_highestAck, ack);
    for (uint32_t i = 0; i < copies; ++i)
    {
        PointToPointChannel::TransmitStart(packet, GetSource(1), txTime);
    }
}

} // namespace ns3::rfc5681::lab
