// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_REQUIREMENT_H
#define TCP_RFC5681_REQUIREMENT_H

#include <string_view>
#include <vector>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * One requirement of any RFC that this module meets or audits. Reports, trace events and the manual
 * all take theirs from this table, which needs nothing of ns-3.
 */
struct TcpRfc5681Requirement
{
    /// Index of a row in All(). Later releases may add rows anywhere after those of RFC 5681.
    enum Key
    {
        // The clauses of RFC 5681.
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

        // What the auditor's modern standard adds.
        TIMER_BACKOFF,
        MINIMUM_RTO,
        ONE_LOSS_PROBE,
        CUBIC_REDUCTION,
        ECN_RESPONSE,
        ECN_ECHO,
        SACK_BLOCKS,
        D_SACK,

        // Named only in the Decision trace.
        PROPORTIONAL_RATE,
        PROBE_REPAIR,
        F_RTO,
        EIFEL,
        D_SACK_UNDO,
        CUBIC_GROWTH,
        HYSTART,
        ECHO_EACH_MARK,
        PAWS,
        KEEP_ALIVE,
        OTHER_ALGORITHM,
    };

    /// How strongly the RFC asks for it.
    enum Level
    {
        MUST,
        SHOULD,
        MAY,
    };

    /// The end of a flow that it binds.
    enum Role
    {
        SENDER,
        RECEIVER,
    };

    Key key;                  //!< Index in All().
    std::string_view id;      //!< Name in traces and reports, such as "initial-window".
    unsigned rfc;             //!< Number of the RFC.
    std::string_view section; //!< Sections of that RFC.
    Level level;              //!< MUST, SHOULD or MAY.
    Role role;                //!< Sender or receiver.
    std::string_view summary; //!< What holds, in paraphrase.

    /// \return every requirement, in the order of Key
    static const std::vector<TcpRfc5681Requirement>& All();

    /**
     * \param id the name of a requirement
     * \return its row, which lives as long as the program, or null if there is none
     */
    static const TcpRfc5681Requirement* Find(std::string_view id)
    {
        for (const TcpRfc5681Requirement& row : All())
        {
            if (row.id == id)
            {
                return &row;
            }
        }
        return nullptr;
    }
};

