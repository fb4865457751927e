// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_IP_IDS_H
#define TCP_RFC5681_AUDIT_TRACK_IP_IDS_H

#include "../base/segment.h"

namespace ns3::rfc5681::audit
{

/// Reads one host's IP IDs on one connection. Many hosts count them up by one, for each connection
/// or for all of them together, and then they show whether the capture lacks a packet.
class IpIds
{
  public:
    bool jumped = false; ///< They count up, but skip numbers that the capture does not account for.

    /// `hostSegments` is a running count of all the host's TCP segments in the capture. `parts` is
    /// how many segments offload has put in this frame.
    void Take(uint16_t id, uint16_t hostSegments, int64_t parts, Segment& segment)
    {
        // Each part takes an ID of its own on most hosts, and the frame bears the first.
        const auto rise = static_cast<uint16_t>(id - m_last);
        const auto step = static_cast<uint16_t>(rise > m_moreParts ? rise - m_moreParts : rise);
        m_moreParts = static_cast<uint16_t>(parts - 1);
        const auto seen = static_cast<uint16_t>(hostSegments - m_hostSegments);
        const bool runsOn = m_started && (step == 1 || (step == seen && step > 0));
        if (runsOn)
        {
            segment.ids = Ids::RUN_ON;
            m_shared = m_shared || step > 1;
        }
        // A long jump is another counter, or one that a busy host shares.
        else if (m_steady >= 4 && step > 1 && step <= 64)
        {
            segment.ids = Ids::SKIP;
            segment.skipped = step - (m_shared && seen < step ? std::max<uint16_t>(seen, 1) : 1);
        }
        jumped = jumped || (m_started && !runsOn && step > 1 && step <= 64);
        // Linux gives its SYN/ACK no ID of the connection's, so the first step says nothing.
        m_breaks += m_started && !runsOn && m_breaks < 2 ? (m_steady > 0 ? 2 : 1) : 0;
        m_steady = runsOn ? std::min(m_steady + 1, 8) : std::max(m_steady - 2, 0);
        m_last = id;
        m_hostSegments = hostSegments;
        m_started = true;
    }

    /// Whether the IDs show that none of the host's packets is missing.
    bool AreUnbroken() const
    {
        return m_breaks < 2 && m_steady > 0;
    }

  private:
    bool m_started = false;
    bool m_shared = false; ///< The host counts all its connections together.
    uint16_t m_last = 0;
    uint16_t m_moreParts = 0; ///< Of the last frame, beyond its first.
    uint16_t m_hostSegments = 0;
    int m_steady = 0;
    int m_breaks = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_IP_IDS_H
