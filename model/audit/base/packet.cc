// SPDX-License-Identifier: GPL-2.0-only

#include "packet.h"

#include <charconv>

namespace ns3::rfc5681::audit
{
namespace
{

// The text form of RFC 5952: the first longest run of two or more zero groups becomes "::".
std::string
Ipv6Text(const Address& address)
{
    std::array<unsigned, 8> groups{};
    std::size_t runStart = groups.size();
    std::size_t runLength = 1;
    std::size_t zeros = 0;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        groups[i] = address.octets[2 * i] * 256U + address.octets[2 * i + 1];
        zeros = groups[i] == 0 ? zeros + 1 : 0;
        if (zeros > runLength)
        {
            runLength = zeros;
            runStart = i + 1 - zeros;
        }
    }
    std::string text;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        if (i == runStart)
        {
            text += "::";
            i += runLength - 1;
            continue;
        }
        text += text.empty() || text.back() == ':' ? "" : ":";
        std::array<char, 4> digits{};
        text.append(digits.data(),
                    std::to_chars(digits.data(), digits.data() + digits.size(), groups[i], 16).ptr);
    }
    return text;
}

} // namespace

std::string
ToString(const Endpoint& endpoint)
{
    const std::string port = ":" + std::to_string(endpoint.port);
    if (endpoint.address.v6)
    {
        return "[" + Ipv6Text(endpoint.address) + "]" + port;
    }
    std::string text;
    for (std::size_t i = 0; i < 4; ++i)
    {
        text += (i == 0 ? "" : ".") + std::to_string(endpoint.address.octets[i]);
    }
    return text + port;
}

} // namespace ns3::rfc5681::audit
