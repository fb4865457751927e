// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RTO_H
#define TCP_RFC5681_RTO_H

#include "../base/deadline.h"
#include "../base/settings.h"
#include "linux-rtt.h"

#include "ns3/rtt-estimator.h"

namespace ns3::rfc5681
{

/// The smoothed RTT and the retransmission timeout of RFC 6298, with its backoff.
class Rto
{
  public:
    Rto(const Settings& settings, Ptr<RttEstimator> estimator);

    /// \return the timeout, backed off
    Time Get() const
    {
        return m_backoffs == 0 ? m_base : rfc5681::BackOff(m_base, m_backoffs);
    }

    /// \return the timeout that the samples alone give
    const Time& Base() const
    {
        return m_base;
    }

    /// \return SRTT, or nothing before the first sample
    const std::optional<Time>& Smoothed() const
    {
        return m_smoothed;
    }

    /// \return the round trip of the handshake, unless a SYN was sent twice
    const std::optional<Time>& Handshake() const
    {
        return m_handshake;
    }

    /// \return how many samples there have been
    uint64_t Samples() const
    {
        return m_samples;
    }

    void BackOff()
    {
        ++m_backoffs;
    }

    void AddHandshake(const Time& rtt)
    {
        m_handshake = rtt;
        AddSample(rtt, {1, 1});
    }

    /// Sections 2.2 to 2.4. A sample also ends the backoff.
    /// \param outstanding from SND.UNA to the highest byte sent
    void AddSample(const Time& rtt, Range outstanding);

    /// RFC 4015 step 0: notes the estimate at a timeout.
    /// \param max one past the highest byte sent
    void NoteTimeout(Seq max);

    /// RFC 4015 step 11: that timeout was spurious, so the first sample from newer data is to make
    /// the estimate more careful.
    void AdaptToSpuriousTimeout();

  private:
    struct AtTimeout
    {
        Time smoothed;
        Time variation;
        Seq max;
        bool spurious;
    };

    const Settings& m_settings;
    Ptr<RttEstimator> m_estimator;
    LinuxRtt m_linux;
    std::optional<Time> m_smoothed;
    std::optional<Time> m_handshake;
    Time m_base;
    uint32_t m_backoffs{0};
    uint64_t m_samples{0};
    std::optional<AtTimeout> m_atTimeout;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RTO_H
