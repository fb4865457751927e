// SPDX-License-Identifier: GPL-2.0-only

#include "recovery.h"

namespace ns3::rfc5681::audit
{

Recovery::Recovery(const Cut& loss, const SenderView& view, const Terms& terms)
    : edge(view.flight.una + loss.ssthresh +
           std::max<int64_t>(view.duplicates.counts.possible, DUP_THRESH) * terms.smss),
      m_point(view.flight.high),
      m_una(view.flight.una),
      m_ssthresh(loss.ssthresh),
      m_halfBytes(std::max(loss.ssthresh, view.flight.Size() / 2)),
      m_outstanding(view.flight.Segments(terms))
{
}

bool
Recovery::OnSend(const Sent& sent, const SenderView& view, Bytes cwnd, const Terms& terms)
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    const bool starts = sent.cause == Sent::RECOVERY;
    const bool partial = !starts && view.episode.partialAcks > 0;
    const bool resend = sent.kind == Sent::RESEND;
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
    m_conserves = m_conserves &&
                  m_round.segments <= 2 * m_round.acks + m_outstanding / 2 + DUP_THRESH &&
                  m_round.segments <= m_outstanding + 2;
    m_fast = m_fast || (!partial && m_round.segments > 1);
    Bytes resent = starts ? 0 : view.episode.resent.Total();
    bool repeated = false;
    if (resend)
    {
        const Seq from = std::max(segment.seq, flight.una);
        const Seq fresh = starts ? from : std::min(view.episode.resent.EndOfRun(from), segment.end);
        repeated = fresh == segment.end;
        resent += segment.end - fresh;
        m_resentUpTo = segment.end;
        m_round.repairs += std::max<Bytes>(0, segment.Length() - (granted ? terms.smss : 0));
    }
    else
    {
        const Bytes pipe = view.pipe.Size(flight) + segment.Length();
        m_run = pipe <= m_pipe && pipe + 2 * terms.smss >= m_pipe ? m_run + 1 : 0;
        m_runTop = m_run == 0 ? pipe : m_runTop;
        m_pipe = pipe;
    }
    m_freeUna = atUna ? flight.una : m_freeUna;
    m_sentNew = m_sentNew || !resend;

    // The least that pipe can be: every hole is lost, and so is the tail once a round has passed.
    const Seq high = std::max(flight.high, segment.end);
    const bool tailLost = resend && partial && segment.seq >= flight.sacked.End();
    const Bytes tail =
        high - std::max({flight.una, flight.sacked.End(), tailLost ? m_point : NO_SEQ});
    const bool byPipe =
        terms.sack && tail + resent <= m_ssthresh && !(repeated && m_round.bytes > 2 * m_halfBytes);
    const bool byInflation = !resend && segment.end + m_round.repairs <= edge;
    const bool byReno = partial && (forward || !resend) && segment.end <= flight.una + cwnd;
    const bool byRate = m_round.segments <= (m_outstanding + 1) / 2 || m_round.bytes <= m_halfBytes;
    const bool allowed =
        (granted && segment.Length() <= terms.smss) || byPipe || byInflation || byReno || byRate;
    m_kept = allowed &&
             (starts ? sent.signalled && sent.cues.prompt && view.episode.phase == Episode::OPEN
                     : m_kept);
    return allowed || doubtful;
}

void
Recovery::OnExcess(const Sent& sent, const SenderView& view, const Ruling& ruling, Cut& cut)
{
    const Stamp& at = sent.segment.at;
    if (!cut.excess)
    {
        const bool inflating =
            sent.kind == Sent::NEW && m_round.repairs == 0 && view.flight.sacked.Total() == 0;
        cut.excess = Breach{inflating ? Clause::INFLATION : Clause::RECOVERY_RATE,
                            {m_round.start, at},
                            {(m_outstanding + 1) / 2, 0, SEGMENTS},
                            "sent in one round trip of recovery"};
        m_lead = m_round.segments - m_round.acks;
    }
    if (cut.excess->frames.cause.frame == m_round.start.frame)
    {
        cut.excess->frames.last = at;
        cut.excess->measure.seen = m_round.segments;
        // An algorithm that cuts less sends more, but no more than has left the network.
        cut.excess->scope = m_conserves ? Breach::ALGORITHM : Breach::WINDOW;
        cut.outran = m_round.duplicates > 2 * DUP_THRESH &&
                     m_round.segments - m_round.acks > m_lead + DUP_THRESH;
    }
    m_ruling.Add(ruling);
    const bool slight = cut.excess->measure.seen <= cut.excess->measure.allowed + 2;
    m_ruling.Explain(*cut.excess, slight ? "RFC 9937" : "RFC 9438");
    cut.excess->fragile = slight;
}

void
Recovery::OnAck(const Acked& acked, const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    // An ACK that the capture missed may have ended the recovery, or inflated the window.
    doubtful = doubtful || view.episode.doubtful || acked.segment.ids == Ids::SKIP;
    if (acked.kind == Duplicates::DUPLICATE || acked.kind == Duplicates::STALE)
    {
        edge += terms.smss;
        ++m_round.duplicates;
    }
    if (acked.acked > 0 && !acked.endsRecovery)
    {
        m_una = flight.una;
        edge = std::max(edge, flight.una + m_ssthresh) + terms.smss;
    }
    // A round trip has passed once the receiver reports anything that was sent in this one.
    if (m_round.segments > 0 &&
        (flight.una >= m_round.firstEnd || flight.sacked.Contains(m_round.firstEnd - 1) ||
         flight.sacked.End() > m_round.high || m_round.duplicates >= m_outstanding))
    {
        m_round = {};
    }
    m_round.acks += terms.Segments(acked.acked + acked.sacked);
}

void
Recovery::Conclude(Cut& cut, const Flight& flight, bool ended, bool room, const Ledger& ledger)
{
    cut.inflated = edge - m_una;
    if ((doubtful && !m_kept) || cut.excess)
    {
        return;
    }
    cut.drained = ended && !doubtful && flight.Size() + ledger.terms.smss <= m_ssthresh;
    cut.obeyed = cut.drained && m_sentNew && room;
    ledger.findings.Pass(Clause::RECOVERY_RATE);
    if (m_sentNew)
    {
        ledger.findings.Pass(Clause::INFLATION);
        ledger.findings.Pass(Clause::RECOVERY_SEND);
    }
}

} // namespace ns3::rfc5681::audit
