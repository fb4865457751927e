// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_METER_H
#define TCP_RFC5681_LAB_METER_H

#include "arrivals.h"
#include "deliveries.h"
#include "frame.h"
#include "window.h"

#include "ns3/tcp-rfc5681-decision.h"

#include <functional>
#include <list>
#include <map>

namespace ns3::rfc5681::lab
{

class Meter;

/// What the senders of one flow did from one time until another, and their latest state.
struct SenderTotals
{
    Ticks from{0};
    Ticks until{0};
    Time rtt;
    uint32_t cwnd{0}; //!< Without inflation.
    uint32_t ssthresh{UINT32_MAX};
    uint64_t segments{0};
    uint64_t bytes{0};
    uint64_t retransmissions{0};
    uint64_t timeouts{0};
    uint64_t reductions{0}; //!< Times that a sender reacted to loss or ECN.
    Ticks bufferLimited{0}; //!< Time with the send buffer or the peer's window full.
    std::list<const Meter*> meters;
    const Meter* latest{nullptr};    //!< The last to send data, while it lives.
    bool paced{false};               //!< At any sample.
    Deliveries* deliveries{nullptr}; //!< Only for Meter::OnArrival().
};

/// What a sample holds of a flow's senders.
struct SenderState
{
    int64_t rttMicroseconds;
    uint32_t cwnd;
    uint32_t ssthresh;
    uint64_t inFlight;
    uint64_t pacing;
};

SenderState StateOf(SenderTotals& senders);

void PrintSample(std::size_t flow, const Time& time, uint64_t delivered, const SenderState& state);

/// Prints a sample of a flow. One with no `senders` has no TCP, or has stopped.
void PrintSample(std::size_t flow, uint64_t delivered, SenderTotals* senders);

void PrintTotals(std::size_t flow, const SenderTotals& senders);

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

    Meter(Ptr<Socket> socket, const SocketKind& kind, SenderTotals& totals);
    ~Meter();
    Meter(const Meter&) = delete;
    Meter& operator=(const Meter&) = delete;

    /// An accepted stock socket has its first window before a meter can be attached.
    void TakeWindow();

    /// For a socket that tunes its own.
    void SetSendBuffer(uint32_t bytes)
    {
        m_sendBuffer = bytes;
    }

    void OnSend(const TcpFields& frame, Ticks now);
    void OnReceive(const TcpFields& frame, Ticks now);

    /// Takes a segment of this sender's that has reached the receiver.
    void OnArrival(const TcpFields& frame, Ticks now)
    {
        m_totals.deliveries->Add(m_arrivals.Add(frame), now);
    }

    /// The bytes that were sent and are not yet acknowledged.
    uint32_t Flight() const;

    /// Those of them that the sender takes to be in the network: the pipe of RFC 6675.
    uint32_t Pipe() const;

    /// In bits a second, or zero if the sender does not pace.
    uint64_t PacingRate() const;

    /// Tells whoever shows it the segments that it is gone.
    std::function<void()> onGone;

  private:
    void OnDecision(const TcpRfc5681Decision& decision);
    void OnCwnd(uint32_t before, uint32_t cwnd);
    void OnSsthresh(uint32_t before, uint32_t ssthresh);
    void OnRtt(Time before, Time rtt);
    void OnState(TcpSocketState::TcpCongState_t before, TcpSocketState::TcpCongState_t state);
    void OnPeerWindow(uint32_t before, uint32_t window);
    void ShowWindow();
    void AddBufferLimitedTime(Ticks now);
    bool IsMeasured(Ticks time) const;

    SenderTotals& m_totals;
    Arrivals m_arrivals;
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
    mutable bool m_hadRate{false};
    Ptr<const TcpSocketState> m_state;
    std::list<const Meter*>::iterator m_place;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_METER_H
