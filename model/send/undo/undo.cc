// SPDX-License-Identifier: GPL-2.0-only

#include "undo.h"

#include "d-sack.h"
#include "eifel.h"
#include "f-rto.h"

namespace ns3::rfc5681
{

Undo::Undo(const SendSpace& space)
    : m_space(space)
{
    if (space.settings.eifel)
    {
        m_detectors.push_back(std::make_unique<Eifel>(space));
    }
    if (space.settings.dsackUndo)
    {
        m_detectors.push_back(std::make_unique<DsackCounter>(space));
    }
    if (space.settings.frto)
    {
        m_detectors.push_back(std::make_unique<ForwardRto>(space));
    }
}

void
Undo::BeforeLoss(bool byTimeout, bool cuts)
{
    const bool byLinux = m_space.settings.undoRule == BY_LINUX;
    if (IsRecovering(m_space.phase) && !(byLinux && cuts))
    {
        // RFC 3522 section 3.2: the episode goes on. A cut for another loss cannot be undone.
        m_episode.end = m_space.Max();
        m_open = m_open && (byTimeout || !cuts);
        return;
    }
    m_episode = {byTimeout, m_space.Una(), m_space.Max()};
    m_open = true;
    const uint32_t cwnd = m_space.window.AlgorithmCwnd();
    const uint32_t segments = cwnd / m_space.Smss();
    // RFC 4015 step 0
    const uint32_t proven = byLinux ? (segments / 2 + segments / 4) * m_space.Smss()
                                    : std::min(m_space.log.FlightSize(), cwnd);
    m_before = Windows{cwnd, std::max(m_space.window.SsThresh(), proven)};
    if (m_space.phase == Phase::CWR)
    {
        m_before.reset();
    }
    for (const auto& detector : m_detectors)
    {
        detector->Start(m_episode);
    }
}

void
Undo::OnTimeout(bool repeated)
{
    for (const auto& detector : m_detectors)
    {
        detector->OnTimeout(repeated);
    }
}

void
Undo::OnResent(Range bytes, bool isProbe, const Time& now)
{
    for (const auto& detector : m_detectors)
    {
        detector->OnResent(bytes, isProbe, now);
    }
}

void
Undo::Forget()
{
    m_open = false;
}

Verdict
Undo::OnAck(const AckEvent& ack)
{
    if (ack.ece)
    {
        m_before.reset(); // RFC 4015 step 9
    }
    Verdict first;
    for (const auto& detector : m_detectors)
    {
        const Verdict verdict = detector->OnAck(ack, m_open ? &m_episode : nullptr);
        const bool late = first.lateOriginal || verdict.lateOriginal;
        if (first.kind == Verdict::NONE)
        {
            first = verdict;
        }
        first.lateOriginal = late;
        m_open = m_open && verdict.kind != Verdict::SPURIOUS;
    }
    return first;
}

std::optional<Windows>
Undo::Response(const AckEvent& ack) const
{
    if (!m_before)
    {
        return std::nullopt;
    }
    const Controller& window = m_space.window;
    uint32_t cwnd = m_before->cwnd;
    if (m_space.settings.undoRule == BY_RFC && !window.OwnsRecoveryWindow())
    {
        // RFC 4015 step 9
        const uint32_t burst = std::min(ack.acked.Size(), window.InitialWindow());
        cwnd = std::min(cwnd, m_space.WindowInUse() + burst);
    }
    // After a late verdict, the window may have grown past what it was.
    return Windows{std::max(cwnd, window.AlgorithmCwnd()),
                   std::max(m_before->ssthresh, window.SsThresh())};
}

} // namespace ns3::rfc5681
