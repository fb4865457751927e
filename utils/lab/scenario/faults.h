// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_FAULTS_H
#define TCP_RFC5681_LAB_FAULTS_H

#include "frame.h"
#include "records.h"
#include "streams.h"

#include <optional>
#include <set>

namespace ns3::rfc5681::lab
{

/// The random and the scripted faults of one flow. They happen on the receiver's own link.
class Faults
{
  public:
    /// `back` leads from the receiver to the sender.
    Faults(const Record& flow, std::size_t index, Way& back, Ipv4Address router);

    bool TouchesData() const;
    bool TouchesAcks() const;

    /// Returns how late a frame is that starts towards the receiver then, or nothing if it is lost.
    std::optional<Ticks> CarryData(const Frame& frame, Ticks start, Ticks now);

    /// Passes on what becomes of a frame that the receiver has sent by then.
    void CarryAck(Frame& frame, Ticks sent, Ticks now);

  private:
    bool IsScripted() const;
    bool IsTooBig(const Frame& frame, uint32_t number, Ticks start, Ticks now);

    std::size_t m_index;
    Way& m_back;
    Ipv4Address m_router;
    bool m_traced;
    Chance m_loss;
    Chance m_reordering;
    Chance m_ackLoss;
    Ticks m_lateBy;

    // The script. Segments count from 1, and the SYN is 0.
    uint32_t m_segmentSize;
    SequenceNumber32 m_initial;
    std::multiset<uint32_t> m_drops; //!< A number that stands twice is dropped twice.
    std::multiset<uint32_t> m_late;
    uint16_t m_mtu;       //!< The path's MTU, if not 0,
    uint32_t m_mtuFrom;   //!< from this segment on.
    uint32_t m_ackPieces; //!< Each ACK of new data is divided in so many.
    uint32_t m_ackStride; //!< Only one in so many ACKs passes.
    uint32_t m_ackCopies; //!< Copies of each ACK that repeats the last one's number.
    uint32_t m_acks{0};
    SequenceNumber32 m_highestAck;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_FAULTS_H
