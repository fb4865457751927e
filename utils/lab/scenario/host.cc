// SPDX-License-Identifier: GPL-2.0-only

#include "host.h"

#include "capture.h"
#include "meter.h"
#include "way.h"

#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::rfc5681::lab
{
namespace
{

class OneRoute : public Ipv4StaticRouting
{
  public:
    OneRoute(Ipv4Address source, Ptr<NetDevice> device)
        : m_route(Create<Ipv4Route>())
    {
        m_route->SetSource(source);
        m_route->SetGateway(Ipv4Address::GetAny());
        m_route->SetOutputDevice(device);
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> /*packet*/,
                               const Ipv4Header& /*header*/,
                               Ptr<NetDevice> /*device*/,
                               Socket::SocketErrno& error) override
    {
        error = Socket::ERROR_NOTERROR;
        return m_route;
    }

  private:
    Ptr<Ipv4Route> m_route;
};

} // namespace

Host::Host(TypeId transport, Ipv4Address address)
    : m_address(address),
      m_node(CreateObject<Node>()),
      m_ip(CreateObject<Ipv4L3Protocol>())
{
    m_id = m_node->GetId();
    m_node->AggregateObject(m_ip);
    // The only interface is the loopback.
    m_interface = m_ip->GetInterface(0);
    m_interface->AddAddress(Ipv4InterfaceAddress(address, Ipv4Mask::GetOnes()));
    m_ip->SetRoutingProtocol(CreateObject<OneRoute>(address, m_interface->GetDevice()));

    ObjectFactory factory;
    factory.SetTypeId(transport);
    const auto protocol = factory.Create<IpL4Protocol>();
    m_node->AggregateObject(protocol);
    protocol->SetDownTarget(MakeCallback(&Host::Send, this));
    m_arriving.SetProtocol(protocol->GetProtocolNumber());
    m_arriving.SetDestination(address);
}

void
Host::Connect(Way& way, Host& peer)
{
    m_way = &way;
    m_peer = &peer;
    m_arriving.SetSource(peer.m_address);
}

Ptr<Node>
Host::GetNode() const
{
    return m_node;
}

Host&
Host::GetPeer() const
{
    return *m_peer;
}

void
Host::SetCapture(Capture* capture)
{
    m_capture = capture;
}

void
Host::ShowToIp()
{
    m_showToIp = true;
}

void
Host::AddMeter(uint16_t port, Meter& meter)
{
    // In front of the meter of any closed socket that had this port.
    m_meters.emplace(m_meters.begin(), port, &meter);
    meter.onGone = [this, &meter] { RemoveMeter(meter); };
}

void
Host::RemoveMeter(const Meter& meter)
{
    m_meters.erase(std::find_if(m_meters.begin(), m_meters.end(), [&](const auto& each) {
        return each.second == &meter;
    }));
}

std::size_t
Host::CountMeters() const
{
    return m_meters.size();
}

Meter*
Host::MeterOf(uint16_t port) const
{
    for (const auto& [own, meter] : m_meters)
    {
        if (own == port)
        {
            return meter;
        }
    }
    return nullptr;
}

void
Host::Send(Ptr<Packet> packet,
           Ipv4Address source,
           Ipv4Address destination,
           uint8_t protocol,
           Ptr<Ipv4Route> route)
{
    if (m_showToIp)
    {
        // The copy goes round the loopback, and is dropped there for want of a route.
        m_ip->Send(packet->Copy(), source, destination, protocol, route);
    }
    const auto frame = Create<Frame>(packet, protocol);
    frame->source = m_address;
    frame->to = m_peer;
    frame->identification = m_identification++;
    if (packet->GetPacketTagIterator().HasNext())
    {
        SocketIpTosTag tag;
        frame->tos = packet->RemovePacketTag(tag) ? tag.GetTos() : 0;
    }
    const Ticks now = Simulator::Now().GetTimeStep();
    if (Meter* meter = MeterOf(frame->sourcePort))
    {
        meter->OnSend(*frame, now);
    }
    if (m_capture != nullptr)
    {
        m_capture->Write(*frame);
    }
    m_way->Send(*frame, now);
}

void
Host::Receive(Frame& frame, Ticks now)
{
    if (m_capture != nullptr)
    {
        m_capture->Write(frame);
    }
    if (Meter* meter = MeterOf(frame.destinationPort))
    {
        meter->OnReceive(frame, now);
    }
    else if (Meter* senders = m_peer->MeterOf(frame.sourcePort))
    {
        senders->OnArrival(frame, now);
    }
    if (m_showToIp || frame.protocol == ICMP)
    {
        ReceiveThroughIp(frame);
        return;
    }
    if (!m_transport)
    {
        // Not sooner, since this module's TCP takes its place in IP when a socket is bound.
        m_transport = m_ip->GetProtocol(frame.protocol);
    }
    if (frame.tos != m_arrivingTos)
    {
        m_arrivingTos = frame.tos;
        m_arriving.SetTos(frame.tos);
    }
    m_transport->Receive(frame.packet, m_arriving, m_interface);
}

void
Host::ReceiveThroughIp(const Frame& frame)
{
    if (frame.protocol == ICMP && !m_ip->GetProtocol(ICMP))
    {
        m_node->AggregateObject(CreateObject<Icmpv4L4Protocol>());
    }
    frame.packet->AddHeader(frame.IpHeader());
    m_ip->Receive(m_interface->GetDevice(),
                  frame.packet,
                  IPV4,
                  Address(),
                  Address(),
                  NetDevice::PACKET_HOST);
}

} // namespace ns3::rfc5681::lab
