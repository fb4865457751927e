// SPDX-License-Identifier: GPL-2.0-only

#include "sender-view.h"

#include <utility>

namespace ns3::rfc5681::audit
{

std::optional<Gap>
SenderView::GapBeforeSend(const Segment& segment, const Terms& terms) const
{
    const Seq sent = Reached();
    if (terms.exact || sent == NO_SEQ || segment.copy || segment.Has(SYN | RST))
    {
        return std::nullopt;
    }
    const Nanos span = segment.now - last.data.now;
    const Bytes missing = segment.seq - sent - (m_finSent ? 1 : 0);
    const bool calm = episode.phase == Episode::OPEN && flight.sacked.Total() == 0 &&
                      duplicates.counts.possible == 0;
    // A timeout that goes unseen in a calm flow only makes the sender slower than its bound. So a
    // short RTO counts here once the flow has shown one.
    const Nanos rto = flight.timedOut ? flight.ShortestRto() : LONG_SILENCE;
    if (missing > 0)
    {
        const int64_t segments = terms.Segments(missing);
        const bool uneventful = calm && segment.now - last.timerStart < rto;
        const bool onlyThose =
            (segments <= 2 && segment.ids == Ids::SKIP && segment.skipped == segments) ||
            (uneventful &&
             ((segment.placed && flight.una == 1) || (segments <= 2 && segment.ids != Ids::SKIP)));
        return Gap{segment.seq, span, onlyThose && !segment.echoesUnseen && sentData};
    }
    // A host may share its IP IDs among connections, so a skip counts only where a retransmission
    // could hide in it.
    const bool mayHideResend = segment.ids == Ids::SKIP && flight.Size() > 0 &&
                               (!calm || segment.now - last.timerStart >= rto);
    if (segment.echoesUnseen || mayHideResend)
    {
        return Gap{sent, span, false};
    }
    return std::nullopt;
}

bool
SenderView::CoversEarlierData(const Segment& segment, const Terms& terms) const
{
    // A capture that begins in the repair of a loss does not show how far the sender had come.
    return sentData && !terms.handshake && history.IsAtStart() && segment.Has(ACK) &&
           !segment.Has(RST) && segment.ack > Reached() + 1 && segment.ids != Ids::SKIP &&
           flight.HasResent();
}

std::optional<Gap>
SenderView::GapBeforeAck(const Segment& segment, const Terms& terms) const
{
    // Before the first data, a capture without a handshake holds ACKs of what it never saw.
    if (terms.exact || !segment.Has(ACK) || segment.Has(RST) || Reached() == NO_SEQ ||
        (!sentData && !terms.handshake) || CoversEarlierData(segment, terms))
    {
        return std::nullopt;
    }
    Seq reported = segment.ack - (m_finSent ? 1 : 0);
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        reported = std::max(reported, segment.blocks[i][1] - 1);
    }
    if (reported > Reached())
    {
        return Gap{std::max(segment.ack, reported + (reported > segment.ack ? 1 : 0)),
                   segment.now - last.data.now,
                   false};
    }
    return std::nullopt;
}

void
SenderView::OnGap(const Gap& gap, const Segment& segment, const Terms& terms)
{
    if (gap.harmless)
    {
        Segment unseen = segment;
        unseen.seq = flight.high;
        unseen.end = gap.high;
        last.timerStart = flight.Size() == 0 ? last.data.now : last.timerStart;
        flight.OnNewData(unseen, terms);
        return;
    }
    flight.high = std::max(flight.high, gap.high);
    last.data.now = segment.now;
    offer = {};
    history.OnGap();
    LoseTrack();
}

void
SenderView::LoseTrack()
{
    episode.Forget();
    pipe.GiveUp(flight);
    history.Lose(flight.high, true);
}

bool
SenderView::IsWindowProbe(const Segment& segment, const Terms& terms) const
{
    return offer.shut && (offer.window >= 0 || !terms.handshake || sentData) &&
           (segment.Length() == 1 || (segment.seq == flight.una && segment.Length() <= terms.smss &&
                                      offer.Blocks(segment.seq, 1)));
}

Sent
SenderView::Read(const Segment& segment, const Terms& terms) const
{
    Sent sent{segment};
    const bool keepAlive = segment.Length() == 1 && segment.end == flight.una;
    if (segment.copy || segment.Length() == 0 || segment.Has(SYN | RST) || keepAlive)
    {
        return sent;
    }
    sent.first = !sentData;
    // Without a handshake, the first data that is seen may lie anywhere.
    const bool old = segment.seq < flight.high;
    if (IsWindowProbe(segment, terms))
    {
        sent.kind = Sent::WINDOW_PROBE;
        sent.blind = old ? "a zero-window probe looks like a timeout" : nullptr;
        return sent;
    }
    sent.kind = old ? Sent::RESEND : Sent::NEW;
    FindCause(sent, *this, terms);
    return sent;
}

