// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SOCKET_H
#define TCP_RFC5681_SOCKET_H

#include "../base/compat.h"
#include "../receive/receiver.h"
#include "../send/sender.h"
#include "ip-path.h"

namespace ns3::rfc5681
{

/**
 * The TCP socket, known to users as ns3::TcpRfc5681Socket. It joins a Sender and a Receiver to the
 * application, to IP and to the simulator's clock, and runs the states of RFC 9293. Of
 * TcpSocketBase it uses the attributes, the trace sources and the endpoints.
 *
 * Segments leave only from Flush(), which ends every event. So the application may call anything
 * from any callback: its calls change queues and flags, and the next Flush() acts on them.
 */
class TcpRfc5681Socket : public compat::SocketBase<>
{
  public:
    static TypeId GetTypeId();

    TcpRfc5681Socket();
    TcpRfc5681Socket(const TcpRfc5681Socket& listener);

    /// Completes a new socket. Attributes that are set after this count as the user's choice.
    /// \param algorithm `arithmetic` again, or another algorithm to grow and cut the window
    void Configure(Ptr<TcpRfc5681> arithmetic, Ptr<TcpCongestionOps> algorithm);

    /// Reads the attributes, and checks them if they changed.
    const Settings& RefreshSettings();

    /// \return the object that has the pacing attributes, and UseEcn, which ns-3 gives no getter
    TcpSocketState& State() const
    {
        return *m_tcb;
    }

    int Bind() override;
    int Bind6() override;
    int Bind(const Address& address) override;
    int Connect(const Address& address) override;
    int Listen() override;
    int Close() override;
    int ShutdownSend() override;
    int ShutdownRecv() override;
    int Send(Ptr<Packet> packet, uint32_t flags) override;
    Ptr<Packet> Recv(uint32_t maxSize, uint32_t flags) override;
    uint32_t GetTxAvailable() const override;
    uint32_t GetRxAvailable() const override;
    using Socket::Recv;
    using Socket::Send;

  protected:
    void SetSegSize(uint32_t size) override;
    void SetRcvBufSize(uint32_t size) override;
    void SetTcpNoDelay(bool noDelay) override;
    void SetInitialCwnd(uint32_t segments) override;
    void SetPersistTimeout(Time timeout) override;
    Ptr<TcpSocketBase> Fork() override;
    /// TcpSocketBase::Connect() calls this for its SYN, once it has found the addresses.
    void SendEmptyPacket(uint8_t flags) override;

  private:
    // Attributes: tcp-rfc5681-socket-attributes.cc
    void ShowInflationInCwndTrace();
    Settings ReadSettings() const;
    void CheckBaseSettings() const;

    // The application's calls: tcp-rfc5681-socket.cc
    int TakeOverEndPoint(int bindResult);
    void FinishSending();
    void UpdateWindow();
    void FlushSoon();

    // Opening and closing: tcp-rfc5681-socket-states.cc
    void BeginHandshake(bool passive);
    void Synchronize(const Segment& syn);
    void OnUnconnected(const Segment& segment, const Address& from, const Address& to);
    void Accept(const Segment& syn, const Address& from, const Address& to);
    void OnSynSent(const Segment& segment);
    /// \return whether the segment completed the handshake and may hold more
    bool OnSynReceived(const Segment& segment);
    void Establish(const Segment& last);
    void OnFinAcked();
    void OnPeerFin();
    void EnterTimeWait();
    void OnReset();
    void OnTimer();
    void NotifyClosedOnce();
    /// Ends the connection and tells the application.
    void Terminate(bool failed);
    void Release();

    // Arriving packets: tcp-rfc5681-socket-input.cc
    void OnIpv4(Ptr<Packet> packet, Ipv4Header ip, uint16_t port, Ptr<Ipv4Interface> interface);
    void OnIpv6(Ptr<Packet> packet, Ipv6Header ip, uint16_t port, Ptr<Ipv6Interface> interface);
    template <typename SocketAddress, typename IpHeader>
    void OnPacket(Ptr<Packet> packet, const IpHeader& ip);
    void OnIcmp4(Ipv4Address source, uint8_t ttl, uint8_t type, uint8_t code, uint32_t info);
    void OnIcmp6(Ipv6Address source, uint8_t ttl, uint8_t type, uint8_t code, uint32_t info);
    void OnPathMtu(uint32_t mtu);
    /// \return whether to go on with the segment; if not, any answer has been requested
    bool Admit(const Segment& segment);
    void Challenge();
    void OnSynchronized(const Segment& segment, Ptr<Packet> payload, bool marked);
    void OnAckField(const Segment& segment);
    void OnEcnSignals(const Segment& segment, bool marked);
    void OnData(const Segment& segment, Ptr<Packet> payload);
    /// Makes an ACK due at once, and reports why.
    void AckNow(const AckPolicy::Verdict& verdict);
    void Report(const AckPolicy::Verdict& verdict);

    // Leaving packets: tcp-rfc5681-socket-output.cc
    /// Starts an event. \return a hold on the socket, which may lose all others in it
    Ptr<TcpRfc5681Socket> BeginEvent();
    void Flush();
    void OnAckTimer();
    void OnWake();
    void SendSyn();
    void SendAck();
    void SendTransmission(const Transmission& transmission);
    /// Answers a segment that belongs to no connection (RFC 9293 section 3.10.7.1).
    void SendReset(IpPath& path, const Segment& offender);
    Segment NewSegment(Seq seq, uint8_t flags) const;
    void AddIpTags(Packet& packet, bool ipv4, bool ect) const;
    void Transmit(IpPath& path, const Segment& segment, Ptr<Packet> payload, bool ect = false);

    // Attributes that TcpSocketBase lacks
    RecoveryType m_recoveryType{RENO};
    bool m_inflationCap{true};
    bool m_idleRestart{true};
    uint32_t m_defaultMss{0};
    uint32_t m_segmentSize{0}; //!< As it was set. The base class's copy is the SMSS in use.
    bool m_initialCwndWasSet{false};
    bool m_persistTimeoutWasSet{false};
    Ptr<TcpRfc5681> m_arithmetic;
    DecisionTrace m_decisionTrace;

    Settings m_settings;
    Options m_options;
    ByteQueue m_sendQueue{SendSpace::FIRST_BYTE};
    std::optional<IpPath> m_path;
    std::unique_ptr<Receiver> m_receiver; //!< From the peer's SYN on.
    std::unique_ptr<Sender> m_sender;     //!< From the end of the handshake to the close.

    bool m_passive{false};
    Time m_handshakeBegan;
    uint32_t m_synTimeouts{0};
    bool m_synRepeated{false};
    bool m_finWanted{false};
    bool m_resetWanted{false};
    bool m_inEvent{false};
    uint32_t m_challenges{0}; //!< Since the last segment that was admitted.

    LazyTimer m_timer{[this] { OnTimer(); }}; //!< Handshake, retransmission, persist, TIME-WAIT.
    LazyTimer m_ackTimer{[this] { OnAckTimer(); }};
    LazyTimer m_wakeTimer{[this] { OnWake(); }};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SOCKET_H
