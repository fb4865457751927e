// SPDX-License-Identifier: GPL-2.0-only

#include "byte-queue.h"

#include <algorithm>

namespace ns3::rfc5681
{

ByteQueue::ByteQueue(Seq first)
    : m_begin(first),
      m_end(first)
{
}

void
ByteQueue::Append(const Ptr<Packet>& packet)
{
    if (const uint32_t size = packet->GetSize(); size > 0)
    {
        m_end += size;
        m_pieces.emplace_back(m_end, size, packet);
    }
}

std::size_t
ByteQueue::Find(Seq seq) const
{
    if (m_cursor < m_pieces.size())
    {
        const Piece& piece = m_pieces[m_cursor];
        if (seq < piece.end && seq >= piece.end - piece.size)
        {
            return m_cursor;
        }
    }
    const auto endsBefore = [seq](const Piece& piece) { return piece.end <= seq; };
    return std::partition_point(m_pieces.begin(), m_pieces.end(), endsBefore) - m_pieces.begin();
}

Ptr<Packet>
ByteQueue::Join(std::size_t first, std::size_t last, Range range) const
{
    if (first == last)
    {
        const Piece& piece = m_pieces[first];
        const Seq begin = piece.end - piece.size;
        const Range part{std::max(range.begin, begin), std::min(range.end, piece.end)};
        return part.Size() == piece.size
                   ? piece.packet->Copy()
                   : piece.packet->CreateFragment(part.begin - begin, part.Size());
    }
    // By halves, because appending copies all that came before.
    const std::size_t middle = (first + last) / 2;
    Ptr<Packet> joined = Join(first, middle, range);
    // ns-3 appends to an unshared buffer by a shortcut that corrupts memory if real bytes follow
    // unstored zeros, as a trailer does. Sharing the buffer keeps it off that path.
    const Ptr<Packet> shared = joined->Copy();
    joined->AddAtEnd(Join(middle + 1, last, range));
    return joined;
}

bool
ByteQueue::IsBlank(Piece& piece)
{
    if (!piece.blank)
    {
        // Only a packet without bytes, headers or tags serialises as short as a new one.
        m_blankSize = m_blankSize > 0 ? m_blankSize : Packet(1).GetSerializedSize();
        piece.blank = piece.packet->GetSerializedSize() == m_blankSize;
    }
    return *piece.blank;
}

Ptr<Packet>
ByteQueue::Copy(Range range)
{
    const std::size_t first = Find(range.begin);
    std::size_t last = first;
    while (m_pieces[last].end < range.end)
    {
        ++last;
    }
    m_cursor = m_pieces[last].end == range.end ? last + 1 : last;
    // Most applications write zeros that take no memory. Appending would spell them out, and a
    // fragment would have to copy its buffer for the header.
    if (first != last || m_pieces[first].size > range.Size())
    {
        bool blank = true;
        for (std::size_t i = first; blank && i <= last; ++i)
        {
            blank = IsBlank(m_pieces[i]);
        }
        if (blank)
        {
            return Create<Packet>(range.Size());
        }
    }
    return Join(first, last, range);
}

Ptr<Packet>
ByteQueue::Take(uint32_t size)
{
    const Piece& front = m_pieces.front();
    const Range range{m_begin, m_begin + size};
    const bool whole = front.end == range.end && front.size == size;
    Ptr<Packet> packet = whole ? front.packet : Copy(range);
    DropBelow(range.end);
    return packet;
}

void
ByteQueue::DropBelow(Seq seq)
{
    m_begin = std::max(m_begin, seq);
    while (!m_pieces.empty() && m_pieces.front().end <= seq)
    {
        m_pieces.pop_front();
        m_cursor -= m_cursor > 0 ? 1 : 0;
    }
}

} // namespace ns3::rfc5681
