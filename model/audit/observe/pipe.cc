// SPDX-License-Identifier: GPL-2.0-only

#include "pipe.h"

namespace ns3::rfc5681::audit
{

void
Pipe::OnResend(const Segment& segment, const Flight& flight)
{
    constexpr std::size_t maxResends = 8192;
    const Seq seq = std::max(segment.seq, flight.una);
    const Seq end = std::min(segment.end, flight.high);
    // Data that the receiver has reported will not be reported as new again.
    if (seq < end && flight.sacked.EndOfRun(seq) < end && m_resends.Size() < maxResends)
    {
        m_resends.Push({seq, end, flight.high});
        m_undelivered.Add(seq, end);
        resent += end - seq;
    }
}

void
Pipe::OnAck(const Acked& acked, const Flight& flight, bool open, Bytes smss)
{
    const Segment& ack = acked.segment;
    if (acked.acked > 0)
    {
        // RFC 6582 deflates by what a partial ACK covers, less a segment.
        inflation =
            open ? 0 : std::max<Bytes>(0, inflation - acked.acked) + (acked.inRecovery ? smss : 0);
    }
    inflation += acked.kind == Duplicates::DUPLICATE || acked.kind == Duplicates::STALE ? smss : 0;
    if (m_resends.Empty())
    {
        return;
    }
    const Bytes before = m_undelivered.Total();
    m_undelivered.RemoveBelow(flight.una);
    for (std::size_t i = 0; i < ack.blockCount; ++i)
    {
        m_undelivered.Remove(ack.blocks[i][0], ack.blocks[i][1]);
    }
    if (m_undelivered.Total() < before)
    {
        std::size_t settled = m_resends.Size();
        for (; settled > 0; --settled)
        {
            const Resend& resend = m_resends.At(settled - 1);
            if (m_undelivered.EndOfRun(resend.seq) < resend.end)
            {
                m_overtaken = std::max(m_overtaken, resend.high);
                break;
            }
        }
        for (; settled > 0; --settled)
        {
            Drop();
        }
    }
    while (!m_resends.Empty() && m_resends.Front().high < std::max(flight.una, flight.sacked.End()))
    {
        Drop();
    }
    if (m_resends.Empty())
    {
        m_undelivered.Clear();
    }
}

void
Pipe::Drop()
{
    resent -= m_resends.Front().end - m_resends.Front().seq;
    m_resends.Pop();
}

void
Pipe::GiveUp(const Flight& flight)
{
    m_givenUp = flight.high;
    ForgetResends();
}

void
Pipe::ForgetResends()
{
    m_resends.Clear();
    m_undelivered.Clear();
    resent = 0;
}

} // namespace ns3::rfc5681::audit
