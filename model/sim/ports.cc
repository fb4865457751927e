// SPDX-License-Identifier: GPL-2.0-only

#include "ports.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv6-end-point.h"

namespace ns3::rfc5681
{

constexpr uint32_t FIRST_EPHEMERAL = 49152;
constexpr uint32_t EPHEMERAL_PORTS = 16384;

uint16_t
PortOf(const Address& address)
{
    return InetSocketAddress::IsMatchingType(address)
               ? InetSocketAddress::ConvertFrom(address).GetPort()
               : Inet6SocketAddress::ConvertFrom(address).GetPort();
}

Address
WithPort(const Address& address, uint16_t port)
{
    return InetSocketAddress::IsMatchingType(address)
               ? Address(InetSocketAddress(InetSocketAddress::ConvertFrom(address).GetIpv4(), port))
               : Address(
                     Inet6SocketAddress(Inet6SocketAddress::ConvertFrom(address).GetIpv6(), port));
}

std::optional<uint16_t>
Ports::FindFree(TcpL4Protocol& stock, bool ipv4) const
{
    const auto borrow = [&stock](auto* endPoint) {
        const uint16_t port = endPoint != nullptr ? endPoint->GetLocalPort() : 0;
        if (endPoint != nullptr)
        {
            stock.DeAllocate(endPoint);
        }
        return port;
    };
    const auto& held = m_holders.at(ipv4);
    for (uint32_t tries = 0; tries < EPHEMERAL_PORTS && held.size() < EPHEMERAL_PORTS; ++tries)
    {
        const uint16_t port = ipv4 ? borrow(stock.Allocate()) : borrow(stock.Allocate6());
        if (held.count(port) == 0)
        {
            return port != 0 ? std::optional(port) : std::nullopt;
        }
    }
    return std::nullopt;
}

void
Ports::Hold(const Address& local)
{
    if (const uint16_t port = PortOf(local); port >= FIRST_EPHEMERAL)
    {
        ++m_holders.at(InetSocketAddress::IsMatchingType(local))[port];
    }
}

void
Ports::Release(const Address& local)
{
    auto& held = m_holders.at(InetSocketAddress::IsMatchingType(local));
    if (const auto entry = held.find(PortOf(local)); entry != held.end() && --entry->second == 0)
    {
        held.erase(entry);
    }
}

} // namespace ns3::rfc5681
