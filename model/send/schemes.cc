// SPDX-License-Identifier: GPL-2.0-only

// The one place where a connection chooses between variants.

#include "schemes.h"

#include "linux/bursts.h"
#include "linux/rack.h"
#include "linux/rto.h"
#include "linux/undo.h"
#include "linux/window.h"
#include "loss/sack-threshold.h"
#include "policy/pipe.h"
#include "policy/sliding-window.h"
#include "recovery/new-reno.h"
#include "recovery/pipe-recovery.h"
#include "recovery/sack.h"
#include "recovery/tahoe.h"

#include <algorithm>

namespace ns3::rfc5681
{

namespace
{

/// \return the RFC's variant of a part, or Linux's
template <typename Rfc, typename Linux, typename... Arguments>
std::unique_ptr<Rfc>
Choose(Practice practice, Arguments&&... arguments)
{
    if (practice == BY_LINUX)
    {
        return std::make_unique<Linux>(std::forward<Arguments>(arguments)...);
    }
    return std::make_unique<Rfc>(std::forward<Arguments>(arguments)...);
}

template <typename T>
std::unique_ptr<LossDetector>
Detect(SendSpace& space)
{
    return std::make_unique<T>(space, space.log);
}

std::unique_ptr<LossDetector>
DetectByRack(SendSpace& space)
{
    space.keepsSacks = true;
    return Choose<Rack, LinuxRack>(space.settings.rackRule, space, space.log);
}

template <typename T>
std::unique_ptr<SendPolicy>
Send(SendSpace& space)
{
    return std::make_unique<T>(space);
}

template <typename T>
std::unique_ptr<Recovery>
Recover(SendSpace& space, Controller& controller, SendPolicy& policy)
{
    return std::make_unique<T>(space, controller, policy);
}

std::unique_ptr<Undo>
MakeUndo(const SendSpace& space)
{
    const Settings& settings = space.settings;
    Undo::Detectors detectors;
    if (settings.eifel)
    {
        detectors.push_back(Choose<Eifel, LinuxEifel>(settings.undoRule, space));
    }
    if (settings.dsackUndo)
    {
        detectors.push_back(Choose<DsackCounter, LinuxDsackCounter>(settings.undoRule, space));
    }
    if (settings.frto)
    {
        detectors.push_back(Choose<ForwardRto, LinuxForwardRto>(settings.undoRule, space));
    }
    return Choose<Undo, LinuxUndo>(settings.undoRule, space, std::move(detectors));
}

} // namespace

const std::vector<SchemeRow>&
SchemeRows()
{
    static const std::vector<SchemeRow> rows{
        {RENO, "Reno", false, Detect<DuplicateCounter>, Send<SlidingWindow>, Recover<RenoRecovery>},
        {NEW_RENO,
         "NewReno",
         false,
         Detect<DuplicateCounter>,
         Send<SlidingWindow>,
         Recover<NewRenoRecovery>},
        {SACK, "Sack", true, Detect<SackThreshold>, Send<SackedWindow>, Recover<SackRecovery>},
        {RACK, "Rack", true, DetectByRack, Send<Pipe>, Recover<PrrRecovery>},
        {TAHOE,
         "Tahoe",
         false,
         Detect<DuplicateCounter>,
         Send<SlidingWindow>,
         Recover<TahoeRecovery>},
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
MakeScheme(SendSpace& space, Controller& controller)
{
    const SchemeRow& asked = FindScheme(space.settings.recovery);
    SchemeRow row = asked.needsSack && !space.sackAgreed ? FindScheme(NEW_RENO) : asked;
    if (asked.type == RACK && !space.sackAgreed && controller.Reduction().SpreadsEveryCut())
    {
        row.makePolicy = Send<Pipe>;
        row.makeRecovery = Recover<PrrRecovery>;
    }
    if (controller.OwnsRecovery())
    {
        // Such an algorithm means cwnd as a bound on the bytes in flight.
        row.makePolicy = Send<Pipe>;
        row.makeRecovery = Recover<PipeRecovery>;
    }
    if (space.settings.windowRule == BY_LINUX && row.makePolicy == Send<Pipe>)
    {
        space.log.CountPackets(space.window.smss);
    }
    Scheme scheme{row.makeDetector(space), row.makePolicy(space), nullptr, MakeUndo(space)};
    scheme.recovery = row.makeRecovery(space, controller, *scheme.policy);
    return scheme;
}

std::unique_ptr<Rto>
MakeRto(const Settings& settings, Ptr<RttEstimator> estimator)
{
    return Choose<Rto, LinuxRto>(settings.timeoutRule, settings, estimator);
}

std::unique_ptr<Pacer>
MakePacer(const SendSpace& space)
{
    return Choose<Pacer, LinuxPacer>(space.settings.burstRule, space);
}

std::unique_ptr<GrowthRule>
MakeGrowthRule(const Settings& settings)
{
    return Choose<GrowthRule, LinuxGrowth>(settings.growthRule);
}

std::unique_ptr<ReductionRule>
MakeReductionRule(const Settings& settings)
{
    return Choose<ReductionRule, LinuxReduction>(settings.reductionRule);
}

std::unique_ptr<IdleRule>
MakeIdleRule(const Settings& settings)
{
    return Choose<IdleRule, LinuxIdle>(settings.idleRule);
}

} // namespace ns3::rfc5681
