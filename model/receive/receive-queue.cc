// SPDX-License-Identifier: GPL-2.0-only

#include "receive-queue.h"

#include <algorithm>

namespace ns3::rfc5681
{

ReceiveQueue::ReceiveQueue(Seq first)
    : m_inOrder(first)
{
}

Range
ReceiveQueue::FirstDuplicate(Range bytes) const
{
    if (bytes.begin < Next())
    {
        return {bytes.begin, std::min(bytes.end, Next())};
    }
    const Range gap = m_held.FirstGap(bytes);
    const Seq begin = gap.begin == bytes.begin ? gap.end : bytes.begin;
    return {begin, std::min(bytes.end, m_held.Find(begin).end)};
}

void
ReceiveQueue::Add(const Ptr<Packet>& packet, Seq seq, Seq limit)
{
    const Seq next = Next();
    if (seq == next && !HasGap() && seq + packet->GetSize() <= limit)
    {
        m_inOrder.Append(packet);
        return;
    }
    const Range usable{std::max(seq, Next()), std::min(seq + packet->GetSize(), limit)};
    if (usable.Empty())
    {
        return;
    }
    // The first copy of a byte stays, so only the gaps are taken.
    for (Range gap = m_held.FirstGap(usable); !gap.Empty();
         gap = m_held.FirstGap({gap.end, usable.end}))
    {
        const Ptr<Packet> piece = gap.Size() == packet->GetSize()
                                      ? packet
                                      : packet->CreateFragment(gap.begin - seq, gap.Size());
        if (gap.begin == next)
        {
            m_inOrder.Append(piece);
        }
        else
        {
            m_bytesAboveGap += gap.Size();
            m_aboveGap.emplace_hint(m_aboveGap.end(), gap.begin, piece);
        }
    }
    if (usable.begin > next)
    {
        m_held.Add(usable);
        NoteArrival(usable.begin);
        return;
    }
    while (!m_aboveGap.empty() && m_aboveGap.begin()->first == Next())
    {
        m_bytesAboveGap -= m_aboveGap.begin()->second->GetSize();
        m_inOrder.Append(m_aboveGap.begin()->second);
        m_aboveGap.erase(m_aboveGap.begin());
    }
    m_held.DropBelow(Next());
}

void
ReceiveQueue::NoteArrival(Seq seq)
{
    const Range block = m_held.Find(seq);
    const auto stale = [&](Seq old) {
        return old < Next() || (old >= block.begin && old < block.end);
    };
    m_recent.erase(std::remove_if(m_recent.begin(), m_recent.end(), stale), m_recent.end());
    m_recent.insert(m_recent.begin(), seq);
    m_recent.resize(std::min(m_recent.size(), Segment::MAX_SACK_BLOCKS));
}

Ptr<Packet>
ReceiveQueue::Read(uint32_t size)
{
    return m_inOrder.Take(std::min(size, Readable()));
}

void
ReceiveQueue::WriteSack(Segment& segment,
                        std::size_t room,
                        std::optional<Seq> first,
                        std::optional<Seq> fin) const
{
    const auto own = segment.sack.begin() + segment.sackCount; // A D-SACK block may stand before.
    const auto write = [&](Range range) {
        const Segment::SackBlock block{
            static_cast<uint32_t>(range.begin),
            static_cast<uint32_t>(range.end + (fin == range.end ? 1 : 0))};
        const auto same = [&](const Segment::SackBlock& other) { return other.left == block.left; };
        if (block.left != block.right && segment.sackCount < room &&
            std::none_of(own, segment.sack.begin() + segment.sackCount, same))
        {
            segment.sack[segment.sackCount++] = block;
        }
    };
    // A FIN extends the block that ends at it, or else is a block of its own.
    const auto blockOf = [&](Seq seq) {
        const Range held = m_held.Find(fin == seq ? seq - 1 : seq);
        return fin == seq && held.Empty() ? Range{seq, seq} : held;
    };
    if (first)
    {
        write(blockOf(*first));
    }
    for (const Seq seq : m_recent)
    {
        write(m_held.Find(seq));
    }
    // Blocks that have since merged leave room for older ones.
    const RangeSet::Map& ranges = m_held.Ranges();
    for (auto range = ranges.rbegin(); range != ranges.rend() && segment.sackCount < room; ++range)
    {
        write({range->first, range->second});
    }
    if (fin)
    {
        write(blockOf(*fin));
    }
}

} // namespace ns3::rfc5681
