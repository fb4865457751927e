// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_OFFER_H
#define TCP_RFC5681_AUDIT_OBSERVE_OFFER_H

#include "../base/segment.h"

namespace ns3::rfc5681::audit
{

/// The window that the receiver has offered, read in the way that allows the sender most.
struct Offer
{
    Seq edge = NO_SEQ;
    Bytes window = -1; ///< Negative before the first ACK.
    bool shut = true;  ///< The sender may believe that the window is shut.
    Stamp at;

    /// `acceptable`: every TCP would take the window from this segment.
    void OnAck(const Segment& segment, Seq una, bool acceptable)
    {
        shut = segment.window == 0 || (shut && !acceptable);
        // A TCP may take the ACK number from a doubtful segment and keep its old window, or the
        // reverse.
        window = acceptable ? segment.window : std::max(window, segment.window);
        const Seq offered = std::max(una, segment.ack) + window;
        if (acceptable || offered > edge)
        {
            edge = offered;
            at = segment.at;
        }
    }

    /// Whether the window has less than `room` bytes above `seq`.
    bool Blocks(Seq seq, Bytes room) const
    {
        return edge != NO_SEQ && seq + room > edge;
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_OFFER_H
