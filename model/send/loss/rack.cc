// SPDX-License-Identifier: GPL-2.0-only

#include "rack.h"

namespace ns3::rfc5681
{

/// Recoveries for which a widened reordering window lasts.
constexpr uint32_t WINDOW_PERSIST = 16;

void
WindowedMinimum::Add(const Time& sample, const Time& now)
{
    if (now >= m_periodEnd)
    {
        m_least = {Time::Max(), m_least[0]};
        m_periodEnd = now + Minutes(5);
    }
    m_least[0] = Min(m_least[0], sample);
}

Time
WindowedMinimum::Get() const
{
    const Time least = Min(m_least[0], m_least[1]);
    return least == Time::Max() ? Time() : least;
}

Rack::Rack(const SendSpace& space, SentLog& log, const Leniency& leniency)
    : LossDetector(space, log),
      m_probe(space, leniency),
      m_leniency(leniency)
{
}

Losses
Rack::OnAck(const AckEvent& ack)
{
    Update(ack);
    DetectReordering(ack);
    AdaptWindow(ack);
    const bool repaired = m_probe.OnAck(ack);
    Losses losses = DetectLoss(ack.now);
    losses.duplicate = ack.sacked > 0;
    losses.repairedByProbe = repaired;
    return losses;
}

void
Rack::Update(const AckEvent& ack)
{
    // Step 1. Until data is timed, the handshake's round trip is all there is.
    if (m_delivered == 0 && m_space.rto->Handshake())
    {
        m_minRtt.Add(*m_space.rto->Handshake(), ack.now);
    }
    if (ack.newestRtt)
    {
        m_minRtt.Add(*ack.newestRtt, ack.now);
    }
    // Step 2
    const Delivery* timed = nullptr;
    for (const Delivery& delivery : ack.deliveries)
    {
        const Time rtt = ack.now - delivery.sentAt;
        // A SACK echoes the last segment that arrived in order, which says nothing of this one.
        const bool cumulative = delivery.bytes.end <= ack.acked.end;
        const bool ambiguous =
            delivery.resent &&
            (rtt < m_minRtt.Get() || (cumulative && ack.EchoesBefore(delivery.sentAt)));
        if (!ambiguous && (timed == nullptr || TimesBetter(ack, delivery, *timed)))
        {
            timed = &delivery;
            m_rtt = rtt;
        }
        // Whichever copy arrived, it left no sooner than the first. So a short loss probe that
        // comes back faster than the minimum RTT still shows the losses before it.
        m_delivered = std::max(m_delivered, ambiguous ? delivery.firstSerial : delivery.serial);
    }
}

void
Rack::DetectReordering(const AckEvent& ack)
{
    // Step 3
    Seq fack = m_fack;
    for (const Delivery& delivery : ack.deliveries)
    {
        if (delivery.bytes.end < m_fack && !delivery.resent)
        {
            NoteReordering(delivery.bytes.begin);
        }
        fack = std::max(fack, delivery.bytes.end);
    }
    m_fack = fack;
}

void
Rack::NoteReordering(Seq seq)
{
    m_reorderingSeen = true;
    m_reordersFar =
        m_reordersFar || m_fack - seq > int64_t{m_space.settings.dupThresh} * m_space.Smss();
}

void
Rack::AdaptWindow(const AckEvent& ack)
{
    // Step 4
    if (m_dsackRound && m_log.Una() >= *m_dsackRound)
    {
        m_dsackRound.reset();
    }
    if (ack.dsack && !m_dsackRound && Widens(*ack.dsack))
    {
        m_dsackRound = m_log.Max();
        m_windowMultiplier = std::min(m_windowMultiplier + 1, 255U);
        m_windowPersist = WINDOW_PERSIST;
    }
    else if (IsRecovering(ack.phase) && !IsRecovering(m_space.phase) && m_windowPersist > 0 &&
             --m_windowPersist == 0)
    {
        m_windowMultiplier = 1;
    }
}

Time
Rack::ReorderingWindow() const
{
    if (!m_reorderingSeen &&
        (IsRecovering(m_space.phase) || m_log.SackedSegments() >= m_space.settings.dupThresh))
    {
        return {};
    }
    return Min(TimeStep(m_minRtt.Get().GetTimeStep() / 4 * m_windowMultiplier),
               m_space.rto->Smoothed().value_or(Time()));
}

Losses
Rack::DetectLoss(const Time& now)
{
    // Step 5. The list is in the order of sending, so the first that has time left ends the search.
    m_deadline.reset();
    const auto anyOverdue = [this] {
        return m_log.Oldest() != nullptr && m_log.Oldest()->serial < m_delivered;
    };
    if (anyOverdue())
    {
        const Time allowed = m_rtt + ReorderingWindow();
        while (anyOverdue() && m_log.Oldest()->sentAt + allowed <= now)
        {
            m_log.MarkLost(*m_log.Oldest());
        }
        if (anyOverdue())
        {
            // The timer waits until all of them are lost.
            const Time left = m_log.NewestBefore(m_delivered)->sentAt + allowed - now;
            m_deadline = now + RoundUp(left + m_leniency.slack, m_leniency.tick);
        }
    }
    Losses losses;
    losses.found = m_log.HasLost() || m_log.RepairsInFlight() > 0;
    losses.disorder = m_log.SackedSegments() > 0;
    losses.reorders = m_reordersFar;
    losses.fin =
        m_space.fin == Fin::SENT && m_log.FlightSize() == 0 && m_log.FinSerial() < m_delivered;
    return losses;
}

void
Rack::OnSent(bool isNew, bool isProbe, const Time& now)
{
    m_probe.OnSent(isNew, isProbe, now);
}

void
Rack::OnRecovery()
{
    m_probe.Reset();
}

void
Rack::OnGoBack()
{
    LossDetector::OnGoBack();
    m_probe.Reset();
    m_deadline.reset();
}

Time
Rack::AgeAtTimeout() const
{
    return (m_rtt.IsZero() ? m_space.rto->Smoothed().value_or(Time()) : m_rtt) + ReorderingWindow();
}

void
Rack::OnTimeout(const Time& now)
{
    // Section 6.3. What was SACKed stays so: reneging shows when SND.UNA reaches it.
    const Time allowed = AgeAtTimeout();
    m_log.MarkLost(*m_log.Head());
    while (m_log.Oldest() != nullptr && m_log.Oldest()->sentAt + allowed <= now)
    {
        m_log.MarkLost(*m_log.Oldest());
    }
    m_probe.Reset();
    m_deadline.reset();
}

Deadline
Rack::NextDeadline(const Deadline& timeout) const
{
    // Section 8: the reordering timer excludes the probe's. Neither puts the RTO off.
    return Earliest(m_deadline || !timeout ? m_deadline : m_probe.Due(), timeout);
}

Expiry
Rack::OnDeadline(const Time& now)
{
    if (m_deadline)
    {
        return *m_deadline <= now ? Expiry{Expiry::LOOK, DetectLoss(now)} : Expiry{};
    }
    if (m_probe.Due())
    {
        return {m_probe.Expire() ? Expiry::PROBE : Expiry::WAIT};
    }
    return {};
}

} // namespace ns3::rfc5681
