// SPDX-License-Identifier: GPL-2.0-only

#include "advice.h"

#include "../../model/audit/report/formats.h"

namespace ns3::rfc5681::audit
{

std::string
AdviseOnFrames(const FileSummary& file)
{
    const Skips& skipped = file.skipped;
    const std::string found = "no TCP segment was found in " + std::to_string(file.frames) +
                              " frames" +
                              (file.frames > 0 ? " (" + FormatSkips(skipped) + ")" : "") + "; ";
    if (skipped[ENCRYPTED] > 0)
    {
        return found + "decrypt the capture first, or capture on the host's own interface";
    }
    if (skipped[MALFORMED] + skipped[FRAGMENT] > 0)
    {
        return found + "capture more of each frame (tcpdump -s 128, or more in a tunnel), and "
                       "every fragment";
    }
    return found +
           "check the interface and the filter, or capture inside the tunnel if there is one";
}

std::string
AdviseOnFlow(const Report::Flow& flow)
{
    const std::string reason = MainReason(flow);
    if (flow.vantage == "unknown" && reason != NO_ACKS_SEEN)
    {
        return "the capture does not seem to come from either end; if it does, name that host with "
               "--at ADDRESS";
    }
    return reason + "; capture both directions at one end, from before the connection opens";
}

} // namespace ns3::rfc5681::audit
