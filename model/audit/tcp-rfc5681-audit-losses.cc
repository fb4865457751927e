// SPDX-License-Identifier: GPL-2.0-only

// The part of SenderJudge that decides what a retransmission means. Where it could mean several
// things, the one that allows the sender most is taken.

#include "tcp-rfc5681-audit-sender.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr const char* UNEXPLAINED = "neither duplicate ACKs nor a timeout explain a retransmission";
constexpr const char* UNSEEN_START = "a recovery began before what the capture shows";
constexpr const char* UNTESTED = "the sender sent nothing that would test it";

} // namespace

void
SenderJudge::OnResend(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Nanos silence = segment.now - std::max(m_lastCueTime, m_lastDataTime);
    // RACK's own timer can run for up to a round trip after the last SACK.
    const Nanos patience = std::max({SHORTEST_TIMEOUT,
                                     QueueAllowance(segment),
                                     m_flight.sacked.Total() > 0 ? m_flight.Srtt() : 0});
    const bool timer = segment.now - m_timerStart >= SHORTEST_TIMEOUT;
    const Cues cues{timer,
                    segment.now - m_lastAckTime <= (terms.exact ? 0 : 20 * MILLISECOND),
                    timer && silence >= patience};
    m_flight.OnResend();
    m_firstFlight.Close();

    if (m_flight.una == NO_SEQ)
    {
        if (cues.quiet)
        {
            m_flight.una = segment.seq;
            OnTimeout(segment, ledger);
        }
    }
    else if (segment.end <= m_flight.una)
    {
        LoseTrack("the sender had not seen ACKs that the capture shows", ledger);
    }
    else if (m_flight.una < m_shutUntil)
    {
        LoseTrack("data was resent after the window had shut on it", ledger);
    }
    else if (segment.Length() <= m_pathSmss)
    {
        OnSmallerSegments(ledger);
    }
    else if (m_recovery)
    {
        OnResendInRecovery(segment, cues, ledger);
    }
    else if (m_flight.una < m_goBackUntil)
    {
        OnResendGoingBack(segment, cues, ledger);
    }
    else
    {
        OnResendWhileOpen(segment, cues, ledger);
    }
    m_calmAcks = 0;
}

bool
SenderJudge::KnowsHistory() const
{
    if (m_unknownUntil == NO_SEQ)
    {
        return true;
    }
    // Two segments in a row show where SND.NXT is. Calm ACKs show that no recovery is under way.
    return m_newSegments >= 2 && (m_flight.una > m_unknownUntil || m_calmAcks >= 2);
}

void
SenderJudge::OnResendWhileOpen(const Segment& segment, const Cues& cues, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Duplicates::Counts& counts = m_duplicates.Count();
    const bool reported = m_flight.sacked.Total() > 0 || m_flight.una < m_blocksCutUntil;
    const bool signalled =
        counts.possible >= DUP_THRESH || m_flight.sacked.Total() > 2 * terms.smss;
    const bool hinted = counts.possible + counts.lookalikes > 0 && cues.prompt;
    const bool known = KnowsHistory();
    const bool atUna = segment.seq <= m_flight.una;
    const bool timeout =
        atUna && (cues.quiet || (known && cues.timer && !signalled && !reported && !hinted));
    if (atUna)
    {
        m_fastRetransmit.OnRetransmission(segment,
                                          signalled && (known || counts.possible <= DUP_THRESH),
                                          cues.prompt,
                                          timeout,
                                          ledger);
    }

    if (timeout)
    {
        if (terms.sack && !terms.exact && m_flight.Segments(terms) == 1 &&
            m_tailProbeUna != m_flight.una && segment.now - m_timerStart < SECOND)
        {
            m_tailProbeUna = m_flight.una; // RFC 8985's probe of a lone segment looks the same.
            m_repairedUntil = m_flight.high;
            m_flight.OnTimeout(segment.now - m_timerStart);
            return;
        }
        OnTimeout(segment, ledger);
    }
    else if (signalled || reported)
    {
        // A capture that starts among the duplicates still shows FlightSize.
        const bool fresh = !m_ackAdvanced && m_newSegments >= 2 && atUna && counts.possible >= 2 &&
                           counts.possible <= DUP_THRESH;
        if (known || fresh)
        {
            StartRecovery(segment, cues.timer && !(signalled && cues.prompt), ledger);
        }
        else
        {
            LoseTrack(UNSEEN_START, ledger);
        }
    }
    else if (atUna)
    {
        if (known && !cues.timer && m_flight.una > m_repairedUntil && m_duplicates.IsUnaCertain() &&
            counts.possible + counts.lookalikes >= DUP_THRESH)
        {
            ledger.findings.Fail({Clause::DUPLICATE_ACK,
                                  m_lastAck,
                                  segment.at,
                                  segment.at,
                                  0,
                                  DUP_THRESH - counts.possible,
                                  ACKS,
                                  "counted towards a fast retransmit, but no duplicates"});
        }
        else if (known && !cues.timer && cues.prompt)
        {
            CheckEarly(segment, ledger);
        }
        LoseTrack(UNEXPLAINED, ledger);
    }
}

