// SPDX-License-Identifier: GPL-2.0-only

#include "attributes.h"

#include "../base/messages.h"
#include "../send/schemes.h"
#include "configured-socket.h"
#include "recipe.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3::rfc5681
{
namespace
{

enum Change
{
    ANY_TIME,
    BEFORE_OPEN, //!< A connection reads it once.
    AT_CREATION,
};

/// Joins an attribute to a field of the socket's Settings.
template <typename Value, typename Field>
class SettingAccessor : public AttributeAccessor
{
  public:
    SettingAccessor(const char* name, Field Settings::*field, Change change)
        : m_name(name),
          m_field(field),
          m_change(change)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& given) const override
    {
        auto* socket = dynamic_cast<ConfiguredSocket*>(object);
        const auto* value = dynamic_cast<const Value*>(&given);
        Field field{};
        if (socket == nullptr || value == nullptr || !value->GetAccessor(field))
        {
            return false;
        }
        if (m_change == BEFORE_OPEN && socket->IsOpen() && socket->GetSettings().*m_field != field)
        {
            Refuse(std::string(m_name) + " cannot change on an open connection.");
        }
        socket->Ask(m_name, m_field, field);
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& result) const override
    {
        const auto* socket = dynamic_cast<const ConfiguredSocket*>(object);
        auto* value = dynamic_cast<Value*>(&result);
        if (socket == nullptr || value == nullptr)
        {
            return false;
        }
        value->Set(socket->GetSettings().*m_field);
        return true;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    const char* m_name;
    Field Settings::*m_field;
    Change m_change;
};

/// Adds attributes whose defaults are those of Settings.
struct Table
{
    template <typename Value, typename Field>
    void Add(const char* name,
             Field Settings::*field,
             Change change,
             Ptr<const AttributeChecker> checker,
             const char* help)
    {
        const uint32_t flags =
            change == AT_CREATION ? TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT : TypeId::ATTR_SGC;
        type.AddAttribute(name,
                          help,
                          flags,
                          Value(Settings().*field),
                          Create<SettingAccessor<Value, Field>>(name, field, change),
                          checker);
    }

    void operator()(const char* name, bool Settings::*field, Change change, const char* help)
    {
        Add<BooleanValue>(name, field, change, MakeBooleanChecker(), help);
    }

    void operator()(const char* name, uint32_t Settings::*field, Change change, const char* help)
    {
        Add<UintegerValue>(name, field, change, MakeUintegerChecker<uint32_t>(0, 65535), help);
    }

    void operator()(const char* name, Time Settings::*field, Change change, const char* help)
    {
        Add<TimeValue>(name, field, change, MakeTimeChecker(), help);
    }

    void operator()(const char* name, Practice Settings::*field, Change change, const char* help)
    {
        const auto checker = MakeEnumChecker(BY_RFC, "Rfc", BY_LINUX, "Linux");
        Add<decltype(EnumValue(BY_RFC))>(name, field, change, checker, help);
    }

    /// \param rows the values, each with a `type` and a `name`; the first is the default
    template <typename Enum, typename Row>
    void operator()(const char* name,
                    Enum Settings::*field,
                    const std::vector<Row>& rows,
                    Change change,
                    const char* help)
    {
        Add<decltype(EnumValue(Enum{}))>(name, field, change, compat::EnumCheckerOf(rows), help);
    }

    TypeId type;
};

void
AddRecovery(Table& add)
{
    add("Recovery",
        &Settings::recovery,
        SchemeRows(),
        BEFORE_OPEN,
        "Loss recovery: RFC 5681 section 3.2, RFC 6582, RFC 6675, RACK-TLP with PRR (RFC 8985 and "
        "9937), or none but fast retransmit. Sack and Rack become NewReno without SACK. An "
        "algorithm other than Reno gets Rack, unless this was set.");
    add("InflationCap",
        &Settings::inflationCap,
        ANY_TIME,
        "Inflate cwnd by no more segments than were outstanding.");
    add("IgnoreDuplicatesAfterTimeout",
        &Settings::ignoreDuplicatesAfterTimeout,
        ANY_TIME,
        "Let Reno ignore the duplicate ACKs that go-back-N causes, as RFC 6582 does.");
    add("LossProbe", &Settings::lossProbe, ANY_TIME, "Let Rack send tail loss probes.");
    add("MaxAckDelay",
        &Settings::maxAckDelay,
        ANY_TIME,
        "How much longer a loss probe waits when only one segment is outstanding.");
    add("Frto",
        &Settings::frto,
        BEFORE_OPEN,
        "Undo a timeout that F-RTO shows to be spurious (RFC 5682).");
    add("Eifel",
        &Settings::eifel,
        BEFORE_OPEN,
        "Undo a reduction that the timestamps show to be spurious (RFC 3522 and 4015).");
    add("DsackUndo",
        &Settings::dsackUndo,
        BEFORE_OPEN,
        "Undo a reduction once D-SACK has reported all its retransmissions (RFC 3708).");
    add("IdleRestart",
        &Settings::idleRestart,
        ANY_TIME,
        "Fall back to the restart window after an RTO without sending data.");
}

void
AddConnection(Table& add)
{
    add("Dsack",
        &Settings::dsack,
        ANY_TIME,
        "Send and read D-SACK blocks (RFC 2883). Recovery = Rack turns it on, unless it was set.");
    add("SackOnData", &Settings::sackOnData, ANY_TIME, "Put SACK blocks on data segments too.");
    add("SackFin",
        &Settings::sackFin,
        ANY_TIME,
        "SACK a FIN that arrives above a gap. Recovery = Rack turns it on, unless it was set.");
    add("EchoEachMark",
        &Settings::echoEachMark,
        BEFORE_OPEN,
        "Echo ECN marks as a DCTCP sender needs (RFC 8257). ns3::TcpDctcp implies it.");
    add("Paws", &Settings::paws, ANY_TIME, "Refuse segments with old timestamps (RFC 7323).");
    add("Push", &Settings::push, ANY_TIME, "Set PSH on the last segment in the send queue.");
    add("RandomIsn",
        &Settings::randomIsn,
        BEFORE_OPEN,
        "Choose initial sequence numbers as RFC 6528 does, repeatably for a seed and a run.");
    add("KeepAlive", &Settings::keepAlive, ANY_TIME, "Probe a connection that is idle.");
    add("KeepAliveTime",
        &Settings::keepAliveTime,
        ANY_TIME,
        "The silence before the first keep-alive.");
    add("KeepAliveInterval",
        &Settings::keepAliveInterval,
        ANY_TIME,
        "The time between keep-alives that get no answer.");
    add("KeepAliveCount",
        &Settings::keepAliveCount,
        ANY_TIME,
        "The keep-alives without an answer after which the connection is reset.");
    add("DefaultMss",
        &Settings::defaultMss,
        ANY_TIME,
        "The MSS of a peer that names none. RFC 1122 says 536. Zero keeps SegmentSize, since "
        "ns-3's own TCP never names one.");
    add("AdvertiseDeviceMss",
        &Settings::advertiseDeviceMss,
        BEFORE_OPEN,
        "Unless SegmentSize was set, advertise the MSS of the device instead of its default.");
}

void
AddLinuxDepartures(Table& add)
{
    add("TimeoutRule",
        &Settings::timeoutRule,
        BEFORE_OPEN,
        "Linux: the RTO is SRTT + max(4 RTTVAR, MinRto), with Linux's RTTVAR, and a timeout leaves "
        "room in cwnd for what is still in flight.");
    add("ReductionRule",
        &Settings::reductionRule,
        BEFORE_OPEN,
        "Linux: ssthresh and PRR start from cwnd instead of FlightSize, in whole segments, and PRR "
        "spreads the cut for an ECN echo too.");
    add("ReduceTwice",
        &Settings::reduceTwice,
        ANY_TIME,
        "Lower ssthresh again for a loss or a timeout during a recovery. Linux does not.");
    add("GrowthRule",
        &Settings::growthRule,
        BEFORE_OPEN,
        "Linux: growth counts the segments delivered, also on the ACK that ends a recovery, and "
        "slow start may reach twice the flight.");
    add("RackRule",
        &Settings::rackRule,
        BEFORE_OPEN,
        "Linux: RACK's timers have 2 ms of slack, and D-SACK widens the reordering window only "
        "once reordering was seen.");
    add("UndoRule",
        &Settings::undoRule,
        BEFORE_OPEN,
        "Linux: an undo needs less proof, and restores cwnd at once.");
    add("IdleRule",
        &Settings::idleRule,
        BEFORE_OPEN,
        "Linux: idleness halves cwnd for each RTO, down to the restart window. An underused cwnd "
        "decays if no ACK comes for an RTO.");
    add("BurstRule",
        &Settings::burstRule,
        BEFORE_OPEN,
        "Linux: data leaves in bursts of about a millisecond, and pacing counts in those.");
    add("WindowRule",
        &Settings::windowRule,
        BEFORE_OPEN,
        "Linux: each packet counts as a full segment, in flight and when it is delivered.");
    add("ConnectionRule",
        &Settings::connectionRule,
        BEFORE_OPEN,
        "Linux: ShutdownRecv() discards nothing. Unless the peer is a stock socket, the FIN leaves "
        "with data, probes are empty, old ACKs are refused and a reset has an ACK field.");
    add("PingPong",
        &Settings::pingPong,
        BEFORE_OPEN,
        "Acknowledge short or pushed data once it is read, unless this end answers data at once.");
    add("AutoTuneBuffers",
        &Settings::autoTuneBuffers,
        BEFORE_OPEN,
        "Open the window step by step, with an ACK for each segment meanwhile. Let each buffer "
        "grow with the flow, unless its size was set.");
    const auto size = MakeUintegerChecker<uint32_t>(4096, 1U << 30U);
    add.Add<UintegerValue>(
        "MaxRcvBufSize",
        &Settings::maxReceiveBuffer,
        BEFORE_OPEN,
        size,
        "The most memory that a receive buffer grows to, as in tcp_rmem. 62% of it holds data.");
    add.Add<UintegerValue>("MaxSndBufSize",
                           &Settings::maxSendBuffer,
                           ANY_TIME,
                           size,
                           "The most bytes that a send buffer grows to, as in tcp_wmem.");
    add("UseDeviceMss",
        &Settings::useDeviceMss,
        BEFORE_OPEN,
        "Unless SegmentSize was set, send segments as large as the device allows.");
    add("SackCompression",
        &Settings::sackCompression,
        ANY_TIME,
        "How long the fourth and later duplicate ACKs may wait for others, if that is no more than "
        "a twentieth of the RTT.");
    add("QuickAcks",
        &Settings::quickAcks,
        ANY_TIME,
        "Segments that get an ACK each at the start, after a pause and after a duplicate.");
}

} // namespace

TypeId
AddSocketAttributes(TypeId type)
{
    Table add{type};
    add("Preset",
        &Settings::preset,
        Presets(),
        AT_CREATION,
        "Sets the defaults of the other attributes, and the algorithm.");
    AddRecovery(add);
    AddConnection(add);
    AddLinuxDepartures(add);
    return type;
}

} // namespace ns3::rfc5681
