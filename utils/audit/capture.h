// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CAPTURE_H
#define TCP_RFC5681_AUDIT_CAPTURE_H

#include "../../model/audit/base/packet.h"
#include "../../model/audit/base/view.h"
#include "input.h"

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
    uint32_t interface = 0;
    uint64_t drops = 0; ///< Packets that the capturing program dropped just before it.
};

/// Time from the first frame, held to a range in which sums of times cannot overflow.
inline Nanos
TimeSince(const Record& first, const Record& record)
{
    constexpr int64_t limit = 2000000000;
    const int64_t seconds =
        std::clamp(static_cast<int64_t>(record.seconds - first.seconds), -limit, limit);
    return seconds * SECOND + record.nanoseconds - first.nanoseconds;
}

/// Takes what a capture holds.
class RecordSink
{
  public:
    virtual void OnRecord(const Record& record) = 0;

    /// The capturing program has dropped so many packets so far, and does not say where.
    virtual void OnDrops(uint64_t drops) = 0;

  protected:
    ~RecordSink() = default;
};

// Each reads its format to the end, and returns false if the last record was cut short. They throw
// InputError, and close the stream.
bool ReadPcap(Input& input, RecordSink& sink);
bool ReadPcapng(FILE* stream, RecordSink& sink);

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
