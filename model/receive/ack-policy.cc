// SPDX-License-Identifier: GPL-2.0-only

#include "ack-policy.h"

namespace ns3::rfc5681
{

AckPolicy::Verdict
AckPolicy::OnArrival(Arrival arrival, uint32_t segmentsPerAck)
{
    switch (arrival)
    {
    case Arrival::ABOVE_GAP: // [ack-out-of-order]
        return {true, "out-of-order", TcpRfc5681Clause::ACK_OUT_OF_ORDER};
    case Arrival::FILLS_GAP: // [ack-gap-fill]
        return {true, "gap-fill", TcpRfc5681Clause::ACK_GAP_FILL};
    case Arrival::FINISHES:
        return {true, "fin", TcpRfc5681Clause::ONE_ACK_PER_SEGMENT};
    case Arrival::UNUSABLE:
        return UNUSABLE;
    case Arrival::IN_ORDER:
        break;
    }
    // [ack-every-second] Segments of any size count, as the peer's SMSS is not known.
    if (++m_waiting >= segmentsPerAck)
    {
        return {true, "second-segment", TcpRfc5681Clause::ACK_EVERY_SECOND};
    }
    return {false, "first-segment", TcpRfc5681Clause::DELAYED_ACK}; // [delayed-ack]
}

} // namespace ns3::rfc5681
