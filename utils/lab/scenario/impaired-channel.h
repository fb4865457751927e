// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_IMPAIRED_CHANNEL_H
#define TCP_RFC5681_LAB_IMPAIRED_CHANNEL_H

#include "records.h"

#include "ns3/error-model.h"
#include "ns3/ipv4-header.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/random-variable-stream.h"
#include "ns3/tcp-header.h"

#include <map>
#include <set>

namespace ns3::rfc5681::lab
{

/// A flow's last hop, where random and scripted faults happen. Its first device is the router's.
class ImpairedChannel : public PointToPointChannel
{
  public:
    ImpairedChannel(const Record& flow, std::size_t index);

    bool TransmitStart(Ptr<const Packet> packet,
                       Ptr<PointToPointNetDevice> source,
                       Time txTime) override;

  private:
    struct Segment
    {
        explicit Segment(Ptr<const Packet> frame);
        Ptr<Packet> Frame() const;

        Ipv4Header ip;
        TcpHeader tcp;
        Ptr<Packet> payload;
    };

    void CarryData(Ptr<const Packet> packet, Time txTime);
    void CarryAck(Ptr<const Packet> packet, Time txTime);
    bool IsTooBig(const Segment& segment, uint32_t number);

    std::size_t m_index;
    bool m_traced;
    double m_loss;
    double m_reordering;
    Time m_lateBy;
    Ptr<UniformRandomVariable> m_lossStream;
    Ptr<UniformRandomVariable> m_reorderingStream;
    Ptr<ErrorModel> m_ackLoss;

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

#endif // TCP_RFC5681_LAB_IMPAIRED_CHANNEL_H
