// SPDX-License-Identifier: GPL-2.0-only

#include "f-rto.h"

namespace ns3::rfc5681
{

void
ForwardRto::Start(const Episode& /* episode */)
{
    m_step = Step::OFF;
}

void
ForwardRto::OnTimeout(bool repeated)
{
    // Step 1. In an earlier recovery, an ACK may answer one of its retransmissions.
    const bool again = repeated && m_step == Step::FIRST_ACK;
    m_step = !IsRecovering(m_space.phase) || again ? Step::FIRST_ACK : Step::OFF;
    m_recover = m_space.Max();
    m_resentEnd.reset();
}

void
ForwardRto::OnResent(Range bytes, bool /* isProbe */, const Time& /* now */)
{
    m_resentEnd = m_resentEnd.value_or(bytes.end);
}

Verdict
ForwardRto::OnAck(const AckEvent& ack, const Episode* episode)
{
    if (m_step == Step::OFF || episode == nullptr || ack.phase != Phase::LOSS)
    {
        return End({});
    }
    return m_step == Step::FIRST_ACK ? OnFirstAck(ack) : OnSecondAck(ack);
}

Verdict
ForwardRto::OnFirstAck(const AckEvent& ack)
{
    if (!ack.Advances())
    {
        // With SACK, duplicates only add to the scoreboard. Without, they show a loss (step 2a).
        return ack.repeats && !m_space.sackAgreed ? End({}) : Verdict{};
    }
    m_recover = m_space.Max();
    if (ack.acked.end >= m_recover || ack.acked.end < m_resentEnd.value_or(m_recover))
    {
        return End({Verdict::REAL, cause::F_RTO_LOSS, 2}); // Step 2a
    }
    if (m_space.NewSegment().Empty())
    {
        return End({});
    }
    m_step = Step::SECOND_ACK;
    return {Verdict::SEND_NEW, cause::F_RTO_PROBE}; // [f-rto] Step 2b
}

Verdict
ForwardRto::OnSecondAck(const AckEvent& ack)
{
    if (!ack.Advances() && !ack.repeats && ack.sacked == 0)
    {
        return {};
    }
    const bool beyond =
        std::any_of(ack.deliveries.begin(), ack.deliveries.end(), [this](const Delivery& each) {
            return each.bytes.end > m_recover;
        });
    if (beyond || !DeliversOriginal(ack))
    {
        return End({Verdict::REAL, cause::F_RTO_LOSS, 3}); // Step 3a
    }
    return End({Verdict::SPURIOUS, cause::UNDO_F_RTO}); // Step 3b
}

bool
ForwardRto::DeliversOriginal(const AckEvent& ack) const
{
    // Where a timeout clears the scoreboard, a SACK may repeat old news. The ACK field cannot.
    return std::any_of(ack.deliveries.begin(), ack.deliveries.end(), [&](const Delivery& each) {
        return !each.resent && !each.bytes.Empty() && each.bytes.end <= m_recover &&
               (m_space.keepsSacks || each.bytes.end <= ack.acked.end);
    });
}

Verdict
ForwardRto::End(Verdict verdict)
{
    m_step = Step::OFF;
    return verdict;
}

} // namespace ns3::rfc5681
