// SPDX-License-Identifier: GPL-2.0-only

#include "settings-check.h"

#include "../base/messages.h"
#include "../send/schemes.h"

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

void
Breaks(const std::string& name, const std::string& value, Clause::Key clause, const char* model)
{
    WarnOnce(name,
             Setting(name, value) + " follows " + model + " and breaks " + Cite(clause) +
                 ": this run no longer conforms.");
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

// Below, `s` is what the connection obeys, and `p` what its preset alone would give. The user is
// not told of a preset's own choices.

void
CheckInitialWindow(const Settings& s, const Settings& p)
{
    const Settings::Rule rule = s.InitialWindowRule();
    if (rule == Settings::RFC6928 || rule == Settings::UNLIMITED)
    {
        if (rule != p.initialWindow)
        {
            const bool ten = rule == Settings::RFC6928;
            Breaks("InitialWindow",
                   ten ? "Rfc6928" : "Unlimited",
                   Clause::INITIAL_WINDOW,
                   ten ? "RFC 6928" : "Linux");
        }
    }
    else if (s.IsRfc2581() && rule != Settings::RFC2581)
    {
        WarnOnce("InitialWindow 2581",
                 "an InitialWindow above two segments is an experiment under Standard = Rfc2581, "
                 "not part of that standard.");
    }
    else if (rule == Settings::RFC2414 && s.segmentSize > 1095 && s.segmentSize < 1460)
    {
        Breaks("InitialWindow", "Rfc2414", Clause::INITIAL_WINDOW, "RFC 2414");
    }
}

void
CheckGrowth(const Settings& s, const Settings& p, const Circumstances& with)
{
    if (!with.growsByRules)
    {
        if (s.slowStart != p.slowStart || s.avoidance != p.avoidance || s.slowStartLimit != 1)
        {
            WarnOnce("growth",
                     "SlowStart, SlowStartLimit and Avoidance have no effect, because " +
                         with.algorithm.GetName() + " grows the window.");
        }
        return;
    }
    const Settings::Rule slowStart = s.SlowStartRule();
    if (s.slowStartLimit > 1 && slowStart != Settings::BYTE_COUNTING)
    {
        Refuse(std::string("SlowStartLimit = 2 limits byte counting, and cannot go with ") +
               "SlowStart = " + (slowStart == Settings::PER_ACK ? "PerAck." : "Unlimited."));
    }
    if (s.slowStartLimit > 1)
    {
        Breaks("SlowStartLimit", "2", Clause::SLOW_START_INCREASE, "RFC 3465");
    }
    if (slowStart == Settings::UNLIMITED && slowStart != p.slowStart)
    {
        Breaks("SlowStart", "Unlimited", Clause::SLOW_START_INCREASE, "Linux");
    }
    if (!s.IsRfc2581() && slowStart == Settings::PER_ACK)
    {
        Departs("SlowStart", "PerAck", Clause::BYTE_COUNTING);
    }
}

void
CheckRecovery(const Settings& s, const Settings& p, const Circumstances& with)
{
    if (with.ownsRecovery && s.recovery == TAHOE)
    {
        Refuse(with.algorithm.GetName() +
               " sets its own window after a loss, so it cannot go with Recovery = Tahoe.");
    }
    if (with.ownsRecovery && s.recovery == RENO)
    {
        WarnOnce("rate-based Reno",
                 "Recovery = Reno acts as NewReno, because " + with.algorithm.GetName() +
                     " sets its own window.");
    }
    if (const SchemeRow& row = FindScheme(s.recovery); row.needsSack && !with.sack)
    {
        WarnOnce("Sack",
                 std::string("Recovery = ") + row.name + " acts as NewReno, because Sack = false.");
    }
    if (!s.reduceTwice && p.reduceTwice)
    {
        Breaks("ReduceTwice", "false", Clause::REDUCE_TWICE, "Linux");
    }
    for (const auto& [name, rule, clause] :
         {std::tuple{"ReductionRule", &Settings::reductionRule, Clause::LOSS_REDUCTION},
          std::tuple{"WindowRule", &Settings::windowRule, Clause::LOSS_REDUCTION},
          std::tuple{"GrowthRule", &Settings::growthRule, Clause::SLOW_START_INCREASE},
          std::tuple{"TimeoutRule", &Settings::timeoutRule, Clause::LOSS_WINDOW}})
    {
        if (s.*rule != BY_RFC && p.*rule == BY_RFC)
        {
            Breaks(name, "Linux", clause, "Linux");
        }
    }
}

void
CheckShoulds(const Settings& s, const Settings& p)
{
    // [initial-ssthresh] ns-3's default is the highest there is. RFC 2581 leaves the choice free.
    if (!s.IsRfc2581() && s.initialSsThresh < (65535U << 14U))
    {
        Departs("InitialSlowStartThreshold", s.initialSsThresh, Clause::INITIAL_SSTHRESH);
    }
    if (!s.IsRfc2581() && !s.limitedTransmit && s.recovery != TAHOE)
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
    else if (s.idleRule != BY_RFC && p.idleRule == BY_RFC)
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
    for (const auto& [name, field] :
         {std::pair{"MinRto", &Settings::minRto}, std::pair{"ConnTimeout", &Settings::connTimeout}})
    {
        if (s.*field != p.*field && s.*field < Seconds(1))
        {
            WarnOnce(name,
                     Setting(name, s.*field) +
                         " departs from RFC 6298 section 2 (SHOULD), which asks for one second.");
        }
    }
}

void
CheckEffects(const Request& request,
             const Settings& s,
             const Settings& p,
             const Circumstances& with)
{
    const auto needs = [&](const char* name, auto field, bool met, const char* why) {
        if (!met && s.*field != p.*field && s.*field != Settings().*field && request.Has(name))
        {
            WarnOnce(std::string("idle ") + name,
                     std::string(name) + " has no effect, because " + why + ".");
        }
    };
    const bool rack = s.recovery == RACK;
    const char* notRack = "Recovery is not Rack";
    needs("LossProbe", &Settings::lossProbe, rack, notRack);
    needs("MaxAckDelay", &Settings::maxAckDelay, rack, notRack);
    needs("RackRule", &Settings::rackRule, rack, notRack);
    needs("WindowRule", &Settings::windowRule, rack || with.ownsRecovery, notRack);
    needs("IgnoreDuplicatesAfterTimeout",
          &Settings::ignoreDuplicatesAfterTimeout,
          s.recovery == RENO,
          "Recovery is not Reno");
    needs("InflationCap",
          &Settings::inflationCap,
          s.recovery == RENO || s.recovery == NEW_RENO || !with.sack,
          "this Recovery does not inflate cwnd");
    needs("UndoRule",
          &Settings::undoRule,
          s.frto || s.eifel || s.dsackUndo,
          "Frto, Eifel and DsackUndo are all false");
    needs("DsackUndo", &Settings::dsackUndo, s.dsack, "Dsack = false");
    needs("Dsack", &Settings::dsack, with.sack, "Sack = false");
    needs("SackFin", &Settings::sackFin, with.sack, "Sack = false");
    needs("SackOnData", &Settings::sackOnData, with.sack, "Sack = false");
    needs("Eifel", &Settings::eifel, with.timestamps, "Timestamp = false");
    needs("Paws", &Settings::paws, with.timestamps, "Timestamp = false");
    needs("EchoEachMark", &Settings::echoEachMark, with.ecn, "UseEcn = Off");
    const char* off = "KeepAlive = false";
    needs("KeepAliveTime", &Settings::keepAliveTime, s.keepAlive, off);
    needs("KeepAliveInterval", &Settings::keepAliveInterval, s.keepAlive, off);
    needs("KeepAliveCount", &Settings::keepAliveCount, s.keepAlive, off);
}

} // namespace

