// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SOCKET_H
#define TCP_RFC5681_SOCKET_H

#include "../base/compat.h"
#include "../connection/connection.h"
#include "ip-path.h"
#include "node-tcp.h"
#include "stock-peer.h"
#include "timer.h"
#include "trace-mirror.h"

namespace ns3::rfc5681
{

/**
 * The TCP socket, known to users as ns3::TcpRfc5681Socket. It joins a Connection to the
 * application, to IP and to the simulator's clock. Of TcpSocketBase it uses the attributes, the
 * trace sources and the endpoints, which allot the ports.
 */
class TcpRfc5681Socket : public compat::SocketBase<>, private Host
{
  public:
    static TypeId GetTypeId();

    TcpRfc5681Socket();
    TcpRfc5681Socket(const TcpRfc5681Socket& listener);

    /// Completes a new socket.
    /// \param policy has the rules of TcpRfc5681; it is `algorithm` too, if that is one
    void Configure(Ptr<TcpRfc5681> policy, Ptr<TcpCongestionOps> algorithm);

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    void SetSettings(const Settings& settings);

    /// Follows the attributes of TcpSocketBase, and checks the settings if any has changed.
    const Settings& RefreshSettings();

    Ptr<const TcpRfc5681> Policy() const
    {
        return m_policy;
    }

    Ptr<const TcpCongestionOps> Algorithm() const
    {
        return m_congestionControl;
    }

    /// \return the object that has the pacing attributes, and UseEcn, which ns-3 gives no getter
    TcpSocketState& State() const
    {
        return *m_tcb;
    }

    bool IsOpen() const
    {
        return m_connection && m_connection->IsOpen();
    }

    // The application's calls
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
    void Deliver(const Ptr<Packet>& packet, const ParsedHeader& header, bool marked);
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
    void SetSegSize(uint32_t size) override;
    void SetRcvBufSize(uint32_t size) override;
    void SetTcpNoDelay(bool noDelay) override;
    void SetInitialCwnd(uint32_t segments) override;
    void SetPersistTimeout(Time timeout) override;
    void SetSynRetries(uint32_t count) override;
    Ptr<TcpSocketBase> Fork() override;
    /// TcpSocketBase::Connect() calls this for its SYN, once it has found the addresses.
    void SendEmptyPacket(uint8_t flags) override;

  private:
    // Host
    void Emit(Segment& segment, Ptr<Packet> payload, Cargo cargo) override;
    void OnState(TcpStates_t state) override;
    void OnAccepted() override;
    void OnConnected() override;
    std::unique_ptr<Controller> MakeController(uint32_t smss) override;
    std::optional<uint32_t> PathMss() const override;
    void OnReadable() override;
    void OnWritable() override;
    void OnDataSent(uint32_t bytes) override;
    void OnStreamsDone() override;
    void OnEnded(Ending ending) override;

    TraceMirror::Fields MirroredFields();
    void ChooseDefaults();
    void CheckBaseSettings() const;

    /// Takes over a new endpoint. \param ephemeral whether ns-3 chooses its port
    template <typename Allocate>
    int BindWith(bool ephemeral, Allocate allocate);
    /// \return whether another connection has the addresses and ports that this one would get
    bool WouldClash(const Address& peer);
    template <typename SocketAddress, typename IpHeader, typename Interface>
    void OnUnconnected(Ptr<Packet> packet, IpHeader ip, uint16_t port, Ptr<Interface> interface);
    void Accept(const Segment& syn, const Address& from, const Address& to);
    void MakeConnection(bool passive);
    void OnTooBig(uint32_t mtu);
    void Release();

    /// Runs `action(connection, now)`, then sends what is due and sets the timer.
    template <typename Action>
    void RunEvent(Action action);
    void OnTimer(std::size_t kind);
    void FlushSoon();
    void TraceRx(Packet& packet, const ParsedHeader& header);
    void Transmit(IpPath& path, Segment& segment, Ptr<Packet> payload, bool ect);
    void AddIpTags(Packet& packet, bool ipv4, bool ect) const;

    Settings m_settings;
    bool m_settingsChecked{false};
    bool m_limitedTransmitTurnedOff{false}; //!< Whether a default has done that, and not the user.
    Ptr<TcpRfc5681> m_policy;
    const TcpCongestionOps* m_checkedAlgorithm{nullptr};
    DecisionTrace m_decisions;
    TraceMirror m_mirror;

    Ptr<NodeTcp> m_nodeTcp;
    std::shared_ptr<IpPath> m_path;           //!< While the node's table has this socket.
    std::shared_ptr<Connection> m_connection; //!< It stays after its end, for unread data.
    StockPeer m_stockPeer;
    uint64_t m_ordinal{0};
    bool m_passive{false};
    bool m_portWasChosen{false}; //!< Whether the application named the local port.
    bool m_unlisted{false};      //!< Whether it has left ns-3's lists, in TIME-WAIT.
    bool m_inEvent{false};
    DeadlineTimer m_timer{[this](std::size_t kind) { OnTimer(kind); }};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SOCKET_H
