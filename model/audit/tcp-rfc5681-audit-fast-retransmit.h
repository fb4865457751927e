// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_FAST_RETRANSMIT_H
#define TCP_RFC5681_AUDIT_FAST_RETRANSMIT_H

#include "tcp-rfc5681-audit-findings.h"

namespace ns3::rfc5681::audit
{

/// Times the retransmission that three duplicate ACKs call for.
class FastRetransmit
{
  public:
    /// Every TCP would count this as the third duplicate.
    void Demand(const Segment& third)
    {
        m_passedOver = m_due;
        if (!m_due)
        {
            m_due = true;
            m_sends = 0;
            m_third = third.at;
            m_since = m_lastSend = third.now;
        }
    }

    /// Call for all data, before OnRetransmission(). Data from before the duplicate may be draining
    /// from a queue; `beyondWindow` says that this segment cannot be such.
    void OnSend(const Segment& segment, bool beyondWindow)
    {
        m_due = m_due && !segment.skipsId;
        ++m_sends;
        if (m_due && !beyondWindow && !m_overran &&
            segment.now - m_lastSend < QueueAllowance(segment))
        {
            m_lastSend = segment.now;
        }
        m_overran = m_due && (m_overran || beyondWindow);
    }

    /// SND.UNA was resent. `signalled`: some reading finds a loss; `prompt`: just now.
    void OnRetransmission(const Segment& segment,
                          bool signalled,
                          bool prompt,
                          bool timeout,
                          Ledger& ledger)
    {
        const Nanos delay = segment.now - m_since;
        const bool late = ledger.terms.exact
                              ? delay > MILLISECOND
                              : m_overran || segment.now - m_lastSend >= QueueAllowance(segment);
        if (m_due && (late || (timeout && delay >= QueueAllowance(segment))))
        {
            Accuse(segment.at, delay, ledger);
        }
        else if (m_due && m_passedOver && m_sends == 1 && delay > MILLISECOND)
        {
            // No queue was seen to drain meanwhile, so the sender may have a higher threshold.
            ledger.findings.Hide(Clause::FAST_RETRANSMIT,
                                 "more duplicates came before the retransmission was seen");
        }
        else if (m_due ? delay <= 20 * MILLISECOND || m_lastSend == segment.now
                       : signalled && prompt)
        {
            ledger.findings.Pass(Clause::FAST_RETRANSMIT);
        }
        else if (signalled)
        {
            ledger.findings.Hide(Clause::FAST_RETRANSMIT,
                                 "the sender need not have counted those ACKs as duplicates");
        }
        Cancel();
    }

    /// The wait ended with no retransmission. In a capture, it may only be missing.
    void Expire(const Stamp& at, Nanos now, Ledger& ledger)
    {
        if (m_due && ledger.terms.exact && now - m_since > MILLISECOND)
        {
            Accuse(at, now - m_since, ledger);
        }
        else if (m_due)
        {
            ledger.findings.Hide(Clause::FAST_RETRANSMIT,
                                 "the retransmission may be missing from the capture");
        }
        Cancel();
    }

    void Cancel()
    {
        m_due = m_overran = false;
    }

  private:
    void Accuse(const Stamp& at, Nanos delay, Ledger& ledger) const
    {
        ledger.findings.Fail({Clause::FAST_RETRANSMIT,
                              m_third,
                              at,
                              at,
                              0,
                              delay,
                              TIME,
                              "wait for a retransmission after the third duplicate ACK"});
    }

    bool m_due = false;
    bool m_overran = false;
    bool m_passedOver = false; ///< A fourth duplicate has come.
    int64_t m_sends = 0;       ///< Since the third.
    Stamp m_third;
    Nanos m_since = 0;
    Nanos m_lastSend = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_FAST_RETRANSMIT_H
