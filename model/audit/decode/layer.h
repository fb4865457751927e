// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_LAYER_H
#define TCP_RFC5681_AUDIT_DECODE_LAYER_H

#include "../base/skips.h"

#include <cstddef>

namespace ns3::rfc5681::audit
{

/// What a header says of the bytes that follow it. Small enough for one register.
struct Layer
{
    enum Kind : uint8_t
    {
        IP,
        ETHERNET,
        WIFI,
        RADIOTAP,
        NOTHING,
    };

    Kind kind;
    Skip why; ///< If there is nothing.
    uint32_t offset;

    static Layer At(Kind kind, std::size_t offset)
    {
        return {kind, NOT_IP, static_cast<uint32_t>(offset)};
    }

    static Layer None(Skip why)
    {
        return {NOTHING, why, 0};
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_LAYER_H