void
CheckSettings(const Request& request, const Settings& settings, const Circumstances& with)
{
    Request plain;
    plain.values.preset = settings.preset;
    Settings preset = Resolve(plain);
    if (!request.Has("InitialWindow"))
    {
        preset.initialWindow = settings.initialWindow; // CheckOpening() judges InitialCwnd.
    }
    CheckMusts(settings);
    CheckInitialWindow(settings, preset);
    CheckGrowth(settings, preset, with);
    CheckRecovery(settings, preset, with);
    CheckShoulds(settings, preset);
    CheckEffects(request, settings, preset, with);
}

void
CheckOpening(const Request& request, const Settings& settings, uint32_t smss)
{
    const bool lifted = settings.preset == PRESET_MODERN && !request.Has("InitialWindow");
    const TcpRfc5681Rules rules{lifted ? Settings::RFC6928 : settings.InitialWindowRule()};
    const uint32_t bound = rules.InitialWindowBound(smss) / smss;
    if (settings.initialCwnd > bound && request.Has("InitialCwnd"))
    {
        const std::string asked = Setting("InitialCwnd", settings.initialCwnd);
        WarnOnce("InitialCwnd",
                 lifted ? asked + " is more than the " + std::to_string(bound) +
                              " segments that RFC 6928 allows: this run no longer conforms."
                        : asked + " is clamped to " + std::to_string(bound) + " segments by " +
                              Cite(Clause::INITIAL_WINDOW) +
                              ". InitialWindow = Rfc6928 allows up to ten.");
    }
    if (smss < settings.segmentSize && request.Has("SegmentSize"))
    {
        WarnOnce("SegmentSize",
                 Setting("SegmentSize", settings.segmentSize) + " is lowered to " +
                     std::to_string(smss) +
                     " by the peer's MSS or by the MTU, which must hold the options too.");
    }
}

} // namespace ns3::rfc5681
