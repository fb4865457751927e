// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RATE_CONTROLLER_H
#define TCP_RFC5681_RATE_CONTROLLER_H

#include "ops-controller.h"
#include "rate-sampler.h"

namespace ns3::rfc5681
{

/// The controller for an algorithm with CongControl(), such as BBR. The algorithm gets a sample of
/// the delivery rate for each ACK, and sets cwnd and the pacing rate itself, in a recovery too.
class RateController : public OpsController
{
  public:
    /// \param totals those of the TcpRateOps that the algorithm was given
    RateController(const ControlParts& parts, RateSampler::Totals& totals);

    bool OwnsRecoveryWindow() const override;
    void Open(const SentLog& log, uint32_t smss, const std::optional<Time>& rtt) override;
    void OnRtt(const Time& smoothed, const Time& sample) override;
    void OnFlightStart(const Time& now) override;
    Time OnSent(Range bytes, uint32_t used, const Time& now) override;
    void OnDrained() override;
    void OnAck(const AckEvent& ack) override;
    void Grow(const AckEvent& ack) override;
    void AfterAck(const AckEvent& ack, uint32_t lost) override;
    void StartRecovery(std::optional<uint32_t> flightSize) override;
    void SetRecoveryWindow(int64_t excess, const Cause& cause) override;
    void EndRecovery() override;
    bool Reduce(uint32_t flightSize, const Cause& cause) override;

  private:
    const RateSampler::Totals& m_totals;
    RateSampler m_sampler;
    Time m_leastSample{Time::Max()};
    bool m_full{false}; //!< Whether the last segment filled cwnd.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RATE_CONTROLLER_H
