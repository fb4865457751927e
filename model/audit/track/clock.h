// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_CLOCK_H
#define TCP_RFC5681_AUDIT_TRACK_CLOCK_H

#include "../base/packet.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

/// Turns a capture's times into ones that never step back.
class Clock
{
  public:
    Nanos now = 0;
    bool steppedBack = false; ///< The last reading was held, so the time before it is unknown.

    Nanos Read(Nanos time)
    {
        // A small step is packets recorded out of order. A large one is the clock being set, unless
        // it soon returns.
        constexpr Nanos largeStep = 100 * MILLISECOND;
        constexpr int patience = 32;
        m_sinceStep = std::min(m_sinceStep + 1, patience);
        steppedBack = m_started && time + m_offset < now;
        if (m_started && time + m_offset < now - largeStep)
        {
            m_earlierOffset = m_sinceStep < patience ? m_earlierOffset : m_offset;
            m_offset = now - time;
            m_sinceStep = 0;
        }
        else if (m_sinceStep < patience && time + m_earlierOffset >= now - largeStep &&
                 time + m_offset > now + largeStep)
        {
            m_offset = m_earlierOffset;
            m_sinceStep = patience;
        }
        // Offsets add up, so a file of wild times could otherwise overflow.
        constexpr Nanos latest = Nanos{1} << 61;
        now = std::min(m_started ? std::max(now, time + m_offset) : time, latest);
        m_started = true;
        return now;
    }

  private:
    Nanos m_offset = 0;
    Nanos m_earlierOffset = 0;
    int m_sinceStep = 32;
    bool m_started = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_CLOCK_H
