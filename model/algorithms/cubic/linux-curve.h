// SPDX-License-Identifier: GPL-2.0-only

// Linux keeps cwnd in whole segments, so its CUBIC does not add a fraction for each ACK. It works
// out how many acknowledged segments should pass between two steps of one segment, and counts them.
// It aims at the cubic function one minimum RTT ahead, and renews that aim when cwnd has moved or
// after 1/32 s. Its estimate of Reno's window keeps one slope throughout.

#ifndef TCP_RFC5681_LINUX_CURVE_H
#define TCP_RFC5681_LINUX_CURVE_H

#include "curve.h"

namespace ns3::rfc5681
{

class LinuxCurve
{
  public:
    /// \return whether the sample is believed; those just after a reduction are not
    bool AddRtt(const Time& rtt, const Time& now);

    /// \return the least RTT believed, or zero
    const Time& MinRtt() const
    {
        return m_minRtt;
    }

    /// \param acked the segments that an ACK covers
    /// \return the whole segments that it adds to cwnd
    uint32_t Increase(const CubicConstants& constants,
                      uint32_t cwnd,
                      double acked,
                      const Time& now);

    void OnCongestion(const CubicConstants& constants, uint32_t cwnd);
    void Pause(const Time& interval, const Time& now);

  private:
    /// \return how many acknowledged segments earn the next step
    uint32_t StepLength(const CubicConstants& constants, uint32_t cwnd, const Time& now);

    bool m_inEpoch{false};
    Time m_epoch;
    Time m_minRtt;
    uint32_t m_wMax{0};
    uint32_t m_plateau{0};
    double m_k{0};
    uint32_t m_renoWindow{0};
    double m_renoAcked{0}; //!< Towards the next step of Reno's window.
    double m_acked{0};     //!< Towards the next step of cwnd.
    uint32_t m_stepLength{2};
    uint32_t m_aimedFrom{0}; //!< cwnd when the step length was worked out.
    Time m_aimedAt;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_CURVE_H
