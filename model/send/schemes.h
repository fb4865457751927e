// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCHEMES_H
#define TCP_RFC5681_SCHEMES_H

#include "recovery/recovery.h"
#include "undo/undo.h"

#include <memory>
#include <vector>

namespace ns3::rfc5681
{

/// The parts that find losses and repair them.
struct Scheme
{
    std::unique_ptr<LossDetector> detector;
    std::unique_ptr<SendPolicy> policy;
    std::unique_ptr<Recovery> recovery;
    std::unique_ptr<Undo> undo;
};

/// One value of the Recovery attribute.
struct SchemeRow
{
    RecoveryType type;
    const char* name;
    bool needsSack; //!< Without SACK, the connection uses the row NewReno.
    std::unique_ptr<LossDetector> (*makeDetector)(SendSpace&);
    std::unique_ptr<SendPolicy> (*makePolicy)(SendSpace&);
    std::unique_ptr<Recovery> (*makeRecovery)(SendSpace&, Controller&, SendPolicy&);
};

const std::vector<SchemeRow>& SchemeRows();

const SchemeRow& FindScheme(RecoveryType type);

// Each of these makes the variant that the settings and the handshake ask for.
Scheme MakeScheme(SendSpace& space, Controller& controller);
std::unique_ptr<Rto> MakeRto(const Settings& settings, Ptr<RttEstimator> estimator);
std::unique_ptr<Pacer> MakePacer(const SendSpace& space);
std::unique_ptr<GrowthRule> MakeGrowthRule(const Settings& settings);
std::unique_ptr<ReductionRule> MakeReductionRule(const Settings& settings);
std::unique_ptr<IdleRule> MakeIdleRule(const Settings& settings);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SCHEMES_H
