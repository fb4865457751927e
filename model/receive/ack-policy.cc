// SPDX-License-Identifier: GPL-2.0-only

#include "ack-policy.h"

namespace ns3::rfc5681
{

AckPolicy::Verdict
AckPolicy::OnArrival(Arrival arrival, bool quick)
{
    SpendQuickAck();
    switch (arrival)
    {
    case Arrival::ABOVE_GAP: // [ack-out-of-order]
        return {true, cause::OUT_OF_ORDER};
    case Arrival::FILLS_GAP: // [ack-gap-fill]
        return {true, cause::GAP_FILL};
    case Arrival::FINISHES:
        return {true, cause::FIN};
    case Arrival::UNUSABLE: // RFC 9293 section 3.10.7.4
        return {true, cause::OLD_DATA};
    case Arrival::IN_ORDER:
        break;
    }
    // [ack-every-second] Segments of any size count, as the peer's SMSS is not known.
    if (++m_waiting >= m_settings.segmentsPerAck)
    {
        return {true, cause::SECOND_SEGMENT};
    }
    return {quick, quick ? cause::QUICK_ACK : cause::FIRST_SEGMENT}; // [delayed-ack]
}

} // namespace ns3::rfc5681
