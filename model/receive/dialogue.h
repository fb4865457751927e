// SPDX-License-Identifier: GPL-2.0-only

// PingPong. A short segment, or one with PSH, is likely the last for a while, so Linux
// acknowledges it as soon as the application has read it. But an end that answers data within the
// ACK delay is in a dialogue, and expects its next answer to carry the ACK. It sends neither those
// ACKs nor quick ones, until its ACK timer expires or a duplicate arrives.

#ifndef TCP_RFC5681_DIALOGUE_H
#define TCP_RFC5681_DIALOGUE_H

#include "../base/deadline.h"
#include "../base/segment.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

class Dialogue
{
  public:
    explicit Dialogue(uint32_t smss)
        : m_full(std::min(smss, 536U))
    {
    }

    void OnData(const Segment& segment, const Time& now)
    {
        // Two equal segments with more behind them show that the peer's size has fallen.
        const bool push = segment.Has(TcpHeader::PSH);
        const bool repeats = std::exchange(m_lastLength, segment.length) == segment.length;
        m_full = repeats && !push ? segment.length : std::max(m_full, segment.length);
        m_pushed = push || segment.length < m_full;
        m_lastDataAt = now;
    }

    /// This end sends data.
    void OnAnswer(const Time& now, const Time& ackDelay)
    {
        m_on = m_on || (m_lastDataAt && now - *m_lastDataAt < ackDelay);
    }

    void End()
    {
        m_on = false;
    }

    bool IsOn() const
    {
        return m_on;
    }

    /// \return whether the last segment is acknowledged once it is read
    bool AcksAtRead() const
    {
        return m_pushed && !m_on;
    }

  private:
    Deadline m_lastDataAt;
    uint32_t m_full; //!< What a full segment is taken to be.
    uint32_t m_lastLength{0};
    bool m_pushed{false};
    bool m_on{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_DIALOGUE_H
