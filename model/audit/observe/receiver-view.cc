// SPDX-License-Identifier: GPL-2.0-only

#include "receiver-view.h"

namespace ns3::rfc5681::audit
{

Arrived
ReceiverView::OnArrival(const Segment& segment, const Terms& terms)
{
    Arrived arrived{segment};
    if (segment.Has(RST))
    {
        waiting.Clear();
    }
    m_ownAcked = segment.Has(ACK) ? std::max(m_ownAcked, segment.ack) : m_ownAcked;
    if (segment.Has(SYN) && next == NO_SEQ)
    {
        // The receiver may take data on a SYN (RFC 7413), or leave it.
        next = segment.seq + 1;
        doubtfulUntil = segment.Length() > 0 ? segment.end + 1 : doubtfulUntil;
    }
    arrived.before = next;
    if (segment.Length() > 0 && !segment.Has(SYN | RST))
    {
        TakeData(arrived, terms);
    }
    if (arrived.overlaps && !segment.copy && !waiting.Empty() &&
        segment.end >= waiting.Front().ack && m_again < waiting.Front().now)
    {
        m_again = segment.now;
        m_againStamp = segment.tsVal;
    }
    lastArrival = segment.now;
    if (segment.timestamps && segment.Has(ACK) && !m_stamps.Empty() &&
        IsNewer(segment.tsEcr, m_stamps.Front()))
    {
        while (!m_stamps.Empty() && IsNewer(segment.tsEcr, m_stamps.Front()))
        {
            m_stamps.Pop();
        }
        ++m_echoes;
        m_unseenEcho = m_unseenEcho || m_stamps.Empty() || m_stamps.Front() != segment.tsEcr;
    }
    m_finAt = segment.Has(FIN) ? segment.end : m_finAt;

    // Each segment that the capture missed may have drawn an ACK too.
    const int64_t missed = segment.ids == Ids::SKIP ? segment.skipped : 0;
    Arrival arrival{segment.at, next, terms.Segments(segment.Length())};
    if (arrived.kind == Arrived::IN_ORDER)
    {
        arrival.inOrder = true;
        arrival.length = next - arrived.before;
        arrival.full = arrival.length >= terms.smss;
        arrival.offloaded = arrival.credits > 1;
        fullSegments += arrival.full ? arrival.credits : 0;
    }
    arrival.credits += missed;
    unsureUntil = m_arrivals.Size() >= MAX_WAITING ? std::max(unsureUntil, next) : unsureUntil;
    // An arrival with no news only adds to the ACKs that may follow.
    if (!m_arrivals.Empty() && ((m_arrivals.Back().next == next && !m_arrivals.Back().inOrder) ||
                                m_arrivals.Size() >= MAX_WAITING))
    {
        m_arrivals.Back().credits += arrival.credits;
        m_arrivals.Back().next = next;
    }
    else
    {
        m_arrivals.Push(arrival);
    }
    return arrived;
}

void
ReceiverView::TakeData(Arrived& arrived, const Terms& terms)
{
    const Segment& segment = arrived.segment;
    if (!m_sawData && !terms.handshake)
    {
        // ACKs of earlier data may be on their way out, however many.
        m_spare = 2;
        m_start = segment.seq;
        unsureUntil = std::max(unsureUntil, segment.seq);
    }
    m_sawData = true;
    if (held.IsCrowded())
    {
        doubtfulUntil = std::max(doubtfulUntil, held.End());
        held.Clear();
    }
    if (next == NO_SEQ)
    {
        held.Add(segment.seq, segment.end);
        return;
    }
    // A receiver may drop what lies beyond its window, fails PAWS, or acknowledges unsent data.
    const bool acceptable = m_acked != NO_SEQ && !segment.outdated && segment.end <= m_edge &&
                            segment.Has(ACK) && segment.ack <= m_ownHigh;
    const bool gap = held.Total() > 0;
    arrived.overlaps = segment.seq < next;
    if (segment.end <= next)
    {
        arrived.kind = Arrived::DUPLICATE;
        return;
    }
    if (!acceptable && m_acked != NO_SEQ)
    {
        doubtfulUntil = std::max(doubtfulUntil, segment.end);
        return;
    }
    if (gap || segment.seq > next)
    {
        const Bytes added = held.Add(std::max(segment.seq, next), segment.end);
        arrived.overlaps = added < segment.Length();
        if (added == 0)
        {
            arrived.kind = Arrived::DUPLICATE;
            return;
        }
        next = held.EndOfRun(next);
        held.RemoveBelow(next);
    }
    else
    {
        next = segment.end;
    }
    if (!acceptable || arrived.before < doubtfulUntil)
    {
        return;
    }
    if (next == arrived.before)
    {
        arrived.kind = Arrived::ABOVE_GAP;
        return;
    }
    arrived.kind = gap ? Arrived::FILLS_GAP : Arrived::IN_ORDER;
    if (waiting.Size() < MAX_WAITING)
    {
        waiting.Push({segment, arrived.before + 1});
    }
}

Answered
ReceiverView::OnAck(const Segment& segment, const Terms& terms)
{
    Answered answered{segment};
    if (segment.Has(RST))
    {
        answered.reset = true;
        waiting.Clear();
        m_edge = NO_SEQ;
    }
    if (segment.copy || segment.Has(RST))
    {
        return answered;
    }

    const bool probe = segment.seq < m_ownHigh && segment.seq == m_ownAcked - 1;
    m_ownHigh = std::max(m_ownHigh, segment.Reach());
    if (!segment.Has(ACK))
    {
        return answered;
    }
    if (segment.timestamps && m_stamps.Size() < MAX_WAITING &&
        (m_stamps.Empty() || m_stamps.Back() != segment.tsVal))
    {
        m_stamps.Push(segment.tsVal);
    }
    sawAck = sawAck || !segment.Has(SYN) || terms.exact;
    answered.updates =
        segment.window > m_window || (segment.window != m_window && segment.ack == m_acked);
    answered.advances = segment.ack > m_acked;
    answered.invents =
        terms.handshake && m_sawData && segment.ack <= next && ReportsUnseenData(segment);
    if (m_acked == NO_SEQ || ShowsUnseenData(segment))
    {
        answered.reset = true;
        Resynchronise(segment);
    }
    else if (DeniesSeenData(segment, terms))
    {
        answered.reset = answered.denies = lossy = true;
        doubtfulUntil = std::max({doubtfulUntil, next, held.End()});
        next = segment.ack;
        held.Clear();
        Resynchronise(segment);
    }
    else if (m_sawData)
    {
        answered.judged = true;
        if (!waiting.Empty() && segment.ack >= waiting.Front().ack)
        {
            answered.oldest = waiting.Front();
        }
        else if (!waiting.Empty() && segment.Length() > 0 && !terms.exact)
        {
            // Its own data with an old ACK number was built earlier, and stood in a queue.
            m_queuedUntil = segment.now;
        }
        while (!waiting.Empty() && segment.ack >= waiting.Front().ack)
        {
            waiting.Pop();
        }
        Match(answered, probe);
    }
    m_acked = std::max(m_acked, segment.ack);
    m_window = segment.window;
    m_edge = segment.ack + segment.window;
    return answered;
}

void
ReceiverView::Match(Answered& answered, bool probe)
{
    const Segment& segment = answered.segment;
    if (segment.ack <= doubtfulUntil || segment.ack <= unsureUntil)
    {
        return;
    }
    const bool covers = Cover(answered);
    m_slowStretches +=
        answered.full > 2 && segment.at.time - answered.first.time >= MILLISECOND ? 1 : 0;
    m_acks += answered.full > 0 ? 1 : 0;
    answered.counted = segment.IsPureAck() && !probe && (covers || !segment.signals);
    answered.surplus = answered.counted && !covers && !answered.updates && !SpendCredit();
}

bool
ReceiverView::Cover(Answered& answered)
{
    const Segment& segment = answered.segment;
    int64_t credits = 0;
    // The ACK was built after every arrival up to the one that brought its last byte.
    for (Seq reached = m_acked; reached < std::min(segment.ack, next) && !m_arrivals.Empty();
         m_arrivals.Pop())
    {
        const Arrival& arrival = m_arrivals.Front();
        reached = std::max(reached, arrival.next);
        credits = arrival.credits;
        if (arrival.inOrder)
        {
            answered.first = answered.inOrder++ == 0 ? arrival.at : answered.first;
            answered.full += arrival.full ? 1 : 0;
            answered.beforeLast = answered.bytes;
            answered.bytes += arrival.length;
            answered.offloaded = answered.offloaded || arrival.offloaded;
        }
    }
    if (credits > 0)
    {
        // Data may carry the ACK number away before the ACK proper is sent.
        m_spare = credits - (segment.IsPureAck() ? 1 : 0);
    }
    return credits > 0;
}

bool
ReceiverView::SpendCredit()
{
    if (m_spare > 0)
    {
        --m_spare;
    }
    else if (m_arrivals.Empty())
    {
        return false;
    }
    else if (--m_arrivals.At(0).credits == 0)
    {
        m_arrivals.Pop();
    }
    return true;
}

bool
ReceiverView::ShowsUnseenData(const Segment& segment) const
{
    return segment.ack > next + (next == m_finAt ? 1 : 0) || ReportsUnseenData(segment);
}

bool
ReceiverView::ReportsUnseenData(const Segment& segment) const
{
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        const auto [begin, end] = segment.blocks[i];
        if (held.EndOfRun(std::max({begin, next, doubtfulUntil})) < end - 1)
        {
            return true;
        }
    }
    return false;
}

