// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CLAUSES_H
#define TCP_RFC5681_CLAUSES_H

#include <array>
#include <cstddef>
#include <string_view>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * One requirement of RFC 5681. Reports, trace events and the manual all take their clauses from
 * this table, which needs nothing of ns-3.
 */
struct TcpRfc5681Clause
{
    /// Index of a clause in All().
    enum Key
    {
        SEND_LIMIT,
        INITIAL_WINDOW,
        INITIAL_WINDOW_AFTER_SYN_LOSS,
        PATH_MTU,
        INITIAL_SSTHRESH,
        SLOW_START_INCREASE,
        BYTE_COUNTING,
        AVOIDANCE_INCREASE,
        AVOIDANCE_ROUND_UP,
        LOSS_REDUCTION,
        REPEAT_TIMEOUT,
        LOSS_WINDOW,
        DUPLICATE_ACK,
        LIMITED_TRANSMIT,
        LIMITED_TRANSMIT_SACK,
        FAST_RETRANSMIT,
        INFLATION,
        RECOVERY_SEND,
        DEFLATION,
        RECOVERY_RATE,
        REDUCE_TWICE,
        RESTART_WINDOW,
        DELAYED_ACK,
        ACK_EVERY_SECOND,
        ACK_DELAY,
        ACK_OUT_OF_ORDER,
        ACK_GAP_FILL,
        ONE_ACK_PER_SEGMENT,
    };

    /// How strongly the RFC asks for it.
    enum Level
    {
        MUST,
        SHOULD,
    };

    /// The end of a flow that it binds.
    enum Role
    {
        SENDER,
        RECEIVER,
    };

    static constexpr std::size_t COUNT = ONE_ACK_PER_SEGMENT + 1; //!< Number of clauses.

    Key key;                  //!< Index in All().
    std::string_view id;      //!< Name in traces and reports, such as "initial-window".
    std::string_view section; //!< Sections of RFC 5681.
    Level level;              //!< MUST or SHOULD.
    Role role;                //!< Sender or receiver.
    std::string_view summary; //!< What holds, in paraphrase.

    /// \return every clause, in the order of Key
    static const std::array<TcpRfc5681Clause, COUNT>& All();

    /**
     * \param key a clause
     * \return its row
     */
    static const TcpRfc5681Clause& Get(Key key)
    {
        return All()[key];
    }
};

