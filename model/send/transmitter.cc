// SPDX-License-Identifier: GPL-2.0-only

#include "transmitter.h"

#include <utility>

namespace ns3::rfc5681
{

Transmitter::Transmitter(SendSpace& space,
                         Controller& controller,
                         Scheme& scheme,
                         WindowObserver& observer)
    : m_space(space),
      m_controller(controller),
      m_scheme(scheme),
      m_observer(observer),
      m_pacer(controller.Pacing())
{
}

std::optional<Transmission>
Transmitter::Take(uint32_t optionBytes)
{
    if (std::exchange(m_windowProbeDue, false))
    {
        return TakeWindowProbe();
    }
    if (std::exchange(m_lossProbeDue, false))
    {
        if (const std::optional<Transmission> probe = TakeLossProbe())
        {
            return probe;
        }
    }
    if (Choice choice = Choose(); !choice.bytes.Empty())
    {
        Range& bytes = choice.bytes;
        if (bytes.begin == m_space.Max() && 2 * optionBytes < m_space.Smss())
        {
            bytes.end = std::min(bytes.end, bytes.begin + m_space.Smss() - optionBytes);
        }
        return CountAsSent(choice, false);
    }
    // A FIN that may leave with data waits for any data that is still to be resent.
    if (m_space.closing && m_space.nxt == m_space.queue.End() &&
        (m_space.fin == Fin::UNSENT ||
         (m_space.fin == Fin::DUE_AGAIN &&
          (!m_space.manners.finWithData || m_space.log.FlightSize() == 0))))
    {
        return CountFin(false);
    }
    m_controller.OnStop(m_scheme.policy->InUse(), std::exchange(m_sentNew, false));
    if (!m_scheme.policy->HasBacklog())
    {
        m_controller.OnDrained();
    }
    return std::nullopt;
}

Choice
Transmitter::Choose()
{
    Recovery& recovery = *m_scheme.recovery;
    const bool held = m_pacer.Holds();
    m_deferred = false;
    if (m_space.phase == Phase::RECOVERY)
    {
        return held ? Choice{} : recovery.Next();
    }
    if (m_newDataDue)
    {
        const Range fresh = *m_newDataDue > 0 ? m_space.NewSegment() : Range{};
        if (!fresh.Empty())
        {
            --*m_newDataDue;
            m_controller.Report(cause::F_RTO_PROBE);
        }
        return {fresh};
    }
    SendPolicy& policy = *m_scheme.policy;
    if (!held && policy.HasBacklog() && m_space.rwnd > 0)
    {
        m_controller.RestartIfIdle();
        m_deferred = m_controller.Defers(policy.InUse());
        if (const Choice choice = m_deferred ? Choice{} : policy.Next(); !choice.bytes.Empty())
        {
            return choice;
        }
    }
    return recovery.LimitedTransmit(); // Whatever the pacing.
}

Transmission
Transmitter::TakeWindowProbe()
{
    // An empty probe lies just below SND.UNA. That draws an ACK only if the peer has got no
    // further.
    if (m_space.manners.emptyProbes && m_space.log.FlightSize() == 0)
    {
        return {Transmission::WINDOW_PROBE, {m_space.Una() - 1, m_space.Una() - 1}};
    }
    m_space.probedByte = {m_space.Una(), m_space.Una() + 1};
    m_space.log.OnProbed(m_space.probedByte.end);
    return {Transmission::WINDOW_PROBE, m_space.probedByte};
}

std::optional<Transmission>
Transmitter::TakeLossProbe()
{
    // RFC 8985 section 7.3: new data if there is any, or else the last segment again. Not every
    // peer SACKs a FIN, so to be safe one is the probe only when no data is outstanding.
    Range bytes = m_space.NewSegment();
    const SentLog::Record* tail = m_space.log.Tail();
    if (bytes.Empty() && tail != nullptr && !m_space.FinIsLastSegment())
    {
        bytes = m_space.Resend(
            {std::max(tail->bytes.begin, tail->bytes.end - m_space.Smss()), tail->bytes.end});
    }
    if (bytes.Empty() && !m_space.FinIsOutstanding())
    {
        return std::nullopt;
    }
    m_controller.Report(cause::LOSS_PROBE);
    m_space.lossProbeSize = m_space.log.Weigh(bytes.Size());
    return bytes.Empty() ? CountFin(true) : CountAsSent({bytes}, true);
}

Transmission
Transmitter::CountAsSent(const Choice& choice, bool isProbe)
{
    const Time& now = m_space.now;
    const Range bytes = choice.bytes;
    const bool isNew = bytes.begin == m_space.Max();
    if (choice.limitedTransmit)
    {
        m_controller.Report(cause::LIMITED_TRANSMIT);
    }
    if (m_space.log.InFlight() == 0)
    {
        m_controller.OnFlightStart();
    }
    m_space.log.OnSent(bytes, now);
    const bool fin =
        m_space.manners.finWithData && m_space.closing && bytes.end == m_space.queue.End();
    if (fin)
    {
        m_space.fin = Fin::SENT;
        m_space.log.OnFinSent(now, false);
    }
    if (bytes.begin <= m_space.nxt) // F-RTO's new data leaves go-back-N where it is.
    {
        m_space.nxt = std::max(m_space.nxt, bytes.end);
    }
    ++m_space.budget.used;
    m_space.lastSentAt = now;
    if (!isNew)
    {
        m_scheme.undo->OnResent(bytes, isProbe, now);
    }
    m_scheme.recovery->OnSent(choice);
    m_scheme.detector->OnSent(isNew, isProbe, now);
    m_observer.OnPosition(m_space);
    const uint32_t inUse = m_scheme.policy->InUse();
    m_controller.OnSent(bytes, inUse);
    m_sentNew = m_sentNew || isNew;
    return {isNew ? Transmission::NEW : Transmission::RESENT,
            bytes,
            isNew && std::exchange(m_cwrDue, false),
            fin,
            isNew && m_space.settings.push && m_pacer.EndsBurst(inUse)};
}

Transmission
Transmitter::CountFin(bool isProbe)
{
    const bool first = std::exchange(m_space.fin, Fin::SENT) == Fin::UNSENT;
    m_space.log.OnFinSent(m_space.now, true);
    m_scheme.detector->OnSent(first || isProbe, isProbe, m_space.now);
    return {Transmission::FIN, {m_space.Max(), m_space.Max()}, false, true};
}

Deadline
Transmitter::HeldUntil(const Time& now) const
{
    const bool waits = now < m_pacer.Until() &&
                       (m_space.phase == Phase::RECOVERY || m_scheme.policy->HasBacklog());
    return waits ? Deadline(m_pacer.Until()) : std::nullopt;
}

} // namespace ns3::rfc5681
