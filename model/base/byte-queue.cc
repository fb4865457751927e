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
ByteQueue::Append(Ptr<Packet> packet)
{
    if (packet->GetSize() > 0)
    {
        m_end += packet->GetSize();
        m_pieces.push_back({m_end, packet});
    }
}

std::size_t
ByteQueue::Find(Seq seq) const
{
    if (m_cursor < m_pieces.size())
    {
        const Piece& piece = m_pieces[m_cursor];
        if (seq < piece.end && seq >= piece.end - piece.packet->GetSize())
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
        const Seq begin = piece.end - piece.packet->GetSize();
        const Range part{std::max(range.begin, begin), std::min(range.end, piece.end)};
        return part.Size() == piece.packet->GetSize()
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
    if (first != last)
    {
        // Most applications write zeros that take no memory, and appending would spell them out.
        // Only a packet without bytes, headers or tags serialises as short as a new one.
        Ptr<Packet> zeros = Create<Packet>(range.Size());
        const auto isBlank = [size = zeros->GetSerializedSize()](const Piece& piece) {
            return piece.packet->GetSerializedSize() == size;
        };
        const auto from = m_pieces.begin() + static_cast<std::ptrdiff_t>(first);
        if (std::all_of(from, from + static_cast<std::ptrdiff_t>(last - first + 1), isBlank))
        {
            return zeros;
        }
    }
    return Join(first, last, range);
}

Ptr<Packet>
ByteQueue::Take(uint32_t size)
{
    const Piece& front = m_pieces.front();
    const Range range{m_begin, m_begin + size};
    const bool whole = front.end == range.end && front.packet->GetSize() == size;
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
