// SPDX-License-Identifier: GPL-2.0-only

// RFC 3168's receiver: the ACK of a segment marked CE carries ECE, and so does every later ACK
// until a segment with CWR arrives. DCTCP's receiver (RFC 8257) stops at the next unmarked segment
// instead. Doing that once, for a single mark, shows no more than a lapse.

#ifndef TCP_RFC5681_AUDIT_CHECKS_ECN_ECHO_H
#define TCP_RFC5681_AUDIT_CHECKS_ECN_ECHO_H

#include "check.h"

namespace ns3::rfc5681::audit
{

class EcnEchoCheck final : public ReceiverCheck
{
  public:
    void OnArrival(const Arrived& arrived, const ReceiverView&, const Ledger& ledger) override
    {
        const Segment& segment = arrived.segment;
        if (segment.Has(CWR) || segment.ids == Ids::SKIP)
        {
            m_from = NO_SEQ;
        }
        m_marks += segment.marked ? 1 : 0;
        m_unmarkedSince =
            m_unmarkedSince || (m_from != NO_SEQ && segment.Length() > 0 && !segment.marked);
        // Only a mark on data in order names the first ACK that was built after it.
        const bool taken = arrived.kind == Arrived::IN_ORDER || arrived.kind == Arrived::FILLS_GAP;
        if (ledger.terms.ecn && segment.marked && taken && m_from == NO_SEQ)
        {
            m_from = segment.end;
            m_mark = segment.at;
            m_echoed = m_unmarkedSince = false;
        }
    }

    void OnAck(const Answered& answered, const ReceiverView&, const Ledger& ledger) override
    {
        const Segment& segment = answered.segment;
        m_from = answered.reset ? NO_SEQ : m_from;
        if (m_from == NO_SEQ || !answered.judged || segment.ack < m_from)
        {
            return;
        }
        if (segment.Has(ECE))
        {
            ledger.findings.Pass(Clause::ECN_ECHO);
            m_echoed = true;
            return;
        }
        const Breach breach{Clause::ECN_ECHO,
                            {m_mark, segment.at},
                            ONE_ACK,
                            "sent without ECE between a CE mark and CWR"};
        m_from = NO_SEQ;
        if (m_echoed && m_unmarkedSince)
        {
            m_lapse = breach;
        }
        else
        {
            ledger.findings.Suspect(breach);
        }
    }

    void Finish(const Moment&, const ReceiverView&, const Ledger& ledger) override
    {
        if (m_lapse)
        {
            m_lapse->permittedBy = m_marks > 1 ? "RFC 8257" : nullptr;
            m_lapse->fragile = true;
            ledger.Report(*m_lapse);
        }
    }

  private:
    Seq m_from = NO_SEQ; ///< ACKs from this number on must carry ECE.
    Stamp m_mark;
    int64_t m_marks = 0;
    bool m_echoed = false;         ///< That mark has had an echo.
    bool m_unmarkedSince = false;  ///< Data without a mark has followed it.
    std::optional<Breach> m_lapse; ///< The last time that it stopped as DCTCP does.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_ECN_ECHO_H
