// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SETTINGS_H
#define TCP_RFC5681_SETTINGS_H

#include "../tcp-rfc5681.h"

#include "ns3/nstime.h"

#include <iosfwd>
#include <optional>

namespace ns3::rfc5681
{

enum RecoveryType
{
    RENO,
    NEW_RENO,
    SACK,
};

/// The attributes of one socket that its sender and receiver obey, and the checks on them.
struct Settings
{
    /// Stops the run if a setting breaks a MUST or cannot be honoured. Warns once of each other
    /// departure.
    void Check() const;

    /// Warns if the user asked for a larger first flight than this SMSS allows.
    void CheckInitialCwnd(uint32_t smss) const;

    /// Stops the run if the algorithm needs what this socket lacks.
    static void CheckAlgorithm(const TcpCongestionOps& algorithm);

    /// \return what ByStandard stands for in this attribute of TcpRfc5681
    std::string Resolve(const std::string& attribute) const;

    /// \return the bound on IW, in whole segments
    uint32_t InitialWindowSegments(uint32_t smss) const;

    static bool IsRfc2581(const TcpRfc5681& arithmetic);

    bool IsRfc2581() const
    {
        return IsRfc2581(*arithmetic);
    }

    bool operator==(const Settings& other) const;

    Ptr<TcpRfc5681> arithmetic;
    Ptr<TcpCongestionOps> algorithm; //!< The same object, unless the user chose another.
    RecoveryType recovery{RENO};
    bool inflationCap{true};
    bool idleRestart{true};
    bool limitedTransmit{true};
    bool noDelay{true};
    bool initialCwndWasSet{false};
    uint16_t maxWindowField{0};
    uint32_t segmentSize{0};
    uint32_t initialCwnd{0}; //!< In segments.
    uint32_t initialSsThresh{0};
    uint32_t dupThresh{0};
    uint32_t dataRetries{0};
    uint32_t segmentsPerAck{0};
    uint32_t receiveBuffer{0};
    Time ackDelay;
    Time minRto;
    Time clockGranularity;
    Time connTimeout;
    Time persistTimeout; //!< Zero unless the user set it.

  private:
    void CheckMusts() const;
    void CheckShoulds() const;
    void CheckArithmetic() const;
};

/// \return whether Config::SetDefault or the command line set this attribute, to any value
bool DefaultWasSet(TypeId type, const std::string& attribute);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SETTINGS_H
