// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_FIRST_FLIGHT_H
#define TCP_RFC5681_AUDIT_FIRST_FLIGHT_H

#include "tcp-rfc5681-audit-findings.h"

namespace ns3::rfc5681::audit
{

/// Counts the first flight in segments, however small. Growth holds it to its bytes.
class FirstFlight
{
  public:
    void Open(const Stamp& handshake)
    {
        m_open = true;
        m_handshake = handshake;
    }

    void OnNewData(const Segment& segment, const Terms& terms)
    {
        if (m_open)
        {
            m_first = m_segments == 0 ? segment.at : m_first;
            m_last = segment.at;
            m_segments += terms.Segments(segment.Length());
        }
    }

    bool IsOpen() const
    {
        return m_open;
    }

    /// An ACK, a duplicate or a loss has ended it.
    void Close()
    {
        m_open = false;
    }

    void Discard()
    {
        m_segments = m_open ? 0 : m_segments;
        m_open = false;
    }

    /// The limit hangs on SMSS, which may be less than the MSS options say. So it is the largest
    /// segment of the whole flow that convicts.
    bool IsTooLong(const Terms& terms) const
    {
        return m_segments > Allowed(terms) || (IsAfterSynLoss(terms) && m_segments > 1);
    }

    void Conclude(Ledger& ledger) const
    {
        const Terms& terms = ledger.terms;
        if (m_segments > 0)
        {
            Judge(Clause::INITIAL_WINDOW, Allowed(terms), ledger);
        }
        if (m_segments > 0 && IsAfterSynLoss(terms))
        {
            Judge(Clause::INITIAL_WINDOW_AFTER_SYN_LOSS, 1, ledger);
        }
    }

    static bool IsAfterSynLoss(const Terms& terms)
    {
        return terms.synRepeats > 0 && !terms.rfc2581;
    }

  private:
    static int64_t Allowed(const Terms& terms)
    {
        return terms.InitialSegments(terms.mssCut ? 0 : terms.largest);
    }

    void Judge(Clause::Key clause, int64_t allowed, Ledger& ledger) const
    {
        if (m_segments > allowed && !ledger.findings.HasFailed(clause))
        {
            const bool withinTen = m_segments <= 10 && (clause == Clause::INITIAL_WINDOW ||
                                                        ledger.terms.synRepeats == 1);
            ledger.findings.Fail({clause,
                                  m_handshake,
                                  m_first,
                                  m_last,
                                  allowed,
                                  m_segments,
                                  SEGMENTS,
                                  "first flight",
                                  withinTen ? "RFC 6928" : ""});
        }
        else if (m_segments <= allowed && clause == Clause::INITIAL_WINDOW &&
                 IsAfterSynLoss(ledger.terms))
        {
            ledger.findings.Pass(clause);
        }
    }

    bool m_open = false;
    int64_t m_segments = 0;
    Stamp m_handshake;
    Stamp m_first;
    Stamp m_last;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_FIRST_FLIGHT_H
