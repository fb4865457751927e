// SPDX-License-Identifier: GPL-2.0-only

#include "duplicates.h"

namespace ns3::rfc5681
{

Losses
DuplicateCounter::OnAck(const AckEvent& ack)
{
    if (!ack.repeats && m_space.settings.IsRfc2581())
    {
        m_count = 0; // RFC 2581 wants identical ACKs with nothing between them.
    }
    const Losses losses = Count(ack.repeats, ack);
    if (m_space.phase == Phase::RECOVERY ? ack.Advances() : losses.found)
    {
        MarkHead();
    }
    return losses;
}

void
DuplicateCounter::OnGoBack()
{
    LossDetector::OnGoBack();
    m_count = 0;
}

Losses
DuplicateCounter::Count(bool duplicate, const AckEvent& ack)
{
    const bool counts = duplicate && m_space.phase != Phase::RECOVERY;
    m_count = (ack.Advances() ? 0 : m_count) + (counts ? 1 : 0);
    Losses losses;
    losses.duplicate = duplicate;
    losses.duplicates = m_count;
    losses.disorder = m_count > 0;
    losses.found = counts && m_count >= m_space.settings.dupThresh; // [fast-retransmit]
    return losses;
}

void
DuplicateCounter::MarkHead()
{
    if (const SentLog::Record* head = m_log.Head(); head != nullptr && !head->repair)
    {
        m_log.MarkLost(*head);
    }
}

} // namespace ns3::rfc5681