inline const std::vector<TcpRfc5681Requirement>&
TcpRfc5681Requirement::All()
{
    // clang-format off
    static const std::vector<TcpRfc5681Requirement> table{
        {SEND_LIMIT, "send-limit", 5681, "2, 3", MUST, SENDER,
         "No byte leaves beyond SND.UNA + min(cwnd, rwnd), except by limited transmit, SACK's "
         "pipe rule or a zero-window probe."},
        {INITIAL_WINDOW, "initial-window", 5681, "3.1", MUST, SENDER,
         "The first flight is at most 4, 3 or 2 segments, for SMSS up to 1095, up to 2190, or "
         "above."},
        {INITIAL_WINDOW_AFTER_SYN_LOSS, "initial-window-after-syn-loss", 5681, "3.1", MUST, SENDER,
         "The first flight is one segment if the SYN or SYN/ACK had to be sent twice."},
        {PATH_MTU, "path-mtu", 5681, "3.1", SHOULD, SENDER,
         "When SMSS proves too large, cwnd shrinks in the same proportion."},
        {INITIAL_SSTHRESH, "initial-ssthresh", 5681, "3.1", SHOULD, SENDER,
         "ssthresh starts as high as any window can be."},
        {SLOW_START_INCREASE, "slow-start-increase", 5681, "3.1", MUST, SENDER,
         "In slow start an ACK of new data adds one SMSS at most."},
        {BYTE_COUNTING, "byte-counting", 5681, "3.1, 5", SHOULD, SENDER,
         "An ACK adds no more than the bytes it covers, so dividing ACKs gains nothing."},
        {AVOIDANCE_INCREASE, "avoidance-increase", 5681, "3.1", MUST, SENDER,
         "Above ssthresh, cwnd grows by one SMSS a round trip at most."},
        {AVOIDANCE_ROUND_UP, "avoidance-round-up", 5681, "3.1", SHOULD, SENDER,
         "Equation 3 adds one byte where it would give zero, and has no extra constant."},
        {LOSS_REDUCTION, "loss-reduction", 5681, "3.1, 3.2, 4.3", MUST, SENDER,
         "A loss sets ssthresh to max(FlightSize / 2, 2 SMSS) at most, leaving out "
         "limited-transmit data."},
        {REPEAT_TIMEOUT, "repeat-timeout", 5681, "3.1", MUST, SENDER,
         "Another timeout of the same segment leaves ssthresh as it is."},
        {LOSS_WINDOW, "loss-window", 5681, "3.1", MUST, SENDER,
         "After a timeout cwnd is one segment, and slow start follows."},
        {DUPLICATE_ACK, "duplicate-ack", 5681, "2", MUST, SENDER,
         "A duplicate has no payload, SYN or FIN, repeats SND.UNA and the window, and finds data"
         " outstanding; or it brings new SACK information."},
        {LIMITED_TRANSMIT, "limited-transmit", 5681, "3.2", SHOULD, SENDER,
         "Duplicates one and two each release a new segment, up to cwnd + 2 SMSS in flight, with"
         " cwnd unchanged."},
        {LIMITED_TRANSMIT_SACK, "limited-transmit-sack", 5681, "3.2", MUST, SENDER,
         "With SACK, only a duplicate that brings new SACK information releases a segment."},
        {FAST_RETRANSMIT, "fast-retransmit", 5681, "3.2", SHOULD, SENDER,
         "The third duplicate since SND.UNA last moved resends the segment at SND.UNA at once."},
        {INFLATION, "inflation", 5681, "3.2", MUST, SENDER,
         "In fast recovery cwnd is ssthresh + 3 SMSS, plus one SMSS for each further duplicate."},
        {RECOVERY_SEND, "recovery-send", 5681, "3.2", SHOULD, SENDER,
         "In fast recovery new data leaves as the inflated window permits."},
        {DEFLATION, "deflation", 5681, "3.2, 4.3", MUST, SENDER,
         "The ACK that ends recovery sets cwnd to ssthresh at most, and adds nothing itself."},
        {RECOVERY_RATE, "recovery-rate", 5681, "4.3", MUST, SENDER,
         "Until the losses are repaired, a round trip carries at most half the segments that "
         "were outstanding."},
        {REDUCE_TWICE, "reduce-twice", 5681, "4.3", MUST, SENDER,
         "Losses in two successive windows, or a lost retransmission, lower cwnd and ssthresh "
         "twice."},
        {RESTART_WINDOW, "restart-window", 5681, "4.1", SHOULD, SENDER,
         "After more than one RTO without sending data, cwnd is min(IW, cwnd) at most."},
        {DELAYED_ACK, "delayed-ack", 5681, "4.2", SHOULD, RECEIVER,
         "ACKs are delayed."},
        {ACK_EVERY_SECOND, "ack-every-second", 5681, "4.2", SHOULD, RECEIVER,
         "At least every second full-sized segment is acknowledged."},
        {ACK_DELAY, "ack-delay", 5681, "4.2", MUST, RECEIVER,
         "No data waits more than 500 ms for its ACK."},
        {ACK_OUT_OF_ORDER, "ack-out-of-order", 5681, "3.2, 4.2", SHOULD, RECEIVER,
         "A segment above a gap gets a duplicate ACK at once."},
        {ACK_GAP_FILL, "ack-gap-fill", 5681, "3.2, 4.2", SHOULD, RECEIVER,
         "A segment that fills all or part of a gap is acknowledged at once."},
        {ONE_ACK_PER_SEGMENT, "one-ack-per-segment", 5681, "4.2", MUST, RECEIVER,
         "An arriving segment gets one ACK at most, window updates aside."},
        {TIMER_BACKOFF, "timer-backoff", 6298, "5.5", MUST, SENDER,
         "Each timeout doubles the RTO, up to a limit of 60 s or more."},
        {MINIMUM_RTO, "minimum-rto", 6298, "2.4", SHOULD, SENDER,
         "The RTO is one second at least."},
        {ONE_LOSS_PROBE, "one-loss-probe", 8985, "7.3", MUST, SENDER,
         "No loss probe leaves while an earlier one is still in flight."},
        {CUBIC_REDUCTION, "cubic-reduction", 9438, "4.6, 4.8", MUST, SENDER,
         "CUBIC answers a congestion event by lowering ssthresh to 0.7 of the flight."},
        {ECN_RESPONSE, "ecn-response", 3168, "5, 6.1.2", MUST, SENDER,
         "An ECN echo lowers the window as a loss does, once a window, and the next new data "
         "carries CWR."},
        {ECN_ECHO, "ecn-echo", 3168, "6.1.3", MUST, RECEIVER,
         "After a segment marked CE, every ACK carries ECE until a segment with CWR arrives."},
        {SACK_BLOCKS, "sack-blocks", 2018, "3, 4", MUST, RECEIVER,
         "SACK blocks are sent only if permitted and name only data that arrived. The first "
         "holds the segment that drew the ACK."},
        {D_SACK, "d-sack", 2883, "4", MUST, RECEIVER,
         "A D-SACK block comes first, names duplicate data of the latest segment, and is sent "
         "once."},
        {PROPORTIONAL_RATE, "proportional-rate", 9937, "6", MUST, SENDER,
         "In a recovery, data leaves in proportion to the data delivered, so that the flight "
         "ends at ssthresh."},
        {PROBE_REPAIR, "probe-repair", 8985, "7.4.2", SHOULD, SENDER,
         "If a loss probe has repaired a loss, the window is lowered as in a fast recovery."},
        {F_RTO, "f-rto", 5682, "2.1, 3.1", MAY, SENDER,
         "After a timeout the sender tries new data, and takes an ACK of old data that it never "
         "resent as proof that the timeout was spurious."},
        {EIFEL, "eifel", 3522, "3.2", MAY, SENDER,
         "A retransmission was spurious if its ACK echoes an older timestamp. The response is "
         "that of RFC 4015."},
        {D_SACK_UNDO, "d-sack-undo", 3708, "3", MAY, SENDER,
         "A reduction may be undone once D-SACK has reported every retransmission as a "
         "duplicate."},
        {CUBIC_GROWTH, "cubic-growth", 9438, "4.2 to 4.5, 5.8", MUST, SENDER,
         "In congestion avoidance cwnd follows the cubic function or Reno's window, whichever is"
         " larger, and only while it limits the sender."},
        {HYSTART, "hystart", 9406, "4.2", SHOULD, SENDER,
         "The first slow start slows down, and then ends, when the RTT rises."},
        {ECHO_EACH_MARK, "echo-each-mark", 8257, "3.2", MUST, RECEIVER,
         "For DCTCP, ECE follows the mark of the latest segment, and a change is acknowledged at"
         " once."},
        {PAWS, "paws", 7323, "5.3", MUST, RECEIVER,
         "A segment whose timestamp is older than the last one accepted is dropped and "
         "acknowledged."},
        {KEEP_ALIVE, "keep-alive", 9293, "3.8.4", MAY, SENDER,
         "An idle connection may be probed, if the application asks for that."},
        {OTHER_ALGORITHM, "other-algorithm", 9743, "1", MAY, SENDER,
         "A congestion control algorithm other than a standard one sets the window by its own "
         "rules."},
    };
    // clang-format on
    return table;
}

} // namespace ns3

#endif // TCP_RFC5681_REQUIREMENT_H
