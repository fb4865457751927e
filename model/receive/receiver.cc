// SPDX-License-Identifier: GPL-2.0-only

#include "receiver.h"

#include <algorithm>
#include <utility>

namespace ns3::rfc5681
{

using Arrival = AckPolicy::Arrival;

Receiver::Receiver(const Settings& settings,
                   const Options& options,
                   EcnFeedback& ecn,
                   const Segment& syn)
    : m_settings(settings),
      m_options(options),
      m_queue(Seq{syn.seq} + 1),
      m_policy(settings),
      m_first(Next()),
      m_edge(Next() + settings.FirstWindow()),
      m_lastAckSent(Next()),
      m_ecn(ecn)
{
    if (settings.autoTuneBuffers)
    {
        m_tuner.emplace(settings, options.stockPeer);
    }
    if (settings.pingPong)
    {
        m_dialogue.emplace(options.smss);
    }
}

bool
Receiver::InWindow(uint32_t seq) const
{
    const Seq position = Unwrap(seq, Next());
    return position >= Next() && position < m_edge;
}

bool
Receiver::IsPlausible(const Segment& segment) const
{
    const Seq seq = Unwrap(segment.seq, Next());
    const Seq lowest =
        m_options.manners.refusesOldAcks ? m_lastAckSent : Next() - std::max(m_offered, Buffer());
    // A FIN may follow a full window, and then takes one more number.
    return seq + segment.length >= lowest - 1 && seq <= m_edge + 1;
}

bool
Receiver::HeedsEcn(const Segment& segment) const
{
    return m_options.ecn &&
           (segment.length == 0 || Unwrap(segment.seq, Next()) + segment.length > Next());
}

bool
Receiver::MustAckBefore(const Segment& segment) const
{
    return m_policy.IsDelaying() && segment.length > 0 && m_ecn.IsChange(segment.ecn) &&
           HeedsEcn(segment);
}

void
Receiver::OnHeader(const Segment& segment)
{
    if (HeedsEcn(segment))
    {
        const bool hasData = segment.length > 0 && Unwrap(segment.seq, Next()) < m_edge;
        m_markChanged = hasData && m_ecn.IsChange(segment.ecn);
        m_ecn.OnSegment(segment, hasData);
    }
}

void
Receiver::NoteDuplicate(const Segment& segment)
{
    if (!m_options.sack || !m_settings.dsack || segment.length == 0 || segment.Has(TcpHeader::SYN))
    {
        return;
    }
    // [d-sack] RFC 2883 section 4: the first run of duplicate bytes, then the block around it.
    const Seq seq = Unwrap(segment.seq, Next());
    const Range duplicate = m_queue.FirstDuplicate({std::max(seq, m_first), seq + segment.length});
    if (!duplicate.Empty())
    {
        m_dsack = duplicate;
        m_leading = duplicate.begin >= m_queue.Next() ? std::optional(duplicate.begin) : m_leading;
    }
}

void
Receiver::OnRefused(const Segment& segment)
{
    NoteDuplicate(segment);
    if (segment.Has(TcpHeader::ACK) && IsBelowLastAck(segment))
    {
        HurryAcks();
        m_policy.SpendQuickAck();
    }
}

void
Receiver::HurryAcks()
{
    m_policy.AckQuickly(m_settings.quickAcks);
    if (m_dialogue)
    {
        m_dialogue->End();
    }
}

Arrival
Receiver::Store(const Segment& segment, Ptr<Packet> payload)
{
    const Seq expected = m_queue.Next();
    const Seq seq = Unwrap(segment.seq, expected);
    const Seq end = seq + segment.length;
    const Seq limit = m_fin.value_or(m_edge);
    const bool hadGap = m_queue.HasGap() || m_fin;
    if (Finished() || seq > limit)
    {
        return Arrival::UNUSABLE;
    }
    m_queue.Add(payload, seq, limit);
    if (segment.Has(TcpHeader::FIN) && !m_fin && end >= m_queue.End() && end <= limit)
    {
        m_fin = end;
        m_leading = m_settings.sackFin && !m_leading ? m_fin : m_leading;
    }
    if (seq > expected)
    {
        return Arrival::ABOVE_GAP;
    }
    if (m_queue.Next() > expected && hadGap)
    {
        return Arrival::FILLS_GAP;
    }
    if (Finished())
    {
        return Arrival::FINISHES;
    }
    return m_queue.Next() == expected || end > limit ? Arrival::UNUSABLE : Arrival::IN_ORDER;
}

AckPolicy::Verdict
Receiver::OnData(const Segment& segment,
                 Ptr<Packet> payload,
                 const Time& now,
                 const Time& rto,
                 const std::optional<Time>& rtt)
{
    NoteDuplicate(segment);
    const std::size_t blocks = m_queue.Blocks();
    const Arrival arrival = Store(segment, payload);
    if (arrival == Arrival::UNUSABLE)
    {
        HurryAcks();
    }
    else if (m_dialogue)
    {
        m_dialogue->OnData(segment, now);
    }
    // The sender of CWR has a small window, and waits for this ACK.
    const bool urgent = m_options.ecn && segment.Has(TcpHeader::CWR);
    if (m_settings.quickAcks > 0)
    {
        if (!m_lastDataAt || now - *m_lastDataAt > rto)
        {
            m_policy.AckQuickly(m_settings.quickAcks);
        }
        m_policy.AckQuickly(urgent ? 1 : 0);
        m_lastDataAt = now;
    }
    if (m_tuner && arrival != Arrival::UNUSABLE)
    {
        Tune(segment, now, rtt.value_or(rto));
    }
    m_duplicates = arrival == Arrival::ABOVE_GAP ? m_duplicates : 0;
    const bool quick = m_policy.IsQuick() && (urgent || !m_dialogue || !m_dialogue->IsOn());
    bool compresses = false;
    if (arrival == Arrival::ABOVE_GAP)
    {
        compresses = CountDuplicate(m_queue.Blocks() > blocks, quick);
    }
    AckPolicy::Verdict verdict = m_policy.OnArrival(arrival, quick);
    verdict = compresses ? AckPolicy::Verdict{false, cause::SACK_COMPRESSION} : verdict;
    if (std::exchange(m_markChanged, false) && !verdict.now)
    {
        verdict = {true, cause::MARK_CHANGE};
    }
    if (m_dsack && !verdict.now)
    {
        verdict = {true, cause::DUPLICATE_DATA};
    }
    m_duplicateDue = arrival == Arrival::ABOVE_GAP && Next() == m_lastAckSent;
    if (verdict.now)
    {
        m_ackDue = true;
    }
    else if (compresses && m_compressed == 1)
    {
        // Linux gives that timer a tenth of a millisecond of slack, which an idle host uses up.
        m_ackDeadline =
            now + Min(m_settings.sackCompression, rtt.value_or(rto) / 20) + MicroSeconds(100);
    }
    else if (!m_ackDeadline)
    {
        m_ackDeadline = now + m_settings.ackDelay; // [ack-delay] From the oldest arrival.
    }
    return verdict;
}

bool
Receiver::CountDuplicate(bool newBlock, bool quick)
{
    if (!m_settings.sackCompression.IsStrictlyPositive() || !m_options.sack || quick ||
        Next() != m_lastAckSent)
    {
        return false;
    }
    // Three duplicates go at once, for a sender that counts them. A second new block goes at once
    // too, since an ACK has room for only a few.
    ++m_duplicates;
    const bool waits = m_duplicates > 3 && !(newBlock && m_compressed > 0) && m_compressed < 44;
    m_compressed += waits ? 1 : 0;
    return waits;
}

void
Receiver::Tune(const Segment& segment, const Time& now, const Time& rtt)
{
    if (segment.timestamps && segment.length >= m_options.smss)
    {
        const uint32_t echo = segment.timestamps->echo;
        m_tuner->OnEcho(echo, static_cast<int32_t>(TimestampAt(now) - echo));
    }
    if (m_tuner->OnData(segment.length, Readable() - std::min(segment.length, Readable())))
    {
        m_policy.AckOnce();
    }
    if (Readable() > 0) // Linux measures when the application reads.
    {
        m_tuner->Measure(m_queue.Next() - m_first - Readable(),
                         std::max(segment.length, m_options.smss),
                         now,
                         rtt);
    }
}

uint32_t
Receiver::Buffer() const
{
    return m_tuner ? m_tuner->Buffer() : m_settings.receiveBuffer;
}

uint32_t
Receiver::Promised() const
{
    return Range{m_queue.Next(), m_edge}.Size();
}

uint32_t
Receiver::WorthOffering() const
{
    return std::clamp(Buffer() / 2, 1U, m_options.smss);
}

uint32_t
Receiver::WindowToOffer() const
{
    // Data above a gap lies inside the window already, and so takes nothing from it.
    const uint32_t free = Buffer() - std::min(Readable(), Buffer());
    const uint32_t room = m_tuner ? std::min(free, m_tuner->Window()) : free;
    const uint32_t window = std::max(room >= WorthOffering() ? room : 0, Promised());
    const uint32_t field =
        std::min<uint32_t>(window >> m_options.receiveShift, m_settings.maxWindowField);
    return field << m_options.receiveShift;
}

bool
Receiver::WindowUpdateIsDue() const
{
    const uint32_t window = WindowToOffer();
    // Otherwise the peer has room for a whole segment, and that will bring an ACK anyway.
    const bool hindered = window / 2 >= m_offered || Promised() < m_options.smss;
    return hindered && !m_fin && window >= Promised() + WorthOffering();
}

uint32_t
Receiver::SackBytesOnData() const
{
    if (!m_settings.sackOnData || !m_options.sack || !m_queue.HasGap())
    {
        return 0;
    }
    const std::size_t most = Segment::MAX_SACK_BLOCKS - (m_options.timestamps ? 1 : 0);
    return Segment::SackSize(std::min(m_queue.Blocks(), most));
}

void
Receiver::WriteSack(Segment& segment, std::size_t room)
{
    // ns-3's own sender has no use for D-SACK, and crashes on one while nothing is outstanding.
    if (m_dsack && room > 0 && (!m_options.stockPeer || m_dsack->end > Next()))
    {
        segment.sack[segment.sackCount++] = {static_cast<uint32_t>(m_dsack->begin),
                                             static_cast<uint32_t>(m_dsack->end)};
    }
    const std::optional<Seq> fin = m_settings.sackFin && !Finished() ? m_fin : std::nullopt;
    if (m_queue.HasGap() || fin)
    {
        m_queue.WriteSack(segment, room, m_leading, fin);
    }
    m_dsack.reset();
    m_leading.reset();
}

void
Receiver::WriteAck(Segment& segment, uint32_t spare)
{
    // [ack-out-of-order] A duplicate must repeat the window, or the peer will not count it.
    if (!m_duplicateDue)
    {
        m_offered = WindowToOffer();
    }
    // The window in a SYN is never scaled.
    const uint32_t shift = segment.Has(TcpHeader::SYN) ? 0 : m_options.receiveShift;
    segment.window = std::min<uint32_t>(m_offered >> shift, m_settings.maxWindowField);
    m_edge = std::max(m_edge, m_queue.Next() + (Seq{segment.window} << shift));

    segment.flags |= TcpHeader::ACK | (m_ecn.Echoes() ? TcpHeader::ECE : 0);
    segment.ack = static_cast<uint32_t>(Next());
    if (m_options.sack)
    {
        // [sack-blocks] Options count against the MSS, so data takes only the blocks that fit.
        std::size_t room = Segment::MAX_SACK_BLOCKS - (m_options.timestamps ? 1 : 0);
        while (segment.length > 0 && room > 0 &&
               (!m_settings.sackOnData || Segment::SackSize(room) > spare))
        {
            room = m_settings.sackOnData ? room - 1 : 0;
        }
        WriteSack(segment, room);
    }

    m_lastAckSent = Next();
    m_ackDue = false;
    m_duplicateDue = false;
    m_compressed = 0;
    m_ackDeadline.reset();
    m_policy.OnAckSent();
}

} // namespace ns3::rfc5681
