// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SOCKET_H
#define TCP_RFC5681_SOCKET_H

#include "../connection/connection.h"
#include "configured-socket.h"
#include "ip-path.h"
#include "listener.h"
#include "node-tcp.h"
#include "stock/ops-adapter.h"
#include "timer.h"
#include "trace-mirror.h"

namespace ns3::rfc5681
{

/**
 * The TCP socket, known to users as ns3::TcpRfc5681Socket. It joins a Connection to the
 * application, to IP and to the simulator's clock. Of TcpSocketBase it uses only the attributes and
 * the trace sources.
 */
class TcpRfc5681Socket : public ConfiguredSocket, private Host
{
  public:
    static TypeId GetTypeId();

    TcpRfc5681Socket();
    TcpRfc5681Socket(const TcpRfc5681Socket& listener);

    /// Joins a node's TCP, and its SocketList.
    void Enlist(Ptr<TcpL4Protocol> tcp);

    bool IsOpen() const final
    {
        return m_connection && m_connection->IsOpen();
    }

    // The application's calls
    int Bind() override;
    int Bind6() override;
    int Bind(const Address& address) override;
    int Connect(const Address& address) override;
    int Listen() override;
    void BindToNetDevice(Ptr<NetDevice> device) override;
    int Close() override;
    int ShutdownSend() override;
    int ShutdownRecv() override;
    int Send(Ptr<Packet> packet, uint32_t flags) override;
    Ptr<Packet> Recv(uint32_t maxSize, uint32_t flags) override;
    Ptr<Packet> RecvFrom(uint32_t maxSize, uint32_t flags, Address& from) override;
    uint32_t GetTxAvailable() const override;
    uint32_t GetRxAvailable() const override;
    int GetSockName(Address& address) const override;
    int GetPeerName(Address& address) const override;
    using Socket::Recv;
    using Socket::RecvFrom;
    using Socket::Send;

    // The calls of NodeTcp
    /// \param packet still has its header
    void Deliver(const Ptr<Packet>& packet, const ParsedHeader& header);
    /// \copydoc Connection::YieldTo
    bool YieldTo(const Segment& syn);
    void OnIcmp(Ipv4Address source, uint8_t ttl, uint8_t type, uint8_t code, uint32_t info);
    void OnIcmp(Ipv6Address source, uint8_t ttl, uint8_t type, uint8_t code, uint32_t info);
    void OnPathMss(uint32_t mss);

    /// \return a number that is larger for a connection that opened later
    uint64_t Ordinal() const
    {
        return m_ordinal;
    }

  protected:
    void OnNewSettings() override;
    Ptr<TcpSocketBase> Fork() override;
    void SendEmptyPacket(uint8_t flags) override;

  private:
    // Host
    void Emit(Segment& segment, const Ptr<Packet>& payload, bool resent) override;
    void OnState(TcpStates_t state) override;
    void OnAccepted() override;
    void OnConnected() override;
    TcpRfc5681Algorithm& AlgorithmFor(uint32_t smss) override;
    void OnReceiverEvent(ReceiverEvent event) override;
    std::optional<uint32_t> PathMss() const override;
    void OnReadable() override;
    void OnWritable() override;
    void OnDataSent(uint32_t bytes) override;
    void OnStreamsDone() override;
    void OnEnded(Ending ending) override;

    TraceMirror::Fields MirroredFields();
    /// Sets errno. \return -1
    int Fail(SocketErrno error) const;
    int Bind(const Address& address, bool withTos);
    /// Takes a local address and port, or gives them up for an invalid address.
    void SetLocal(const Address& local);
    bool OpenListener(const Address& local);
    void OnUnconnected(Packet& packet,
                       const ParsedHeader& header,
                       const Address& from,
                       const Address& to);
    void MakeConnection(const Address& local, const Address& remote, bool passive);
    void OnTooBig(uint32_t mtu);
    void Release();

    /// Runs `action(connection, now)`, then sends what is due and sets the timer.
    template <typename Action>
    void RunEvent(Action action);
    void OnTimer();
    void FlushSoon();
    void TraceRx(Packet& packet, const ParsedHeader& header);
    /// \return whether the packet fitted its device
    bool Transmit(IpPath& path, Segment& segment, const Ptr<Packet>& payload);

    DecisionTrace m_decisions;
    TraceMirror m_mirror;
    Ptr<NodeTcp> m_nodeTcp;
    Address m_local; //!< What the socket is bound to, if it is valid.
    std::unique_ptr<Listener> m_listener;
    Ptr<OpsAdapter> m_adapter;                //!< For an algorithm of ns-3's kind.
    std::shared_ptr<IpPath> m_path;           //!< While the node's table has this socket.
    std::shared_ptr<Connection> m_connection; //!< It stays after its end, for unread data.
    uint64_t m_ordinal{0};
    bool m_listed{false};
    bool m_passive{false};
    bool m_inEvent{false};
    DeadlineTimer m_timer{[this] { OnTimer(); }};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SOCKET_H
