// SPDX-License-Identifier: GPL-2.0-only

#include "legs.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{

bool
Legs::IsRepeat(const Headers& headers)
{
    const auto end = m_legs.begin() + static_cast<std::ptrdiff_t>(m_count);
    const auto leg = std::find_if(m_legs.begin(), end, [&](const Leg& known) {
        return known.id == headers.leg;
    });
    if (leg == m_legs.end())
    {
        return false;
    }
    if (leg == end)
    {
        *leg = {headers.leg, headers.ttl, false, Digest(headers), 0, 0};
        ++m_count;
    }
    if (m_count == 1 || leg->repeats)
    {
        // Sampling ever more rarely leaves the sample time to come through a long queue.
        ++leg->packets;
        leg->later = (leg->packets & (leg->packets - 1)) == 0 ? Digest(headers) : leg->later;
        return leg->repeats;
    }
    const uint64_t digest = Digest(headers);
    for (Leg& other : m_legs)
    {
        if (&other != &*leg && other.packets > 0 &&
            (other.first == digest || other.later == digest))
        {
            m_routed = m_routed || other.ttl != leg->ttl;
            (other.ttl < leg->ttl ? other : *leg).repeats = true;
            ++leg->packets;
            return true;
        }
    }
    ++leg->packets;
    leg->later = (leg->packets & (leg->packets - 1)) == 0 ? digest : leg->later;
    return false;
}

} // namespace ns3::rfc5681::audit
