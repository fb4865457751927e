// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_WIFI_H
#define TCP_RFC5681_AUDIT_DECODE_WIFI_H

#include "../base/skips.h"
#include "../base/view.h"

#include <optional>
#include <vector>

namespace ns3::rfc5681::audit
{

/// Opens 802.11 data frames, and drops the link layer's retries of frames that it has already seen.
class Wifi
{
  public:
    /// One MSDU: an LLC header and a packet. An A-MSDU holds several.
    struct Unit
    {
        View bytes;
        std::size_t length;
    };

    struct Frame
    {
        std::optional<Skip> skip;
        uint32_t hop = 0; ///< Towards the access point, from it, both or neither.
        std::vector<Unit> units;
    };

    Frame Open(View frame, std::size_t wireLength, bool radiotap);

  private:
    bool WasSeen(View mac, View body);

    std::vector<uint64_t> m_recent; ///< Digests of frames. A later one takes an earlier one's slot.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_WIFI_H
