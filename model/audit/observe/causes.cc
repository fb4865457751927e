// SPDX-License-Identifier: GPL-2.0-only

// Decides what a segment means from what came just before it. A retransmission that follows an ACK
// at once was caused by the ACKs, and one that follows a long silence by a timer. In between it
// could be either, and the reading that allows the sender most is taken and marked as doubtful.

#include "sender-view.h"

namespace ns3::rfc5681::audit
{
namespace
{

Cues
FindCues(const Segment& segment, const SenderView& view, const Terms& terms)
{
    const Moments& last = view.last;
    const Flight& flight = view.flight;
    Cues cues;
    cues.wait = segment.now - last.timerStart;
    cues.timer = cues.wait >= flight.ShortestRto();
    // Behind other traffic the segment may be as old as the link's run of work. And what a sender
    // does at once takes its time to reach a capture point down the path.
    const Nanos left = segment.sharesQueue ? segment.earliest : segment.now - segment.distance;
    const Nanos ackTime = last.ack.now + segment.distance;
    cues.silence = std::min(left - last.cueTime, segment.now - last.data.now);
    cues.prompt = segment.now - ackTime <= terms.Grace(STALL);
    // An ACK's answer comes in one burst, with any retransmission of SND.UNA first.
    cues.answers = cues.prompt && last.ack.at.frame > last.data.at.frame &&
                   segment.train - ackTime <= std::max(PROMPT, flight.ShortestRto() / 8);
    // RACK's own timer can run for up to a round trip after the last SACK. Pacing can wait as long,
    // and so can a retransmission whose ACK the capture lacks.
    const Nanos srtt = flight.LongestSrtt();
    const Nanos usual = std::max(LONG_SILENCE, flight.sacked.Total() > 0 ? flight.Srtt() : 0);
    const Nanos least =
        terms.exact && !terms.sack && view.selfTimed == 0 ? 0 : 2 * srtt + terms.Grace(STALL);
    const bool sleeps = srtt > 0 && !segment.sharesQueue &&
                        std::min(cues.silence, segment.earliest - last.cueTime) > least;
    // A window update or the peer's data may still release a retransmission that was held back.
    const bool released = cues.answers && !terms.exact &&
                          (cues.silence < usual || view.episode.phase == Episode::GO_BACK);
    cues.quiet = cues.timer && (cues.silence >= usual || sleeps) && !released;
    return cues;
}

/// Whether RFC 8985, section 7.2, would have a probe timer running.
bool
MayProbe(const SenderView& view, const Terms& terms)
{
    return terms.MayUseSack() && (view.episode.phase == Episode::OPEN || view.episode.spurious) &&
           view.flight.Size() > 0 && view.flight.sacked.Total() == 0;
}

/// A probe resends the last segment, or as much of it as a window that has shrunk allows.
bool
IsTail(const Segment& segment, const SenderView& view, const Terms& terms)
{
    return segment.end >= view.flight.high || (segment.seq + terms.smss >= view.flight.high &&
                                               segment.end == view.flight.una + view.offer.window);
}

void
ReadTimeout(Sent& sent, const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    sent.cause = Sent::TIMEOUT;
    sent.mayBeProbe = MayProbe(view, terms) && IsTail(sent.segment, view, terms) &&
                      view.resentProbeEnd <= flight.una;
    const bool repairing = view.episode.phase != Episode::OPEN || flight.sacked.Total() > 0 ||
                           view.duplicates.counts.possible > 0 || flight.HasResent();
    sent.mayBeRack = repairing && sent.cues.silence < flight.LongestSrtt() * 3 / 2;
}

void
ReadWhileOpen(Sent& sent, const SenderView& view, const Terms& terms)
{
    const Flight& flight = view.flight;
    const Cues& cues = sent.cues;
    const Duplicates::Counts& counts = view.duplicates.counts;
    const bool reported = flight.sacked.Total() > 0 || flight.una < view.blocksCutUntil ||
                          (terms.sack && view.pipe.HasOvertaken(flight));
    const bool hinted =
        counts.possible + counts.lookalikes > 0 && (cues.prompt || sent.segment.sharesQueue);
    const bool known = view.history.IsKnown(flight);
    const bool atUna = sent.segment.seq <= flight.una;
    sent.signalled =
        counts.possible + counts.missed >= DUP_THRESH || flight.sacked.Total() > 2 * terms.smss;
    if (atUna && (cues.quiet || (known && cues.timer && !sent.signalled && !reported && !hinted &&
                                 (terms.exact || !cues.answers || cues.wait >= LONG_SILENCE))))
    {
        ReadTimeout(sent, view, terms);
    }
    else if (MayProbe(view, terms) && IsTail(sent.segment, view, terms) &&
             !(cues.prompt && (reported || sent.signalled)) &&
             (!atUna || cues.wait >= flight.minRtt))
    {
        sent.cause = Sent::LOSS_PROBE;
    }
    else if (sent.signalled || reported)
    {
        // A capture that starts among the duplicates still shows FlightSize.
        const bool continues =
            !sent.signalled && flight.HasResent() && flight.una < view.history.unknownUntil;
        if ((known && !continues) || (view.history.IsFresh() && atUna && counts.possible >= 2 &&
                                      counts.possible <= DUP_THRESH))
        {
            sent.cause = Sent::RECOVERY;
            // A recovery starts at SND.UNA. One that seems not to, or that follows a doubtful one,
            // may have been under way for a while, and may end sooner than it seems.
            const Episode& last = view.episode;
            const bool underWay =
                !atUna || (last.doubtful && flight.una < last.nextWindowEnd && flight.HasResent());
            sent.doubtful = underWay || (cues.timer && !(sent.signalled && cues.answers)) ||
                            flight.una < view.blocksCutUntil || counts.missed > 0;
        }
        else
        {
            sent.blind = "a recovery began before what the capture shows";
        }
    }
    else if (atUna)
    {
        sent.cause = Sent::UNEXPLAINED;
        sent.blind = "neither duplicate ACKs nor a timeout explain a retransmission";
    }
}

void
ReadInRecovery(Sent& sent, const SenderView& view, const Terms& terms)
{
    const Episode& episode = view.episode;
    const Cues& cues = sent.cues;
    const auto& earlier = episode.unaResent;
    const bool counted = view.duplicates.counts.possible >= DUP_THRESH;
    if (cues.quiet || (earlier && cues.timer && !cues.prompt && !terms.sack && !episode.doubtful &&
                       !sent.segment.sharesQueue && (terms.exact || cues.wait >= LONG_SILENCE)))
    {
        ReadTimeout(sent, view, terms);
    }
    // RFC 6675's rescue may repeat a retransmission without knowing it lost, after a partial ACK.
    else if (earlier && episode.partialAcks == 0 && !episode.doubtful &&
             (view.flight.sacked.End() > earlier->high ||
              (episode.advanced && view.pipe.HasOvertaken(view.flight))))
    {
        sent.cause = Sent::LOST_RESEND;
        sent.doubtful = cues.timer && sent.segment.now - view.last.ack.now > PROMPT;
    }
    else
    {
        // After a partial ACK the sender may have left this recovery, and a new one resends SND.UNA
        // even if the old one just did.
        sent.doubtful =
            (cues.timer && (earlier || !cues.answers)) || (earlier && episode.partialAcks > 0) ||
            (counted && (episode.doubtful || (episode.partialAcks > 0 && !episode.advanced)));
    }
}

void
ReadGoingBack(Sent& sent, const SenderView& view, const Terms& terms)
{
    const Cues& cues = sent.cues;
    const bool again = view.episode.resent.Contains(view.flight.una);
    const bool counted =
        view.duplicates.counts.possible > 0 && view.duplicates.SinceNewAck() >= DUP_THRESH;
    const bool reported = view.flight.sacked.Total() > 0;
    if (cues.quiet ||
        (again && cues.timer && !reported && !(counted && (cues.prompt || !terms.exact))))
    {
        ReadTimeout(sent, view, terms);
    }
    else if (counted || (again && reported) || cues.timer)
    {
        // Plain Reno may start a fast recovery here, and others may have timed out again.
        sent.cause = Sent::RECOVERY;
        sent.doubtful = true;
    }
}

} // namespace

void
FindCause(Sent& sent, const SenderView& view, const Terms& terms)
{
    const Segment& segment = sent.segment;
    const Flight& flight = view.flight;
    if (sent.kind == Sent::NEW)
    {
        if (segment.now > view.last.cueTime + terms.Grace(PROMPT) && MayProbe(view, terms) &&
            segment.now - view.last.timerStart >= std::min(flight.ShortestRtt(), LONG_SILENCE))
        {
            sent.cues = FindCues(segment, view, terms);
            sent.cause = segment.Length() <= terms.smss ? Sent::LOSS_PROBE : Sent::ORDINARY;
        }
        return;
    }
    sent.cues = FindCues(segment, view, terms);
    const Episode::Phase phase = view.episode.phase;
    if (flight.una == NO_SEQ)
    {
        sent.cause = sent.cues.quiet ? Sent::TIMEOUT : Sent::ORDINARY;
    }
    else if (segment.end <= flight.una)
    {
        sent.blind = "the sender had not seen ACKs that the capture shows";
    }
    else if (flight.una < view.shutUntil)
    {
        sent.blind = "data was resent after the window had shut on it";
    }
    else if (segment.Length() <= view.path.smss)
    {
        sent.cause = Sent::SMALLER_SEGMENTS;
        sent.blind = phase == Episode::RECOVERY ? "the path MTU fell during a recovery" : nullptr;
    }
    else if (phase == Episode::OPEN)
    {
        ReadWhileOpen(sent, view, terms);
    }
    else if (segment.seq <= flight.una)
    {
        (phase == Episode::RECOVERY ? ReadInRecovery : ReadGoingBack)(sent, view, terms);
    }
}

} // namespace ns3::rfc5681::audit
