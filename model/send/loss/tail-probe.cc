// SPDX-License-Identifier: GPL-2.0-only

#include "tail-probe.h"

namespace ns3::rfc5681
{

bool
TailProbe::OnAck(const AckEvent& ack)
{
    m_expired = m_expired && !ack.Advances();
    if (ack.Advances() || m_space.log.SackedSegments() > 0 || m_space.fin == Fin::ACKED)
    {
        Schedule(ack.now);
    }
    if (!m_end || ack.acked.end < *m_end)
    {
        return false;
    }
    const bool needless = !m_isRetransmission || (ack.dsack && Caused(*ack.dsack));
    const bool repaired = !needless && ack.acked.end > *m_end;
    if (needless || repaired || (ack.restates && !ack.hasSack))
    {
        m_end.reset();
    }
    return repaired;
}

void
TailProbe::OnSent(bool isNew, bool isProbe, const Time& now)
{
    if (isProbe)
    {
        m_end = m_space.Max();
        m_isRetransmission = !isNew;
        m_samplesAtProbe = m_space.rto->Samples();
    }
    else if (isNew && !m_expired) // Each expiry restarts the RTO, which new data must not put off.
    {
        Schedule(now);
        m_due = m_due ? m_space.rto->ProbeAt(*m_due, m_space.log, now) : m_due;
    }
}

void
TailProbe::Schedule(const Time& now)
{
    const Settings& settings = m_space.settings;
    const SentLog& log = m_space.log;
    if (!settings.lossProbe || IsRecovering(m_space.phase) || log.SackedSegments() > 0 ||
        (log.FlightSize() == 0 && !m_space.FinIsOutstanding()))
    {
        m_due.reset();
        return;
    }
    const std::optional<Time>& smoothed = m_space.rto->Smoothed();
    if (!smoothed)
    {
        m_due = now + Seconds(1);
        return;
    }
    // A lone segment may be waiting for a delayed ACK.
    const bool lone = log.Head() == (m_space.FinIsLastSegment() ? nullptr : log.Tail());
    const Time margin = lone ? settings.maxAckDelay : m_leniency.slack;
    const Time wait = RoundUp(*smoothed + *smoothed + margin, m_leniency.tick);
    m_due = now + Max(wait, settings.clockGranularity);
}

bool
TailProbe::Expire()
{
    m_due.reset();
    m_expired = true;
    // [one-loss-probe]
    return !m_end && (m_space.rto->Samples() > m_samplesAtProbe || m_leniency.probesWithoutSample);
}

void
TailProbe::Reset()
{
    m_due.reset();
    m_end.reset();
}

} // namespace ns3::rfc5681
