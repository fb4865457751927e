// SPDX-License-Identifier: GPL-2.0-only

#include "new-reno-recovery.h"

#include <utility>

namespace ns3::rfc5681
{

bool
NewRenoRecovery::ShouldStart(uint32_t dupAcks) const
{
    // Step 2 guards against the duplicates that going back causes. A fast recovery resends only
    // what is missing, so after one the very next segment may start another (section 4).
    return RenoRecovery::ShouldStart(dupAcks) && m_space.una > m_goBackEnd;
}

uint32_t
NewRenoRecovery::Start()
{
    m_recover = m_space.max;
    m_hadPartialAck = false;
    return RenoRecovery::Start();
}

Recovery::Progress
NewRenoRecovery::OnNewAck(uint32_t acked)
{
    if (m_space.una >= m_recover)
    {
        return Progress::OVER;
    }
    // An ACK that stops inside the segment just resent is a divided one, and shows no new loss.
    if (!FirstWasResent())
    {
        ResendFirst(acked);
    }
    m_space.window.OnPartialAck(acked);
    return std::exchange(m_hadPartialAck, true) ? Progress::GOES_ON_WITH_OLD_TIMER
                                                : Progress::GOES_ON;
}

void
NewRenoRecovery::OnGoBack()
{
    m_goBackEnd = m_space.max; // Step 4
}

} // namespace ns3::rfc5681
