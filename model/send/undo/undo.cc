// SPDX-License-Identifier: GPL-2.0-only

#include "undo.h"

namespace ns3::rfc5681
{

Undo::Undo(const SendSpace& space, Detectors detectors)
    : m_space(space),
      m_detectors(std::move(detectors))
{
}

void
Undo::BeforeLoss(bool byTimeout, bool cuts)
{
    if (IsRecovering(m_space.phase) && !(cuts && StartsAnewAtEachCut()))
    {
        // RFC 3522 section 3.2: the episode goes on. A cut for another loss cannot be undone.
        m_episode.end = m_space.Max();
        m_open = m_open && (byTimeout || !cuts);
        return;
    }
    m_episode = {byTimeout, m_space.Una(), m_space.Max()};
    m_open = true;
    m_before = m_space.window;
    m_before->ssthresh = std::max(m_before->ssthresh, Proven());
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

std::optional<Window>
Undo::Response(uint32_t smooth) const
{
    // After a late verdict, the window may have grown past what it was.
    std::optional<Window> window = m_before;
    if (window)
    {
        window->cwnd = std::max(Restored(window->cwnd, smooth), m_space.window.cwnd);
        window->ssthresh = std::max(window->ssthresh, m_space.window.ssthresh);
    }
    return window;
}

} // namespace ns3::rfc5681
