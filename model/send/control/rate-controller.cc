// SPDX-License-Identifier: GPL-2.0-only

#include "rate-controller.h"

#include "transmission-time.h"

namespace ns3::rfc5681
{

RateController::RateController(const ControlParts& parts, RateSampler::Totals& totals)
    : OpsController(parts),
      m_totals(totals),
      m_sampler(totals)
{
}

bool
RateController::OwnsRecoveryWindow() const
{
    return true;
}

void
RateController::Open(const SentLog& log, uint32_t smss, const std::optional<Time>& rtt)
{
    m_leastSample = rtt.value_or(Time::Max());
    OpsController::Open(log, smss, rtt);
}

void
RateController::OnRtt(const Time& smoothed, const Time& sample)
{
    m_leastSample = Min(m_leastSample, sample);
    OpsController::OnRtt(smoothed, sample);
}

void
RateController::OnFlightStart(const Time& now)
{
    if (m_log->FlightSize() == 0)
    {
        m_sampler.OnFlightStart(now);
    }
    OpsController::OnFlightStart(now);
}

Time
RateController::OnSent(Range bytes, uint32_t used, const Time& /* now */)
{
    m_sampler.OnSent(m_log->LastSerial());
    m_full = uint64_t{used} + m_smss > m_cwnd;
    const DataRate rate = m_tcb->m_pacingRate;
    return Paces() && rate.GetBitRate() > 0 ? TransmissionTime(bytes.Size(), rate) : Time();
}

void
RateController::OnDrained()
{
    if (uint64_t{m_log->InFlight()} + m_smss <= m_cwnd)
    {
        m_sampler.MarkApplicationLimited(m_log->InFlight());
    }
}

void
RateController::OnAck(const AckEvent& ack)
{
    TellOfAck(ack, ack.delivered, m_full);
}

void
RateController::Grow(const AckEvent& /* ack */)
{
}

void
RateController::AfterAck(const AckEvent& ack, uint32_t lost)
{
    if (ack.priorFlightSize == 0)
    {
        return; // This end only receives.
    }
    RateSampler::Sample sample = m_sampler.OnAck(ack, m_leastSample);
    sample.m_bytesLoss = lost;
    const SentLog::Record* oldest = m_log->Oldest();
    m_sampler.ForgetBefore(oldest != nullptr ? oldest->serial : m_log->LastSerial() + 1);
    m_algorithm->CongControl(m_tcb, m_totals, sample);
    if (HasChanged())
    {
        Publish(cause::ALGORITHM);
    }
}

void
RateController::StartRecovery(std::optional<uint32_t> flightSize)
{
    OnLoss(flightSize);
}

void
RateController::SetRecoveryWindow(int64_t /* excess */, const Cause& cause)
{
    if (cause.name != cause::PRR.name)
    {
        Publish({cause.name, cause::ALGORITHM.requirement});
    }
}

void
RateController::EndRecovery()
{
    Signal(TcpSocketState::CA_EVENT_COMPLETE_CWR);
    Publish({cause::RECOVERY_END.name, cause::ALGORITHM.requirement});
}

bool
RateController::Reduce(uint32_t flightSize, const Cause& cause)
{
    LowerSsThresh(flightSize);
    Publish({cause.name, cause::ALGORITHM.requirement});
    return false;
}

} // namespace ns3::rfc5681
