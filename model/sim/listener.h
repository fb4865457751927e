// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LISTENER_H
#define TCP_RFC5681_LISTENER_H

#include "codec.h"

#include "ns3/tcp-l4-protocol.h"

#include <functional>

namespace ns3::rfc5681
{

/// An entry in ns-3's list of endpoints, for a socket that has a port of its choice or listens. It
/// keeps other sockets off that port, and gets the segments that belong to no connection.
class Listener
{
  public:
    /// Gets a packet that still has its header, and the addresses that it came from and to.
    using Handler =
        std::function<void(Packet&, const ParsedHeader&, const Address&, const Address&)>;

    Listener(Ptr<TcpL4Protocol> stock,
             const Address& local,
             Ptr<NetDevice> device,
             Handler handler);
    ~Listener();
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    /// \return false if another socket has the address
    bool IsBound() const
    {
        return m_endPoint4 != nullptr || m_endPoint6 != nullptr;
    }

    void BindToNetDevice(Ptr<NetDevice> device);

  private:
    template <typename SocketAddress, typename IpHeader, typename Interface>
    void Receive(Ptr<Packet> packet, IpHeader ip, uint16_t port, Ptr<Interface> interface);
    void Forget();

    Ptr<TcpL4Protocol> m_stock;
    Handler m_handler;
    Ipv4EndPoint* m_endPoint4{nullptr};
    Ipv6EndPoint* m_endPoint6{nullptr};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LISTENER_H
