// SPDX-License-Identifier: GPL-2.0-only

#include "ack-reader.h"

#include <utility>

namespace ns3::rfc5681
{

void
AckReader::Open(const Segment& last)
{
    m_windowSeq = SequenceNumber32(last.seq);
    m_lastWindow = uint32_t{last.window} << (last.Has(TcpHeader::SYN) ? 0 : m_options.sendShift);
    m_space.rwnd = m_lastWindow;
}

const AckEvent&
AckReader::Read(const Segment& segment, bool bare)
{
    SentLog& log = m_space.log;
    const Seq number = Unwrap(segment.ack, log.Una());
    const uint32_t window = uint32_t{segment.window} << m_options.sendShift;
    const bool sameWindow = std::exchange(m_lastWindow, window) == window;
    // RFC 6675 section 5: an ACK that another has overtaken still counts for its SACK blocks.
    const bool overtaken = number < log.Una();
    const Seq ack = std::clamp(number, log.Una(), m_space.queue.End());

    // [duplicate-ack] Conditions (a) to (e). The answers to probes of a shut window do not count.
    m_event.restates = bare && !overtaken && ack == log.Una() && sameWindow && window > 0;
    m_event.repeats = m_event.restates && log.FlightSize() > 0;
    m_event.now = m_space.now;
    m_event.phase = m_space.phase;
    log.Acknowledge(ack, m_event);
    ReadEcho(segment);
    ReadSacks(segment);
    const std::optional<uint32_t> marked =
        overtaken ? std::nullopt : m_ecn.Marked(segment, m_event.delivered);
    m_event.ece = marked.has_value();
    m_event.marked = marked.value_or(0);
    if (number > ack)
    {
        m_space.fin = Fin::ACKED;
    }

    // RFC 9293 section 3.10.7.4: an overtaken segment has an outdated window.
    if (const SequenceNumber32 seq(segment.seq);
        m_event.Advances() || (!overtaken && seq >= m_windowSeq))
    {
        m_windowSeq = seq;
        m_space.rwnd = window;
    }
    m_space.nxt = std::max(m_space.nxt, ack);
    return m_event;
}

void
AckReader::ReadEcho(const Segment& segment)
{
    m_event.echo.reset();
    if (m_options.timestamps && segment.timestamps && segment.timestamps->echo != 0 &&
        m_event.Advances())
    {
        m_event.echo = segment.timestamps->echo;
        // RFC 7323 section 4.3 makes it the time of some copy of the bytes acknowledged. ns-3's own
        // TCP can echo one that is far older.
        if (m_event.ambiguous && m_event.EchoesBefore(m_event.firstSentAt))
        {
            m_event.echo.reset();
        }
    }
}

void
AckReader::ReadSacks(const Segment& segment)
{
    SentLog& log = m_space.log;
    m_event.dsack.reset();
    m_event.hasSack = m_options.sack && segment.sackCount > 0;
    if (!m_options.sack)
    {
        log.AssumeDeliveries(m_space.Smss(), m_event);
        return;
    }
    const auto block = [&](std::size_t i) {
        return Range{Unwrap(segment.sack[i].left, log.Una()),
                     Unwrap(segment.sack[i].right, log.Una())};
    };
    for (std::size_t i = 0; i < segment.sackCount; ++i)
    {
        const Range bytes = block(i);
        const bool withFin = m_space.fin != Fin::UNSENT && bytes.end == m_space.NextSeq();
        log.Sack({bytes.begin, withFin ? log.Max() : bytes.end}, withFin, m_event);
    }
    if (!m_event.hasSack || !m_space.settings.dsack)
    {
        return;
    }
    // RFC 2883 section 5: a first block below the ACK field, or inside the second, is a D-SACK.
    const Range first = block(0);
    // The report of a probe's byte says nothing about retransmissions or about the path.
    const bool ofProbe =
        first.begin == m_space.probedByte.begin && first.end == m_space.probedByte.end;
    if (!first.Empty() && !ofProbe && first.begin >= SentLog::FIRST_BYTE &&
        first.end <= log.Max() &&
        (first.end <= Unwrap(segment.ack, log.Una()) ||
         (segment.sackCount > 1 && first.begin >= block(1).begin && first.end <= block(1).end)))
    {
        m_event.dsack = first;
    }
}

} // namespace ns3::rfc5681