bool
ReceiverView::DeniesSeenData(const Segment& segment, const Terms& terms) const
{
    // A duplicate ACK below data that has passed the capture point: that data never arrived.
    if (!segment.IsPureAck() || segment.signals || segment.ack != m_acked || segment.ack >= next ||
        waiting.Empty())
    {
        return false;
    }
    const bool reportsAbove = segment.blockCount > 0 && segment.blocks[0][0] > segment.ack &&
                              segment.blocks[0][0] <= next;
    const bool queued = IsSending() || segment.sharesQueue;
    const bool late =
        !queued && segment.window == m_window && segment.now - waiting.Front().now > AtOnce(terms);
    return terms.exact || reportsAbove || late ||
           (segment.window == m_window && held.Total() == 0 && m_spare == 0 &&
            !m_arrivals.Empty() && m_arrivals.Front().inOrder);
}

bool
ReceiverView::MayHaveQueued(const Segment& ack, Nanos arrival, Nanos deadline)
{
    const bool behindData = ack.lastBulk >= arrival - STALL;
    return ack.distance > 0 || (behindData && ack.earliest <= deadline) ||
           (ack.sharesQueue && (!ack.timestamps || ack.now - ack.lag <= deadline));
}

const char*
ReceiverView::ExcuseDelay(const Answered& answered, Nanos limit, const Terms& terms) const
{
    const Segment& ack = answered.segment;
    const Nanos arrival = answered.oldest->now;
    if (MayHaveQueued(ack, arrival, arrival + limit) || ack.now - m_queuedUntil <= limit)
    {
        return QUEUED;
    }
    // Data that came twice before its ACK may have reached TCP only the second time. A D-SACK block
    // or the echo of an older timestamp rules that out.
    if (m_again >= arrival)
    {
        const bool arrived =
            terms.exact || ack.HasDsack() || (ack.timestamps && IsNewer(m_againStamp, ack.tsEcr));
        if (!arrived)
        {
            return "data that was resent may have been lost after the capture point";
        }
    }
    // An earlier ACK is missing only if something else can have drawn this one.
    const bool drawn =
        !ack.IsPureAck() || answered.updates || ack.signals || ack.now - lastArrival <= limit;
    return ack.ids == Ids::SKIP || (ack.ids == Ids::SILENT && drawn) ? CAPTURE_GAP : nullptr;
}

