// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-sender.h"

namespace ns3::rfc5681::audit
{
namespace
{

/// Data that follows an ACK this soon was released by it.
constexpr Nanos PROMPT = MILLISECOND / 4;
constexpr const char* NO_MORE_DATA = "the sender sent nothing that would test it";

} // namespace

SenderJudge::Event
SenderJudge::OnSend(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    if (segment.Has(SYN) && m_flight.high == NO_SEQ)
    {
        m_flight.una = m_flight.high = segment.seq + 1;
        m_synTime = segment.now;
    }
    m_finSent = m_finSent || segment.Has(FIN);
    if (SendShowsGap(segment))
    {
        OnGap(segment.seq, segment.now, ledger);
    }
    if (segment.copy && segment.seq <= m_flight.una && segment.end > m_flight.una)
    {
        // Some hosts give a retransmission its original's IP ID.
        m_fastRetransmit.Cancel();
        m_repairedUntil =
            std::max(m_repairedUntil, m_duplicates.Count().possible > 0 ? m_flight.high : NO_SEQ);
    }
    const bool keepAlive = segment.Length() == 1 && segment.end == m_flight.una;
    if (segment.copy || segment.Length() == 0 || segment.Has(SYN | RST) || keepAlive)
    {
        return NOTHING;
    }
    if (!m_sentData)
    {
        OnFirstData(segment, ledger);
    }

    if (IsProbe(segment, terms))
    {
        m_probeEnd = std::max(m_probeEnd, segment.end);
        if (segment.seq < m_flight.high)
        {
            LoseTrack("a zero-window probe looks like a timeout", ledger);
        }
        return PROBE;
    }

    const bool resend = segment.seq < m_flight.high;
    const bool beyondWindow = !resend && m_flight.una != NO_SEQ &&
                              segment.end - m_flight.una > m_growth.window.Limit() + 2 * terms.smss;
    const bool prompt = segment.now - m_lastAckTime <= PROMPT;
    m_fastRetransmit.OnSend(segment, beyondWindow && prompt && m_growth.IsObeyed());
    if (resend)
    {
        OnResend(segment, ledger);
    }
    else if (m_flight.Size() == 0 && m_flight.una != NO_SEQ)
    {
        CheckIdle(segment, ledger);
        m_timerStart = segment.now;
    }
    if (m_recovery)
    {
        m_recovery->OnSend(segment,
                           m_flight,
                           m_growth.window.Limit() + m_duplicates.Count().possible * terms.smss,
                           terms);
    }
    else if (m_flight.una != NO_SEQ)
    {
        CheckWindow(segment, ledger);
    }
    if (segment.end > m_flight.high)
    {
        m_rwnd.OnNewData(segment, m_flight.una, ledger);
        m_firstFlight.OnNewData(segment, terms);
        m_flight.OnNewData(segment, terms);
        ++m_newSegments;
    }
    m_lastData = segment.at;
    m_lastDataTime = segment.now;
    return resend ? RESEND : DATA;
}

bool
SenderJudge::SendShowsGap(const Segment& segment) const
{
    const Seq sent = std::max(m_flight.high, m_probeEnd);
    if (sent == NO_SEQ || segment.copy || segment.Has(SYN | RST))
    {
        return false;
    }
    // A host may share its IP IDs among connections, so a skip counts only to explain an excess.
    const bool excess = segment.end > sent && m_flight.una != NO_SEQ &&
                        (m_rwnd.Blocks(segment.end, 0) ||
                         (!m_recovery && segment.end - m_flight.una > m_growth.window.Limit()));
    return segment.seq > sent + (m_finSent ? 1 : 0) || segment.echoesUnseen ||
           (segment.skipsId && excess);
}

bool
SenderJudge::AckShowsGap(const Segment& segment) const
{
    const Seq sent = std::max(m_flight.high, m_probeEnd);
    return sent != NO_SEQ && segment.Has(ACK) && !segment.Has(RST) &&
           segment.ack > sent + (m_finSent ? 1 : 0);
}

bool
SenderJudge::IsOneAckShort(const Segment& ack, const Terms& terms) const
{
    // An unseen ACK frees at most what this one covers, and adds a segment.
    const Breach& burst = *m_growth.Pending();
    const Bytes covered = std::max<Bytes>(0, ack.ack - m_flight.una);
    return burst.seen - burst.allowed <= covered + terms.smss;
}

bool
SenderJudge::IsProbe(const Segment& segment, const Terms& terms) const
{
    if (!m_rwnd.MayBeShut())
    {
        return false;
    }
    return segment.Length() == 1 ||
           (segment.seq == m_flight.una && segment.Length() <= terms.smss &&
            m_rwnd.Blocks(segment.seq, 1));
}

void
SenderJudge::OnFirstData(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    m_sentData = true;
    m_lastData = segment.at;
    m_lastDataTime = m_timerStart = segment.now;
    if (terms.handshake && m_unknownUntil == NO_SEQ)
    {
        const bool synLoss = FirstFlight::IsAfterSynLoss(terms);
        m_growth.Begin(synLoss ? Clause::INITIAL_WINDOW_AFTER_SYN_LOSS : Clause::INITIAL_WINDOW,
                       synLoss ? terms.smss : terms.InitialWindow(),
                       m_lastAck,
                       ledger);
        m_firstFlight.Open(m_lastAck);
        return;
    }
    for (const auto clause : {Clause::SEND_LIMIT,
                              Clause::INITIAL_WINDOW,
                              Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                              Clause::SLOW_START_INCREASE,
                              Clause::BYTE_COUNTING,
                              Clause::AVOIDANCE_INCREASE})
    {
        ledger.findings.Hide(clause, NO_HANDSHAKE);
    }
    m_flight.high = m_unknownUntil = std::max({m_flight.high, m_flight.una, segment.seq});
}

void
SenderJudge::CheckIdle(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Nanos pause = segment.now - m_lastDataTime;
    if (pause < SHORTEST_TIMEOUT)
    {
        return;
    }
    Window& window = m_growth.window;
    if (window.IsKnown() && window.Limit() * 3 / 4 > window.ssthresh)
    {
        // Many TCPs remember three quarters of the old window as they restart (RFC 2861).
        window.ssthresh = window.Limit() * 3 / 4;
        window.Set(window.Limit());
    }
    if (terms.rfc2581)
    {
        window.Raise(terms.InitialWindow()); // Its restart window is IW, even if cwnd was less.
    }
    if (pause > m_flight.Rto() + (terms.exact ? 0 : 10 * MILLISECOND))
    {
        m_growth.Begin(Clause::RESTART_WINDOW,
                       std::min(window.Limit(), terms.InitialWindow()),
                       m_lastData,
                       ledger);
        m_queuedEdge = NO_SEQ;
    }
}

Bytes
SenderJudge::Extra(const Terms& terms) const
{
    const Duplicates::Counts& counts = m_duplicates.Count();
    // After a timeout SACKed data has already been taken out of the load.
    const Bytes sacked = m_flight.una < m_goBackUntil ? 0 : m_flight.sacked.Total();
    if (counts.possible >= DUP_THRESH || sacked > 2 * terms.smss)
    {
        // A recovery may have begun whose retransmission is yet to be seen.
        const Bytes raise =
            std::max<Bytes>(0, terms.Half(m_flight.Size()) - m_growth.window.Limit());
        return raise + std::max(counts.possible * terms.smss, sacked);
    }
    if (terms.rfc2581)
    {
        return 0;
    }
    const Bytes released = (counts.possible - counts.stale) * terms.smss;
    return std::max(sacked,
                    released > 0 && m_sentOnDuplicates <= released ? 2 * terms.smss : released);
}

void
SenderJudge::CheckWindow(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    const Duplicates::Counts& counts = m_duplicates.Count();
    const bool isNew = segment.end > m_flight.high;
    Bytes load = segment.end - m_flight.una;
    if (m_flight.una < m_goBackUntil)
    {
        m_sentSince.Add(std::max(segment.seq, m_flight.una), segment.end);
        load = m_sentSince.Total();
    }
    else if (!isNew ||
             (!terms.exact && segment.end <= m_queuedEdge && load > m_growth.window.Counted()))
    {
        return;
    }
    if (isNew && counts.possible > 0)
    {
        m_sentOnDuplicates += segment.Length();
        m_limitedTransmit += std::clamp<Bytes>(load - m_growth.window.Limit(), 0, segment.Length());
    }
    const Bytes extra = counts.possible > 0 || m_flight.sacked.Total() > 0 ? Extra(terms) : 0;
    if (m_flight.una < m_blocksCutUntil && load > m_growth.window.Limit() + extra)
    {
        LoseTrack("the capture cuts off SACK blocks", ledger);
    }
    const Nanos sinceAck = segment.now - m_lastAckTime;
    const bool answers = m_lastAck.frame > m_lastData.frame || m_sentOnDuplicates > 0;
    if (!m_growth.Pending())
    {
        m_burstUnprompted = sinceAck > PROMPT;
    }
    m_growth.OnSend(
        {segment.at,
         load,
         extra,
         answers && sinceAck < 20 * MILLISECOND ? m_duplicates.Last() : Duplicates::OTHER},
        ledger);
    if (m_growth.Pending() || !m_growth.window.IsKnown())
    {
        return;
    }
    if (extra > 0)
    {
        m_queuedEdge = std::max(m_queuedEdge, segment.end);
    }
    if (isNew && counts.possible > counts.stale && counts.possible < DUP_THRESH &&
        m_duplicates.Last() == Duplicates::DUPLICATE)
    {
        ledger.findings.Pass(Clause::LIMITED_TRANSMIT);
    }
}

SenderJudge::Event
SenderJudge::OnAck(const Segment& segment, Ledger& ledger)
{
    if (!segment.Has(ACK) || segment.Has(RST))
    {
        return NOTHING;
    }
    const Terms& terms = ledger.terms;
    const Seq sent = std::max(m_flight.high, m_probeEnd);
    if (!m_sentData && m_sawAck && segment.ack == m_flight.una)
    {
        // Half the packets of a one-way transfer come this way, and only their windows matter.
        m_duplicates.OnAck(segment, m_flight.una, false, false, terms);
        m_rwnd.OnAck(segment, m_flight.una, m_duplicates.WasAcceptable(), INT64_MAX);
        m_lastAck = segment.at;
        return OTHER_ACK;
    }
    if (m_early)
    {
        ConfirmEarly(segment, ledger);
    }
    m_rwnd.Settle(segment.skipsId, ledger);
    if (AckShowsGap(segment))
    {
        if (terms.exact)
        {
            return NOTHING; // A TCP ignores an ACK of data that it never sent.
        }
        OnGap(segment.ack, segment.now, ledger);
    }
    else if (segment.skipsId && m_growth.Pending() &&
             (m_burstUnprompted || IsOneAckShort(segment, terms)))
    {
        // The ACK that released the excess is missing, and may have come just after another.
        m_burstUnprompted = true;
        OnGap(m_flight.high, segment.now, ledger);
    }
    if (m_synTime)
    {
        m_flight.OnHandshake(segment.now - *m_synTime);
        m_synTime.reset();
    }
    const bool first = m_flight.una == NO_SEQ;
    const Seq ack =
        sent == NO_SEQ ? segment.ack : std::min(segment.ack, std::max(m_flight.high, m_probeEnd));
    m_flight.una = first ? ack : m_flight.una;
    const bool advances = ack > m_flight.una;
    const bool outstanding = m_flight.Size() > 0;
    if (segment.Has(ECE) && !segment.Has(SYN))
    {
        OnEcnEcho();
    }

    const Duplicates::Counts before = m_duplicates.Count();
    const bool plain = m_growth.IsObeyed() && !m_recovery && m_flight.una >= m_goBackUntil &&
                       before.possible == 0 && m_flight.sacked.Total() == 0;
    const Seq released =
        plain ? std::max(m_queuedEdge, m_flight.una + m_growth.window.Limit()) : INT64_MAX;
    const bool newSack = TakeBlocks(segment, ledger);
    const Duplicates::Kind kind =
        m_duplicates.OnAck(segment, m_flight.una, outstanding && !first, newSack, terms);
    const bool duplicate = kind == Duplicates::DUPLICATE || kind == Duplicates::STALE;
    m_hadRoom = !m_rwnd.Blocks(m_flight.high, terms.smss);
    m_rwnd.OnAck(segment, m_flight.una, m_duplicates.WasAcceptable(), released);
    if (advances && m_sentData)
    {
        CreditRestraint(before, ledger);
        OnNewAck(segment, ack, ledger);
    }
    m_flight.una = std::max(m_flight.una, ack);
    if (m_recovery)
    {
        m_recovery->OnAck(segment, m_flight, advances, duplicate, terms);
        if (m_flight.una >= m_recovery->Point())
        {
            EndRecovery(segment, ledger);
        }
    }
    else if (duplicate && outstanding)
    {
        m_firstFlight.Close();
        ledger.findings.Hide(Clause::LIMITED_TRANSMIT, NO_MORE_DATA);
        if (m_duplicates.IsLossCertain(terms) &&
            m_flight.una > std::max(m_repairedUntil, m_unknownUntil) && !m_rwnd.MayBeShut())
        {
            m_fastRetransmit.Demand(segment);
        }
    }
    m_shutUntil = m_rwnd.MayBeShut() ? m_flight.high : m_shutUntil;
    m_sawAck = m_sawAck || !segment.Has(SYN) || terms.exact;
    m_lastAck = segment.at;
    m_lastAckTime = segment.now;
    m_lastCueTime = advances || duplicate ? segment.now : m_lastCueTime;
    if (advances)
    {
        return NEW_ACK;
    }
    return duplicate && outstanding ? DUPLICATE_ACK : OTHER_ACK;
}

bool
SenderJudge::TakeBlocks(const Segment& segment, Ledger& ledger)
{
    Bytes added = 0;
    for (std::size_t i = 0; i < segment.blockCount && m_sentData; ++i)
    {
        const auto [begin, end] = segment.blocks[i];
        if (end > std::max(m_flight.high, m_probeEnd) + 1 && !ledger.terms.exact)
        {
            OnGap(end, segment.now, ledger);
        }
        added += m_flight.sacked.Add(std::max({begin, m_flight.una, segment.ack}),
                                     std::min(end, m_flight.high));
        m_sentSince.Remove(begin, end);
    }
    if (m_flight.sacked.IsCrowded() || m_sentSince.IsCrowded())
    {
        m_flight.sacked.Clear();
        LoseTrack("there were too many holes to follow", ledger);
    }
    m_blocksCutUntil = segment.blocksCut ? m_flight.high : m_blocksCutUntil;
    return added > 0;
}

void
SenderJudge::CreditRestraint(const Duplicates::Counts& counts, Ledger& ledger) const
{
    if (m_recovery || m_flight.una <= m_repairedUntil || m_flight.una < m_unknownUntil)
    {
        return;
    }
    if (counts.possible < DUP_THRESH && counts.possible + counts.lookalikes >= DUP_THRESH)
    {
        ledger.findings.Pass(Clause::DUPLICATE_ACK);
    }
    if (counts.stale > 0 && counts.possible < DUP_THRESH && m_growth.window.IsKnown())
    {
        ledger.findings.Pass(Clause::LIMITED_TRANSMIT_SACK);
    }
}

void
SenderJudge::OnNewAck(const Segment& segment, Seq ack, Ledger& ledger)
{
    const Bytes acked = ack - m_flight.una;
    const bool goingBack = m_flight.una < m_goBackUntil;
    m_fastRetransmit.Expire(segment.at, segment.now, ledger);
    m_firstFlight.Close();
    if (m_tailProbeUna == m_flight.una && m_flight.Segments(ledger.terms) == 1)
    {
        ledger.findings.Pass(Clause::LOSS_WINDOW);
    }
    if (!m_recovery)
    {
        m_growth.OnNewAck(acked,
                          goingBack ? m_sentSince.Total() : m_flight.Size(),
                          m_hadRoom,
                          ledger);
    }
    m_flight.high = std::max(m_flight.high, ack);
    // The first new ACK of a recovery deflates the window and adds nothing. RFC 6582 may restart
    // the timer on that one alone.
    const bool later = m_recovery && m_recovery->HasPartialAck();
    if (!m_recovery || later || m_recovery->IsDoubtful())
    {
        if (segment.skipsId && m_growth.window.Rounds() == 0)
        {
            // An ACK that the capture missed has earned its own step of slow start.
            m_growth.window.Grow(acked, ack, m_flight.high, ledger.terms.smss);
        }
        m_growth.window.Grow(acked, ack, m_flight.high, ledger.terms.smss);
    }
    m_timerStart = later || !m_duplicates.WasAcceptable() ? m_timerStart : segment.now;
    if (m_flight.una <= m_unknownUntil)
    {
        // What looked new may have been resent after a timeout that was not seen.
        m_repairedUntil = std::max(m_repairedUntil, m_flight.high);
    }
    m_flight.OnNewAck(ack, segment.now);
    m_sentSince.RemoveBelow(ack);
    m_nextWindowEnd = goingBack ? m_flight.high : m_nextWindowEnd;
    m_sentOnDuplicates = m_limitedTransmit = 0;
    m_calmAcks = segment.blockCount == 0 && !segment.blocksCut ? m_calmAcks + 1 : 0;
    m_ackAdvanced = true;
}

void
SenderJudge::OnEcnEcho()
{
    // RFC 5681 does not demand an answer. But one sets ssthresh to half of a window that may be
    // larger than any seen at a loss, and spares the sender a second cut in this window.
    const Bytes flight = m_flight.Size();
    m_ecnFlight = m_flight.una > m_ecnUntil ? flight : std::max(m_ecnFlight, flight);
    m_ecnUntil = m_flight.high;
    Window& window = m_growth.window;
    window.ssthresh = std::max(window.ssthresh, flight / 2);
    window.Raise(flight / 2);
}

void
SenderJudge::OnTooLarge(Bytes smss, const Stamp& at, Ledger& ledger)
{
    smss = std::max<Bytes>(1, std::min(smss, ledger.terms.smss - 1));
    if (smss >= m_adoptedSmss)
    {
        return; // Each segment of the old size draws its own error.
    }
    m_pathSmss = smss;
    m_pathError = at;
    ledger.findings.Hide(Clause::PATH_MTU, "the sender was not seen to resend in smaller segments");
}

void
SenderJudge::OnSmssRaised(Bytes oldSmss, Ledger& ledger)
{
    for (const Clause& clause : Clause::All())
    {
        const bool restsOnSmss =
            clause.key != Clause::SEND_LIMIT && clause.key != Clause::FAST_RETRANSMIT;
        if (clause.role == Clause::SENDER && restsOnSmss)
        {
            ledger.findings.Withdraw(clause.key, "SMSS was not yet known");
        }
    }
    m_growth.Rescale(oldSmss, ledger.terms);
    if (m_recovery)
    {
        m_recovery->cut.excess.reset();
        DoubtRecovery(ledger.terms);
    }
}

void
SenderJudge::OnGap(Seq high, Nanos now, Ledger& ledger)
{
    ledger.findings.HideAll(Clause::SENDER, CAPTURE_GAP);
    if (m_growth.Pending() && m_burstUnprompted)
    {
        m_growth.Forget();
    }
    if (m_firstFlight.IsOpen() && m_burstUnprompted && m_firstFlight.IsTooLong(ledger.terms))
    {
        m_firstFlight.Discard();
    }
    m_flight.high = std::max(m_flight.high, high);
    m_lastDataTime = m_timerStart = now;
    m_newSegments = 0;
    m_rwnd = {};
    m_early.reset();
    LoseTrack(CAPTURE_GAP, ledger);
}

void
SenderJudge::LoseTrack(const char* reason, Ledger& ledger)
{
    for (const auto clause :
         {Clause::SLOW_START_INCREASE, Clause::AVOIDANCE_INCREASE, Clause::LOSS_REDUCTION})
    {
        ledger.findings.Hide(clause, reason);
    }
    m_growth.Settle(ledger);
    m_growth.Forget();
    m_firstFlight.Close();
    m_fastRetransmit.Cancel();
    m_recovery.reset();
    m_sentSince.Clear();
    m_goBackUntil = m_timedOutUna = m_nextWindowEnd = NO_SEQ;
    m_unknownUntil = m_flight.high;
    m_calmAcks = 0;
    m_ackAdvanced = true;
}

Bytes
SenderJudge::Allowed(const Terms& terms) const
{
    const Window& window = m_growth.window;
    if (!window.IsKnown() || (m_recovery && m_recovery->IsDoubtful()))
    {
        return UNBOUNDED;
    }
    return m_recovery ? std::max(m_recovery->Edge() - m_flight.una, window.Limit())
                      : window.Limit() + Extra(terms);
}

bool
SenderJudge::IsBreakingMust(const Terms& terms) const
{
    const std::optional<Breach>& burst = m_growth.Pending();
    return (burst && Clause::Get(burst->clause).level == Clause::MUST) ||
           m_firstFlight.IsTooLong(terms);
}

void
SenderJudge::Finish(const Stamp& last, Nanos now, Ledger& ledger)
{
    m_fastRetransmit.Expire(last, now, ledger);
    m_rwnd.Settle(false, ledger);
    if (m_recovery)
    {
        m_recovery->Conclude(m_flight, m_hadRoom, now, ledger);
        m_growth.OnRecoveryEnd(m_recovery->cut, last);
    }
    m_growth.Settle(ledger);
    m_firstFlight.Conclude(ledger);
    if (!m_sawAck)
    {
        ledger.findings.Forget(Clause::SENDER, "the capture holds none of the receiver's ACKs");
    }
}

} // namespace ns3::rfc5681::audit
