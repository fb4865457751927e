// SPDX-License-Identifier: GPL-2.0-only

// Proportional Rate Reduction (RFC 9937) spreads the reduction of the window over a round trip. For
// each byte delivered it sends ssthresh / RecoverFS bytes, so the ACK clock never stops. If losses
// take the flight below ssthresh, it refills no faster than slow start.

#ifndef TCP_RFC5681_PRR_H
#define TCP_RFC5681_PRR_H

#include "send-space.h"

#include <algorithm>

namespace ns3::rfc5681
{

/// The state of one reduction, for a loss or for an ECN mark.
class Prr
{
  public:
    /// Section 6.1
    explicit Prr(int64_t recoverFs = 1)
        : m_recoverFs(std::max<int64_t>(recoverFs, 1))
    {
    }

    /// [proportional-rate] Section 6.2. \return cwnd
    int64_t OnAck(const Window& window, int64_t inFlight, int64_t delivered, bool safeAck)
    {
        const int64_t smss = window.smss;
        const int64_t ssthresh = std::min(window.ssthresh, MAX_WINDOW);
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
            sndCnt = std::max(m_delivered - m_out, delivered) + (safeAck ? smss : 0);
            sndCnt = std::min(sndCnt, ssthresh - inFlight);
        }
        return inFlight + std::max(sndCnt, m_out == 0 ? smss : 0);
    }

    /// Section 6.3
    void OnSent(uint32_t bytes)
    {
        m_out += bytes;
    }

  private:
    int64_t m_recoverFs;
    int64_t m_delivered{0}; //!< prr_delivered.
    int64_t m_out{0};       //!< prr_out.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_PRR_H
