// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_METER_H
#define TCP_RFC5681_LAB_METER_H

#include "frame.h"
#include "window.h"

#include "ns3/tcp-rfc5681-decision.h"

#include <functional>
#include <map>

namespace ns3::rfc5681::lab
{

/// What the senders of one flow did from one time until another, and their latest state.
struct SenderTotals
{
    Ticks from{0};
    Ticks until{0};
    Time rtt;
    uint32_t cwnd{0}; //!< Without inflation.
    uint64_t segments{0};
    uint64_t bytes{0};
    uint64_t retransmissions{0};
    uint64_t timeouts{0};
    uint64_t reductions{0}; //!< Times that a sender reacted to loss or ECN.
    Ticks bufferLimited{0}; //!< Time with the send buffer or the peer's window full.
};

/// What a meter needs to know of a TCP. ns-3 copies every name that it passes when it looks one
/// up, so this is found once and not for each connection.
struct SocketKind
{
    explicit SocketKind(Ptr<Socket> sample);

    Window window;
    uint32_t segmentSize;
    uint32_t sendBuffer;
    /// Null where the socket has no such source.
    std::map<std::string, Ptr<const TraceSourceAccessor>> sources;
};

/**
 * Counts for one sending socket, from its packets and from traces that every TCP has.
 *
 * A retransmission is a segment that starts below the highest byte sent. This module's socket
 * reports its timeouts. A stock socket does not, and its CongState does not change on a repeated
 * one. There a timeout is the segment at SND.UNA leaving in CA_LOSS, either as that state begins or
 * for the second time since the last timeout.
 */
class Meter : public SimpleRefCount<Meter>
{
  public:
    /// The socket's trace sources own the meter.
    static Meter& Attach(Ptr<Socket> socket, const SocketKind& kind, SenderTotals& totals);

    Meter(const SocketKind& kind, SenderTotals& totals);
    ~Meter();
    Meter(const Meter&) = delete;
    Meter& operator=(const Meter&) = delete;

    void OnSend(const TcpFields& frame, Ticks now);
    void OnReceive(const TcpFields& frame, Ticks now);

    /// The bytes that were sent and are not yet acknowledged.
    uint32_t Flight() const;

    /// Tells whoever shows it the segments that it is gone.
    std::function<void()> onGone;

  private:
    void OnDecision(const TcpRfc5681Decision& decision);
    void OnCwnd(uint32_t before, uint32_t cwnd);
    void OnSsthresh(uint32_t before, uint32_t ssthresh);
    void OnRtt(Time before, Time rtt);
    void OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state);
    void OnPeerWindow(uint32_t before, uint32_t window);
    void AddBufferLimitedTime(Ticks now);
    bool IsMeasured(Ticks time) const;

    SenderTotals& m_totals;
    Window m_window;
    Ticks m_lastPacket{0};
    Ticks m_lastArrival{0};
    uint32_t m_segmentSize;
    uint32_t m_sendBuffer;
    uint32_t m_peerWindow{UINT32_MAX};
    SequenceNumber32 m_unacknowledged;
    SequenceNumber32 m_highest;
    SequenceNumber32 m_highestSinceTimeout;
    bool m_reportsTimeouts{false};
    bool m_timedOut{false}; //!< And nothing was sent since.
    bool m_lossJustBegan{false};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_METER_H
