// SPDX-License-Identifier: GPL-2.0-only

#include "schemes.h"

#include "loss/rack.h"
#include "loss/sack-threshold.h"
#include "recovery/new-reno.h"
#include "recovery/prr.h"
#include "recovery/sack.h"
#include "recovery/tahoe.h"

namespace ns3::rfc5681
{
namespace
{

template <typename T>
std::unique_ptr<LossDetector>
Detect(SendSpace& space)
{
    return std::make_unique<T>(space, space.log);
}

template <typename T>
std::unique_ptr<Recovery>
Recover(SendSpace& space)
{
    return std::make_unique<T>(space);
}

} // namespace

const std::vector<SchemeRow>&
SchemeRows()
{
    static const std::vector<SchemeRow> rows{
        {RENO, "Reno", false, Detect<DuplicateCounter>, Recover<RenoRecovery>},
        {NEW_RENO, "NewReno", false, Detect<DuplicateCounter>, Recover<NewRenoRecovery>},
        {SACK, "Sack", true, Detect<SackThreshold>, Recover<SackRecovery>},
        {RACK, "Rack", true, Detect<Rack>, Recover<PrrRecovery>},
        {TAHOE, "Tahoe", false, Detect<DuplicateCounter>, Recover<TahoeRecovery>},
    };
    return rows;
}

const SchemeRow&
FindScheme(RecoveryType type)
{
    const std::vector<SchemeRow>& rows = SchemeRows();
    return *std::find_if(rows.begin(), rows.end(), [type](const SchemeRow& row) {
        return row.type == type;
    });
}

Scheme
MakeScheme(SendSpace& space)
{
    const SchemeRow& asked = FindScheme(space.settings.recovery);
    const SchemeRow& row = asked.needsSack && !space.sackAgreed ? FindScheme(NEW_RENO) : asked;
    // An algorithm that sets cwnd during recovery means it as a bound on the bytes in flight.
    const auto makeRecovery =
        space.window.OwnsRecoveryWindow() ? Recover<PrrRecovery> : row.makeRecovery;
    Scheme scheme{row.makeDetector(space), makeRecovery(space)};
    space.byPipe = scheme.recovery->SendsByPipe();
    space.keepsSacks = row.type == RACK;
    return scheme;
}

} // namespace ns3::rfc5681
