// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CAPTURE_H
#define TCP_RFC5681_AUDIT_CAPTURE_H

#include "../../model/audit/decode/decoder.h"
#include "input.h"

namespace ns3::rfc5681::audit
{

// Each reads its format to the end, and returns false if the last record was cut short. They throw
// InputError, and close the stream.
bool ReadPcap(Input& input, Decoder& decoder);
bool ReadPcapng(FILE* stream, Decoder& decoder);

/// Throws unless a record could have these lengths.
inline void
CheckLengths(uint64_t frame, uint32_t captured, uint32_t wireLength)
{
    constexpr uint32_t longestFrame = 1 << 24;
    if (captured > wireLength || wireLength > longestFrame)
    {
        throw InputError("frame " + std::to_string(frame) +
                         " has an impossible length: " + std::to_string(captured) +
                         " bytes captured of " + std::to_string(wireLength));
    }
}

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CAPTURE_H
