// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_SKIPS_H
#define TCP_RFC5681_AUDIT_BASE_SKIPS_H

#include <array>
#include <cstdint>
#include <string_view>

namespace ns3::rfc5681::audit
{

/// Why a frame gave the auditor no TCP segment.
enum Skip : uint8_t
{
    NOT_IP,
    NOT_TCP,
    RETRY,
    SECOND_COPY,
    ENCRYPTED,
    FRAGMENT,
    TOO_DEEP,
    MALFORMED,
    UNKNOWN_LINK,
};

struct SkipName
{
    std::string_view key; ///< In JSON and JUnit.
    std::string_view text;
};

constexpr std::array<SkipName, UNKNOWN_LINK + 1> SKIP_NAMES{{
    {"not-ip", "not IP"},
    {"not-tcp", "not TCP"},
    {"link-retry", "link-layer retries"},
    {"recorded-twice", "recorded twice"},
    {"encrypted", "encrypted"},
    {"fragment", "fragments of incomplete packets"},
    {"nested-too-deep", "in tunnels nested too deep"},
    {"malformed", "malformed or cut off"},
    {"unknown-link", "of an unknown link type"},
}};

/// How many frames were skipped, by Skip.
using Skips = std::array<uint64_t, SKIP_NAMES.size()>;

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_SKIPS_H
