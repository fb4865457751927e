// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_HANDSHAKE_H
#define TCP_RFC5681_HANDSHAKE_H

#include "../base/deadline.h"
#include "../base/segment.h"
#include "../base/settings.h"

namespace ns3::rfc5681
{

/// The timer of the SYN or SYN/ACK, and what the handshake tells about the path.
class Handshake
{
  public:
    Handshake(const Settings& settings, const Time& now)
        : m_settings(settings),
          m_began(now),
          m_deadline(now + settings.connTimeout)
    {
    }

    const Time& Expiry() const
    {
        return m_deadline;
    }

    /// \return how long the last SYN waits for its answer
    Time Timeout() const
    {
        return BackOff(m_settings.connTimeout, m_timeouts);
    }

    /// \return whether to send the SYN again, rather than give up
    bool OnTimeout(const Time& now)
    {
        m_timeouts += m_hurry == Haste::DUE ? 0 : 1;
        m_hurry = m_hurry == Haste::DUE ? Haste::DONE : m_hurry;
        m_began = m_hurry == Haste::DONE && m_timeouts == 0 ? now : m_began;
        m_deadline = now + Timeout();
        return m_timeouts < m_settings.synCount || now - m_began < m_settings.synPatience;
    }

    /// One lost SYN/ACK makes the timers of both ends expire together, and needs only one repeat.
    /// \return whether to answer a repeated SYN
    bool OnRepeatedSyn(const Time& now)
    {
        if (m_timeouts > 0 && m_deadline - now > Timeout() - m_settings.connTimeout / 2)
        {
            return false;
        }
        ++m_repeats;
        m_deadline = now + Timeout();
        return true;
    }

    /// The SYN has met what was left of an earlier connection, which this end has now reset. It is
    /// sent again soon, once, and that is no sign of a loss.
    void Hurry(const Time& now)
    {
        if (m_hurry == Haste::UNUSED)
        {
            m_hurry = Haste::DUE;
            m_deadline = Min(m_deadline, now + MilliSeconds(2));
        }
    }

    /// [initial-window-after-syn-loss] Having sent it again is all that shows a loss.
    uint32_t Repeats() const
    {
        return m_repeats + m_timeouts;
    }

    const Time& Began() const
    {
        return m_began;
    }

  private:
    enum class Haste
    {
        UNUSED,
        DUE,
        DONE,
    };

    const Settings& m_settings;
    Time m_began;
    Time m_deadline;
    uint32_t m_timeouts{0};
    uint32_t m_repeats{0};
    Haste m_hurry{Haste::UNUSED};
};

/// \return the answer to a segment that belongs to no connection (RFC 9293 section 3.10.7.1)
inline Segment
ResetFor(const Segment& offender)
{
    Segment reset;
    reset.flags = TcpHeader::RST;
    if (offender.Has(TcpHeader::ACK))
    {
        reset.seq = offender.ack;
    }
    else
    {
        reset.flags |= TcpHeader::ACK;
        reset.ack = offender.seq + offender.length + (offender.Has(TcpHeader::SYN) ? 1 : 0) +
                    (offender.Has(TcpHeader::FIN) ? 1 : 0);
    }
    return reset;
}

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_HANDSHAKE_H
