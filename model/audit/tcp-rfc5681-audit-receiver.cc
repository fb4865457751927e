// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-receiver.h"

namespace ns3::rfc5681::audit
{
namespace
{

constexpr Nanos MAX_ACK_DELAY = 500 * MILLISECOND;
constexpr std::size_t MAX_WAITING = 4096;
constexpr const char* QUEUED = "its ACKs may have waited in a queue behind its host's data";
constexpr const char* DROPPED = "segments were lost between the capture point and the receiver";

/// How long "at once" may take. A capture adds scheduling and a coarse clock.
Nanos
AtOnce(const Terms& terms)
{
    return terms.exact ? MILLISECOND : 20 * MILLISECOND;
}

Nanos
LongestDelay(const Terms& terms)
{
    return MAX_ACK_DELAY + (terms.exact ? 0 : 10 * MILLISECOND);
}

} // namespace

void
ReceiverJudge::OnArrival(const Segment& segment, Ledger& ledger)
{
    if (segment.Has(RST))
    {
        m_demands.Clear();
        m_waiting.Clear();
    }
    m_ownAcked = segment.Has(ACK) ? std::max(m_ownAcked, segment.ack) : m_ownAcked;
    if (segment.Has(SYN) && m_next == NO_SEQ)
    {
        m_next = segment.seq + 1;
    }
    Arrival arrival{segment.at,
                    segment.now,
                    m_next,
                    ledger.terms.Segments(segment.Length()),
                    false,
                    false,
                    false,
                    segment.Length()};
    if (segment.Length() > 0 && !segment.Has(SYN | RST))
    {
        TakeData(segment, arrival, ledger);
    }
    if (segment.Has(FIN))
    {
        m_finAt = segment.end;
    }
    // An arrival with no news only adds to the ACKs that may follow.
    if (!m_arrivals.Empty() && ((m_arrivals.Back().next == m_next && !m_arrivals.Back().inOrder) ||
                                m_arrivals.Size() >= MAX_WAITING))
    {
        m_arrivals.Back().credits += arrival.credits;
        m_arrivals.Back().next = m_next;
        return;
    }
    arrival.next = m_next;
    m_arrivals.Push(arrival);
}

void
ReceiverJudge::TakeData(const Segment& segment, Arrival& arrival, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    if (!m_sawData && !terms.handshake)
    {
        // ACKs of earlier data may be on their way out, however many.
        m_spare = 2;
        m_uncountedUntil = std::max(m_uncountedUntil, segment.seq);
    }
    m_sawData = true;
    if (m_held.IsCrowded())
    {
        m_held.Clear();
    }
    if (m_next == NO_SEQ)
    {
        m_held.Add(segment.seq, segment.end);
        return;
    }
    // A receiver may drop what lies beyond its window, or comes with an ACK of unsent data.
    const bool acceptable =
        m_acked != NO_SEQ && segment.end <= m_edge && segment.Has(ACK) && segment.ack <= m_ownHigh;
    const bool gap = m_held.Total() > 0;
    const Seq before = m_next;
    if (segment.end <= m_next || (!acceptable && m_acked != NO_SEQ))
    {
        m_doubtfulUntil =
            segment.end > m_next ? std::max(m_doubtfulUntil, segment.end) : m_doubtfulUntil;
        return;
    }
    if (gap || segment.seq > m_next)
    {
        if (m_held.Add(std::max(segment.seq, m_next), segment.end) == 0)
        {
            return;
        }
        m_next = m_held.EndOfRun(m_next);
        m_held.RemoveBelow(m_next);
    }
    else
    {
        m_next = segment.end;
    }
    if (!acceptable || before < m_doubtfulUntil)
    {
        return;
    }
    if (m_next > before && m_waiting.Size() < MAX_WAITING)
    {
        m_waiting.Push({Clause::ACK_DELAY, segment.at, segment.now, before + 1});
    }
    if (!gap && m_next > before)
    {
        arrival.inOrder = true;
        arrival.length = m_next - before;
        arrival.full = arrival.length >= terms.smss;
        arrival.offloaded = arrival.credits > 1;
        m_fullSegments += arrival.full ? arrival.credits : 0;
        return;
    }
    if (m_demands.Size() < MAX_WAITING)
    {
        m_demands.Push({m_next > before ? Clause::ACK_GAP_FILL : Clause::ACK_OUT_OF_ORDER,
                        segment.at,
                        segment.now,
                        m_next > before ? before + 1 : m_next});
    }
}

void
ReceiverJudge::OnAck(const Segment& segment, Ledger& ledger)
{
    if (segment.Has(RST))
    {
        m_demands.Clear();
        m_waiting.Clear();
        m_edge = NO_SEQ;
    }
    if (segment.copy || segment.Has(RST))
    {
        return;
    }
    const bool probe = segment.seq < m_ownHigh && segment.seq == m_ownAcked - 1;
    m_ownHigh = std::max(m_ownHigh, segment.end + (segment.Has(SYN | FIN) ? 1 : 0));
    if (!segment.Has(ACK))
    {
        return;
    }
    m_sawAck = true;
    if (m_acked == NO_SEQ || ShowsUnseenData(segment))
    {
        Resynchronise(segment);
    }
    else if (DeniesSeenData(segment, ledger.terms))
    {
        m_lossy = true;
        m_doubtfulUntil = std::max({m_doubtfulUntil, m_next, m_held.End()});
        m_next = segment.ack;
        m_held.Clear();
        ledger.findings.HideAll(Clause::RECEIVER, DROPPED);
        Resynchronise(segment);
    }
    else if (m_sawData)
    {
        m_queued = !ledger.terms.exact &&
                   (m_ownAcked + 1 < m_ownHigh || segment.Length() > 0 || segment.sharesQueue);
        m_sharesQueue = segment.sharesQueue;
        JudgeDemands(segment, ledger);
        if (!m_waiting.Empty() && segment.ack >= m_waiting.Front().ack)
        {
            JudgeDelay(segment.at, segment.now, ledger);
        }
        else if (!m_waiting.Empty() && segment.Length() > 0 && !ledger.terms.exact)
        {
            // Its own data with an old ACK number was built earlier, and stood in a queue.
            m_queuedUntil = segment.now;
        }
        while (!m_waiting.Empty() && segment.ack >= m_waiting.Front().ack)
        {
            m_waiting.Pop();
        }
        if (segment.ack > m_doubtfulUntil && segment.ack > m_uncountedUntil)
        {
            const bool answered = JudgeCoverage(segment, ledger);
            if (segment.IsPureAck() && !probe)
            {
                JudgeCount(segment, answered, ledger);
            }
        }
        if (segment.ack >= m_next && m_held.Total() == 0)
        {
            Confirm(ledger);
        }
    }
    m_acked = std::max(m_acked, segment.ack);
    m_window = segment.window;
    m_edge = segment.ack + segment.window;
}

bool
ReceiverJudge::ShowsUnseenData(const Segment& segment) const
{
    if (segment.ack > m_next + (m_next == m_finAt ? 1 : 0))
    {
        return true;
    }
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        const auto [begin, end] = segment.blocks[i];
        if (m_held.EndOfRun(std::max(begin, m_next)) < end - 1 && end > m_doubtfulUntil + 1)
        {
            return true;
        }
    }
    return false;
}