bool
ReceiverView::AckShowsGap(const Segment& segment) const
{
    // An ACK of data from before the capture began is no gap.
    return m_acked != NO_SEQ && m_sawData && segment.Has(ACK) && !segment.Has(RST) &&
           !segment.copy && ShowsUnseenData(segment) &&
           (m_start <= next || segment.ack > held.EndOfRun(m_start)) &&
           (segment.ack > held.EndOfRun(doubtfulUntil) + 1 || segment.ack <= next);
}

Nanos
ReceiverView::FirstUnanswered(const Segment& segment) const
{
    const Waiting* first = std::find_if(waiting.begin(), waiting.end(), [&](const Waiting& data) {
        return data.ack > segment.ack;
    });
    return first == waiting.end() || !segment.Has(ACK) || segment.Has(RST) || lossy ? segment.now
                                                                                    : first->now;
}

void
ReceiverView::OnGap()
{
    DropExpectations();
    m_acked = NO_SEQ;
}

void
ReceiverView::Resynchronise(const Segment& segment)
{
    for (std::size_t i = 0; i < segment.blockCount; ++i)
    {
        held.Add(segment.blocks[i][0], segment.blocks[i][1]);
    }
    next = held.EndOfRun(std::max(next, segment.ack));
    held.RemoveBelow(next);
    DropExpectations();
}

void
ReceiverView::DropExpectations()
{
    waiting.Clear();
    m_arrivals.Clear();
    unsureUntil = m_sawData ? std::max(next, held.End()) : NO_SEQ;
    m_spare = m_sawData ? 2 : 0;
}

void
ReceiverView::OnSmssRaised()
{
    fullSegments = 0;
    for (std::size_t i = 0; i < m_arrivals.Size(); ++i)
    {
        m_arrivals.At(i).full = false;
    }
}

} // namespace ns3::rfc5681::audit
