// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCHEMES_H
#define TCP_RFC5681_SCHEMES_H

#include "recovery/recovery.h"

#include <memory>

namespace ns3::rfc5681
{

/// A loss detector and the recovery that acts on what it finds.
struct Scheme
{
    std::unique_ptr<LossDetector> detector;
    std::unique_ptr<Recovery> recovery;
};

/// One value of the Recovery attribute.
struct SchemeRow
{
    RecoveryType type;
    const char* name;
    bool needsSack; //!< Without SACK, the connection uses the row NewReno.
    std::unique_ptr<LossDetector> (*makeDetector)(SendSpace&);
    std::unique_ptr<Recovery> (*makeRecovery)(SendSpace&);
};

const std::vector<SchemeRow>& SchemeRows();
const SchemeRow& FindScheme(RecoveryType type);

/// \return the scheme that the settings and the handshake ask for
Scheme MakeScheme(SendSpace& space);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SCHEMES_H
