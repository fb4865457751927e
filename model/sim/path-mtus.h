// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_PATH_MTUS_H
#define TCP_RFC5681_PATH_MTUS_H

#include "ns3/ipv6-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

#include <map>
#include <optional>

namespace ns3::rfc5681
{

/// What ICMP has told one node about its paths. After the first error ns-3's IPv6 fragments at the
/// source, so no other connection would hear of the MTU (RFC 8201 section 5.2).
class PathMtus : public Object
{
  public:
    static TypeId GetTypeId();

    /// \return the MSS learnt for a destination in the last ten minutes, as long as ns-3 keeps it
    static std::optional<uint32_t> Find(const Object& node, const Ipv6Address& destination);

    /// \return whether this is news: less than was known
    static bool Learn(Object& node, const Ipv6Address& destination, uint32_t mss);

  private:
    struct Entry
    {
        uint32_t mss;
        Time learnt;
    };

    std::map<Ipv6Address, Entry> m_entries;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PATH_MTUS_H
