// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_OPTIONS_H
#define TCP_RFC5681_OPTIONS_H

#include "manners.h"
#include "segment.h"

namespace ns3::rfc5681
{

/// What this end offers in its SYN, and after Negotiate() what both ends agreed on.
struct Options
{
    /// Turns scaling on, with the least shift that can show the whole buffer.
    void OfferScaling(uint32_t receiveBuffer, uint16_t maxWindowField);

    /// Keeps what the peer's SYN or SYN/ACK offers too.
    /// \param defaultMss the peer's MSS if it names none; zero leaves SMSS as it is
    void Negotiate(const Segment& syn, uint32_t defaultMss);

    /// Writes the options and ECN flags of a SYN or SYN/ACK, timestamps aside.
    void WriteTo(Segment& syn) const;

    /// \return the payload that an MSS leaves beside the options of a data segment
    uint32_t PayloadFor(uint32_t mss) const;

    uint32_t rmss{0}; //!< The largest payload that this end wants.
    uint32_t smss{0};
    bool sack{false};
    bool timestamps{false};
    bool ecn{false};
    bool eachMark{false}; //!< Whether this end echoes ECN marks as RFC 8257 does.
    bool allEct{false};   //!< Whether more than new data may be marked.
    Codepoint ect{Codepoint::ECT0};
    bool stockPeer{false}; //!< Whether the peer named no MSS, which only ns-3's own TCP does not.
    Manners manners;
    bool scaling{false};
    uint8_t sendShift{0};    //!< For the peer's window field.
    uint8_t receiveShift{0}; //!< For this end's.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_OPTIONS_H
