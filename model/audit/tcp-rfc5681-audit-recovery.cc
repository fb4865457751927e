// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-recovery.h"

namespace ns3::rfc5681::audit
{

Recovery::Recovery(const Cut& loss,
                   const Flight& flight,
                   int64_t duplicates,
                   Nanos now,
                   const Terms& terms)
    : cut(loss),
      m_point(flight.high),
      m_edge(flight.una + loss.ssthresh + std::max<int64_t>(duplicates, DUP_THRESH) * terms.smss),
      m_una(flight.una),
      m_ssthresh(loss.ssthresh),
      m_halfBytes(std::max(loss.ssthresh, flight.Size() / 2)),
      m_outstanding(flight.Segments(terms)),
      m_start(now)
{
}

void
Recovery::OnSend(const Segment& segment, const Flight& flight, Bytes cwnd, const Terms& terms)
{
    const bool resend = segment.seq < flight.high;
    const bool atUna = segment.seq <= flight.una;
    const bool granted = atUna && m_freeUna != flight.una;
    const bool forward = segment.seq >= m_resentUpTo;
    if (m_round.segments == 0)
    {
        m_round.firstEnd = segment.end;
        m_round.high = flight.high;
        m_round.start = segment.at;
    }
    m_round.segments += terms.Segments(segment.Length());
    m_round.bytes += segment.Length();
    m_fast = m_fast || (m_partialAcks == 0 && m_round.segments > 1);

    bool repeated = false;
    if (resend)
    {
        repeated = m_resent.Add(std::max(segment.seq, flight.una), segment.end) == 0;
        m_resentUpTo = segment.end;
        m_lastResend = {segment.now, flight.high};
        m_round.repairs += std::max<Bytes>(0, segment.Length() - (granted ? terms.smss : 0));
        m_advanced = m_advanced || (m_partialAcks == 0 && !atUna);
        m_doubtful = m_doubtful || m_resent.IsCrowded();
    }
    if (atUna)
    {
        m_freeUna = flight.una;
        m_unaResent = m_lastResend;
    }
    m_sentNew = m_sentNew || !resend;

    // The least that pipe can be: every hole is lost, and so is the tail once a round has passed.
    const Seq high = std::max(flight.high, segment.end);
    const bool tailLost = resend && m_partialAcks > 0 && segment.seq >= flight.sacked.End();
    const Bytes tail =
        high - std::max({flight.una, flight.sacked.End(), tailLost ? m_point : NO_SEQ});
    const bool byPipe = terms.sack && tail + m_resent.Total() <= m_ssthresh &&
                        !(repeated && m_round.bytes > 2 * m_halfBytes);
    const bool byInflation = !resend && segment.end + m_round.repairs <= m_edge;
    const bool byReno =
        m_partialAcks > 0 && (forward || !resend) && segment.end <= flight.una + cwnd;
    const int64_t half = (m_outstanding + 1) / 2;
    const bool byRate = m_round.segments <= half || m_round.bytes <= m_halfBytes;
    if (m_doubtful || (granted && segment.Length() <= terms.smss) || byPipe || byInflation ||
        byReno || byRate)
    {
        return;
    }
    if (!cut.excess)
    {
        const bool inflating = !resend && m_round.repairs == 0 && flight.sacked.Total() == 0;
        cut.excess = Breach{inflating ? Clause::INFLATION : Clause::RECOVERY_RATE,
                            m_round.start,
                            segment.at,
                            segment.at,
                            half,
                            0,
                            SEGMENTS,
                            "sent in one round trip of recovery"};
    }
    if (cut.excess->cause.frame == m_round.start.frame)
    {
        cut.excess->last = segment.at;
        cut.excess->seen = m_round.segments;
    }
}

void
Recovery::OnAck(const Segment& segment,
                const Flight& flight,
                bool advanced,
                bool duplicate,
                const Terms& terms)
{
    m_resent.RemoveBelow(flight.una);
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        m_resent.Remove(segment.blocks[i][0], segment.blocks[i][1]);
    }
    m_doubtful = m_doubtful || segment.blocksCut;
    if (duplicate)
    {
        m_edge += terms.smss;
        ++m_round.duplicates;
    }
    if (advanced && flight.una < m_point)
    {
        ++m_partialAcks;
        m_una = flight.una;
        m_edge = std::max(m_edge, flight.una + m_ssthresh) + terms.smss;
        m_unaResent = m_resent.Contains(flight.una) ? std::optional(m_lastResend) : std::nullopt;
    }
    // A round trip has passed once the receiver reports anything that was sent in this one.
    if (m_round.segments > 0 &&
        (flight.una >= m_round.firstEnd || flight.sacked.Contains(m_round.firstEnd - 1) ||
         flight.sacked.End() > m_round.high || m_round.duplicates >= m_outstanding))
    {
        m_round = {};
    }
}

void
Recovery::Doubt(Seq high)
{
    m_doubtful = true;
    m_point = high;
}

void
Recovery::Conclude(const Flight& flight, bool room, Nanos now, Ledger& ledger)
{
    cut.inflated = m_edge - m_una;
    cut.spurious = ledger.terms.sack && now - m_start < flight.MinRtt() / 2;
    if (m_doubtful || cut.excess)
    {
        return;
    }
    cut.drained = flight.una >= m_point && flight.Size() + ledger.terms.smss <= m_ssthresh;
    cut.obeyed = cut.drained && m_sentNew && room;
    ledger.findings.Pass(Clause::RECOVERY_RATE);
    if (m_sentNew)
    {
        ledger.findings.Pass(Clause::INFLATION);
        ledger.findings.Pass(Clause::RECOVERY_SEND);
    }
}

} // namespace ns3::rfc5681::audit
