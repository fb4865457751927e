// SPDX-License-Identifier: GPL-2.0-only

// The sender's answer to what arrives.

#include "../base/compat.h"
#include "sender.h"

#include <utility>

namespace ns3::rfc5681
{

bool
Sender::AcksUnsentData(const Segment& segment) const
{
    return Unwrap(segment.ack, m_space.una) > std::max(NextSeq(), m_probedEnd);
}

void
Sender::OnAck(const Segment& segment, bool bare, const Time& now)
{
    const Seq number = Unwrap(segment.ack, m_space.una);
    const Seq ack = std::min(number, m_space.queue.End());
    const uint32_t window = uint32_t{segment.window} << m_options.sendShift;
    const uint32_t flightSize = m_space.FlightSize();
    const bool sameWindow = std::exchange(m_lastAckWindow, window) == window;
    // [duplicate-ack] Conditions (a) to (e). The answers to probes of a shut window do not count.
    const bool repeats = flightSize > 0 && bare && ack == m_space.una && sameWindow && window > 0;
    if (!repeats && m_settings.IsRfc2581() && !m_recovery->UsesScoreboard())
    {
        m_dupAcks = 0; // RFC 2581 wants identical ACKs with nothing between them.
    }
    if (ack < m_space.una)
    {
        return;
    }

    const bool advances = ack > m_space.una;
    if (number > ack)
    {
        m_fin = Fin::ACKED;
    }
    if (advances || m_persisting)
    {
        m_silentTimeouts = 0;
    }
    UpdateRwnd(segment, advances);
    bool restartTimer = advances && OnNewAck(segment, ack, now);
    if (m_options.ecn && segment.Has(TcpHeader::ECE))
    {
        OnEcnEcho(flightSize, now);
    }
    const bool newSackInformation = UpdateScoreboard(segment);
    if (m_recovery->UsesScoreboard() ? newSackInformation : repeats)
    {
        // RFC 6298 section 5: the segment now resent gets a whole RTO.
        restartTimer = OnDuplicate(newSackInformation) || restartTimer;
    }
    UpdateTimer(now, restartTimer);
    UpdateCongState();
}

void
Sender::UpdateRwnd(const Segment& segment, bool advances)
{
    // RFC 9293 section 3.10.7.4: an overtaken segment has an outdated window.
    const SequenceNumber32 seq(segment.seq);
    if (advances || seq >= m_windowSeq)
    {
        m_windowSeq = seq;
        m_space.rwnd = m_lastAckWindow;
    }
}

bool
Sender::UpdateScoreboard(const Segment& segment)
{
    bool anyNew = false;
    for (std::size_t i = 0; m_options.sack && i < segment.sackCount; ++i)
    {
        Range block{Unwrap(segment.sack[i].left, m_space.una),
                    Unwrap(segment.sack[i].right, m_space.una)};
        if (block.end == NextSeq())
        {
            block.end = m_space.max; // Some peers count the FIN.
        }
        anyNew = m_space.scoreboard.Update(block, m_space.max) || anyNew;
    }
    return anyNew;
}

void
Sender::AddRttSample(const Time& rtt)
{
    m_rto.AddSample(rtt);
    m_tcb->m_minRtt = Min(m_tcb->m_minRtt, rtt);
    compat::SetRtt(*m_tcb, m_rto.Smoothed(), rtt);
}

void
Sender::SampleRtt(const Segment& segment, Range acked, const Time& now)
{
    if (const std::optional<Time> rtt = m_rto.Measure(acked, now))
    {
        AddRttSample(*rtt);
    }
    else if (m_options.timestamps && segment.timestamps && segment.timestamps->echo != 0)
    {
        // RFC 6298 section 3: the echo says which copy arrived, though only to a millisecond.
        const uint32_t elapsed =
            static_cast<uint32_t>(now.GetMilliSeconds()) - segment.timestamps->echo;
        if (elapsed > 0 && elapsed <= (now - m_openedAt).GetMilliSeconds() + 1)
        {
            AddRttSample(MilliSeconds(elapsed));
        }
    }
}

bool
Sender::OnNewAck(const Segment& segment, Seq ack, const Time& now)
{
    const Range acked{m_space.una, ack};
    m_space.una = ack;
    m_space.nxt = std::max(m_space.nxt, ack);
    m_space.max = std::max(m_space.max, ack); // The peer took a probe's byte.
    m_space.scoreboard.Advance(ack);
    m_dupAcks = 0;
    m_limitedDue = 0;
    m_limitedBytes = 0;
    PublishPosition();
    SampleRtt(segment, acked, now);

    const bool wasLimit = acked.begin < m_cwndLimitedUntil;
    compat::SetCwndLimited(*m_tcb, wasLimit);
    m_space.window.OnAcked(acked.Size(), m_rto.Smoothed());
    if (!m_recovering)
    {
        if (!(m_options.ecn && segment.Has(TcpHeader::ECE)))
        {
            m_space.window.Grow(wasLimit, acked.begin < m_lossEnd);
        }
        return true;
    }
    const Recovery::Progress progress = m_recovery->OnNewAck(acked.Size());
    if (progress == Recovery::Progress::OVER)
    {
        m_recovering = false;
        m_space.window.Deflate(); // [deflation] This ACK adds nothing.
    }
    return progress != Recovery::Progress::GOES_ON_WITH_OLD_TIMER;
}

void
Sender::OnEcnEcho(uint32_t flightSize, const Time& now)
{
    // RFC 3168 section 6.1.2: once for each window of data.
    if (m_recovering || m_space.una <= m_reducedEnd || flightSize == 0)
    {
        return;
    }
    m_tcb->m_ecnState = TcpSocketState::ECN_ECE_RCVD;
    if (m_space.window.Cwnd() <= m_space.window.Smss())
    {
        m_heldUntil = now + m_rto.Get(); // The window cannot shrink, so the rate does.
    }
    m_space.window.OnEcnEcho(flightSize);
    NoteReduction();
    m_ecnReducedEnd = m_reducedEnd;
}

bool
Sender::OnDuplicate(bool newSackInformation)
{
    if (m_recovering)
    {
        m_recovery->OnDuplicate();
        return false;
    }
    if (m_recovery->ShouldStart(++m_dupAcks))
    {
        StartRecovery();
        return true;
    }
    // [limited-transmit] [limited-transmit-sack]
    if (m_settings.limitedTransmit && m_dupAcks <= 2 && (newSackInformation || !m_options.sack))
    {
        // One segment, unless the pipe decides. Two is then all that cwnd + 2 SMSS can hold.
        m_limitedDue = m_recovery->UsesScoreboard() && m_space.window.AllowsSegment() ? 2 : 1;
    }
    return false;
}

void
Sender::StartRecovery()
{
    // [loss-reduction] Limited-transmit data is left out. RFC 3168 allows one cut for the marks
    // and losses of a window together.
    std::optional<uint32_t> flightSize;
    if (m_space.una >= m_ecnReducedEnd)
    {
        flightSize = m_space.FlightSize() - m_limitedBytes;
        NoteReduction();
    }
    m_recovering = true;
    m_heldUntil = Time(); // [fast-retransmit] At once, whatever the pacing.
    m_lossEnd = 0;
    m_ecnReducedEnd = 0; // [reduce-twice] A further loss is a new signal.
    m_space.window.EnterRecovery(flightSize, m_recovery->Start());
}

void
Sender::UpdateCongState()
{
    TcpSocketState::TcpCongState_t state =
        m_dupAcks > 0 ? TcpSocketState::CA_DISORDER : TcpSocketState::CA_OPEN;
    if (m_recovering)
    {
        state = TcpSocketState::CA_RECOVERY;
    }
    else if (m_space.una < m_lossEnd)
    {
        state = TcpSocketState::CA_LOSS;
    }
    else if (m_space.una < m_ecnReducedEnd)
    {
        state = TcpSocketState::CA_CWR;
    }
    m_space.window.SetState(state);
}

} // namespace ns3::rfc5681
