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

    /// \return the bytes that the application can read
    uint32_t Readable() const
    {
        return m_inOrder.Size();
    }

    /// Keeps what is new in a packet that starts at `seq`, below `limit`.
    void Add(Ptr<Packet> packet, Seq seq, Seq limit);

    /// \return up to `size` bytes; something must be readable
    Ptr<Packet> Read(uint32_t size);

    /// Writes up to `room` blocks in the order of RFC 2018 section 4: the newest first.
    void WriteSack(Segment& segment, std::size_t room) const;

  private:
    void NoteArrival(Seq seq);

    ByteQueue m_inOrder;
    std::map<Seq, Ptr<Packet>> m_aboveGap; //!< Pieces that do not overlap.
    RangeSet m_held;                       //!< The bytes in them.
    std::vector<Seq> m_recent;             //!< A byte of each of the latest blocks, newest first.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECEIVE_QUEUE_H