inline const std::array<TcpRfc5681Clause, TcpRfc5681Clause::COUNT>&
TcpRfc5681Clause::All()
{
    static constexpr std::array<TcpRfc5681Clause, COUNT> table{{
        {SEND_LIMIT,
         "send-limit",
         "2, 3",
         MUST,
         SENDER,
         "No byte leaves beyond SND.UNA + min(cwnd, rwnd), except by limited transmit, SACK's pipe "
         "rule or a zero-window probe."},
        {INITIAL_WINDOW,
         "initial-window",
         "3.1",
         MUST,
         SENDER,
         "The first flight is at most 4, 3 or 2 segments, for SMSS up to 1095, up to 2190, or "
         "above."},
        {INITIAL_WINDOW_AFTER_SYN_LOSS,
         "initial-window-after-syn-loss",
         "3.1",
         MUST,
         SENDER,
         "The first flight is one segment if the SYN or SYN/ACK had to be sent twice."},
        {PATH_MTU,
         "path-mtu",
         "3.1",
         SHOULD,
         SENDER,
         "When SMSS proves too large, cwnd shrinks in the same proportion."},
        {INITIAL_SSTHRESH,
         "initial-ssthresh",
         "3.1",
         SHOULD,
         SENDER,
         "ssthresh starts as high as any window can be."},
        {SLOW_START_INCREASE,
         "slow-start-increase",
         "3.1",
         MUST,
         SENDER,
         "In slow start an ACK of new data adds one SMSS at most."},
        {BYTE_COUNTING,
         "byte-counting",
         "3.1, 5",
         SHOULD,
         SENDER,
         "An ACK adds no more than the bytes it covers, so dividing ACKs gains nothing."},
        {AVOIDANCE_INCREASE,
         "avoidance-increase",
         "3.1",
         MUST,
         SENDER,
         "Above ssthresh, cwnd grows by one SMSS a round trip at most."},
        {AVOIDANCE_ROUND_UP,
         "avoidance-round-up",
         "3.1",
         SHOULD,
         SENDER,
         "Equation 3 adds one byte where it would give zero, and has no extra constant."},
        {LOSS_REDUCTION,
         "loss-reduction",
         "3.1, 3.2, 4.3",
         MUST,
         SENDER,
         "A loss sets ssthresh to max(FlightSize / 2, 2 SMSS) at most, leaving out "
         "limited-transmit data."},
        {REPEAT_TIMEOUT,
         "repeat-timeout",
         "3.1",
         MUST,
         SENDER,
         "Another timeout of the same segment leaves ssthresh as it is."},
        {LOSS_WINDOW,
         "loss-window",
         "3.1",
         MUST,
         SENDER,
         "After a timeout cwnd is one segment, and slow start follows."},
        {DUPLICATE_ACK,
         "duplicate-ack",
         "2",
         MUST,
         SENDER,
         "A duplicate has no payload, SYN or FIN, repeats SND.UNA and the window, and finds data "
         "outstanding; or it brings new SACK information."},
        {LIMITED_TRANSMIT,
         "limited-transmit",
         "3.2",
         SHOULD,
         SENDER,
         "Duplicates one and two each release a new segment, up to cwnd + 2 SMSS in flight, with "
         "cwnd unchanged."},
        {LIMITED_TRANSMIT_SACK,
         "limited-transmit-sack",
         "3.2",
         MUST,
         SENDER,
         "With SACK, only a duplicate that brings new SACK information releases a segment."},
        {FAST_RETRANSMIT,
         "fast-retransmit",
         "3.2",
         SHOULD,
         SENDER,
         "The third duplicate since SND.UNA last moved resends the segment at SND.UNA at once."},
        {INFLATION,
         "inflation",
         "3.2",
         MUST,
         SENDER,
         "In fast recovery cwnd is ssthresh + 3 SMSS, plus one SMSS for each further duplicate."},
        {RECOVERY_SEND,
         "recovery-send",
         "3.2",
         SHOULD,
         SENDER,
         "In fast recovery new data leaves as the inflated window permits."},
        {DEFLATION,
         "deflation",
         "3.2, 4.3",
         MUST,
         SENDER,
         "The ACK that ends recovery sets cwnd to ssthresh at most, and adds nothing itself."},
        {RECOVERY_RATE,
         "recovery-rate",
         "4.3",
         MUST,
         SENDER,
         "Until the losses are repaired, a round trip carries at most half the segments that were "
         "outstanding."},
        {REDUCE_TWICE,
         "reduce-twice",
         "4.3",
         MUST,
         SENDER,
         "Losses in two successive windows, or a lost retransmission, lower cwnd and ssthresh "
         "twice."},
        {RESTART_WINDOW,
         "restart-window",
         "4.1",
         SHOULD,
         SENDER,
         "After more than one RTO without sending data, cwnd is min(IW, cwnd) at most."},
        {DELAYED_ACK, "delayed-ack", "4.2", SHOULD, RECEIVER, "ACKs are delayed."},
        {ACK_EVERY_SECOND,
         "ack-every-second",
         "4.2",
         SHOULD,
         RECEIVER,
         "At least every second full-sized segment is acknowledged."},
        {ACK_DELAY,
         "ack-delay",
         "4.2",
         MUST,
         RECEIVER,
         "No data waits more than 500 ms for its ACK."},
        {ACK_OUT_OF_ORDER,
         "ack-out-of-order",
         "3.2, 4.2",
         SHOULD,
         RECEIVER,
         "A segment above a gap gets a duplicate ACK at once."},
        {ACK_GAP_FILL,
         "ack-gap-fill",
         "3.2, 4.2",
         SHOULD,
         RECEIVER,
         "A segment that fills all or part of a gap is acknowledged at once."},
        {ONE_ACK_PER_SEGMENT,
         "one-ack-per-segment",
         "4.2",
         MUST,
         RECEIVER,
         "An arriving segment gets one ACK at most, window updates aside."},
    }};
    return table;
}

} // namespace ns3

#endif // TCP_RFC5681_CLAUSES_H
