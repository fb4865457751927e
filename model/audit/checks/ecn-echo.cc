// SPDX-License-Identifier: GPL-2.0-only

// RFC 3168's receiver: the ACK of a segment marked CE carries ECE, and so does every later ACK
// until a segment with CWR arrives.

#include "check.h"

namespace ns3::rfc5681::audit
{
namespace
{

class EcnEchoCheck : public Copyable<EcnEchoCheck, ReceiverCheck>
{
  public:
    void OnArrived(const Arrived& arrived, const ReceiverView&, const Ledger& ledger) override
    {
        const Segment& segment = arrived.segment;
        if (segment.Has(CWR) || segment.ids == Ids::SKIP)
        {
            m_from = NO_SEQ;
        }
        // Only a mark on data in order names the first ACK that was built after it.
        const bool taken = arrived.kind == Arrived::IN_ORDER || arrived.kind == Arrived::FILLS_GAP;
        if (ledger.terms.ecn && segment.marked && taken && m_from == NO_SEQ)
        {
            m_from = segment.end;
            m_mark = segment.at;
        }
    }

    void OnAnswered(const Answered& answered,
                    const ReceiverView&,
                    const Ledger& ledger,
                    std::vector<Breach>& suspects) override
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
            return;
        }
        suspects.push_back({Clause::ECN_ECHO,
                            m_mark,
                            segment.at,
                            segment.at,
                            0,
                            1,
                            ACKS,
                            "sent without ECE between a CE mark and CWR"});
        m_from = NO_SEQ;
    }

  private:
    Seq m_from = NO_SEQ; ///< ACKs from this number on must carry ECE.
    Stamp m_mark;
};

} // namespace

std::unique_ptr<ReceiverCheck>
MakeEcnEchoCheck()
{
    return std::make_unique<EcnEchoCheck>();
}

} // namespace ns3::rfc5681::audit
