// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_FLOW_H
#define TCP_RFC5681_AUDIT_TRACK_FLOW_H

#include "options.h"
#include "receiver-audit.h"
#include "sequencer.h"

namespace ns3::rfc5681::audit
{

/// One direction of a connection: its terms, the audits of its two ends, and its verdicts.
struct Flow
{
    static constexpr int64_t HANDSHAKE = 6; ///< It stays awake for so many segments.

    explicit Flow(const Options& options);

    /// Whether segments have passed it by, because it has no data.
    bool IsAsleep() const
    {
        return quietSegments > HANDSHAKE;
    }

    /// Sets the terms from the sender's SYN and the receiver's.
    void Agree(const Headers& own, const Headers& other);

    /// Counts a packet's data, and learns SMSS from it.
    void TakeData(Bytes length);

    /// An ICMP error has asked for segments of `smss` bytes at most.
    void OnTooLarge(Bytes smss, const Stamp& at);

    /// Hands a segment to the audit of the sender, in the order in which the sender handled them.
    void TakeAtSender(const Segment& segment, bool fromSender);

    /// Writes a segment's row of the series.
    void Chart(const Segment& segment, bool fromSender, bool scaleKnown, std::ostream& os);

    void Flush()
    {
        sequencer.Flush({sender, GetBasis()});
    }

    Basis GetBasis() const
    {
        return {terms, *standard};
    }

    const Standard* standard;
    Terms terms;
    Sequencer sequencer;
    SenderAudit sender;
    ReceiverAudit receiver;
    Lazy<SenderAudit> unsorted; ///< For the series, whose rows stand in the capture's order.
    int64_t quietSegments = 0;  ///< Seen before its first data.
    uint64_t lastTaken = 0;     ///< The last frame that its audits were given.
    uint64_t dsacks = 0;
    bool blocksCut = false;
    bool offeredMss = false; ///< Its sender's SYN had the MSS option.
    uint64_t id = 0;
    Nanos start = 0;
    uint64_t packets = 0;
    uint64_t bytes = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_FLOW_H
