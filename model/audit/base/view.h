// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_VIEW_H
#define TCP_RFC5681_AUDIT_BASE_VIEW_H

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace ns3::rfc5681::audit
{

/// Captured bytes. Reading past their end gives zeros, so no input can lead out of bounds.
struct View
{
    const uint8_t* data = nullptr;
    std::size_t size = 0;

    uint8_t U8(std::size_t at) const
    {
        return at < size ? data[at] : 0;
    }

    uint16_t U16(std::size_t at) const
    {
        return at + 2 <= size ? static_cast<uint16_t>(data[at] << 8 | data[at + 1]) : 0;
    }

    uint32_t U32(std::size_t at) const
    {
        if (at + 4 > size)
        {
            return 0;
        }
        const uint8_t* word = data + at;
        return uint32_t{word[0]} << 24 | uint32_t{word[1]} << 16 | uint32_t{word[2]} << 8 | word[3];
    }

    View From(std::size_t at) const
    {
        return at < size ? View{data + at, size - at} : View{};
    }

    View First(std::size_t count) const
    {
        return {data, std::min(count, size)};
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_VIEW_H