void
SenderJudge::CheckEarly(const Segment& segment, Ledger& ledger)
{
    // With SACK, RACK may resend at any time. Without it there is only the count of duplicates.
    const Terms& terms = ledger.terms;
    const Duplicates::Counts& counts = m_duplicates.Count();
    if (!terms.handshake || terms.sack || m_flight.una <= m_repairedUntil ||
        !m_duplicates.IsUnaCertain() || counts.lookalikes > 0 || counts.certain != DUP_THRESH - 1 ||
        counts.possible != counts.certain)
    {
        return;
    }
    ledger.findings.Hide(Clause::FAST_RETRANSMIT, "the capture may have missed a duplicate ACK");
    if (counts.afterSkip)
    {
        return;
    }
    m_earlyDuplicates = m_flight.Segments(terms) - 1;
    m_early = Breach{Clause::FAST_RETRANSMIT,
                     m_lastAck,
                     segment.at,
                     segment.at,
                     0,
                     1,
                     SEGMENTS,
                     "resent after only two duplicate ACKs",
                     m_flight.Segments(terms) < 4 ? "RFC 5827" : ""};
}

void
SenderJudge::ConfirmEarly(const Segment& ack, Ledger& ledger)
{
    // No ACK is missing if the IP IDs run on, or if every later segment drew its duplicate.
    const bool gap = ack.skipsId || AckShowsGap(ack);
    const bool whole = ledger.terms.exact || ack.followsId;
    if (!gap && !whole && ack.ack <= m_flight.una)
    {
        return;
    }
    if (!gap && (whole || m_duplicates.Count().possible == m_earlyDuplicates))
    {
        ledger.findings.Fail(*m_early);
    }
    m_early.reset();
}

void
SenderJudge::OnResendInRecovery(const Segment& segment, const Cues& cues, Ledger& ledger)
{
    if (segment.seq > m_flight.una)
    {
        return;
    }
    const Terms& terms = ledger.terms;
    const std::optional<Recovery::Resend> earlier = m_recovery->UnaResent();
    const bool counted = m_duplicates.Count().possible >= DUP_THRESH;
    if (cues.quiet ||
        (earlier && cues.timer && !cues.prompt && !terms.sack && !m_recovery->IsDoubtful()))
    {
        OnTimeout(segment, ledger);
        return;
    }
    // RFC 6675's rescue may repeat a retransmission without knowing it lost, after a partial ACK.
    if (earlier && m_flight.sacked.End() > earlier->high && !m_recovery->HasPartialAck() &&
        !m_recovery->IsDoubtful())
    {
        Cut& cut = m_recovery->cut;
        if (cut.ssthresh >= 3 * terms.smss && cut.earlier == 0)
        {
            cut.clause = Clause::REDUCE_TWICE;
            cut.earlier = cut.ssthresh;
            cut.ssthresh -= terms.smss;
            m_growth.OnLoss(cut, ledger);
            m_growth.window.Set(cut.ssthresh);
        }
        if (cues.timer)
        {
            m_recovery->Doubt(m_flight.high);
        }
    }
    else if ((cues.timer && (earlier || !cues.prompt)) ||
             (counted && (m_recovery->IsDoubtful() ||
                          (m_recovery->HasPartialAck() && !m_recovery->IsAdvanced()))))
    {
        DoubtRecovery(terms);
    }
    else if (m_recovery->HasPartialAck())
    {
        m_recovery->MarkAdvanced();
    }
}

