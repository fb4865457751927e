// SPDX-License-Identifier: GPL-2.0-only

#include "path-mtus.h"

#include "ns3/simulator.h"

namespace ns3::rfc5681
{

TypeId
PathMtus::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc5681PathMtus").SetParent<Object>().SetGroupName("TcpRfc5681");
    return tid;
}

std::optional<uint32_t>
PathMtus::Find(const Object& node, const Ipv6Address& destination)
{
    if (const Ptr<PathMtus> known = node.GetObject<PathMtus>())
    {
        const auto entry = known->m_entries.find(destination);
        if (entry != known->m_entries.end() &&
            Simulator::Now() < entry->second.learnt + Minutes(10))
        {
            return entry->second.mss;
        }
    }
    return std::nullopt;
}

bool
PathMtus::Learn(Object& node, const Ipv6Address& destination, uint32_t mss)
{
    if (mss >= Find(node, destination).value_or(UINT32_MAX))
    {
        return false;
    }
    if (!node.GetObject<PathMtus>())
    {
        node.AggregateObject(CreateObject<PathMtus>());
    }
    node.GetObject<PathMtus>()->m_entries[destination] = {mss, Simulator::Now()};
    return true;
}

} // namespace ns3::rfc5681
