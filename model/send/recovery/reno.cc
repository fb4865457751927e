// SPDX-License-Identifier: GPL-2.0-only

// Fast retransmit and fast recovery: the six steps of RFC 5681 section 3.2, in their order. Each
// duplicate ACK shows that a segment has left the network. The first two release a new segment
// each, the third shows a loss, and each later one inflates cwnd, which keeps the ACK clock
// running.

#include "reno.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

// Step 1. The first and the second duplicate each release a segment of new data.

void
RenoRecovery::OnAckOutside(const AckEvent& ack, const Losses& losses)
{
    // [limited-transmit] [limited-transmit-sack]
    const bool releases = losses.duplicate && losses.duplicates <= 2 &&
                          m_space.settings.limitedTransmit &&
                          (ack.sacked > 0 || !m_space.sackAgreed);
    m_released = releases ? ReleasedByDuplicate() : 0;
}

Choice
RenoRecovery::LimitedTransmit()
{
    // [limited-transmit] Within cwnd + 2 SMSS, and cwnd stays as it is.
    const bool due = m_released > 0 && m_space.nxt == m_space.Max();
    const Range segment =
        due ? m_space.SegmentAt(m_space.Max(), m_space.cwnd + 2 * m_space.Smss()) : Range{};
    m_released = segment.Empty() ? 0 : m_released - 1;
    return {segment, !segment.Empty()};
}

void
RenoRecovery::OnSent(const Choice& choice)
{
    if (choice.limitedTransmit)
    {
        const bool same = std::exchange(m_limitedUna, m_space.Una()) == m_space.Una();
        m_limitedBytes = (same ? m_limitedBytes : 0) + choice.bytes.Size();
    }
}

// Step 2. The third duplicate lowers ssthresh, by a FlightSize without the segments of step 1.

bool
RenoRecovery::ShouldStart(const Losses& losses) const
{
    // [fast-retransmit] Go-back-N causes duplicates of its own, which section 3.1 leaves open.
    return losses.found &&
           (m_space.Una() > m_goBackEnd || !m_space.settings.ignoreDuplicatesAfterTimeout);
}

void
RenoRecovery::LowerSsThresh(Controller::Congestion::Kind kind)
{
    const uint32_t limited = m_limitedUna == m_space.Una() ? m_limitedBytes : 0;
    m_controller.LowerSsThresh(kind, m_space.log.FlightSize() - limited); // [loss-reduction]
}

// Step 3. The segment at SND.UNA leaves again, and cwnd becomes ssthresh + 3 SMSS.

void
RenoRecovery::Start(const AckEvent& /* ack */,
                    const Losses& /* losses */,
                    uint32_t /* priorCwnd */,
                    const Cause& cause)
{
    ResendFirst(0);
    // [inflation]
    const int64_t left = std::min(m_space.settings.dupThresh, std::max(m_outstanding, 3U));
    m_controller.SetRecoveryWindow(m_space.window.ssthresh + left * m_space.Smss(), cause);
}

void
RenoRecovery::ResendFirst(uint32_t acked)
{
    m_resendDue = true;
    m_outstanding = (m_space.Outstanding() + acked + m_space.Smss() - 1) / m_space.Smss();
}

// Step 4. Each further duplicate adds one SMSS.

void
RenoRecovery::OnAck(const AckEvent& /* ack */, const Losses& losses)
{
    // [inflation] [recovery-rate] No more can have left the network than was in it.
    const int64_t cwnd = int64_t{m_space.cwnd} + m_space.Smss();
    const int64_t most = m_space.window.cwnd + int64_t{m_outstanding} * m_space.Smss();
    if (losses.duplicate && (cwnd <= most || !m_space.settings.inflationCap))
    {
        m_controller.SetRecoveryWindow(cwnd, cause::DUPLICATE_ACK);
    }
}

// Step 5. After the resend, new data leaves as cwnd and rwnd allow.

Choice
RenoRecovery::Next()
{
    if (!m_resendDue)
    {
        return m_policy.Next(); // [recovery-send]
    }
    const Range first = m_space.Resend({m_space.Una(), m_space.Max()});
    m_resendDue = first.Empty(); // A shut window only puts it off.
    m_resentEnd = first.end;
    return {first};
}

// Step 6. The first ACK of new data deflates cwnd to ssthresh.

bool
RenoRecovery::End(Seq /* recoveryPoint */)
{
    m_controller.Deflate(); // [deflation]
    return true;
}

void
RenoRecovery::OnGoBack()
{
    Recovery::OnGoBack();
    m_released = m_limitedBytes = 0;
}

} // namespace ns3::rfc5681
