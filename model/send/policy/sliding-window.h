// SPDX-License-Identifier: GPL-2.0-only

// The window of RFC 5681. cwnd bounds the distance from SND.UNA to SND.NXT, and after a timeout the
// sender goes back and sends everything again (go-back-N).

#ifndef TCP_RFC5681_SLIDING_WINDOW_H
#define TCP_RFC5681_SLIDING_WINDOW_H

#include "send-policy.h"

namespace ns3::rfc5681
{

class SlidingWindow : public SendPolicy
{
  public:
    using SendPolicy::SendPolicy;

    uint32_t InUse() const final
    {
        return m_space.Outstanding();
    }

    bool HasBacklog() const final
    {
        return m_space.nxt < m_space.queue.End();
    }

    Choice Next() override
    {
        return {m_space.budget.HasRoom() ? m_space.SegmentAt(m_space.nxt, m_space.cwnd) : Range{}};
    }

    bool MakesRoom(const AckEvent& ack) const final
    {
        return ack.Advances();
    }

    void GoBack() final
    {
        m_space.nxt = m_space.Una();
    }
};

/// The same, but go-back-N skips what the peer has SACKed since (RFC 6675 section 5.1).
class SackedWindow : public SlidingWindow
{
  public:
    using SlidingWindow::SlidingWindow;

    Choice Next() override
    {
        if (m_space.nxt == m_space.Max())
        {
            return SlidingWindow::Next();
        }
        const Range missing = m_space.log.Sacks().FirstUnsacked({m_space.nxt, m_space.Max() + 1});
        m_space.nxt = missing.begin;
        const Range segment = SlidingWindow::Next().bytes;
        return {{segment.begin,
                 missing.end > m_space.Max() ? segment.end : std::min(segment.end, missing.end)}};
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SLIDING_WINDOW_H
