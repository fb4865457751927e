// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ACK_POLICY_H
#define TCP_RFC5681_ACK_POLICY_H

#include "../base/cause.h"
#include "../base/settings.h"

namespace ns3::rfc5681
{

/// Section 4.2: whether an arriving segment is acknowledged now or later.
class AckPolicy
{
  public:
    /// What a segment was to the receive queue.
    enum class Arrival
    {
        IN_ORDER,  //!< The next bytes, with nothing held above them.
        ABOVE_GAP, //!< Beyond the next bytes.
        FILLS_GAP, //!< The next bytes, with others held above them.
        FINISHES,  //!< The end of the stream.
        UNUSABLE,  //!< Old, or outside the window.
    };

    struct Verdict
    {
        bool now;
        Cause cause;
    };

    explicit AckPolicy(const Settings& settings)
        : m_settings(settings)
    {
    }

    /// [one-ack-per-segment] Each arrival gets one verdict.
    /// \param quick whether it gets a quick ACK; it uses one up in any case
    Verdict OnArrival(Arrival arrival, bool quick);

    /// At least this many of the next segments get an ACK each.
    void AckQuickly(uint32_t segments)
    {
        m_quickAcks = std::max(m_quickAcks, segments);
    }

    void SpendQuickAck()
    {
        m_quickAcks -= IsQuick() ? 1 : 0;
    }

    /// This segment gets an ACK. As in Linux, it costs none of an even number of quick ACKs.
    void AckOnce()
    {
        m_quickAcks |= 1U;
    }

    /// Any segment that leaves acknowledges all that was waiting.
    void OnAckSent()
    {
        m_waiting = 0;
    }

    bool IsQuick() const
    {
        return m_quickAcks > 0;
    }

    bool IsDelaying() const
    {
        return m_waiting > 0;
    }

  private:
    const Settings& m_settings;
    uint32_t m_waiting{0};
    uint32_t m_quickAcks{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ACK_POLICY_H
