// SPDX-License-Identifier: GPL-2.0-only

#include "tail-probe.h"

namespace ns3::rfc5681
{

bool
TailProbe::OnAck(const AckEvent& ack)
{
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
        m_samplesAtProbe = m_space.rto.Samples();
    }
    else if (isNew)
    {
        Schedule(now);
        // Linux counts the RTO that bounds the wait from when the oldest segment left.
        const SentLog::Record* head = m_space.log.Head();
        if (m_due && head != nullptr && m_space.settings.timeoutRule == BY_LINUX &&
            head->sentAt + m_space.rto.Get() > now)
        {
            m_due = Min(*m_due, head->sentAt + m_space.rto.Get());
        }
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
    const std::optional<Time>& smoothed = m_space.rto.Smoothed();
    if (!smoothed)
    {
        m_due = now + Seconds(1);
        return;
    }
    // A lone segment may be waiting for a delayed ACK.
    const bool lone = log.Head() == log.Tail();
    Time wait = *smoothed + *smoothed + (lone ? settings.maxAckDelay : Time());
    if (settings.rackRule == BY_LINUX)
    {
        wait = RoundUp(lone ? wait : wait + MilliSeconds(2), settings.clockGranularity);
    }
    m_due = now + Max(wait, settings.clockGranularity);
}

bool
TailProbe::Expire()
{
    m_due.reset();
    // [one-loss-probe]
    return !m_end &&
           (m_space.rto.Samples() > m_samplesAtProbe || m_space.settings.rackRule == BY_LINUX);
}

void
TailProbe::Reset()
{
    m_due.reset();
    m_end.reset();
}

} // namespace ns3::rfc5681
