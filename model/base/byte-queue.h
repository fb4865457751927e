// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_BYTE_QUEUE_H
#define TCP_RFC5681_BYTE_QUEUE_H

#include "range.h"

#include "ns3/packet.h"

#include <deque>
#include <optional>

namespace ns3::rfc5681
{

/// A run of the byte stream, kept as the packets it came in so that their tags survive. It is the
/// send queue, and the part of the receive queue that is in order.
class ByteQueue
{
  public:
    /// \param first the position of the first byte to come
    explicit ByteQueue(Seq first);

    Seq Begin() const
    {
        return m_begin;
    }

    Seq End() const
    {
        return m_end;
    }

    uint32_t Size() const
    {
        return static_cast<uint32_t>(m_end - m_begin);
    }

    /// Takes over a packet that nothing else will change.
    void Append(const Ptr<Packet>& packet);

    /// \return a new packet with these bytes, which must be held, and the first one's packet tags
    Ptr<Packet> Copy(Range range);

    /// Removes the first `size` bytes. \return them
    Ptr<Packet> Take(uint32_t size);

    void DropBelow(Seq seq);

  private:
    struct Piece
    {
        Piece(Seq until, uint32_t bytes, const Ptr<Packet>& contents)
            : end(until),
              size(bytes),
              packet(contents)
        {
        }

        Seq end;
        uint32_t size;
        std::optional<bool> blank; //!< What IsBlank() found.
        Ptr<Packet> packet;
    };

    /// \return whether the piece is only zeros that take no memory
    bool IsBlank(Piece& piece);

    /// \return the index of the piece that holds `seq`
    std::size_t Find(Seq seq) const;
    /// \return the bytes of `range` in pieces `first` to `last`, as one packet
    Ptr<Packet> Join(std::size_t first, std::size_t last, Range range) const;

    std::deque<Piece> m_pieces;
    Seq m_begin;
    Seq m_end;
    uint32_t m_blankSize{0};
    std::size_t m_cursor{0}; //!< Where the last Copy() ended, since the next mostly starts there.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_BYTE_QUEUE_H