bool
ReceiverJudge::DeniesSeenData(const Segment& segment, const Terms& terms) const
{
    // A duplicate ACK below data that has passed the capture point: that data never arrived.
    if (!segment.IsPureAck() || segment.ack != m_acked || segment.ack >= m_next ||
        m_waiting.Empty())
    {
        return false;
    }
    const bool reportsAbove = segment.blockCount > 0 && segment.blocks[0][0] > segment.ack &&
                              segment.blocks[0][0] <= m_next;
    const bool late = !m_queued && segment.window == m_window &&
                      segment.now - m_waiting.Front().time > AtOnce(terms);
    return terms.exact || reportsAbove || late ||
           (segment.window == m_window && m_demands.Empty() && m_spare == 0 &&
            !m_arrivals.Empty() && m_arrivals.Front().inOrder);
}

bool
ReceiverJudge::AckShowsGap(const Segment& segment) const
{
    return m_acked != NO_SEQ && segment.Has(ACK) && !segment.Has(RST) && !segment.copy &&
           ShowsUnseenData(segment) && (segment.ack > m_doubtfulUntil + 1 || segment.ack <= m_next);
}

void
ReceiverJudge::OnGap(Ledger& ledger)
{
    ledger.findings.HideAll(Clause::RECEIVER, CAPTURE_GAP);
    DropExpectations();
    m_acked = NO_SEQ;
}

