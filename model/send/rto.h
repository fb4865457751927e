// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RTO_H
#define TCP_RFC5681_RTO_H

#include "../base/deadline.h"
#include "../base/settings.h"
#include "sent-log.h"

#include "ns3/rtt-estimator.h"

namespace ns3::rfc5681
{

/// The smoothed RTT and the retransmission timeout of RFC 6298, with its backoff. Its virtual
/// functions are what the attribute TimeoutRule chooses.
class Rto
{
  public:
    Rto(const Settings& settings, Ptr<RttEstimator> estimator);
    virtual ~Rto() = default;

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

    /// \return the least RTT of the connection, or zero
    const Time& Least() const
    {
        return m_least;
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
        AddSample(rtt, rtt, {1, 1});
    }

    /// Sections 2.2 to 2.4. A sample also ends the backoff.
    /// \param outstanding from SND.UNA to the highest byte sent
    /// \param newest the RTT of the newest segment that the same ACK reports, if it is exact
    void AddSample(const Time& rtt, const std::optional<Time>& newest, Range outstanding);

    /// RFC 4015 step 0: notes the estimate at a timeout.
    /// \param max one past the highest byte sent
    void NoteTimeout(Seq max);

    /// RFC 4015 step 11: that timeout was spurious, so the first sample from newer data is to make
    /// the estimate more careful.
    void AdaptToSpuriousTimeout();

    /// [loss-window] \return cwnd after a timeout
    virtual uint32_t LossWindow(uint32_t smss, const SentLog& /* log */) const
    {
        return smss;
    }

    /// \return whether an ACK restarts the timer although it acknowledges nothing new
    virtual bool IsPostponedBy(const AckEvent& /* ack */, const SentLog& /* log */) const
    {
        return false;
    }

    /// \return when a loss probe leaves that new data has made `due`
    virtual Time ProbeAt(const Time& due, const SentLog& /* log */, const Time& /* now */) const
    {
        return due;
    }

  protected:
    /// Sets m_smoothed. \return the timeout
    virtual Time Estimate(const Time& rtt, Range outstanding);

    const Settings& m_settings;
    std::optional<Time> m_smoothed;

  private:
    struct AtTimeout
    {
        Time smoothed;
        Time variation;
        Seq max;
        bool spurious;
    };

    Ptr<RttEstimator> m_estimator;
    std::optional<Time> m_handshake;
    Time m_base;
    Time m_least;
    uint32_t m_backoffs{0};
    uint64_t m_samples{0};
    std::optional<AtTimeout> m_atTimeout;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RTO_H
