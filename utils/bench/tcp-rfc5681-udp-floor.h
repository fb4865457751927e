// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_UDP_FLOOR_H
#define TCP_RFC5681_UDP_FLOOR_H

#include "ns3/inet-socket-address.h"
#include "ns3/packet.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::rfc5681::bench
{

constexpr uint32_t SEGMENT = 1448;

/// The floor: UDP that carries packets of TCP's sizes in TCP's rhythm, with none of its logic.
class UdpFloor
{
  public:
    UdpFloor(Ptr<Node> from,
             Ptr<Node> to,
             const Address& any,
             const Address& target,
             uint32_t window)
        : m_sender(Socket::CreateSocket(from, UdpSocketFactory::GetTypeId())),
          m_receiver(Socket::CreateSocket(to, UdpSocketFactory::GetTypeId())),
          m_window(window)
    {
        m_receiver->Bind(any);
        m_receiver->SetRecvCallback(MakeCallback(&UdpFloor::OnData, this));
        m_sender->Connect(target);
        m_sender->SetRecvCallback(MakeCallback(&UdpFloor::OnAck, this));
    }

    void Start()
    {
        Send(m_window);
    }

    uint64_t Delivered() const
    {
        return m_delivered * SEGMENT;
    }

  private:
    /// What a TCP header with timestamps has beyond a UDP header.
    static constexpr uint32_t EXTRA_HEADER = 32 - 8;

    void Send(uint32_t count)
    {
        for (uint32_t i = 0; i < count; ++i)
        {
            m_sender->Send(Create<Packet>(SEGMENT + EXTRA_HEADER));
        }
    }

    void OnData(Ptr<Socket> socket)
    {
        Address from;
        socket->RecvFrom(from);
        if (++m_delivered % 2 == 0)
        {
            socket->SendTo(Create<Packet>(EXTRA_HEADER), 0, from);
        }
    }

    void OnAck(Ptr<Socket> socket)
    {
        socket->Recv();
        Send(2);
    }

    Ptr<Socket> m_sender;
    Ptr<Socket> m_receiver;
    uint32_t m_window;
    uint64_t m_delivered{0};
};

} // namespace ns3::rfc5681::bench

#endif // TCP_RFC5681_UDP_FLOOR_H