void
SenderView::Take(const Sent& sent, const Terms& terms)
{
    const Segment& segment = sent.segment;
    if (segment.Has(SYN) && !sentData && !segment.copy && flight.una <= segment.seq + 1)
    {
        // Data on a SYN (RFC 7413) is outstanding like any other.
        flight.una = segment.seq + 1;
        flight.high = std::max(flight.high, segment.end + 1);
        m_synTime = m_synTime.value_or(segment.now);
        last.data.now = segment.now;
    }
    m_finSent = m_finSent || segment.Has(FIN);
    if (segment.copy && segment.seq <= flight.una && segment.end > flight.una &&
        duplicates.counts.possible > 0)
    {
        // Some hosts give a retransmission its original's IP ID.
        episode.repairedUntil = flight.high;
    }
    if (sent.kind == Sent::NOTHING)
    {
        return;
    }
    if (sent.first)
    {
        sentData = true;
        last.data.at = segment.at;
        last.data.now = last.timerStart = segment.now;
        if (!terms.handshake || history.unknownUntil != NO_SEQ)
        {
            flight.high = std::max({flight.high, flight.una, segment.seq});
            history.Lose(flight.high, false);
        }
    }
    if (sent.kind == Sent::WINDOW_PROBE)
    {
        m_windowProbeEnd = std::max(m_windowProbeEnd, segment.end);
    }
    else
    {
        TakeData(sent, terms);
    }
    if (sent.blind != nullptr)
    {
        LoseTrack();
    }
}

void
SenderView::TakeData(const Sent& sent, const Terms& terms)
{
    const Segment& segment = sent.segment;
    if (sent.cause == Sent::TIMEOUT)
    {
        flight.una = flight.una == NO_SEQ ? segment.seq : flight.una;
        flight.OnTimeout(sent.mayBeProbe || sent.mayBeRack ? 0 : sent.cues.silence, sent.cues.wait);
        duplicates.OnTimeout();
        pipe.inflation = sent.mayBeRack ? pipe.inflation : 0;
        pipe.GiveUp(flight);
    }
    else if (sent.cause == Sent::SMALLER_SEGMENTS)
    {
        path.adopted = std::exchange(path.smss, 0);
        pipe.GiveUp(flight);
    }
    else if (sent.doubtful && sent.cues.timer)
    {
        pipe.GiveUp(flight);
    }
    else if (sent.cause == Sent::RECOVERY)
    {
        pipe.ForgetResends();
    }
    selfTimed += (sent.kind == Sent::NEW && flight.Size() > 0 && sent.cause != Sent::LOSS_PROBE &&
                  segment.train > std::max(last.ack.now, last.data.now) + terms.Grace(MILLISECOND))
                     ? 1
                     : 0;
    if (sent.cause == Sent::TIMEOUT || flight.Size() == 0)
    {
        last.timerStart = sent.cause == Sent::TIMEOUT ? segment.train : segment.earliest;
    }
    if (sent.cause == Sent::TIMEOUT || sent.cause == Sent::RECOVERY)
    {
        usage.OnCut();
    }
    episode.OnSent(sent, flight, duplicates.counts.possible);
    history.OnData(sent.kind == Sent::RESEND, segment.end > flight.high);
    if (sent.kind == Sent::RESEND)
    {
        flight.OnResend();
        pipe.OnResend(segment, flight);
        m_spurious.OnResend(sent, flight);
    }
    if (segment.end > flight.high)
    {
        flight.OnNewData(segment, terms);
        usage.OnNewData(flight, terms, segment.now - last.ack.now <= terms.Grace(MILLISECOND));
    }
    probeEnd = sent.cause == Sent::LOSS_PROBE || sent.mayBeProbe ? flight.high : probeEnd;
    resentProbeEnd =
        sent.kind == Sent::RESEND && (sent.cause == Sent::LOSS_PROBE || sent.mayBeProbe)
            ? flight.high
            : resentProbeEnd;
    last.data = segment;
}

