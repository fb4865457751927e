// SPDX-License-Identifier: GPL-2.0-only

// The least that a sender can believe to be in the network. No loss detector gives up on a
// transmission before a later one has been delivered, or the timer has run out. So all that left
// after the latest delivered transmission counts, and nothing else does. This holds for RFC 6675's
// pipe and for RACK alike.

#ifndef TCP_RFC5681_AUDIT_OBSERVE_PIPE_H
#define TCP_RFC5681_AUDIT_OBSERVE_PIPE_H

#include "flight.h"
#include "sender-events.h"

namespace ns3::rfc5681::audit
{

class Pipe
{
  public:
    Bytes resent = 0;    ///< The part of Size() that is retransmissions.
    Bytes inflation = 0; ///< What duplicate ACKs have taken out of the network.

    void OnResend(const Segment& segment, const Flight& flight);

    /// Call after `flight` has taken the ACK.
    void OnAck(const Acked& acked, const Flight& flight, bool open, Bytes smss);

    /// The receiver has reported the FIN, which left after all the data.
    void OnFinSacked(const Flight& flight)
    {
        m_overtaken = flight.high;
    }

    /// A timeout lets the sender take everything for lost.
    void GiveUp(const Flight& flight);

    /// A new recovery need not remember the retransmissions of the last one.
    void ForgetResends();

    Bytes Size(const Flight& flight) const
    {
        const Seq settled = std::max({flight.una, flight.sacked.End(), m_overtaken, m_givenUp});
        return std::max<Bytes>(0, flight.high - settled) + resent;
    }

    /// The same for a sender that may count duplicates, and not their SACK blocks.
    Bytes Least(const Flight& flight) const
    {
        return std::min(Size(flight), flight.Size() + resent - inflation);
    }

    /// Whether a retransmission or a FIN has been delivered that left after the data at SND.UNA.
    bool HasOvertaken(const Flight& flight) const
    {
        return flight.una < m_overtaken;
    }

  private:
    struct Resend
    {
        Seq seq;
        Seq end;
        Seq high; ///< How far the sender had come.
    };

    void Drop();

    Queue<Resend> m_resends; ///< Those that count, in the order of sending.
    Ranges m_undelivered;    ///< Their numbers.
    Seq m_overtaken = NO_SEQ;
    Seq m_givenUp = NO_SEQ;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_PIPE_H
