// SPDX-License-Identifier: GPL-2.0-only

#include "frame.h"

#include "host.h"
#include "way.h"

namespace ns3::rfc5681::lab
{

Frame::Frame(Ptr<Packet> contents, uint8_t transport)
    : packet(contents),
      size(packet->GetSize() + IP_BYTES + PPP_BYTES),
      protocol(transport)
{
    // Every packet comes through here, and ns-3's parser would be much of a run's cost.
    std::array<uint8_t, 14> bytes{};
    packet->CopyData(bytes.data(), bytes.size());
    const auto two = [&](int at) { return static_cast<uint16_t>(bytes[at] << 8U | bytes[at + 1]); };
    const auto four = [&](int at) { return uint32_t{two(at)} << 16U | two(at + 2); };
    if (protocol != ICMP)
    {
        sourcePort = two(0);
        destinationPort = two(2);
    }
    if (protocol == TCP)
    {
        sequence = four(4);
        ack = four(8);
        payload = size - IP_BYTES - PPP_BYTES - 4U * (bytes[12] >> 4U);
        flags = bytes[13];
    }
}

Ptr<Frame>
Frame::Clone() const
{
    const auto copy = Create<Frame>(*this);
    copy->packet = packet->Copy();
    return copy;
}

Ipv4Header
Frame::IpHeader() const
{
    Ipv4Header ip;
    ip.SetSource(source);
    ip.SetDestination(to->GetAddress());
    ip.SetProtocol(protocol);
    ip.SetTos(tos);
    ip.SetIdentification(identification);
    ip.SetPayloadSize(size - IP_BYTES - PPP_BYTES);
    // A path of n links has n + 1 routers.
    ip.SetTtl(hops == 0 ? 64 : std::max(63 - static_cast<int>(hops), 1));
    return ip;
}

void
Frame::Notify()
{
    way->OnArrival(*this);
}

} // namespace ns3::rfc5681::lab
