// SPDX-License-Identifier: GPL-2.0-only

#include "recovery.h"

#include "new-reno-recovery.h"
#include "sack-recovery.h"

namespace ns3::rfc5681
{

std::unique_ptr<Recovery>
Recovery::Make(SendSpace& space, bool sackAgreed)
{
    if (space.settings.recovery == RENO)
    {
        return std::make_unique<RenoRecovery>(space);
    }
    if (space.settings.recovery == SACK && sackAgreed)
    {
        return std::make_unique<SackRecovery>(space);
    }
    return std::make_unique<NewRenoRecovery>(space);
}

} // namespace ns3::rfc5681
