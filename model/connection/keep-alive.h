// SPDX-License-Identifier: GPL-2.0-only

// Keep-alives (RFC 9293 section 3.8.4) find out that the peer of an idle connection has gone. After
// a long silence the connection sends a segment just below the window, which draws an ACK, and it
// gives up once several of those have drawn none.

#ifndef TCP_RFC5681_KEEP_ALIVE_H
#define TCP_RFC5681_KEEP_ALIVE_H

#include "../base/deadline.h"
#include "../base/settings.h"

namespace ns3::rfc5681
{

class KeepAlive
{
  public:
    explicit KeepAlive(const Settings& settings)
        : m_settings(settings)
    {
    }

    void OnPeerHeard(const Time& now)
    {
        m_since = now;
        m_probes = 0;
    }

    Deadline Expiry() const
    {
        if (!m_settings.keepAlive)
        {
            return std::nullopt;
        }
        return m_since + (m_probes == 0 ? m_settings.keepAliveTime : m_settings.keepAliveInterval);
    }

    /// \return whether to send a probe, rather than give up
    bool OnExpiry(const Time& now)
    {
        m_since = now;
        return m_probes++ < m_settings.keepAliveCount;
    }

    /// \return whether the probe carries a byte. ns-3's own TCP answers no empty one.
    bool NeedsGarbageByte() const
    {
        return m_probes > 1 || m_settings.keepAliveCount == 1;
    }

  private:
    const Settings& m_settings;
    Time m_since;
    uint32_t m_probes{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_KEEP_ALIVE_H
