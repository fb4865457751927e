// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECEIVE_QUEUE_H
#define TCP_RFC5681_RECEIVE_QUEUE_H

#include "../base/byte-queue.h"
#include "../base/range-set.h"
#include "../base/segment.h"

#include <vector>

namespace ns3::rfc5681
{

/// Puts arriving data in order, and describes what lies above a gap in SACK blocks.
class ReceiveQueue
{
  public:
    explicit ReceiveQueue(Seq first);

    /// \return the first byte that is missing
    Seq Next() const
    {
        return m_inOrder.End();
    }

    /// \return one past the highest byte held
    Seq End() const
    {
        return HasGap() ? m_held.End() : Next();
    }

    bool HasGap() const
    {
        return !m_held.Empty();
    }

    /// \return how many runs of bytes lie above a gap
    std::size_t Blocks() const
    {
        return m_held.Ranges().size();
    }

    /// \return the bytes that the application can read
    uint32_t Readable() const
    {
        return m_inOrder.Size();
    }

    /// \return those and the bytes above a gap
    uint32_t Stored() const
    {
        return Readable() + m_bytesAboveGap;
    }

    /// \return the first run of these bytes that has arrived already, or an empty range
    Range FirstDuplicate(Range bytes) const;

    /// Keeps what is new in a packet that starts at `seq`, below `limit`.
    void Add(const Ptr<Packet>& packet, Seq seq, Seq limit);

    /// \return up to `size` bytes; something must be readable
    Ptr<Packet> Read(uint32_t size);

    /// Adds blocks until there are `room`, in the order of RFC 2018 section 4: the newest first.
    /// \param first a byte of the block that is to lead, if it is held
    /// \param fin the number of a FIN that is to be reported too
    void WriteSack(Segment& segment,
                   std::size_t room,
                   std::optional<Seq> first,
                   std::optional<Seq> fin) const;

  private:
    void NoteArrival(Seq seq);

    ByteQueue m_inOrder;
    std::map<Seq, Ptr<Packet>> m_aboveGap; //!< Pieces that do not overlap.
    uint32_t m_bytesAboveGap{0};
    RangeSet m_held;           //!< The bytes in them.
    std::vector<Seq> m_recent; //!< A byte of each of the latest blocks, newest first.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECEIVE_QUEUE_H
