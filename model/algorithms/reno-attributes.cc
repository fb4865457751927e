// SPDX-License-Identifier: GPL-2.0-only

#include "reno-attributes.h"

#include "../base/compat.h"
#include "../tcp-rfc5681.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3::rfc5681
{

TypeId
AddRenoAttributes(TypeId type)
{
    using compat::EnumAccessor;
    using Rules = TcpRfc5681Rules;
    return type
        .AddAttribute("Standard",
                      "The RFC to follow. It decides whatever is left at ByStandard.",
                      TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                      EnumValue(Rules::RFC5681),
                      EnumAccessor<Rules::Rule>(&Rules::standard),
                      MakeEnumChecker(Rules::RFC5681, "Rfc5681", Rules::RFC2581, "Rfc2581"))
        .AddAttribute("InitialWindow",
                      "The bound on IW. Rfc2414 is RFC 2581's experimental equation 1. "
                      "Rfc6928 is ten segments, and Unlimited leaves it to InitialCwnd. Those "
                      "two do not conform.",
                      EnumValue(Rules::BY_STANDARD),
                      EnumAccessor<Rules::Rule>(&Rules::initialWindow),
                      MakeEnumChecker(Rules::BY_STANDARD,
                                      "ByStandard",
                                      Rules::RFC5681,
                                      "Rfc5681",
                                      Rules::RFC2581,
                                      "Rfc2581",
                                      Rules::RFC2414,
                                      "Rfc2414",
                                      Rules::RFC6928,
                                      "Rfc6928",
                                      Rules::UNLIMITED,
                                      "Unlimited"))
        .AddAttribute("SlowStart",
                      "What an ACK adds in slow start: the bytes it covers, up to a limit, "
                      "or one SMSS. Unlimited adds all of them, as Linux does.",
                      EnumValue(Rules::BY_STANDARD),
                      EnumAccessor<Rules::Rule>(&Rules::slowStart),
                      MakeEnumChecker(Rules::BY_STANDARD,
                                      "ByStandard",
                                      Rules::BYTE_COUNTING,
                                      "ByteCounting",
                                      Rules::PER_ACK,
                                      "PerAck",
                                      Rules::UNLIMITED,
                                      "Unlimited"))
        .AddAttribute("SlowStartLimit",
                      "The most that byte counting adds for one ACK, in SMSS. "
                      "2 is RFC 3465's experiment, and does not conform.",
                      UintegerValue(1),
                      MakeUintegerAccessor(&Rules::slowStartLimit),
                      MakeUintegerChecker<uint32_t>(1, 2))
        .AddAttribute("Avoidance",
                      "How congestion avoidance grows: one SMSS for each cwnd of bytes "
                      "acknowledged, or SMSS * SMSS / cwnd for each ACK.",
                      EnumValue(Rules::BY_STANDARD),
                      EnumAccessor<Rules::Rule>(&Rules::avoidance),
                      MakeEnumChecker(Rules::BY_STANDARD,
                                      "ByStandard",
                                      Rules::BYTE_COUNTING,
                                      "ByteCounting",
                                      Rules::EQUATION_3,
                                      "Equation3"))
        .AddAttribute("GrowOnlyWhenLimited",
                      "Grow cwnd only while it is what limits the sender.",
                      BooleanValue(false),
                      MakeBooleanAccessor(&Rules::growOnlyWhenLimited),
                      MakeBooleanChecker());
}

} // namespace ns3::rfc5681
