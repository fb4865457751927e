// SPDX-License-Identifier: GPL-2.0-only

#include "network.h"

#include "disc-link.h"
#include "drop-tail-link.h"

#include <algorithm>

namespace ns3::rfc5681::lab
{

void
Network::AddLink(const Record& link, const Time& warmup)
{
    const bool plain = link.Text("type") == "ns3::FifoQueueDisc";
    for (const bool traced : {!link.Text("trace").empty(), false})
    {
        const std::size_t number = m_directions.size();
        if (plain && !traced)
        {
            m_directions.push_back(
                std::make_unique<DropTailLink>(link, number, warmup.GetTimeStep()));
        }
        else
        {
            m_directions.push_back(std::make_unique<DiscLink>(link, number, warmup.GetTimeStep()));
        }
    }
    m_delays.push_back(link.Duration("delay"));
    ++m_subnets;
}

Way
Network::MakeWay(const Record& flow, bool back)
{
    std::vector<Link*> links;
    Time rest = Seconds(flow.Number("rtt") / 2);
    for (const double number : flow.Numbers("path"))
    {
        const auto direction = static_cast<std::size_t>(number);
        links.push_back(m_directions.at(back ? direction ^ 1U : direction).get());
        rest -= m_delays[direction / 2];
    }
    if (back)
    {
        std::reverse(links.begin(), links.end());
    }
    // The sender's own link has the delay that the others leave over.
    const Ticks own = std::max<Ticks>(rest.GetTimeStep(), 0);
    const Ticks exit = back ? own : 0;
    return {flow.Count("access"), own - exit, links, exit, m_deliveries[{links.back(), exit}]};
}

// Each link has a subnet of four addresses, from 10.0.0.0 on.
Ipv4Address
Network::NewAddress()
{
    return Ipv4Address((10U << 24U) + 4 * m_subnets++ + 2);
}

const std::vector<std::unique_ptr<Link>>&
Network::Directions() const
{
    return m_directions;
}

} // namespace ns3::rfc5681::lab
