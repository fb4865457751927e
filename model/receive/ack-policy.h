// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ACK_POLICY_H
#define TCP_RFC5681_ACK_POLICY_H

#include "../tcp-rfc5681-clauses.h"

#include <cstdint>
#include <string_view>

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
        std::string_view cause;
        TcpRfc5681Clause::Key clause;
    };

    /// [ack-delay] The verdict when the oldest arrival has waited for DelAckTimeout.
    static constexpr Verdict TIMER{true, "ack-timer", TcpRfc5681Clause::ACK_DELAY};
    /// The answer to a segment that cannot be used (RFC 9293 section 3.10.7.4).
    static constexpr Verdict UNUSABLE{true, "old-data", TcpRfc5681Clause::ONE_ACK_PER_SEGMENT};
    /// The one ACK that no arrival has to pay for.
    static constexpr Verdict WINDOW_UPDATE{true,
                                           "window-update",
                                           TcpRfc5681Clause::ONE_ACK_PER_SEGMENT};

    /// [one-ack-per-segment] Each arrival gets one verdict.
    /// \param segmentsPerAck DelAckCount
    Verdict OnArrival(Arrival arrival, uint32_t segmentsPerAck);

    /// Any segment that leaves acknowledges all that was waiting.
    void OnAckSent()
    {
        m_waiting = 0;
    }

  private:
    uint32_t m_waiting{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ACK_POLICY_H
