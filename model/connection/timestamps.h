// SPDX-License-Identifier: GPL-2.0-only

// The timestamps option (RFC 7323). Each segment carries this end's clock and echoes TS.Recent, the
// peer's clock in the oldest segment not yet acknowledged. PAWS uses the same value to refuse
// segments from the past, whose sequence numbers may have wrapped into the window again.

#ifndef TCP_RFC5681_TIMESTAMPS_H
#define TCP_RFC5681_TIMESTAMPS_H

#include "../base/deadline.h"
#include "../base/segment.h"

namespace ns3::rfc5681
{

class Timestamps
{
  public:
    /// Section 4.3. Call for the peer's SYN, and for a segment that reaches the last ACK sent.
    void Record(const Segment& segment, const Time& now)
    {
        if (segment.timestamps && !IsOld(segment, now))
        {
            m_recent = segment.timestamps->value;
            if (!m_recordedAt)
            {
                m_first = m_recent;
                m_firstAt = now;
            }
            m_recordedAt = now;
        }
    }

    /// [paws] Section 5.3 R1. After 24 idle days the peer's clock may have wrapped (section 5.5).
    bool IsOld(const Segment& segment, const Time& now) const
    {
        return segment.timestamps && m_recordedAt &&
               static_cast<int32_t>(segment.timestamps->value - m_recent) < 0 &&
               now - *m_recordedAt <= Days(24);
    }

    /// \return whether a segment is older than the peer's SYN, and so of an earlier connection
    bool PrecedesSyn(const Segment& segment, const Time& now) const
    {
        return segment.timestamps && m_recordedAt &&
               static_cast<int32_t>(segment.timestamps->value - m_first) < 0 &&
               now - m_firstAt <= Days(24);
    }

    /// \return whether a segment is from a later time than any recorded
    bool IsNewer(const Segment& segment) const
    {
        return segment.timestamps && m_recordedAt &&
               static_cast<int32_t>(segment.timestamps->value - m_recent) > 0;
    }

    void Stamp(Segment& segment, const Time& now) const
    {
        segment.timestamps = {TimestampAt(now), segment.Has(TcpHeader::ACK) ? m_recent : 0};
    }

  private:
    uint32_t m_recent{0};
    Deadline m_recordedAt;
    uint32_t m_first{0};
    Time m_firstAt;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TIMESTAMPS_H
