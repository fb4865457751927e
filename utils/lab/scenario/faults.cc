// SPDX-License-Identifier: GPL-2.0-only

#include "faults.h"

#include "host.h"
#include "way.h"

#include "ns3/icmpv4.h"
#include "ns3/tcp-header.h"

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

Ptr<Frame>
WithAck(const Frame& frame, SequenceNumber32 ack)
{
    const Ptr<Frame> copy = frame.Clone();
    TcpHeader header;
    copy->packet->RemoveHeader(header);
    header.SetAckNumber(ack);
    copy->packet->AddHeader(header);
    copy->ack = ack;
    return copy;
}

} // namespace

Faults::Faults(const Record& flow, std::size_t index, Way& back, Ipv4Address router)
    : m_index(index),
      m_back(back),
      m_router(router),
      m_traced(flow.Text("trace") == "all"),
      m_loss(flow.Number("loss"), index, LOSS),
      m_reordering(flow.Number("reorder"), index, REORDERING),
      m_ackLoss(flow.Number("ack_loss"), index, ACK_LOSS),
      m_lateBy(flow.Duration("late_by").GetTimeStep()),
      m_segmentSize(flow.Count("segment")),
      m_drops(SegmentNumbers(flow, "drops")),
      m_late(SegmentNumbers(flow, "late")),
      m_mtu(flow.Count("mtu")),
      m_mtuFrom(flow.Count("mtu_from")),
      m_ackPieces(flow.Count("ack_pieces")),
      m_ackStride(flow.Count("ack_stride")),
      m_ackCopies(flow.Count("ack_copies"))
{
}

bool
Faults::TouchesData() const
{
    return m_loss.IsPossible() || m_reordering.IsPossible() || IsScripted();
}

bool
Faults::TouchesAcks() const
{
    return m_ackLoss.IsPossible() || m_ackPieces + m_ackStride + m_ackCopies > 0;
}

bool
Faults::IsScripted() const
{
    return !m_drops.empty() || !m_late.empty() || m_mtu > 0;
}

std::optional<Ticks>
Faults::CarryData(const Frame& frame, Ticks start, Ticks now)
{
    const bool data = frame.payload > 0;
    const bool syn = (frame.flags & TcpHeader::SYN) != 0;
    bool lost = data && m_loss.Happens();
    bool late = data && m_reordering.Happens();
    if (IsScripted() && (data || syn))
    {
        m_initial = syn ? frame.sequence : m_initial;
        const uint32_t sequence = frame.sequence - m_initial;
        const uint32_t number = data ? (sequence - 1) / m_segmentSize + 1 : 0;
        lost = lost || TakeOne(m_drops, number) || IsTooBig(frame, number, start, now);
        late = late || (!lost && TakeOne(m_late, number));
        if (m_traced && data && (lost || late))
        {
            Print(lost ? "drop" : "late", m_index, Time(start).GetSeconds(), sequence - 1);
        }
    }
    return lost ? std::nullopt : std::optional(late ? m_lateBy : 0);
}

bool
Faults::IsTooBig(const Frame& frame, uint32_t number, Ticks start, Ticks now)
{
    if (m_mtu == 0 || number < m_mtuFrom || frame.size - PPP_BYTES <= m_mtu)
    {
        return false;
    }
    Icmpv4DestinationUnreachable body;
    body.SetNextHopMtu(m_mtu);
    body.SetHeader(frame.IpHeader());
    body.SetData(frame.packet);
    Icmpv4Header header;
    header.SetType(Icmpv4Header::ICMPV4_DEST_UNREACH);
    header.SetCode(Icmpv4DestinationUnreachable::ICMPV4_FRAG_NEEDED);
    const auto message = Create<Packet>();
    message->AddHeader(body);
    message->AddHeader(header);

    const auto answer = Create<Frame>(message, ICMP);
    answer->source = m_router;
    answer->to = &frame.to->GetPeer();
    m_back.Enter(*answer, start, now);
    return true;
}

void
Faults::CarryAck(Frame& frame, Ticks sent, Ticks now)
{
    const bool control = (frame.flags & (TcpHeader::SYN | TcpHeader::FIN | TcpHeader::RST)) != 0;
    if (!control && frame.payload == 0 && m_ackLoss.Happens())
    {
        return;
    }
    m_highestAck = (frame.flags & TcpHeader::SYN) != 0 ? frame.ack : m_highestAck;
    const int32_t covered = frame.ack - m_highestAck;
    if (frame.flags == TcpHeader::ACK && frame.payload == 0)
    {
        if (m_ackStride > 0 && ++m_acks % m_ackStride != 0)
        {
            return;
        }
        for (uint32_t piece = 1; covered > 0 && piece < m_ackPieces; ++piece)
        {
            const auto part = static_cast<int32_t>(covered * piece / m_ackPieces);
            m_back.Enter(*WithAck(frame, m_highestAck + part), sent, now);
        }
        for (uint32_t copy = 0; covered == 0 && copy < m_ackCopies; ++copy)
        {
            m_back.Enter(*frame.Clone(), sent, now);
        }
    }
    m_highestAck = std::max(m_highestAck, frame.ack);
    m_back.Enter(frame, sent, now);
}

} // namespace ns3::rfc5681::lab
