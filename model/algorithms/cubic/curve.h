// SPDX-License-Identifier: GPL-2.0-only

// CUBIC's congestion avoidance (RFC 9438 section 4). After a reduction the window follows a cubic
// function of time. It rises quickly, flattens at the window where the loss was, and then rises
// ever faster to look for more room. Beside it runs an estimate of Reno's window, and the larger of
// the two holds. All windows here are in segments.

#ifndef TCP_RFC5681_CURVE_H
#define TCP_RFC5681_CURVE_H

#include "ns3/nstime.h"

#include <optional>

namespace ns3::rfc5681
{

struct CubicConstants
{
    double beta;
    double c;
    bool fastConvergence;
    bool renoFriendly;
};

class Curve
{
  public:
    /// \param acked the segments that an ACK covers
    /// \return what it adds to cwnd
    double Increase(const CubicConstants& constants,
                    double cwnd,
                    double acked,
                    const Time& now,
                    const Time& rtt);

    /// \return whether the last increase followed Reno's window
    bool IsRenoFriendly() const
    {
        return m_renoFriendly;
    }

    /// Sections 4.6 and 4.7.
    void OnCongestion(const CubicConstants& constants, double cwnd);

    /// Section 4.8: the next stage starts at its own plateau.
    void OnTimeout();

    /// The next ACK in congestion avoidance starts a new stage.
    void EndEpoch()
    {
        m_epoch.reset();
    }

    /// Takes an interval out of the time of the present stage.
    void Pause(const Time& interval);

  private:
    std::optional<Time> m_epoch; //!< t_epoch.
    std::optional<double> m_wMax;
    std::optional<double> m_cwndPrior;
    double m_k{0};
    double m_wEst{0};
    bool m_renoFriendly{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CURVE_H
