// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_REQUIREMENT_H
#define TCP_RFC5681_REQUIREMENT_H

#include "ns3/tcp-rfc5681-clauses.h"

#include <string_view>
#include <vector>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * One requirement of any RFC that this module meets or audits. The table starts with the clauses of
 * RFC 5681, and later releases may add rows anywhere after them, so look a row up by its id. It
 * needs nothing of ns-3.
 */
struct TcpRfc5681Requirement
{
    /// How strongly the RFC asks for it.
    enum Level
    {
        MUST,
        SHOULD,
        MAY,
    };

    using Role = TcpRfc5681Clause::Role; //!< The end of a flow that it binds.

    std::string_view id;      //!< Name in traces and reports, such as "timer-backoff".
    unsigned rfc;             //!< Number of the RFC.
    std::string_view section; //!< Sections of that RFC.
    Level level;              //!< MUST, SHOULD or MAY.
    Role role;                //!< Sender or receiver.
    std::string_view summary; //!< What holds, in paraphrase.

    /// \return every requirement; the first are the clauses, in the order of TcpRfc5681Clause::Key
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
    constexpr Role sender = TcpRfc5681Clause::SENDER;
    constexpr Role receiver = TcpRfc5681Clause::RECEIVER;
    static constexpr TcpRfc5681Requirement later[] = {
        {"timer-backoff",
         6298,
         "5.5",
         MUST,
         sender,
         "Each timeout doubles the RTO, up to a limit of 60 s or more."},
        {"minimum-rto", 6298, "2.4", SHOULD, sender, "The RTO is one second at least."},
        {"one-loss-probe",
         8985,
         "7.3",
         MUST,
         sender,
         "No loss probe leaves while an earlier one is still in flight."},
        {"cubic-reduction",
         9438,
         "4.6, 4.8",
         MUST,
         sender,
         "CUBIC answers a congestion event by lowering ssthresh to 0.7 of the flight."},
        {"ecn-response",
         3168,
         "5, 6.1.2",
         MUST,
         sender,
         "An ECN echo lowers the window as a loss does, once a window, and the next new data "
         "carries CWR."},
        {"ecn-echo",
         3168,
         "6.1.3",
         MUST,
         receiver,
         "After a segment marked CE, every ACK carries ECE until a segment with CWR arrives."},
        {"sack-blocks",
         2018,
         "3, 4",
         MUST,
         receiver,
         "SACK blocks are sent only if permitted and name only data that arrived. The first holds "
         "the segment that drew the ACK."},
        {"d-sack",
         2883,
         "4",
         MUST,
         receiver,
         "A D-SACK block comes first, names duplicate data of the latest segment, and is sent "
         "once."},
        {"proportional-rate",
         9937,
         "6",
         MUST,
         sender,
         "In a recovery, data leaves in proportion to the data delivered, so that the flight ends "
         "at ssthresh."},
        {"probe-repair",
         8985,
         "7.4.2",
         SHOULD,
         sender,
         "If a loss probe has repaired a loss, the window is lowered as in a fast recovery."},
        {"f-rto",
         5682,
         "2.1, 3.1",
         MAY,
         sender,
         "After a timeout the sender tries new data, and takes an ACK of old data that it never "
         "resent as proof that the timeout was spurious."},
        {"eifel",
         3522,
         "3.2",
         MAY,
         sender,
         "A retransmission was spurious if its ACK echoes an older timestamp. The response is that "
         "of RFC 4015."},
        {"d-sack-undo",
         3708,
         "3",
         MAY,
         sender,
         "A reduction may be undone once D-SACK has reported every retransmission as a duplicate."},
        {"cubic-growth",
         9438,
         "4.2 to 4.5, 5.8",
         MUST,
         sender,
         "In congestion avoidance cwnd follows the cubic function or Reno's window, whichever is "
         "larger, and only while it limits the sender."},
        {"hystart",
         9406,
         "4.2",
         SHOULD,
         sender,
         "The first slow start slows down, and then ends, when the RTT rises."},
        {"echo-each-mark",
         8257,
         "3.2",
         MUST,
         receiver,
         "For DCTCP, ECE follows the mark of the latest segment, and a change is acknowledged at "
         "once."},
        {"paws",
         7323,
         "5.3",
         MUST,
         receiver,
         "A segment whose timestamp is older than the last one accepted is dropped and "
         "acknowledged."},
        {"keep-alive",
         9293,
         "3.8.4",
         MAY,
         sender,
         "An idle connection may be probed, if the application asks for that."},
        {"other-algorithm",
         9743,
         "1",
         MAY,
         sender,
         "A congestion control algorithm other than a standard one sets the window by its own "
         "rules."},
    };
    static const std::vector<TcpRfc5681Requirement> table = [] {
        std::vector<TcpRfc5681Requirement> rows;
        for (const TcpRfc5681Clause& clause : TcpRfc5681Clause::All())
        {
            const Level level = clause.level == TcpRfc5681Clause::MUST ? MUST : SHOULD;
            rows.push_back({clause.id, 5681, clause.section, level, clause.role, clause.summary});
        }
        for (const TcpRfc5681Requirement& row : later)
        {
            rows.push_back(row);
        }
        return rows;
    }();
    return table;
}

} // namespace ns3

#endif // TCP_RFC5681_REQUIREMENT_H