void
SenderJudge::DoubtRecovery(const Terms& terms)
{
    m_recovery->Doubt(m_flight.high);
    m_repairedUntil = m_flight.high;
    Window& window = m_growth.window;
    window.ssthresh = m_recovery->cut.ssthresh =
        std::max(window.ssthresh, terms.Half(m_flight.Size()));
    window.Set(std::max(window.Limit(), window.ssthresh));
}

void
SenderJudge::OnResendGoingBack(const Segment& segment, const Cues& cues, Ledger& ledger)
{
    if (segment.seq > m_flight.una)
    {
        return;
    }
    const bool again = m_sentSince.Contains(m_flight.una);
    const bool counted =
        m_duplicates.Count().possible > 0 && m_duplicates.SinceNewAck() >= DUP_THRESH;
    const bool reported = m_flight.sacked.Total() > 0;
    if (cues.quiet ||
        (again && cues.timer && !reported && !(counted && (cues.prompt || !ledger.terms.exact))))
    {
        OnTimeout(segment, ledger);
    }
    else if (counted || (again && reported) || cues.timer)
    {
        // Plain Reno may start a fast recovery here, and others may have timed out again.
        const Window before = m_growth.window;
        StartRecovery(segment, true, ledger);
        Window& window = m_growth.window;
        window.ssthresh = m_recovery->cut.ssthresh = std::max(window.ssthresh, before.ssthresh);
        window.Set(std::max(window.ssthresh, before.Limit()));
    }
}

Cut
SenderJudge::CutFor(const Segment& segment, Bytes flightSize, Ledger& ledger) const
{
    const Terms& terms = ledger.terms;
    Cut cut;
    cut.at = segment.at;
    cut.flightSize = m_flight.una <= m_ecnUntil ? std::max(flightSize, m_ecnFlight) : flightSize;
    cut.ssthresh = terms.Half(cut.flightSize);
    if (m_flight.una < m_nextWindowEnd && m_flight.una >= m_repairedUntil &&
        m_growth.window.ssthresh < UNBOUNDED)
    {
        cut.clause = Clause::REDUCE_TWICE;
        cut.earlier = m_growth.window.ssthresh;
    }
    ledger.findings.Hide(Clause::LOSS_REDUCTION, UNTESTED);
    return cut;
}

void
SenderJudge::StartRecovery(const Segment& segment, bool doubtful, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    doubtful = doubtful || m_flight.una < m_blocksCutUntil;
    const Bytes limited =
        doubtful || !m_growth.IsObeyed() ? 0 : std::min(m_limitedTransmit, 2 * terms.smss);
    const Cut cut = CutFor(segment, m_flight.Size() - limited, ledger);
    for (const auto clause : {cut.clause,
                              Clause::INFLATION,
                              Clause::RECOVERY_SEND,
                              Clause::DEFLATION,
                              Clause::RECOVERY_RATE})
    {
        ledger.findings.Hide(clause,
                             doubtful ? "a retransmission may have been a timeout" : UNTESTED);
    }
    m_growth.OnLoss(cut, ledger);
    m_growth.window.Set(cut.ssthresh);
    m_recovery.emplace(cut, m_flight, m_duplicates.Count().possible, segment.now, terms);
    if (doubtful)
    {
        m_recovery->Doubt(m_flight.high);
    }
    m_fastRetransmit.Cancel();
    m_repairedUntil = m_flight.high;
    m_goBackUntil = m_queuedEdge = NO_SEQ;
    m_sentSince.Clear();
}

