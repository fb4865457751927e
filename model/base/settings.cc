// SPDX-License-Identifier: GPL-2.0-only

// The presets. A preset is only a set of defaults: nothing else in this TCP asks which one it has.

#include "settings.h"

namespace ns3::rfc5681
{

namespace
{

/// Gives an attribute a value, unless the user has chosen one.
struct Prefer
{
    template <typename Field, typename Value>
    void operator()(std::string_view attribute, Field& field, const Value& value) const
    {
        if (!request.Has(attribute))
        {
            field = value;
        }
    }

    const Request& request;
};

void
ApplyModern(Settings& s, const Prefer& prefer)
{
    // An InitialCwnd that the user sets wins over the bound that this preset chose.
    const bool larger = prefer.request.Has("InitialCwnd");
    prefer("InitialWindow", s.initialWindow, larger ? Settings::UNLIMITED : Settings::RFC6928);
    prefer("Recovery", s.recovery, RACK);
    prefer("Dsack", s.dsack, true);
    prefer("SackOnData", s.sackOnData, true);
    prefer("SackFin", s.sackFin, true);
    prefer("Frto", s.frto, true);
    prefer("Eifel", s.eifel, true);
    prefer("DsackUndo", s.dsackUndo, true);
    prefer("Paws", s.paws, true);
    prefer("Push", s.push, true);
    prefer("RandomIsn", s.randomIsn, true);
}

void
ApplyLinux(Settings& s, const Prefer& prefer)
{
    prefer("InitialWindow", s.initialWindow, Settings::UNLIMITED);
    prefer("InitialCwnd", s.initialCwnd, 10);
    prefer("TimeoutRule", s.timeoutRule, BY_LINUX);
    prefer("MinRto", s.minRto, MilliSeconds(200));
    prefer("ClockGranularity", s.clockGranularity, MilliSeconds(4));
    prefer("ConnTimeout", s.connTimeout, Seconds(1));
    prefer("DataRetries", s.dataRetries, 15);
    prefer("ReductionRule", s.reductionRule, BY_LINUX);
    prefer("ReduceTwice", s.reduceTwice, false);
    prefer("GrowthRule", s.growthRule, BY_LINUX);
    prefer("GrowOnlyWhenLimited", s.growOnlyWhenLimited, true);
    prefer("SlowStart", s.slowStart, Settings::UNLIMITED);
    prefer("RackRule", s.rackRule, BY_LINUX);
    prefer("UndoRule", s.undoRule, BY_LINUX);
    prefer("IdleRule", s.idleRule, BY_LINUX);
    prefer("BurstRule", s.burstRule, BY_LINUX);
    prefer("WindowRule", s.windowRule, BY_LINUX);
    prefer("ConnectionRule", s.connectionRule, BY_LINUX);
    prefer("AutoTuneBuffers", s.autoTuneBuffers, true);
    prefer("UseDeviceMss", s.useDeviceMss, true);
    if (s.recovery == RACK || s.recovery == SACK) // The others count duplicate ACKs.
    {
        prefer("SackCompression", s.sackCompression, MilliSeconds(1));
    }
    prefer("QuickAcks", s.quickAcks, 16);
    prefer("PingPong", s.pingPong, true);
    prefer("DelAckTimeout", s.ackDelay, MilliSeconds(40));
}

} // namespace

Settings
Resolve(const Request& request)
{
    Settings s = request.values;
    const Prefer prefer{request};
    // Any other algorithm is made for better recovery than Reno's, which would hold it back.
    prefer("Recovery", s.recovery, request.forReno ? RENO : RACK);
    if (request.forDctcp) // It cuts from cwnd, so a mark would not remove what went unused.
    {
        prefer("GrowOnlyWhenLimited", s.growOnlyWhenLimited, true);
    }
    if (s.preset == PRESET_RFC2581)
    {
        prefer("Standard", s.standard, Settings::RFC2581);
    }
    if (s.preset == PRESET_MODERN || s.preset == PRESET_LINUX)
    {
        ApplyModern(s, prefer);
    }
    if (s.preset == PRESET_LINUX)
    {
        ApplyLinux(s, prefer);
    }
    if (s.recovery == RACK)
    {
        // RACK adapts its reordering window by D-SACK, and finds a lost tail by the SACK of the
        // FIN.
        prefer("Dsack", s.dsack, true);
        prefer("SackFin", s.sackFin, true);
    }
    s.tuneReceiveBuffer = s.autoTuneBuffers && !request.Has("RcvBufSize");
    s.tuneSendBuffer = s.autoTuneBuffers && !request.Has("SndBufSize");
    // Limited transmit is younger than RFC 2581 and than Tahoe.
    prefer("LimitedTransmit", s.limitedTransmit, !s.IsRfc2581() && s.recovery != TAHOE);
    prefer("PersistTimeout", s.persistTimeout, Time());
    // ns-3's own default, 4 Gb/s, would cap a paced flow on any faster path.
    prefer("MaxPacingRate", s.maxPacingRate, DataRate(1'000'000'000'000'000));
    // RFC 9293 section 3.8.3 asks for three minutes, unless the application chooses.
    prefer("ConnCount", s.synPatience, Minutes(3));
    return s;
}

} // namespace ns3::rfc5681
