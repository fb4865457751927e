// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CAPTURE_H
#define TCP_RFC5681_AUDIT_CAPTURE_H

#include "../../model/audit/tcp-rfc5681-audit-packet.h"
#include "../../model/audit/tcp-rfc5681-audit-view.h"
#include "input.h"

#include <functional>

namespace ns3::rfc5681::audit
{

/// One frame of a capture.
struct Record
{
    uint32_t linkType;
    uint64_t seconds;
    uint32_t nanoseconds;
    View bytes;
    uint32_t wireLength;
};

using RecordSink = std::function<void(const Record&)>;

// Each reads its format to the end, and returns false if the last record was cut short. They throw
// InputError.
bool ReadPcap(Input& input, const RecordSink& sink);
bool ReadPcapng(Input& input, const RecordSink& sink);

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
