// SPDX-License-Identifier: GPL-2.0-only

// ns-3's own sender makes no use of D-SACK. Worse, in a build with assertions it crashes on a SACK
// option that arrives while it has nothing outstanding, and that is when most D-SACKs arrive. So a
// stock socket gets none. Its packets do not identify it, so it is looked for on the peer's node.

#ifndef TCP_RFC5681_STOCK_PEER_H
#define TCP_RFC5681_STOCK_PEER_H

#include "../base/segment.h"
#include "four-tuple.h"

namespace ns3::rfc5681
{

/// Keeps D-SACK blocks from the peer of one connection, if that is ns-3's own TCP.
class StockPeer
{
  public:
    /// A peer that names an MSS is not ns-3's TCP, which saves the search.
    void OnSyn(const Segment& syn)
    {
        m_isStock = syn.mss ? std::optional(false) : std::nullopt;
    }

    /// Removes a block below the ACK field from a segment that is about to leave for such a peer.
    void DropDsack(Segment& segment, const FourTuple& tuple);

  private:
    std::optional<bool> m_isStock;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_STOCK_PEER_H
