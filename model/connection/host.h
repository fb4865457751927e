// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_HOST_H
#define TCP_RFC5681_HOST_H

#include "../receive/receiver.h"
#include "../send/sender.h"

#include "ns3/tcp-socket.h"

namespace ns3::rfc5681
{

using TcpState = TcpSocket::TcpStates_t;

/// What the receiving half of the connection did. Some of ns-3's algorithms listen.
enum class ReceiverEvent
{
    MARKED,
    UNMARKED,
    ACK_DELAYED,
    ACK_IMMEDIATE,
};

/// What a connection needs of the socket around it. The application runs inside most of these
/// calls, and may call the connection back.
class Host
{
  public:
    enum class Ending
    {
        NORMAL,
        FAILED_TO_OPEN,
        BROKEN,
    };

    virtual ~Host() = default;

    /// Sends a segment, whose ports are still to be filled in.
    virtual void Emit(Segment& segment, const Ptr<Packet>& payload, bool resent) = 0;

    /// The state changes, to anything but CLOSED.
    virtual void OnState(TcpState state) = 0;

    /// A passive open is complete. The window is not set yet.
    virtual void OnAccepted() = 0;
    /// An active open is complete.
    virtual void OnConnected() = 0;

    /// \return the algorithm for a connection whose window is about to open
    virtual TcpRfc5681Algorithm& AlgorithmFor(uint32_t smss) = 0;
    virtual void OnReceiverEvent(ReceiverEvent event) = 0;
    /// \return the largest MSS that the device, and what ICMP has reported, allow
    virtual std::optional<uint32_t> PathMss() const = 0;

    virtual void OnReadable() = 0;
    virtual void OnWritable() = 0;
    virtual void OnDataSent(uint32_t bytes) = 0;
    /// The peer's stream is complete, and so is this end's if it has closed.
    virtual void OnStreamsDone() = 0;
    /// The state becomes CLOSED.
    virtual void OnEnded(Ending ending) = 0;
};

/// Watches a connection for ns-3's trace sources. Sequence numbers of this end count from its SYN.
class Observer : public WindowObserver
{
  public:
    virtual void OnSynchronized(const Segment& syn, const Options& options) = 0;
    /// A segment has passed the checks, and the receiver has seen its ECN signals.
    virtual void OnAdmitted(const Segment& segment, const Receiver& receiver) = 0;
    /// The sender has seen the ACK field of a segment.
    virtual void OnAcked(const Segment& segment, const SendSpace& space) = 0;
    virtual void OnStored(const Receiver& receiver) = 0;
    /// A segment with ACK is about to leave.
    virtual void OnSending(const Segment& segment, const Receiver& receiver) = 0;
    virtual void OnTimeoutValue(const Time& timeout) = 0;
    /// The application has written, or an ACK has freed room.
    virtual void OnQueued(uint32_t bytes) = 0;
    virtual void OnAckDecision(const AckPolicy::Verdict& verdict, const Receiver& receiver) = 0;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_HOST_H
