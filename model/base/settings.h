// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SETTINGS_H
#define TCP_RFC5681_SETTINGS_H

#include "ns3/nstime.h"

namespace ns3::rfc5681
{

enum RecoveryType
{
    RENO,
    NEW_RENO,
    SACK,
    RACK,
    TAHOE,
};

/// Whose rule a part of the TCP follows, where Linux departs from the RFCs.
enum Practice
{
    BY_RFC,
    BY_LINUX,
};

enum PresetType
{
    PRESET_RFC5681,
    PRESET_RFC2581,
    PRESET_MODERN,
    PRESET_LINUX,
};

/// What one connection obeys. A new attribute is a field here and a row in sim/attributes.cc.
struct Settings
{
    // The socket's own attributes, at their defaults.
    PresetType preset{PRESET_RFC5681};
    RecoveryType recovery{RENO};
    bool inflationCap{true};
    bool idleRestart{true};
    bool ignoreDuplicatesAfterTimeout{false};
    bool lossProbe{true};
    bool dsack{false};
    bool sackOnData{false};
    bool sackFin{false};
    bool frto{false};
    bool eifel{false};
    bool dsackUndo{false};
    bool paws{false};
    bool push{false};
    bool randomIsn{false};
    bool keepAlive{false};
    bool echoEachMark{false};
    bool advertiseDeviceMss{false};
    bool reduceTwice{true};
    Practice timeoutRule{BY_RFC};
    Practice reductionRule{BY_RFC};
    Practice growthRule{BY_RFC};
    Practice rackRule{BY_RFC};
    Practice undoRule{BY_RFC};
    Practice idleRule{BY_RFC};
    uint32_t defaultMss{0};
    uint32_t quickAcks{0};
    uint32_t keepAliveCount{9};
    Time keepAliveTime{Hours(2)};
    Time keepAliveInterval{Seconds(75)};
    Time maxAckDelay{MilliSeconds(200)};

    // Copies of the attributes of TcpSocketBase and TcpRfc5681.
    bool rfc2581{false};
    bool limitedTransmit{true};
    bool noDelay{true};
    uint16_t maxWindowField{65535};
    uint32_t segmentSize{536}; //!< As it was set. The peer or the path may lower SMSS.
    uint32_t initialCwnd{10};  //!< In segments.
    uint32_t initialSsThresh{UINT32_MAX};
    uint32_t dupThresh{3};
    uint32_t dataRetries{6};
    uint32_t synCount{6};
    uint32_t segmentsPerAck{2};
    uint32_t receiveBuffer{131072};
    double maxSegmentLifetime{120}; //!< In seconds.
    Time ackDelay{MilliSeconds(200)};
    Time minRto{Seconds(1)};
    Time clockGranularity{MilliSeconds(1)};
    Time connTimeout{Seconds(3)};
    Time persistTimeout; //!< The RTO stands in for it, unless the user set it to more than zero.

    // Which of those the user set. Such a value wins over what this TCP would choose.
    bool initialCwndWasSet{false};
    bool segmentSizeWasSet{false};
    bool synCountWasSet{false};
    bool limitedTransmitWasSet{false};
    bool persistTimeoutWasSet{false};
    bool recoveryWasSet{false};
    bool dsackWasSet{false};
    bool sackFinWasSet{false};
    /// Whether InitialCwnd may exceed the bound of InitialWindow, because a preset chose that.
    bool initialCwndWins{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SETTINGS_H