Acked
SenderView::TakeAck(const Segment& segment, const Terms& terms)
{
    Acked acked{segment};
    acked.revealsMore = CoversEarlierData(segment, terms);
    flight.high = acked.revealsMore ? segment.ack : flight.high;
    const Seq sent = Reached();
    const bool early = !sentData && !terms.handshake;
    // A TCP ignores an ACK of data that it never sent.
    if (!segment.Has(ACK) || segment.Has(RST) ||
        (sent != NO_SEQ && !early && segment.ack > sent + (m_finSent ? 1 : 0)))
    {
        return acked;
    }
    acked.taken = true;
    if (m_synTime)
    {
        flight.OnHandshake(segment.now - *m_synTime, segment.now - last.data.now);
        m_synTime.reset();
    }
    const bool first = flight.una == NO_SEQ;
    const Seq ack = sent == NO_SEQ || early ? segment.ack : std::min(segment.ack, sent);
    flight.una = first ? ack : flight.una;
    const bool outstanding = flight.Size() > 0;
    acked.acked = std::max<Bytes>(0, ack - flight.una);
    acked.flightSize = flight.Size();
    acked.load = episode.phase == Episode::GO_BACK ? episode.resent.Total() : flight.Size();
    acked.hadRoom = !offer.Blocks(flight.high, terms.smss);
    acked.lone = flight.Segments(terms) == 1;
    acked.counts = duplicates.counts;
    acked.sacked = sentData ? TakeBlocks(segment) : 0;
    acked.kind =
        duplicates.OnAck(segment, flight.una, outstanding && !first, acked.sacked > 0, terms);
    const bool duplicate = acked.kind == Duplicates::DUPLICATE || acked.kind == Duplicates::STALE;
    acked.duplicate = duplicate && outstanding;
    offer.OnAck(segment, flight.una, duplicates.acceptable);
    if (acked.acked > 0 && sentData)
    {
        Advance(acked, ack);
        usage.OnNewAck(acked);
    }
    flight.una = std::max(flight.una, ack);
    if (segment.Has(SYN) && !sentData)
    {
        flight.high = flight.high == NO_SEQ ? NO_SEQ : flight.una; // The rest was refused.
    }
    if (sentData)
    {
        episode.OnAcked(acked, flight);
        pipe.OnAck(acked, flight, episode.phase == Episode::OPEN, terms.smss);
        acked.mayBeSpurious = m_spurious.MayBeHidden(acked, flight);
        acked.spurious = m_spurious.OnAcked(acked, flight);
        episode.spurious = episode.spurious || acked.spurious;
        reordered =
            reordered || (acked.acked > 0 &&
                          (acked.spurious || (acked.counts.possible > 0 && !acked.inRecovery)));
    }
    // RFC 6582 may restart the timer on the first partial ACK alone.
    if (acked.acked > 0 && duplicates.acceptable && (!acked.partial || acked.endsRecovery))
    {
        last.timerStart = segment.now;
    }
    if (flight.sacked.IsCrowded() || episode.resent.IsCrowded())
    {
        acked.blind = "there were too many holes to follow";
        flight.sacked.Clear();
        LoseTrack();
    }
    shutUntil = offer.shut ? flight.high : shutUntil;
    sawAck = sawAck || !segment.Has(SYN) || terms.exact;
    last.ack = segment;
    last.cueTime = acked.acked > 0 || duplicate ? segment.now : last.cueTime;
    return acked;
}

Bytes
SenderView::TakeBlocks(const Segment& segment)
{
    Bytes added = 0;
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        const auto [begin, end] = segment.blocks[i];
        added += flight.sacked.Add(std::max({begin, flight.una, segment.ack}),
                                   std::min(end, flight.high));
        if (m_finSent && end > flight.high)
        {
            pipe.OnFinSacked(flight);
        }
    }
    blocksCutUntil = segment.blocksCut ? flight.high : blocksCutUntil;
    return added;
}

void
SenderView::Advance(Acked& acked, Seq ack)
{
    flight.high = std::max(flight.high, ack);
    if (flight.una <= history.unknownUntil)
    {
        // What looked new may have been resent after a timeout that was not seen.
        episode.repairedUntil = std::max(episode.repairedUntil, flight.high);
    }
    acked.segments = flight.OnNewAck(ack, acked.segment.now);
    history.OnNewAck(acked.segment);
}

bool
SenderView::OnTooLarge(Bytes smss, const Stamp& at, const Terms& terms)
{
    smss = std::max<Bytes>(1, std::min(smss, terms.smss - 1));
    if (smss >= path.adopted)
    {
        return false; // Each segment of the old size draws its own error.
    }
    path.smss = smss;
    path.at = at;
    return true;
}

} // namespace ns3::rfc5681::audit