void
ReceiverJudge::Resynchronise(const Segment& segment)
{
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        m_held.Add(segment.blocks[i][0], segment.blocks[i][1]);
    }
    m_next = m_held.EndOfRun(std::max(m_next, segment.ack));
    m_held.RemoveBelow(m_next);
    DropExpectations();
}

void
ReceiverJudge::DropExpectations()
{
    m_suspects.clear();
    m_demands.Clear();
    m_waiting.Clear();
    m_arrivals.Clear();
    m_uncountedUntil = m_sawData ? std::max(m_next, m_held.End()) : NO_SEQ;
    m_spare = m_sawData ? 2 : 0;
}

void
ReceiverJudge::ExpireDemands(const Stamp& at, Nanos now, Ledger& ledger)
{
    if (m_demands.Empty() || now - m_demands.Front().time <= AtOnce(ledger.terms))
    {
        return;
    }
    const Demand demand = m_demands.Front();
    if (!ledger.terms.exact && (m_queued || m_ownAcked + 1 < m_ownHigh))
    {
        ledger.findings.Hide(demand.clause, QUEUED);
    }
    else
    {
        Suspect({demand.clause,
                 demand.at,
                 at,
                 at,
                 0,
                 now - demand.time,
                 TIME,
                 demand.clause == Clause::ACK_GAP_FILL
                     ? "wait for the ACK of a segment that fills a gap"
                     : "wait for the ACK of a segment above a gap"},
                ledger);
    }
    while (!m_demands.Empty() && now - m_demands.Front().time > AtOnce(ledger.terms))
    {
        m_demands.Pop();
    }
}

void
ReceiverJudge::JudgeDemands(const Segment& segment, Ledger& ledger)
{
    ExpireDemands(segment.at, segment.now, ledger);
    // An ACK that has moved past a segment's turn answers it too: they were handled as a batch.
    while (m_demands.Size() > 1 && segment.ack > m_acked && segment.ack > m_demands.Front().ack &&
           m_demands.Front().clause == Clause::ACK_OUT_OF_ORDER)
    {
        m_demands.Pop();
    }
    if (m_demands.Empty() || segment.ack < m_demands.Front().ack)
    {
        return;
    }
    ledger.findings.Pass(m_demands.Front().clause);
    m_demands.Pop();
    while (!m_demands.Empty() && m_demands.Front().clause == Clause::ACK_GAP_FILL &&
           segment.ack >= m_demands.Front().ack)
    {
        m_demands.Pop();
    }
}

void
ReceiverJudge::JudgeDelay(const Stamp& at, Nanos now, Ledger& ledger)
{
    const Demand& oldest = m_waiting.Front();
    const Nanos wait = now - oldest.time;
    if (wait > LongestDelay(ledger.terms) &&
        (m_sharesQueue || now - m_queuedUntil <= MAX_ACK_DELAY))
    {
        ledger.findings.Hide(Clause::ACK_DELAY, QUEUED);
        return;
    }
    if (wait > LongestDelay(ledger.terms))
    {
        Suspect(
            {Clause::ACK_DELAY, oldest.at, at, at, MAX_ACK_DELAY, wait, TIME, "wait for an ACK"},
            ledger);
        return;
    }
    ledger.findings.Pass(Clause::ACK_DELAY);
    if (wait > AtOnce(ledger.terms) && !m_queued)
    {
        ledger.findings.Pass(Clause::DELAYED_ACK);
    }
}

