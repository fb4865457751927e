// SPDX-License-Identifier: GPL-2.0-only

#include "settings.h"

#include "messages.h"

#include "ns3/tcp-dctcp.h"

#include <sstream>
#include <tuple>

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

template <typename T>
void
NoLongerConforms(const std::string& name, const T& value, Clause::Key clause, const char* rfc)
{
    WarnOnce(name,
             Setting(name, value) + " follows " + rfc + " and breaks " + Cite(clause) +
                 ": this run no longer conforms.");
}

} // namespace

bool
Settings::operator==(const Settings& other) const
{
    const auto fields = [](const Settings& s) {
        return std::tie(s.arithmetic,
                        s.algorithm,
                        s.recovery,
                        s.inflationCap,
                        s.idleRestart,
                        s.limitedTransmit,
                        s.noDelay,
                        s.initialCwndWasSet,
                        s.maxWindowField,
                        s.segmentSize,
                        s.initialCwnd,
                        s.initialSsThresh,
                        s.dupThresh,
                        s.dataRetries,
                        s.segmentsPerAck,
                        s.receiveBuffer,
                        s.ackDelay,
                        s.minRto,
                        s.clockGranularity,
                        s.connTimeout,
                        s.persistTimeout);
    };
    return fields(*this) == fields(other);
}

bool
Settings::IsRfc2581(const TcpRfc5681& arithmetic)
{
    return arithmetic.m_standard == TcpRfc5681::RFC2581;
}

void
Settings::Check() const
{
    CheckAlgorithm(*algorithm);
    CheckMusts();
    CheckArithmetic();
    CheckShoulds();
}

void
Settings::CheckAlgorithm(const TcpCongestionOps& algorithm)
{
    const std::string name = algorithm.GetInstanceTypeId().GetName();
    if (algorithm.HasCongControl())
    {
        Refuse(name +
               " needs delivery rate samples, which this socket lacks. Run it on a stock socket.");
    }
    if (dynamic_cast<const TcpDctcp*>(&algorithm) != nullptr)
    {
        Refuse(
            name +
            " needs an echo of each ECN mark, which this socket lacks. Run it on a stock socket.");
    }
}

void
Settings::CheckMusts() const
{
    if (ackDelay.GetSeconds() > 0.5)
    {
        Refuse(Setting("DelAckTimeout", ackDelay) + " breaks " + Cite(Clause::ACK_DELAY) +
               ". Use 500 ms or less.");
    }
    if (dupThresh < 3)
    {
        Refuse(Setting("ReTxThreshold", dupThresh) + " resends sooner than " +
               Cite(Clause::FAST_RETRANSMIT) +
               " allows, and section 3 forbids being more aggressive. Use 3.");
    }
    if (segmentSize == 0 || segmentSize > MAX_SEGMENT_SIZE)
    {
        Refuse(Setting("SegmentSize", segmentSize) + " fits no IP packet. Use 1 to " +
               std::to_string(MAX_SEGMENT_SIZE) + ".");
    }
    if (initialCwnd == 0 || maxWindowField == 0)
    {
        Refuse(std::string(initialCwnd == 0 ? "InitialCwnd" : "MaxWindowSize") +
               " = 0 lets no data through. Use 1 or more.");
    }
    if (ackDelay.IsStrictlyNegative() || persistTimeout.IsStrictlyNegative() ||
        !connTimeout.IsStrictlyPositive())
    {
        Refuse("DelAckTimeout and PersistTimeout cannot be negative, and ConnTimeout must be "
               "positive.");
    }
}

