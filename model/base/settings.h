// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SETTINGS_H
#define TCP_RFC5681_SETTINGS_H

#include "../tcp-rfc5681.h"

#include <algorithm>
#include <set>
#include <string>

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
struct Settings : TcpRfc5681Rules
{
    bool IsRfc2581() const
    {
        return standard == RFC2581;
    }

    /// \return IW after a handshake without loss, in bytes
    uint32_t InitialWindow(uint32_t smss) const
    {
        return std::min<uint64_t>(uint64_t{initialCwnd} * smss,
                                  std::min(InitialWindowBound(smss), 1U << 30U));
    }

    /// \return the window that a SYN offers
    uint32_t FirstWindow() const
    {
        const uint32_t buffer = tuneReceiveBuffer ? maxReceiveBuffer / 2 : receiveBuffer;
        return std::min<uint32_t>({buffer, maxWindowField, autoTuneBuffers ? 64240 : UINT32_MAX});
    }

    // The socket's own attributes, at their defaults.
    PresetType preset{PRESET_RFC5681};
    RecoveryType recovery{RENO};
    bool inflationCap{true};
    bool idleRestart{true};
    bool ignoreDuplicatesAfterTimeout{true};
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
    bool advertiseDeviceMss{true};
    bool useDeviceMss{false};
    bool autoTuneBuffers{false};
    bool reduceTwice{true};
    Practice timeoutRule{BY_RFC};
    Practice reductionRule{BY_RFC};
    Practice growthRule{BY_RFC};
    Practice rackRule{BY_RFC};
    Practice undoRule{BY_RFC};
    Practice idleRule{BY_RFC};
    Practice burstRule{BY_RFC};
    Practice windowRule{BY_RFC};
    Practice connectionRule{BY_RFC};
    bool pingPong{false};
    uint32_t maxReceiveBuffer{6291456};
    uint32_t maxSendBuffer{4194304};
    uint32_t defaultMss{0};
    uint32_t quickAcks{0};
    uint32_t keepAliveCount{9};
    Time keepAliveTime{Hours(2)};
    Time keepAliveInterval{Seconds(75)};
    Time sackCompression;
    Time maxAckDelay{MilliSeconds(200)};

    // Copies of the attributes of TcpSocketBase and TcpSocketState.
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
    uint32_t sendBuffer{131072};
    double maxSegmentLifetime{120}; //!< In seconds.
    Time ackDelay{MilliSeconds(200)};
    Time minRto{Seconds(1)};
    Time clockGranularity{MilliSeconds(1)};
    Time connTimeout{Seconds(3)};
    Time persistTimeout; //!< If it is zero, the RTO stands in for it.
    bool pacing{false};
    bool paceInitialWindow{false};
    uint16_t pacingSsRatio{200};
    uint16_t pacingCaRatio{120};
    DataRate maxPacingRate;

    bool tuneReceiveBuffer{false}; //!< AutoTuneBuffers, unless RcvBufSize was set.
    bool tuneSendBuffer{false};    //!< Likewise for SndBufSize.
    Time synPatience;              //!< How long a SYN is repeated at least, whatever synCount is.
};

/// What the user asked for.
struct Request
{
    bool Has(std::string_view attribute) const
    {
        return chosen.find(attribute) != chosen.end();
    }

    Settings values; //!< With the attribute's default where none is chosen.
    std::set<std::string, std::less<>> chosen; //!< The names of those that the user set.
    bool forReno{true};                        //!< Whether the algorithm is some form of Reno.
    bool forDctcp{false};
};

/// \return what the user chose, and for the rest what the preset and those choices imply
Settings Resolve(const Request& request);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SETTINGS_H