bool
ReceiverJudge::JudgeCoverage(const Segment& segment, Ledger& ledger)
{
    const Terms& terms = ledger.terms;
    int64_t credits = 0;
    int64_t inOrder = 0;
    int64_t full = 0;
    Bytes bytes = 0;
    Bytes beforeLast = 0;
    bool offloaded = false;
    Stamp first;
    // The ACK was built after every arrival up to the one that brought its last byte.
    for (Seq reached = m_acked; reached < segment.ack && !m_arrivals.Empty(); m_arrivals.Pop())
    {
        const Arrival& arrival = m_arrivals.Front();
        if (reached >= m_next)
        {
            break; // The rest is a FIN.
        }
        reached = std::max(reached, arrival.next);
        credits = arrival.credits;
        if (arrival.inOrder)
        {
            first = inOrder++ == 0 ? arrival.at : first;
            full += arrival.full ? 1 : 0;
            beforeLast = bytes;
            bytes += arrival.length;
            offloaded = offloaded || arrival.offloaded;
        }
    }
    if (credits > 0)
    {
        // Data may carry the ACK number away before the ACK proper is sent.
        m_spare = credits - (segment.IsPureAck() ? 1 : 0);
    }
    if (inOrder > 1)
    {
        ledger.findings.Pass(Clause::DELAYED_ACK);
    }
    if (full > 2 && m_sharesQueue)
    {
        ledger.findings.Hide(Clause::ACK_EVERY_SECOND, QUEUED);
    }
    else if (full > 2 && full <= 4 && segment.skipsId)
    {
        ledger.findings.Hide(Clause::ACK_EVERY_SECOND, CAPTURE_GAP); // One ACK may be missing.
    }
    else if (full > 2 ||
             (terms.rmss > 0 && beforeLast >= 2 * std::max(terms.rmss, terms.smss) && !offloaded))
    {
        Suspect({Clause::ACK_EVERY_SECOND,
                 first,
                 segment.at,
                 segment.at,
                 2,
                 std::max(full, terms.Segments(bytes)),
                 SEGMENTS,
                 "under one ACK (counted by the sender's SMSS, which is stricter than section "
                 "4.2's 2 RMSS)"},
                ledger);
    }
    else if (offloaded && bytes > 2 * terms.smss)
    {
        ledger.findings.Hide(Clause::ACK_EVERY_SECOND,
                             "offload handed the receiver several segments as one");
    }
    else if (full > 0 && m_fullSegments > 1)
    {
        ledger.findings.Pass(Clause::ACK_EVERY_SECOND);
    }
    return credits > 0;
}

void
ReceiverJudge::JudgeCount(const Segment& segment, bool answered, Ledger& ledger)
{
    const bool update =
        segment.window > m_window || (segment.window != m_window && segment.ack == m_acked);
    if (!answered && !update)
    {
        if (m_spare > 0)
        {
            --m_spare;
        }
        else if (m_arrivals.Empty())
        {
            Suspect({Clause::ONE_ACK_PER_SEGMENT,
                     {},
                     segment.at,
                     segment.at,
                     1,
                     2,
                     ACKS,
                     "sent for one segment"},
                    ledger);
            return;
        }
        else if (m_arrivals.Front().credits > 1)
        {
            --m_arrivals.Front().credits;
        }
        else
        {
            m_arrivals.Pop();
        }
    }
    ledger.findings.Pass(Clause::ONE_ACK_PER_SEGMENT);
}

void
ReceiverJudge::Suspect(const Breach& breach, Ledger& ledger)
{
    m_suspects.push_back(breach);
    if (ledger.terms.exact || m_suspects.size() >= MAX_WAITING)
    {
        Confirm(ledger);
    }
}

void
ReceiverJudge::Confirm(Ledger& ledger)
{
    for (const Breach& breach : m_suspects)
    {
        ledger.findings.Fail(breach);
    }
    m_suspects.clear();
}

void
ReceiverJudge::OnSmssRaised(Ledger& ledger)
{
    Confirm(ledger);
    ledger.findings.Withdraw(Clause::ACK_EVERY_SECOND, "SMSS was not yet known");
    m_fullSegments = 0;
    for (std::size_t i = m_arrivals.Size(); i > 0; --i)
    {
        Arrival arrival = m_arrivals.Front();
        arrival.full = false;
        m_arrivals.Pop();
        m_arrivals.Push(arrival);
    }
}

void
ReceiverJudge::Finish(const Stamp& last, Nanos now, Ledger& ledger)
{
    ExpireDemands(last, now, ledger);
    if (!m_waiting.Empty() && now - m_waiting.Front().time > LongestDelay(ledger.terms))
    {
        JudgeDelay(last, now, ledger);
    }
    Confirm(ledger);
    if (m_lossy && !ledger.terms.exact)
    {
        for (const auto clause :
             {Clause::ACK_DELAY, Clause::ACK_OUT_OF_ORDER, Clause::ACK_GAP_FILL})
        {
            ledger.findings.Withdraw(clause, DROPPED);
        }
    }
    if (!m_sawAck)
    {
        ledger.findings.Forget(Clause::RECEIVER, "the capture holds none of the receiver's ACKs");
    }
}

} // namespace ns3::rfc5681::audit
