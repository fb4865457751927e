// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_SERIES_H
#define TCP_RFC5681_AUDIT_SERIES_H

#include "tcp-rfc5681-audit-sender.h"

#include <iosfwd>

namespace ns3::rfc5681::audit
{

constexpr const char* SERIES_HEADER =
    "schema,flow,frame,time,event,seq,length,ack,flight,allowed,rwnd\n";

/// Writes the row for a segment that `sender` has just taken.
void WriteSeriesRow(std::ostream& os,
                    uint64_t flow,
                    SenderJudge::Event event,
                    const Segment& segment,
                    const SenderJudge& sender,
                    const Terms& terms,
                    bool scaleKnown);

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_SERIES_H
