// SPDX-License-Identifier: GPL-2.0-only

// What the sender lets leave, and its timer.

#include "sender.h"

#include "pacer.h"

#include <utility>

namespace ns3::rfc5681
{

Sender::Sender(const Settings& settings,
               const Options& options,
               const ByteQueue& queue,
               Ptr<TcpSocketState> tcb,
               Ptr<RttEstimator> estimator,
               const DecisionTrace& trace)
    : m_settings(settings),
      m_options(options),
      m_tcb(tcb),
      m_space{settings, queue, Window(settings, tcb, trace)},
      m_rto(settings, estimator),
      m_recovery(Recovery::Make(m_space, options.sack))
{
}

void
Sender::Open(const Segment& last, const std::optional<Time>& rtt, const Time& now)
{
    m_windowSeq = SequenceNumber32(last.seq);
    m_lastAckWindow = uint32_t{last.window} << (last.Has(TcpHeader::SYN) ? 0 : m_options.sendShift);
    m_space.rwnd = m_lastAckWindow;
    m_space.scoreboard.Advance(m_space.una);
    m_openedAt = now;
    m_lastDataSent = now;
    PublishPosition();
    if (rtt)
    {
        AddRttSample(*rtt);
    }
    m_space.window.Open(!rtt);
}

std::optional<Transmission>
Sender::Take(const Time& now)
{
    if (std::exchange(m_probeDue, false))
    {
        const Range byte{m_space.una, m_space.una + 1};
        m_probedEnd = byte.end;
        m_rto.OnResent(byte.end);
        return Transmission{Transmission::PROBE, byte};
    }
    Range bytes;
    if (!m_recovering)
    {
        bytes = TakeOutsideRecovery(now);
    }
    else if (now >= m_heldUntil)
    {
        bytes = m_recovery->TakeSegment();
    }
    std::optional<Transmission> next;
    if (!bytes.Empty())
    {
        next = CountAsSent(bytes, now);
    }
    else if (m_space.closing && m_space.nxt == m_space.queue.End() &&
             (m_fin == Fin::UNSENT || m_fin == Fin::DUE_AGAIN))
    {
        // The FIN goes alone: once it has closed, ns-3's own TCP misplaces one that comes with
        // data.
        m_fin = Fin::SENT;
        next = Transmission{Transmission::FIN, {m_space.max, m_space.max}};
    }
    UpdateTimer(now, false);
    return next;
}

Range
Sender::TakeOutsideRecovery(const Time& now)
{
    SendSpace& space = m_space;
    if (space.nxt == space.queue.End() || space.rwnd == 0 ||
        (now < m_heldUntil && !LimitedTransmitIsDue()))
    {
        m_limitedDue = 0;
        return {};
    }
    // [restart-window] Only sending data resets this clock.
    // Waiting out a backed-off timer is not idleness, but backoff that outlives its data excuses
    // none.
    const bool outstanding = space.FlightSize() > 0;
    if (m_settings.idleRestart && now - m_lastDataSent > (outstanding ? m_rto.Get() : m_rto.Base()))
    {
        space.window.Restart(outstanding);
    }
    Seq limit = space.queue.End();
    if (space.nxt < space.max && m_recovery->UsesScoreboard())
    {
        // RFC 6675 section 5.1: after a timeout, fill in what is reported missing.
        const Range missing = space.scoreboard.FirstUnsacked({space.nxt, limit});
        space.nxt = missing.begin;
        limit = missing.end;
    }
    const Range segment = space.SegmentAt(space.nxt, space.window.Cwnd());
    if (!segment.Empty() && space.window.AllowsSegment())
    {
        return {segment.begin, std::min(segment.end, limit)};
    }
    return TakeLimitedTransmit();
}

bool
Sender::LimitedTransmitIsDue() const
{
    return m_limitedDue > 0 && m_space.nxt == m_space.max; // Only data never sent.
}

Range
Sender::TakeLimitedTransmit()
{
    // [limited-transmit] cwnd stays as it is.
    Window& window = m_space.window;
    const bool released = LimitedTransmitIsDue() && m_recovery->AllowsLimitedTransmit();
    const Range segment =
        released ? m_space.SegmentAt(m_space.max, window.Cwnd() + 2 * window.Smss()) : Range{};
    m_limitedDue = segment.Empty() ? 0 : m_limitedDue - 1;
    if (!segment.Empty())
    {
        m_limitedBytes += segment.Size();
        window.Report("limited-transmit", TcpRfc5681Clause::LIMITED_TRANSMIT);
    }
    return segment;
}

Transmission
Sender::CountAsSent(Range bytes, const Time& now)
{
    Window& window = m_space.window;
    Transmission sent{bytes.begin < m_space.max ? Transmission::RESENT : Transmission::NEW, bytes};
    if (m_space.FlightSize() == 0)
    {
        window.Signal(TcpSocketState::CA_EVENT_TX_START);
    }
    if (sent.kind == Transmission::NEW)
    {
        m_rto.OnSent(bytes.end, now);
        m_space.max = bytes.end;
        sent.cwr = std::exchange(m_cwrDue, false);
    }
    else
    {
        m_rto.OnResent(bytes.end);
    }
    m_space.nxt = std::max(m_space.nxt, bytes.end);
    if (m_space.nxt + window.Smss() > m_space.una + window.Cwnd())
    {
        m_cwndLimitedUntil = m_space.nxt;
    }
    window.CountSegment();
    m_lastDataSent = now;
    PublishPosition();
    if (m_tcb->m_pacing && (m_tcb->m_paceInitialWindow || m_space.una > SendSpace::FIRST_BYTE))
    {
        m_heldUntil = Max(m_heldUntil, now + PacingGap(*m_tcb, bytes.Size(), m_rto.Smoothed()));
    }
    return sent;
}

Deadline
Sender::HeldUntil(const Time& now) const
{
    const bool wantsToSend = m_recovering || m_space.nxt < m_space.queue.End();
    return now < m_heldUntil && wantsToSend ? Deadline(m_heldUntil) : std::nullopt;
}

bool
Sender::WindowIsShut() const
{
    return m_space.rwnd == 0 && m_space.una < m_space.queue.End();
}

void
Sender::UpdateTimer(const Time& now, bool restart)
{
    // A shut window is no loss, so the persist timer takes the place of the retransmission timer.
    if (WindowIsShut() != m_persisting)
    {
        m_persisting = !m_persisting;
        restart = true;
        if (std::exchange(m_probes, 0) > 0 && m_space.FlightSize() > 0)
        {
            GoBack(); // The window shrank, and the peer discarded what it cut off.
        }
    }
    if (!m_persisting && m_space.una == m_space.nxt &&
        (m_fin == Fin::UNSENT || m_fin == Fin::ACKED))
    {
        m_deadline.reset(); // RFC 6298 section 5.2
    }
    else if (m_persisting && (restart || !m_deadline))
    {
        const Time& first = m_settings.persistTimeout;
        m_deadline = now + Rto::BackOff(first.IsZero() ? m_rto.Get() : first, m_probes);
    }
    else if (restart || !m_deadline)
    {
        m_deadline = now + m_rto.Get(); // Sections 5.1, 5.3 and 5.6
    }
}

bool
Sender::OnTimer(const Time& now)
{
    if (m_silentTimeouts++ >= m_settings.dataRetries)
    {
        return false;
    }
    if (m_persisting)
    {
        m_probeDue = true;
        ++m_probes;
    }
    else
    {
        OnRetransmissionTimeout(now);
    }
    UpdateTimer(now, true);
    return true;
}

void
Sender::OnRetransmissionTimeout(const Time& now)
{
    m_rto.BackOff();
    if (m_fin == Fin::SENT)
    {
        m_fin = Fin::DUE_AGAIN;
    }
    if (m_space.FlightSize() == 0)
    {
        return;
    }
    // [repeat-timeout] "The same segment" is the one that the timer resent.
    const bool repeated = m_space.una < m_timerResentEnd;
    if (!repeated)
    {
        m_timerResentEnd = m_space.Resend({m_space.una, m_space.max}).end;
    }
    m_recovering = false;
    m_space.window.OnTimeout(m_space.FlightSize() - m_limitedBytes, repeated);
    m_lossEnd = m_space.max;
    m_ecnReducedEnd = 0;
    NoteReduction();
    GoBack();
    m_lastDataSent = now;
}

void
Sender::GoBack()
{
    if (std::exchange(m_recovering, false))
    {
        m_space.window.Deflate();
    }
    m_recovery->OnGoBack();
    m_space.scoreboard.Clear(); // RFC 2018 section 8: the peer may have reneged.
    m_space.nxt = m_space.una;
    m_dupAcks = 0;
    m_limitedDue = 0;
    m_limitedBytes = 0;
    m_heldUntil = Time();
    PublishPosition();
    UpdateCongState();
}

void
Sender::LowerSmss(uint32_t smss)
{
    if (smss >= m_space.window.Smss())
    {
        return;
    }
    // RFC 1191 section 6.4: what was too big is resent at once, and is no sign of congestion.
    if (m_space.FlightSize() > 0)
    {
        GoBack();
        m_deadline.reset();
    }
    m_space.window.LowerSmss(smss);
}

void
Sender::NoteReduction()
{
    m_reducedEnd = m_space.max;
    m_cwrDue = m_options.ecn;
}

void
Sender::PublishPosition()
{
    m_tcb->m_lastAckedSeq = Wrap(m_space.una);
    m_tcb->m_nextTxSequence = Wrap(m_space.nxt);
    m_tcb->m_highTxMark = Wrap(m_space.max);
    m_tcb->m_bytesInFlight = m_space.FlightSize();
}

} // namespace ns3::rfc5681