void
SenderJudge::EndRecovery(const Segment& segment, Ledger& ledger)
{
    m_recovery->Conclude(m_flight, m_hadRoom, segment.now, ledger);
    if (m_recovery->EndsAtThreshold() && m_flight.una > m_ecnUntil)
    {
        m_growth.window.Set(m_growth.window.ssthresh);
    }
    m_growth.OnRecoveryEnd(m_recovery->cut, segment.at);
    m_queuedEdge = m_recovery->Edge();
    m_repairedUntil = m_recovery->Point();
    m_nextWindowEnd = m_flight.high;
    m_timerStart = m_duplicates.WasAcceptable() ? segment.now : m_timerStart;
    m_recovery.reset();
}

void
SenderJudge::OnTimeout(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Bytes held = m_growth.window.ssthresh;
    Cut cut = CutFor(segment, m_flight.Size(), ledger);
    if (m_recovery)
    {
        const std::optional<Recovery::Resend> resent = m_recovery->UnaResent();
        const Nanos overdue = std::max(SHORTEST_TIMEOUT, 2 * m_flight.Srtt());
        if (resent && segment.now - resent->time >= overdue && !m_recovery->IsDoubtful() &&
            m_flight.una > m_ecnUntil)
        {
            // The retransmission was lost, so ssthresh must fall although FlightSize has swollen.
            cut.clause = Clause::REDUCE_TWICE;
            cut.earlier = held;
            cut.ssthresh = std::min(cut.ssthresh, std::max(held - terms.smss, 2 * terms.smss));
        }
        else if (m_recovery->IsDoubtful())
        {
            cut.ssthresh = std::max(cut.ssthresh, held);
        }
        m_recovery->Conclude(m_flight, m_hadRoom, segment.now, ledger);
        m_growth.OnRecoveryEnd(m_recovery->cut, segment.at);
        m_recovery.reset();
    }
    else if (m_flight.una == m_timedOutUna && !terms.rfc2581)
    {
        cut = m_growth.LastCut();
        cut.clause = Clause::REPEAT_TIMEOUT;
        cut.ssthresh = held;
    }
    else if (m_flight.una < m_goBackUntil)
    {
        // Some TCPs take all that follows a timeout as resent by the timer, and hold ssthresh.
        cut.ssthresh = std::max(cut.ssthresh, held);
    }
    else if (!KnowsHistory() && (m_ackAdvanced || m_newSegments < 2))
    {
        cut.ssthresh = UNBOUNDED;
    }
    ledger.findings.Hide(cut.clause, UNTESTED);
    m_growth.OnLoss(cut, ledger);
    m_growth.Begin(Clause::LOSS_WINDOW, terms.smss, segment.at, ledger);
    m_flight.OnTimeout(segment.now - m_timerStart);
    m_fastRetransmit.Cancel();
    m_sentSince.Clear();
    m_goBackUntil = m_repairedUntil = m_flight.high;
    m_timedOutUna = m_flight.una;
    m_queuedEdge = m_tailProbeUna = NO_SEQ;
    m_timerStart = segment.now;
    m_sentOnDuplicates = 0;
    m_duplicates.OnTimeout();
}

void
SenderJudge::OnSmallerSegments(Ledger& ledger)
{
    const Bytes larger = std::min(ledger.terms.largest, m_adoptedSmss);
    const Bytes smaller = m_adoptedSmss = m_pathSmss;
    m_pathSmss = 0;
    Window& window = m_growth.window;
    if (m_recovery || !window.IsKnown())
    {
        LoseTrack("the path MTU fell while cwnd was not known", ledger);
        return;
    }
    // The data that was too large is gone, but that is no sign of congestion.
    const Bytes cwnd = window.Limit();
    const Bytes scaled = ledger.terms.rfc2581 ? cwnd : cwnd * smaller / std::max(larger, smaller);
    window.ssthresh = std::max(window.ssthresh, cwnd);
    m_growth.Begin(Clause::PATH_MTU, std::max(scaled, smaller), m_pathError, ledger);
    m_fastRetransmit.Cancel();
    m_sentSince.Clear();
    m_goBackUntil = m_repairedUntil = m_flight.high;
    m_timedOutUna = NO_SEQ;
}

} // namespace ns3::rfc5681::audit
