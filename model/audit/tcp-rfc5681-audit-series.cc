// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-series.h"

#include "tcp-rfc5681-audit-formats.h"

#include <ostream>

namespace ns3::rfc5681::audit
{

void
WriteSeriesRow(std::ostream& os,
               uint64_t flow,
               SenderJudge::Event event,
               const Segment& segment,
               const SenderJudge& sender,
               const Terms& terms,
               bool scaleKnown)
{
    constexpr std::array<const char*, 7>
        names{"", "data", "resend", "probe", "ack", "dupack", "other"};
    const auto cell = [](bool known, int64_t value) {
        return known ? "," + std::to_string(value) : ",";
    };
    const bool data = event < SenderJudge::NEW_ACK;
    const Flight& flight = sender.Outstanding();
    const Bytes allowed = sender.Allowed(terms);
    os << "1," + std::to_string(flow) + "," + std::to_string(segment.at.frame) + "," +
              FormatNumber(ToSeconds(segment.at.time)) + "," + names.at(event) +
              cell(data, segment.seq) + cell(data, segment.Length()) +
              cell(flight.una != NO_SEQ, flight.una) + cell(flight.una != NO_SEQ, flight.Size()) +
              cell(allowed < UNBOUNDED, allowed) +
              cell(scaleKnown && sender.Rwnd() >= 0, sender.Rwnd()) + "\n";
}

} // namespace ns3::rfc5681::audit
