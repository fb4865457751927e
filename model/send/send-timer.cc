// SPDX-License-Identifier: GPL-2.0-only

#include "send-timer.h"

#include <utility>

namespace ns3::rfc5681
{

bool
SendTimer::FollowWindow()
{
    const bool shut = m_space.rwnd == 0 && m_space.Una() < m_space.queue.End();
    if (shut == m_persisting)
    {
        return false;
    }
    m_persisting = shut;
    Stop();
    return std::exchange(m_probes, 0) > 0;
}

void
SendTimer::Update(bool restart)
{
    const bool idle = m_space.Una() == m_space.nxt && m_space.log.InFlight() == 0;
    if (!m_persisting && idle && !m_space.FinIsOutstanding())
    {
        Stop(); // Section 5.2
    }
    else if (restart || !m_deadline)
    {
        // Sections 5.1, 5.3 and 5.6
        const Time& persist = m_space.settings.persistTimeout;
        const bool own = m_persisting && !persist.IsZero();
        m_deadline = m_space.now + BackOff(own ? persist : m_space.rto->Get(), m_probes);
    }
}

bool
SendTimer::Expire()
{
    m_probes += m_persisting ? 1 : 0;
    return m_silentExpiries++ < m_space.settings.dataRetries;
}

} // namespace ns3::rfc5681
