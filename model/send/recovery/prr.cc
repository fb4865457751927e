// SPDX-License-Identifier: GPL-2.0-only

#include "prr.h"

#include <utility>

namespace ns3::rfc5681
{

bool
PrrRecovery::SendsByPipe() const
{
    return true;
}

bool
PrrRecovery::ShouldStart(const Losses& losses) const
{
    // [reduce-twice] The loss of what left after the last cut is a new sign of congestion.
    const bool sentSinceCut = losses.marks.latest > m_lastBeforeCut;
    const bool twice = m_space.settings.reduceTwice;
    switch (m_space.phase)
    {
    case Phase::RECOVERY:
        return twice && sentSinceCut;
    case Phase::LOSS:
        return twice ? sentSinceCut : losses.marks.repair;
    default:
        // What a smaller MTU or a shrunk window made the sender resend shows no congestion.
        return losses.found && (m_space.Una() >= m_goBackEnd || sentSinceCut);
    }
}

int64_t
PrrRecovery::Start(const AckEvent& ack, const Losses& losses, uint32_t priorCwnd)
{
    // Section 6.1
    const SentLog& log = m_space.log;
    const bool byLinux = m_space.settings.reductionRule == BY_LINUX;
    const int64_t recoverable =
        int64_t{log.FlightSize()} - log.SackedBytes() + ack.sacked + ack.acked.Size();
    m_recoverFs = std::max<int64_t>(byLinux ? priorCwnd : recoverable, 1);
    m_delivered = 0;
    m_out = 0;
    m_lastBeforeCut = log.LastSerial();
    m_firstResendDue = true;
    const uint32_t delivered = byLinux && ack.delivered == 0 ? m_space.Smss() : ack.delivered;
    return Step(delivered, ack.Advances() && losses.marks.bytes == 0);
}

Progress
PrrRecovery::OnAck(const AckEvent& ack, const Losses& losses)
{
    if (m_space.phase != Phase::RECOVERY || ack.delivered == 0)
    {
        return {};
    }
    const bool safeAck = ack.Advances() && losses.marks.bytes == 0;
    return {RecoveryWindow{Step(ack.delivered, safeAck), cause::PRR}};
}

int64_t
PrrRecovery::Step(uint32_t delivered, bool safeAck)
{
    // [proportional-rate]
    const int64_t smss = m_space.Smss();
    const int64_t ssthresh = std::min(m_space.window.SsThresh(), Controller::MAX_WINDOW);
    const int64_t inFlight = m_space.log.InFlight();
    m_delivered += delivered;
    int64_t sndCnt = 0;
    if (inFlight > ssthresh)
    {
        // Rounded up to whole segments, as in the RFC's figures.
        const int64_t unit = m_recoverFs * smss;
        sndCnt = (m_delivered * ssthresh + unit - 1) / unit * smss - m_out;
    }
    else
    {
        sndCnt = std::max<int64_t>(m_delivered - m_out, delivered) + (safeAck ? smss : 0);
        sndCnt = std::min(sndCnt, ssthresh - inFlight);
    }
    sndCnt = std::max(sndCnt, m_out == 0 ? smss : 0);
    return inFlight + sndCnt - m_space.window.AlgorithmCwnd();
}

void
PrrRecovery::OnGoBack()
{
    m_lastBeforeCut = m_space.log.LastSerial();
    m_goBackEnd = m_space.Max();
    m_firstResendDue = true;
}

void
PrrRecovery::OnUndo()
{
    m_goBackEnd = 0;
    m_firstResendDue = false;
}

bool
PrrRecovery::HasBacklog() const
{
    return m_space.log.HasLost() || m_space.Max() < m_space.queue.End();
}

Choice
PrrRecovery::Next()
{
    const SentLog& log = m_space.log;
    const Range segment =
        log.HasLost() ? m_space.Resend(log.FirstLost(m_space.Smss())) : m_space.NewSegment();
    if (segment.Empty())
    {
        return {};
    }
    if (std::exchange(m_firstResendDue, false) && log.HasLost())
    {
        return {segment};
    }
    // [limited-transmit] Each segment that is SACKed makes room for a new one.
    const uint64_t cwnd = m_space.window.Cwnd();
    const bool beyondCwnd = !IsRecovering(m_space.phase) && !log.HasLost() &&
                            uint64_t{log.FlightSize()} + segment.Size() > cwnd;
    if (uint64_t{log.InFlight()} + segment.Size() > cwnd || !m_space.budget.HasRoom() ||
        (beyondCwnd && !m_space.settings.limitedTransmit))
    {
        return {};
    }
    return {segment, beyondCwnd};
}

void
PrrRecovery::OnSent(const Choice& choice)
{
    m_out += choice.bytes.Size(); // Section 6.3
}

} // namespace ns3::rfc5681
