// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_DECISION_H
#define TCP_RFC5681_DECISION_H

#include "ns3/sequence-number.h"

#include <cstdint>
#include <string_view>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * What the socket's "Decision" trace source reports: a window change or an ACK decision, with its
 * cause and the clause behind it. The strings live as long as the program.
 */
struct TcpRfc5681Decision
{
    /// What was decided.
    enum Kind
    {
        WINDOW,    //!< The sender set cwnd or ssthresh, or used limited transmit.
        ACK_NOW,   //!< The receiver acknowledges at once.
        ACK_LATER, //!< The receiver delays its ACK.
    };

    Kind kind;                 //!< What was decided.
    std::string_view cause;    //!< Why, such as "timeout". The manual lists the causes.
    std::string_view clause;   //!< The id of a TcpRfc5681Clause.
    SequenceNumber32 sequence; //!< SND.UNA for WINDOW, otherwise RCV.NXT.
    uint32_t cwnd;             //!< cwnd afterwards, inflation included, in bytes.
    uint32_t ssthresh;         //!< ssthresh afterwards, in bytes.
    uint32_t flightSize;       //!< FlightSize, in bytes.

    /**
     * Signature of the trace source.
     * \param decision what was decided
     */
    using TracedCallback = void (*)(const TcpRfc5681Decision& decision);
};

} // namespace ns3

#endif // TCP_RFC5681_DECISION_H
