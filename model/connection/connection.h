// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CONNECTION_H
#define TCP_RFC5681_CONNECTION_H

#include "handshake.h"
#include "host.h"
#include "keep-alive.h"
#include "timestamps.h"

namespace ns3::rfc5681
{

/// One TCP connection, from its SYN to its end: the states of RFC 9293, the checks on arriving
/// segments, and a sender and a receiver. It is given the time and names its deadline, so it needs
/// no simulator.
///
/// The handshake's segments and resets leave at once. All others leave from Flush(), which the host
/// calls at the end of every event. So the application may call anything from any callback: its
/// calls change queues and flags, and the next Flush() acts on them.
class Connection
{
  public:
    /// How a connection is opened.
    struct Setup
    {
        Options offer;
        uint32_t isn;
        Ptr<RttEstimator> estimator;
        bool closeAfterPeer; //!< Whether this end sends its FIN as soon as the peer's arrives.
    };

    Connection(const Settings& settings,
               Host& host,
               Observer& observer,
               const Setup& setup,
               const Time& now);

    void Connect(const Time& now);
    void Accept(const Segment& syn, const Time& now);

    void OnSegment(Segment segment, const Ptr<Packet>& payload, const Time& now);
    /// Acts on whatever deadline has come.
    void OnDeadline(const Time& now);
    /// The path takes no more than this MSS.
    void OnPathMss(uint32_t mss, const Time& now);

    /// Sends all that is due.
    void Flush(const Time& now);
    /// \return when OnDeadline() and Flush() are next needed
    Deadline NextDeadline(const Time& now) const;

    /// Ends the connection if it is in TIME-WAIT and this SYN may start its successor.
    /// \return whether it has ended
    bool YieldTo(const Segment& syn);

    // The application's calls. Those that return a bool say whether a Flush() is needed.

    bool Write(Ptr<Packet> packet);
    /// \return up to `size` bytes; something must be readable
    Ptr<Packet> Read(uint32_t size);
    /// Call after reading, or after a change of the buffer's size.
    bool UpdateWindow();
    void ShutdownSend();
    void Close();

    TcpState GetState() const
    {
        return m_state;
    }

    /// \return whether the handshake is over and the connection has not ended
    bool IsOpen() const
    {
        return static_cast<bool>(m_sender);
    }

    bool IsClosing() const
    {
        return m_finWanted;
    }

    /// \return the bytes written and not yet acknowledged
    uint32_t Queued() const
    {
        return m_queue.Size();
    }

    uint32_t Readable() const
    {
        return m_receiver ? m_receiver->Readable() : 0;
    }

  private:
    // Opening and closing
    void SetState(TcpState state);
    void Synchronize(const Segment& syn, const Time& now);
    void OnSynSent(const Segment& segment, const Time& now);
    /// \return whether the segment completed the handshake and may hold more
    bool OnSynReceived(const Segment& segment, const Time& now);
    void Establish(const Segment& last, const Time& now);
    void OnFinAcked(const Time& now);
    void OnPeerFin(const Time& now);
    void EnterTimeWait(const Time& now);
    /// \return the deadline of the handshake, the sender, a keep-alive or TIME-WAIT
    Deadline MainDeadline() const;
    void OnMainTimer(const Time& now);
    void End(bool failed);

    // Arriving segments
    /// \return whether to go on with the segment; if not, any answer has been requested
    bool Admit(const Segment& segment, const Time& now);
    void Challenge(const Cause& cause);
    void OnSynchronized(const Segment& segment, const Ptr<Packet>& payload, const Time& now);
    void OnAckField(const Segment& segment, const Time& now);
    void OnData(const Segment& segment, const Ptr<Packet>& payload, const Time& now);
    /// Makes an ACK due at once, and reports why.
    void AckNow(const Cause& cause);

    // Leaving segments
    void SendSyn(const Time& now);
    /// Sends a segment with the ACK fields, and with no data or with `garbage` bytes of it.
    void SendAck(Seq seq, const Time& now, uint32_t garbage = 0);
    void SendTransmission(const Transmission& transmission, const Time& now);
    void SendReset(const Segment& offender);
    /// Adds the timestamps and the initial sequence number, and hands the segment over.
    void Emit(Segment& segment,
              const Ptr<Packet>& payload,
              const Time& now,
              std::optional<Transmission::Kind> kind = {});
    void ReportDataSent();

    const Settings& m_settings;
    Host& m_host;
    Observer& m_observer;
    Options m_options;
    Ptr<RttEstimator> m_estimator;
    uint32_t m_isn;
    TcpState m_state{TcpSocket::CLOSED};

    Handshake m_handshake;
    Timestamps m_timestamps;
    KeepAlive m_keepAlive;
    ByteQueue m_queue{SentLog::FIRST_BYTE};
    std::unique_ptr<EcnFeedback> m_ecn;
    std::unique_ptr<Receiver> m_receiver; //!< From the peer's SYN on.
    std::unique_ptr<Sender> m_sender;     //!< From the end of the handshake to the end.

    Time m_timeWaitEnd;
    Seq m_reportedEnd{SentLog::FIRST_BYTE}; //!< How far the application has heard of sent data.
    uint32_t m_challenges{0};               //!< Since the last segment that was admitted.
    bool m_closeAfterPeer;
    bool m_finWanted{false};
    bool m_resetWanted{false};
    bool m_passive{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CONNECTION_H
