// SPDX-License-Identifier: GPL-2.0-only

// The window of today's TCPs. cwnd bounds the bytes that are thought to be in the network, so each
// segment that is SACKed or lost makes room for another. Lost data leaves before new data.

#ifndef TCP_RFC5681_PIPE_H
#define TCP_RFC5681_PIPE_H

#include "send-policy.h"

#include <utility>

namespace ns3::rfc5681
{

class Pipe : public SendPolicy
{
  public:
    using SendPolicy::SendPolicy;

    uint32_t InUse() const override
    {
        return m_space.log.InFlight();
    }

    bool HasBacklog() const override
    {
        return m_space.log.HasLost() || m_space.Max() < m_space.queue.End();
    }

    Choice Next() override
    {
        const SentLog& log = m_space.log;
        const Range segment =
            log.HasLost() ? m_space.Resend(log.FirstLost(m_space.Smss())) : m_space.NewSegment();
        if (segment.Empty() || (std::exchange(m_resendDue, false) && log.HasLost()))
        {
            return {segment};
        }
        // [limited-transmit] Outside a recovery, that is what a SACK's room amounts to.
        const bool beyond = !IsRecovering(m_space.phase) && !log.HasLost() &&
                            uint64_t{log.FlightSize()} + segment.Size() > m_space.cwnd;
        const bool room = uint64_t{InUse()} + log.Weigh(segment.Size()) <= m_space.cwnd &&
                          m_space.budget.HasRoom() && (!beyond || m_space.settings.limitedTransmit);
        return room ? Choice{segment, beyond} : Choice{};
    }

    bool MakesRoom(const AckEvent& ack) const override
    {
        return ack.Advances() || ack.delivered > 0;
    }

    void GoBack() override
    {
        m_resendDue = true;
    }

  private:
    bool m_resendDue{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PIPE_H