void
Settings::CheckArithmetic() const
{
    const TcpRfc5681& rules = *arithmetic;
    if (rules.InitialWindowRule() == TcpRfc5681::RFC6928)
    {
        NoLongerConforms("InitialWindow", "Rfc6928", Clause::INITIAL_WINDOW, "RFC 6928");
    }
    else if (IsRfc2581() && rules.InitialWindowRule() != TcpRfc5681::RFC2581)
    {
        WarnOnce("InitialWindow 2581",
                 "an InitialWindow above two segments is an experiment under Standard = Rfc2581, "
                 "not part of that standard.");
    }
    else if (!IsRfc2581() && rules.InitialWindowRule() == TcpRfc5681::RFC2414 &&
             segmentSize > 1095 && segmentSize < 1460)
    {
        NoLongerConforms("InitialWindow", "Rfc2414", Clause::INITIAL_WINDOW, "RFC 2414");
    }

    if (!DynamicCast<TcpRfc5681>(algorithm))
    {
        if (rules.m_slowStart != TcpRfc5681::BY_STANDARD ||
            rules.m_avoidance != TcpRfc5681::BY_STANDARD || rules.m_slowStartLimit != 1)
        {
            WarnOnce("growth",
                     "SlowStart, SlowStartLimit and Avoidance have no effect, because " +
                         algorithm->GetInstanceTypeId().GetName() + " grows the window.");
        }
        return;
    }
    if (rules.m_slowStartLimit > 1 && rules.SlowStartRule() == TcpRfc5681::PER_ACK)
    {
        Refuse("SlowStartLimit = 2 limits byte counting, and cannot go with SlowStart = PerAck.");
    }
    if (rules.m_slowStartLimit > 1)
    {
        NoLongerConforms("SlowStartLimit",
                         rules.m_slowStartLimit,
                         Clause::SLOW_START_INCREASE,
                         "RFC 3465");
    }
    if (!IsRfc2581() && rules.SlowStartRule() == TcpRfc5681::PER_ACK)
    {
        Departs("SlowStart", "PerAck", Clause::BYTE_COUNTING);
    }
}

void
Settings::CheckShoulds() const
{
    // [initial-ssthresh] ns-3's default is the highest there is. RFC 2581 leaves the choice free.
    if (!IsRfc2581() && initialSsThresh < (65535U << 14U))
    {
        Departs("InitialSlowStartThreshold", initialSsThresh, Clause::INITIAL_SSTHRESH);
    }
    if (!IsRfc2581() && !limitedTransmit)
    {
        Departs("LimitedTransmit", limitedTransmit, Clause::LIMITED_TRANSMIT);
    }
    if (dupThresh > 3)
    {
        Departs("ReTxThreshold", dupThresh, Clause::FAST_RETRANSMIT);
    }
    if (!idleRestart)
    {
        Departs("IdleRestart", idleRestart, Clause::RESTART_WINDOW);
    }
    if (segmentsPerAck != 2)
    {
        Departs("DelAckCount",
                segmentsPerAck,
                segmentsPerAck < 2 ? Clause::DELAYED_ACK : Clause::ACK_EVERY_SECOND);
    }
    else if (ackDelay.IsZero())
    {
        Departs("DelAckTimeout", ackDelay, Clause::DELAYED_ACK);
    }
    for (const auto& [name, value] :
         {std::pair{"MinRto", minRto}, std::pair{"ConnTimeout", connTimeout}})
    {
        if (value.GetSeconds() < 1)
        {
            WarnOnce(name,
                     Setting(name, value) +
                         " departs from RFC 6298 section 2 (SHOULD), which asks for one second.");
        }
    }
}

uint32_t
Settings::InitialWindowSegments(uint32_t smss) const
{
    return arithmetic->InitialWindow(smss) / smss;
}

void
Settings::CheckInitialCwnd(uint32_t smss) const
{
    const uint32_t bound = InitialWindowSegments(smss);
    if (initialCwndWasSet && initialCwnd > bound)
    {
        WarnOnce("InitialCwnd",
                 Setting("InitialCwnd", initialCwnd) + " is clamped to " + std::to_string(bound) +
                     " segments by " + Cite(Clause::INITIAL_WINDOW) +
                     ". InitialWindow = Rfc6928 allows up to ten.");
    }
}

std::string
Settings::Resolve(const std::string& attribute) const
{
    if (attribute == "SlowStart")
    {
        return arithmetic->SlowStartRule() == TcpRfc5681::PER_ACK ? "PerAck" : "ByteCounting";
    }
    if (attribute == "Avoidance")
    {
        return arithmetic->AvoidanceRule() == TcpRfc5681::EQUATION_3 ? "Equation3" : "ByteCounting";
    }
    return IsRfc2581() ? "Rfc2581" : "Rfc5681";
}

bool
DefaultWasSet(TypeId type, const std::string& attribute)
{
    // Setting a default replaces the pointer, even where the value is the same.
    TypeId::AttributeInformation info;
    return type.LookupAttributeByName(attribute, &info) &&
           info.initialValue != info.originalInitialValue;
}

} // namespace ns3::rfc5681
