// SPDX-License-Identifier: GPL-2.0-only

// What the sender's view tells the checks: what happened, and how sure that is.

#ifndef TCP_RFC5681_AUDIT_OBSERVE_SENDER_EVENTS_H
#define TCP_RFC5681_AUDIT_OBSERVE_SENDER_EVENTS_H

#include "duplicates.h"

namespace ns3::rfc5681::audit
{

/// What could have caused a segment to leave.
struct Cues
{
    bool timer = false;   ///< The retransmission timer could have run out.
    bool prompt = false;  ///< It follows an ACK at once.
    bool answers = false; ///< It follows one so closely that a short timer is unlikely too.
    bool quiet = false;   ///< It follows nothing: only a timer is left.
    Nanos silence = 0;    ///< The least time since the last data, new ACK or duplicate.
    Nanos wait = 0;       ///< The longest that the retransmission timer can have run.
};

/// A segment from the sender. The view has not yet taken it.
struct Sent
{
    enum Kind
    {
        NOTHING, ///< No data, a keep-alive, or a copy.
        NEW,
        RESEND,
        WINDOW_PROBE, ///< Of a window that may be shut.
    };

    /// Why data left. Where that could be several things, the one that allows the sender most.
    enum Cause
    {
        ORDINARY,   ///< The window allowed it, or it continues the repair that is under way.
        LOSS_PROBE, ///< RFC 8985's. New data could also be a late write of the application.
        TIMEOUT,
        RECOVERY,         ///< It starts a fast recovery.
        LOST_RESEND,      ///< Later data shows that an earlier retransmission of it was lost.
        SMALLER_SEGMENTS, ///< It answers an ICMP error.
        UNEXPLAINED,      ///< Neither the ACKs nor the timer call for it.
    };

    explicit Sent(const Segment& of)
        : segment(of)
    {
    }

    const Segment& segment;
    Kind kind = NOTHING;
    Cause cause = ORDINARY;
    Cues cues;
    bool first = false;          ///< The flow's first data.
    bool signalled = false;      ///< By some reading the ACKs report a loss as section 3.2 asks.
    bool doubtful = false;       ///< It may have been a timeout, or the start of another recovery.
    bool mayBeProbe = false;     ///< A timeout of a lone segment looks like a loss probe.
    bool mayBeRack = false;      ///< RACK's timer or pacing could explain this timeout too.
    const char* blind = nullptr; ///< If set, why the sender's state can no longer be followed.
};

/// A segment to the sender. The view has taken it.
struct Acked
{
    explicit Acked(const Segment& of)
        : segment(of)
    {
    }

    const Segment& segment;
    Duplicates::Kind kind = Duplicates::OTHER;
    bool taken = false;      ///< It bears an ACK number that counts.
    bool duplicate = false;  ///< By some reading, and data is outstanding.
    Bytes acked = 0;         ///< How far it moved SND.UNA.
    int64_t segments = 0;    ///< The same in segments, however small.
    Bytes sacked = 0;        ///< What it reports for the first time.
    bool inRecovery = false; ///< A fast recovery was under way as it came.
    bool partial = false;    ///< That recovery had had a partial ACK before.
    bool endsRecovery = false;
    bool revealsMore = false;    ///< It covers data that left before the capture began.
    bool spurious = false;       ///< It shows that a retransmission was needless.
    bool mayBeSpurious = false;  ///< Options that the capture cut off may have shown that.
    const char* blind = nullptr; ///< As in Sent.

    // As they were just before it came.
    Bytes flightSize = 0;
    Bytes load = 0;       ///< FlightSize, or after a timeout only what has been sent since.
    bool hadRoom = false; ///< rwnd allowed another segment.
    bool lone = false;    ///< One segment was outstanding.
    Duplicates::Counts counts;
};

/// Packets that the capture lacks.
struct Gap
{
    Seq high;      ///< What the sender is known to have reached.
    Nanos span;    ///< The time in which they passed.
    bool harmless; ///< A little new data is all that is missing.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_SENDER_EVENTS_H
