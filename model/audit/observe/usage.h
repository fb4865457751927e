// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_USAGE_H
#define TCP_RFC5681_AUDIT_OBSERVE_USAGE_H

#include "flight.h"
#include "sender-events.h"

namespace ns3::rfc5681::audit
{

/// Looks for the sign that cwnd, and not the application, limits a sender: ACK after ACK releases
/// data, and the flight keeps setting new records.
class Usage
{
  public:
    Bytes peak = 0;           ///< The largest FlightSize since the last cut.
    int64_t peakSegments = 0; ///< The same in segments, however small.
    Bytes sincePeak = 0;      ///< What has been acknowledged since the flight reached it.

    /// Call after `flight` has taken the data. `prompt`: it left with the last ACK, as paced data
    /// does not.
    void OnNewData(const Flight& flight, const Terms& terms, bool prompt)
    {
        peakSegments = std::max(peakSegments, flight.Segments(terms));
        m_answered = m_answered || prompt;
        if (flight.Size() > peak)
        {
            peak = flight.Size();
            sincePeak = 0;
        }
    }

    void OnNewAck(const Acked& acked)
    {
        m_run = m_answered && acked.hadRoom ? m_run + 1 : 0;
        m_answered = false;
        sincePeak += acked.acked;
    }

    /// The window has been cut, so the records start afresh.
    void OnCut()
    {
        peak = peakSegments = 0;
    }

    bool IsClocked() const
    {
        return m_run >= 8;
    }

  private:
    int64_t m_run = 0;
    bool m_answered = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_USAGE_H
