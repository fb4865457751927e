// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_HOST_H
#define TCP_RFC5681_LAB_HOST_H

#include "frame.h"

#include "ns3/ip-l4-protocol.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/node.h"

#include <vector>

namespace ns3::rfc5681::lab
{

class Capture;
class Meter;

/**
 * An ns-3 node with one transport protocol, which talks to one other host. The protocol's down
 * target leads here and not to IP, and what arrives goes straight to its Receive(). The node still
 * has an IP layer, because sockets ask it for their address.
 */
class Host : public Destination
{
  public:
    Host(TypeId transport, Ipv4Address address);
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;

    void Connect(Way& way, Host& peer);

    Ptr<Node> GetNode() const;

    uint32_t GetId() const
    {
        return m_id;
    }

    Ipv4Address GetAddress() const
    {
        return m_address;
    }

    Host& GetPeer() const;

    void SetCapture(Capture* capture);

    /// Also shows each packet to the IP layer, whose trace sources are what the auditor taps.
    void ShowToIp();

    /// Shows a meter the segments of one local port.
    void AddMeter(uint16_t port, Meter& meter);
    void RemoveMeter(const Meter& meter);
    std::size_t CountMeters() const;

    void Receive(Frame& frame, Ticks now) override;

  private:
    void Send(Ptr<Packet> packet,
              Ipv4Address source,
              Ipv4Address destination,
              uint8_t protocol,
              Ptr<Ipv4Route> route);
    void ReceiveThroughIp(const Frame& frame);
    Meter* MeterOf(uint16_t port) const;

    Way* m_way{nullptr};
    Host* m_peer{nullptr};
    Capture* m_capture{nullptr};
    std::vector<std::pair<uint16_t, Meter*>> m_meters;
    Ptr<IpL4Protocol> m_transport;
    Ptr<Ipv4Interface> m_interface;
    Ipv4Header m_arriving; //!< All that a transport reads of it stays the same, but for ECN.
    Ipv4Address m_address;
    uint32_t m_id;
    uint16_t m_identification{0};
    uint8_t m_arrivingTos{0};
    bool m_showToIp{false};
    Ptr<Node> m_node;
    Ptr<Ipv4L3Protocol> m_ip;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_HOST_H
