// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RTO_H
#define TCP_RFC5681_RTO_H

#include "../base/range.h"
#include "../base/settings.h"

#include "ns3/rtt-estimator.h"

#include <deque>

namespace ns3::rfc5681
{

/// The retransmission timeout of RFC 6298: samples by Karn's rule, the formula, and backoff.
class Rto
{
  public:
    Rto(const Settings& settings, Ptr<RttEstimator> estimator);

    /// \return the timeout, backed off
    Time Get() const;

    /// \return the timeout that the samples alone give
    const Time& Base() const
    {
        return m_base;
    }

    /// \return `interval` doubled `times` times, up to the minute that section 2.5 allows
    static Time BackOff(Time interval, uint32_t times);

    void BackOff()
    {
        ++m_backoffs;
    }

    void OnSent(Seq end, const Time& now);
    void OnResent(Seq end);

    /// \return the round trip that an ACK of these bytes measures, unless any was sent twice
    std::optional<Time> Measure(Range acked, const Time& now);

    /// Sections 2.2 to 2.4. A sample also ends the backoff.
    void AddSample(const Time& rtt);

    Time Smoothed() const
    {
        return m_estimator->GetEstimate();
    }

  private:
    struct Sent
    {
        Seq end;
        Time at;
    };

    const Settings& m_settings;
    Ptr<RttEstimator> m_estimator;
    Time m_base;
    uint32_t m_backoffs{0};
    std::deque<Sent> m_sent; //!< The first transmission of each outstanding segment.
    Seq m_resentEnd{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RTO_H
