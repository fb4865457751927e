// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_METER_H
#define TCP_RFC5681_LAB_METER_H

#include "ns3/tcp-header.h"
#include "ns3/tcp-socket-base.h"

namespace ns3::rfc5681::lab
{

/// What the senders of one flow did after the warm-up.
struct SenderTotals
{
    uint64_t segments{0};
    uint64_t retransmissions{0};
    uint64_t timeouts{0};
    uint64_t reductions{0}; //!< Times that a sender reacted to loss or ECN.
    Time bufferLimited;     //!< Time with the send buffer or the peer's window full.
};

/**
 * Counts for one sending socket, from traces that every TCP has.
 *
 * A retransmission is a segment that starts below the highest byte sent. No trace reports a
 * timeout, and CongState does not change on a repeated one. So a timeout is the segment at SND.UNA
 * leaving in CA_LOSS, either as that state begins or for the second time since the last timeout.
 */
class Meter
{
  public:
    Meter(Ptr<Socket> socket, SenderTotals& totals, Time warmup);

  private:
    void OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state);
    void OnPeerWindow(uint32_t before, uint32_t window);
    void AddBufferLimitedTime();
    void Count(uint64_t& total) const;

    SenderTotals& m_totals;
    Time m_warmup;
    Time m_lastPacket;
    Time m_lastArrival;
    uint32_t m_segmentSize;
    uint32_t m_sendBuffer;
    uint32_t m_peerWindow{UINT32_MAX};
    SequenceNumber32 m_unacknowledged;
    SequenceNumber32 m_highest;
    SequenceNumber32 m_highestSinceTimeout;
    bool m_inLoss{false};
    bool m_lossJustBegan{false};
};

/// Reads an unsigned attribute of a socket.
uint32_t GetCount(Ptr<Socket> socket, const std::string& attribute);

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_METER_H
