// SPDX-License-Identifier: GPL-2.0-only

// Each transmission notes how much had been delivered when it left, and when. Its ACK then gives
// one sample of the delivery rate: the bytes delivered since, over the time that they took. That
// time is the longer of the span of their sending and the span of their ACKs, so a burst of ACKs
// cannot overstate the rate. A sample is flagged if the application, and not the path, set it.

#ifndef TCP_RFC5681_RATE_SAMPLER_H
#define TCP_RFC5681_RATE_SAMPLER_H

#include "../../base/range-set.h"
#include "../ack-event.h"

#include "ns3/tcp-rate-ops.h"

#include <deque>

namespace ns3::rfc5681
{

class RateSampler
{
  public:
    using Totals = TcpRateOps::TcpRateConnection;
    using Sample = TcpRateOps::TcpRateSample;

    /// \param totals where the counters of the connection live. The algorithm may mark them as
    /// limited by the application.
    explicit RateSampler(Totals& totals);

    /// Data is about to leave, and none is outstanding.
    void OnFlightStart(const Time& now);

    void OnSent(Serial serial);

    /// The sender has room, and nothing to send.
    void MarkApplicationLimited(uint32_t inFlight);

    /// \param minRtt no true sample spans less
    /// \return the sample, whose m_delivered is negative if the ACK gives none
    Sample OnAck(const AckEvent& ack, const Time& minRtt);

    /// No transmission before this one is in flight any more.
    void ForgetBefore(Serial serial);

  private:
    struct Snapshot
    {
        uint64_t delivered;
        Time deliveredAt;
        Time firstSentAt;
        bool applicationLimited;
    };

    /// What an ACK reports for the first time.
    struct News
    {
        uint32_t bytes;
        const Delivery* newest; //!< The one that left last, or null.
    };

    /// A timeout discards the SACKs, and the log then reports their bytes again. Counted twice,
    /// they would overstate the rate many times over.
    News TakeNews(const AckEvent& ack);

    Totals& m_totals;
    RangeSet m_counted;               //!< The bytes above SND.UNA that the totals hold.
    std::deque<Snapshot> m_snapshots; //!< One for each serial from m_first on.
    Serial m_first{1};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RATE_SAMPLER_H
