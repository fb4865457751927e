// SPDX-License-Identifier: GPL-2.0-only

#include "four-tuple.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

namespace ns3::rfc5681
{
namespace
{

constexpr uint64_t MAPPED = uint64_t{0xffff} << 32U;

/// \return a word in which each bit depends on all those of `state` and `word`
uint64_t
Mix(uint64_t state, uint64_t word)
{
    state = (state ^ word) * 0x9e3779b97f4a7c15ULL;
    return state ^ (state >> 29U);
}

Inet6SocketAddress
AsIpv6(const Address& address)
{
    if (Inet6SocketAddress::IsMatchingType(address))
    {
        return Inet6SocketAddress::ConvertFrom(address);
    }
    const InetSocketAddress v4 = InetSocketAddress::ConvertFrom(address);
    return {Ipv6Address::MakeIpv4MappedAddress(v4.GetIpv4()), v4.GetPort()};
}

} // namespace

FourTuple::FourTuple(Ipv4Address local, uint16_t localPort, Ipv4Address remote, uint16_t remotePort)
    : m_halves{0, MAPPED | local.Get(), 0, MAPPED | remote.Get()},
      m_ports(uint32_t{localPort} << 16U | remotePort)
{
}

FourTuple::FourTuple(const Ipv6Address& local,
                     uint16_t localPort,
                     const Ipv6Address& remote,
                     uint16_t remotePort)
    : m_halves{},
      m_ports(uint32_t{localPort} << 16U | remotePort)
{
    std::array<uint8_t, 32> bytes{};
    local.Serialize(bytes.data());
    remote.Serialize(&bytes[16]);
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        m_halves[i / 8] = m_halves[i / 8] << 8U | bytes[i];
    }
}

FourTuple
FourTuple::Of(const Address& local, const Address& remote)
{
    const Inet6SocketAddress near = AsIpv6(local);
    const Inet6SocketAddress far = AsIpv6(remote);
    return {near.GetIpv6(), near.GetPort(), far.GetIpv6(), far.GetPort()};
}

std::size_t
FourTuple::Hash::operator()(const FourTuple& tuple) const
{
    uint64_t hash = Mix(0, tuple.m_ports);
    for (const uint64_t half : tuple.m_halves)
    {
        hash = Mix(hash, half);
    }
    return hash;
}

bool
FourTuple::IsIpv4() const
{
    return m_halves[2] == 0 && m_halves[3] >> 32U == MAPPED >> 32U;
}

Ipv6Address
FourTuple::Remote() const
{
    std::array<uint8_t, 16> bytes{};
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        bytes[i] = static_cast<uint8_t>(m_halves[2 + i / 8] >> (56 - 8 * (i % 8)));
    }
    return {bytes.data()};
}

uint32_t
FourTuple::PseudoHeaderSum(uint32_t tcpLength) const
{
    // The word 0xffff of a mapped address adds nothing to a ones' complement sum.
    uint32_t sum = 6 + (tcpLength & 0xffffU) + (tcpLength >> 16U);
    for (uint64_t half : m_halves)
    {
        for (; half != 0; half >>= 16U)
        {
            sum += half & 0xffffU;
        }
    }
    return sum;
}

uint32_t
FourTuple::InitialSequenceNumber() const
{
    const uint64_t secret = Mix(Mix(1, RngSeedManager::GetSeed()), RngSeedManager::GetRun());
    // ns-3's own TCP compares some of its peer's numbers with zero, and ignores ECN marks on those
    // above 2^31. So the offset takes 28 bits, and the clock wraps at 30.
    const auto offset = static_cast<uint32_t>(Mix(Mix(secret, Hash()(*this)), secret) >> 36U);
    return offset + static_cast<uint32_t>(Simulator::Now().GetMicroSeconds() / 4 % (1U << 30U));
}

} // namespace ns3::rfc5681
