// SPDX-License-Identifier: GPL-2.0-only

#include "settings-check.h"

#include "../base/messages.h"
#include "../send/control/ops-controller.h"
#include "presets.h"

#include <sstream>

namespace ns3::rfc5681
{
namespace
{

using Clause = TcpRfc5681Clause;

/// The most that fits an IPv4 datagram beside the headers and timestamps.
constexpr uint32_t MAX_SEGMENT_SIZE = 65535 - 52;

template <typename T>
std::string
Setting(const std::string& name, const T& value)
{
    std::ostringstream text;
    text << std::boolalpha << name << " = " << value;
    return text.str();
}

std::string
Setting(const std::string& name, const Time& value)
{
    return Setting(name, value.GetSeconds() * 1000) + " ms";
}

template <typename T>
void
Departs(const std::string& name, const T& value, Clause::Key clause)
{
    WarnOnce(name + Cite(clause), Setting(name, value) + " departs from " + Cite(clause) + ".");
}

/// Warns of a setting that breaks a MUST, unless the preset makes it.
void
NoLongerConforms(const Settings& settings,
                 const std::string& name,
                 const std::string& value,
                 Clause::Key clause,
                 const char* model)
{
    if (!FindPreset(settings.preset).Gives(name, value))
    {
        WarnOnce(name,
                 Setting(name, value) + " follows " + model + " and breaks " + Cite(clause) +
                     ": this run no longer conforms.");
    }
}

void
CheckMusts(const Settings& s)
{
    if (s.ackDelay.GetSeconds() > 0.5)
    {
        Refuse(Setting("DelAckTimeout", s.ackDelay) + " breaks " + Cite(Clause::ACK_DELAY) +
               ". Use 500 ms or less.");
    }
    if (s.dupThresh < 3)
    {
        Refuse(Setting("ReTxThreshold", s.dupThresh) + " resends sooner than " +
               Cite(Clause::FAST_RETRANSMIT) +
               " allows, and section 3 forbids being more aggressive. Use 3.");
    }
    if (s.segmentSize == 0 || s.segmentSize > MAX_SEGMENT_SIZE)
    {
        Refuse(Setting("SegmentSize", s.segmentSize) + " fits no IP packet. Use 1 to " +
               std::to_string(MAX_SEGMENT_SIZE) + ".");
    }
    if (s.initialCwnd == 0 || s.maxWindowField == 0)
    {
        Refuse(std::string(s.initialCwnd == 0 ? "InitialCwnd" : "MaxWindowSize") +
               " = 0 lets no data through. Use 1 or more.");
    }
    if (s.ackDelay.IsStrictlyNegative() || s.persistTimeout.IsStrictlyNegative() ||
        !s.connTimeout.IsStrictlyPositive())
    {
        Refuse("DelAckTimeout and PersistTimeout cannot be negative, and ConnTimeout must be "
               "positive.");
    }
    if (s.synCount == 0)
    {
        Refuse("ConnCount = 0 allows no SYN. Use 1 or more.");
    }
    if (!s.keepAliveTime.IsStrictlyPositive() || !s.keepAliveInterval.IsStrictlyPositive() ||
        s.keepAliveCount == 0 || s.maxAckDelay.IsStrictlyNegative())
    {
        Refuse("KeepAliveTime, KeepAliveInterval and KeepAliveCount must be positive, and "
               "MaxAckDelay cannot be negative.");
    }
}

void
CheckInitialWindow(const Settings& s, const Rules& rules)
{
    const TcpRfc5681::Rule rule = InitialWindowRule(rules);
    if (rule == TcpRfc5681::RFC6928)
    {
        NoLongerConforms(s, "InitialWindow", "Rfc6928", Clause::INITIAL_WINDOW, "RFC 6928");
    }
    else if (rule == TcpRfc5681::UNLIMITED)
    {
        NoLongerConforms(s, "InitialWindow", "Unlimited", Clause::INITIAL_WINDOW, "Linux");
    }
    else if (s.rfc2581 && rule != TcpRfc5681::RFC2581)
    {
        WarnOnce("InitialWindow 2581",
                 "an InitialWindow above two segments is an experiment under Standard = Rfc2581, "
                 "not part of that standard.");
    }
    else if (!s.rfc2581 && rule == TcpRfc5681::RFC2414 && s.segmentSize > 1095 &&
             s.segmentSize < 1460)
    {
        NoLongerConforms(s, "InitialWindow", "Rfc2414", Clause::INITIAL_WINDOW, "RFC 2414");
    }
}

void
CheckGrowth(const Settings& s, const Rules& rules, const TcpCongestionOps& algorithm)
{
    if (dynamic_cast<const TcpRfc5681*>(&algorithm) == nullptr)
    {
        if (rules.slowStart != TcpRfc5681::BY_STANDARD ||
            rules.avoidance != TcpRfc5681::BY_STANDARD || rules.slowStartLimit != 1)
        {
            WarnOnce("growth",
                     "SlowStart, SlowStartLimit and Avoidance have no effect, because " +
                         algorithm.GetInstanceTypeId().GetName() + " grows the window.");
        }
        return;
    }
    const TcpRfc5681::Rule slowStart = SlowStartRule(rules);
    if (rules.slowStartLimit > 1 && slowStart != TcpRfc5681::BYTE_COUNTING)
    {
        Refuse(std::string("SlowStartLimit = 2 limits byte counting, and cannot go with ") +
               "SlowStart = " + (slowStart == TcpRfc5681::PER_ACK ? "PerAck." : "Unlimited."));
    }
    if (rules.slowStartLimit > 1)
    {
        NoLongerConforms(s, "SlowStartLimit", "2", Clause::SLOW_START_INCREASE, "RFC 3465");
    }
    if (slowStart == TcpRfc5681::UNLIMITED)
    {
        NoLongerConforms(s, "SlowStart", "Unlimited", Clause::SLOW_START_INCREASE, "Linux");
    }
    if (!s.rfc2581 && slowStart == TcpRfc5681::PER_ACK)
    {
        Departs("SlowStart", "PerAck", Clause::BYTE_COUNTING);
    }
}

void
CheckRecovery(const Settings& s, const TcpCongestionOps& algorithm)
{
    if (algorithm.HasCongControl() && s.recovery == TAHOE)
    {
        Refuse(algorithm.GetInstanceTypeId().GetName() +
               " sets its own window after a loss, so it cannot go with Recovery = Tahoe.");
    }
    if (algorithm.HasCongControl() && s.recovery == RENO)
    {
        WarnOnce("rate-based Reno",
                 "Recovery = Reno acts as NewReno, because " +
                     algorithm.GetInstanceTypeId().GetName() + " sets its own window.");
    }
    if (s.reductionRule == BY_LINUX)
    {
        NoLongerConforms(s, "ReductionRule", "Linux", Clause::LOSS_REDUCTION, "Linux");
    }
    if (!s.reduceTwice)
    {
        NoLongerConforms(s, "ReduceTwice", "false", Clause::REDUCE_TWICE, "Linux");
    }
    if (s.growthRule == BY_LINUX)
    {
        NoLongerConforms(s, "GrowthRule", "Linux", Clause::SLOW_START_INCREASE, "Linux");
    }
    if (s.timeoutRule == BY_LINUX)
    {
        NoLongerConforms(s, "TimeoutRule", "Linux", Clause::LOSS_WINDOW, "Linux");
    }
}

void
CheckShoulds(const Settings& s)
{
    const Preset& preset = FindPreset(s.preset);
    // [initial-ssthresh] ns-3's default is the highest there is. RFC 2581 leaves the choice free.
    if (!s.rfc2581 && s.initialSsThresh < (65535U << 14U))
    {
        Departs("InitialSlowStartThreshold", s.initialSsThresh, Clause::INITIAL_SSTHRESH);
    }
    if (!s.rfc2581 && !s.limitedTransmit && s.recovery != TAHOE)
    {
        Departs("LimitedTransmit", s.limitedTransmit, Clause::LIMITED_TRANSMIT);
    }
    if (s.dupThresh > 3)
    {
        Departs("ReTxThreshold", s.dupThresh, Clause::FAST_RETRANSMIT);
    }
    if (!s.idleRestart)
    {
        Departs("IdleRestart", s.idleRestart, Clause::RESTART_WINDOW);
    }
    else if (s.idleRule == BY_LINUX && !preset.Gives("IdleRule", "Linux"))
    {
        Departs("IdleRule", "Linux", Clause::RESTART_WINDOW);
    }
    if (s.segmentsPerAck != 2)
    {
        Departs("DelAckCount",
                s.segmentsPerAck,
                s.segmentsPerAck < 2 ? Clause::DELAYED_ACK : Clause::ACK_EVERY_SECOND);
    }
    else if (s.ackDelay.IsZero())
    {
        Departs("DelAckTimeout", s.ackDelay, Clause::DELAYED_ACK);
    }
    for (const auto& [name, value] :
         {std::pair{"MinRto", s.minRto}, std::pair{"ConnTimeout", s.connTimeout}})
    {
        if (value.GetSeconds() < 1 &&
            !preset.Gives(name, std::to_string(value.GetMilliSeconds()) + "ms"))
        {
            WarnOnce(name,
                     Setting(name, value) +
                         " departs from RFC 6298 section 2 (SHOULD), which asks for one second.");
        }
    }
}

} // namespace

void
CheckSettings(const Settings& settings, const Rules& rules, const TcpCongestionOps& algorithm)
{
    CheckMusts(settings);
    CheckInitialWindow(settings, rules);
    CheckGrowth(settings, rules, algorithm);
    CheckRecovery(settings, algorithm);
    CheckShoulds(settings);
}

void
CheckEffects(const Settings& s, const Offers& offers)
{
    const Settings usual;
    const Preset& preset = FindPreset(s.preset);
    // `value` is what a preset would give. The user is not told of a preset's own choices.
    const auto needs =
        [&](const char* name, bool set, const char* value, bool met, const char* why) {
            if (set && !met && !preset.Gives(name, value))
            {
                WarnOnce(std::string("idle ") + name,
                         std::string(name) + " has no effect, because " + why + ".");
            }
        };
    const bool rack = s.recovery == RACK;
    const char* notRack = "Recovery is not Rack";
    needs("LossProbe", !s.lossProbe, "", rack, notRack);
    needs("MaxAckDelay", s.maxAckDelay != usual.maxAckDelay, "", rack, notRack);
    needs("RackRule", s.rackRule == BY_LINUX, "Linux", rack, notRack);
    needs("IgnoreDuplicatesAfterTimeout",
          s.ignoreDuplicatesAfterTimeout,
          "",
          s.recovery == RENO,
          "Recovery is not Reno");
    needs("InflationCap",
          !s.inflationCap,
          "",
          !rack && s.recovery != TAHOE,
          "this Recovery does not inflate cwnd");
    needs("UndoRule",
          s.undoRule == BY_LINUX,
          "Linux",
          s.frto || s.eifel || s.dsackUndo,
          "Frto, Eifel and DsackUndo are all false");
    needs("DsackUndo", s.dsackUndo, "true", s.dsack, "Dsack = false");
    needs("Dsack", s.dsack && s.dsackWasSet, "true", offers.sack, "Sack = false");
    needs("SackFin", s.sackFin && s.sackFinWasSet, "true", offers.sack, "Sack = false");
    needs("SackOnData", s.sackOnData, "true", offers.sack, "Sack = false");
    needs("Eifel", s.eifel, "true", offers.timestamps, "Timestamp = false");
    needs("Paws", s.paws, "true", offers.timestamps, "Timestamp = false");
    needs("EchoEachMark", s.echoEachMark, "", offers.ecn, "UseEcn = Off");
    const char* off = "KeepAlive = false";
    needs("KeepAliveTime", s.keepAliveTime != usual.keepAliveTime, "", s.keepAlive, off);
    needs("KeepAliveInterval",
          s.keepAliveInterval != usual.keepAliveInterval,
          "",
          s.keepAlive,
          off);
    needs("KeepAliveCount", s.keepAliveCount != usual.keepAliveCount, "", s.keepAlive, off);
}

void
CheckOpening(const Settings& settings, const Rules& rules, uint32_t smss, uint32_t peerSmss)
{
    const uint32_t bound = InitialWindowBound(InitialWindowRule(rules), smss) / smss;
    if (settings.initialCwndWasSet && settings.initialCwnd > bound)
    {
        const std::string asked = Setting("InitialCwnd", settings.initialCwnd);
        WarnOnce("InitialCwnd",
                 settings.initialCwndWins
                     ? asked + " is more than the " + std::to_string(bound) +
                           " segments that RFC 6928 allows: this run no longer conforms."
                     : asked + " is clamped to " + std::to_string(bound) + " segments by " +
                           Cite(Clause::INITIAL_WINDOW) +
                           ". InitialWindow = Rfc6928 allows up to ten.");
    }
    if (settings.segmentSizeWasSet && peerSmss < settings.segmentSize)
    {
        WarnOnce("SegmentSize",
                 Setting("SegmentSize", settings.segmentSize) + " is lowered to " +
                     std::to_string(peerSmss) +
                     " by the peer's MSS. Set SegmentSize at both ends.");
    }
}

} // namespace ns3::rfc5681
