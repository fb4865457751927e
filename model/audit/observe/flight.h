// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_OBSERVE_FLIGHT_H
#define TCP_RFC5681_AUDIT_OBSERVE_FLIGHT_H

#include "../base/queue.h"
#include "../base/ranges.h"

#include <optional>

namespace ns3::rfc5681::audit
{

/// What a sender has outstanding, and the round-trip times that its ACKs measure.
class Flight
{
  public:
    Seq una = NO_SEQ;  ///< The highest ACK.
    Seq high = NO_SEQ; ///< Just past the highest data, zero-window probes aside.
    Ranges sacked;
    Nanos minRtt = 0;      ///< Zero without a sample.
    bool timedOut = false; ///< A timeout has shown what the sender's minimum RTO is.

    Bytes Size() const
    {
        return una == NO_SEQ || high == NO_SEQ ? 0 : high - una;
    }

    /// How many segments are outstanding, rounded up where some were not seen.
    int64_t Segments(const Terms& terms) const;

    void OnNewData(const Segment& segment, const Terms& terms);

    /// The SYN was answered so long after it was first sent, and after it was last sent.
    void OnHandshake(Nanos longest, Nanos shortest);
    void OnResend();

    /// The timer ran for `least` at least, and for `wait` at most.
    void OnTimeout(Nanos least, Nanos wait);

    /// Returns how many segments it covers.
    int64_t OnNewAck(Seq ack, Nanos now);

    /// Whether data that was ever sent twice may still be outstanding.
    bool HasResent() const
    {
        return una < m_ambiguousUntil;
    }

    /// The longest RTO that RFC 6298 could give, whichever samples the sender takes.
    Nanos Rto() const;

    /// The longest RTO that the samples give, without a minimum or backoff.
    Nanos LongestEstimate() const;

    /// The shortest RTO that the sender can have: it exceeds SRTT, and any minimum that was learnt.
    Nanos ShortestRto() const
    {
        const Nanos srtt = std::min({m_everyAck.srtt, m_karn.srtt, m_oncePerWindow.srtt});
        return std::max({LeastMinimumRto(), LongestSrtt() > 0 ? ShortestRtt() : 0, srtt / 2});
    }

    /// What its timeouts have shown its minimum RTO to exceed, or zero.
    Nanos LeastMinimumRto() const
    {
        return m_leastFloor.value_or(0);
    }

    /// Zero without a sample.
    Nanos Srtt() const
    {
        return m_karn.srtt;
    }

    /// The largest SRTT that the sender may have, whichever samples it takes.
    Nanos LongestSrtt() const
    {
        return std::max({m_everyAck.srtt, m_karn.srtt, m_oncePerWindow.srtt});
    }

    /// When the data at SND.UNA first left.
    Nanos OldestTime() const
    {
        return m_sent.Empty() ? LONG_AGO : m_sent.Front().time;
    }

    /// No more than any sample of the sender's, though delayed ACKs may have lengthened all of
    /// these.
    Nanos ShortestRtt() const
    {
        return std::min(minRtt > 0 ? minRtt : LongestSrtt() / 2, m_handshakeRtt);
    }

  private:
    struct Sent
    {
        Seq end;
        Nanos time;
        int64_t segments;
    };

    struct Estimator
    {
        Nanos srtt = 0;
        Nanos rttvar = 0;

        void Add(Nanos sample);
    };

    Queue<Sent> m_sent;
    int64_t m_segments = 0;
    Estimator m_everyAck; ///< With timestamps, retransmitted data is timed too.
    Estimator m_karn;
    Estimator m_oncePerWindow;
    Seq m_ambiguousUntil = NO_SEQ;
    Seq m_windowEnd = NO_SEQ;
    Nanos m_handshakeRtt = LONG_SILENCE;
    Nanos m_floor = SECOND; ///< Higher if the sender has shown a longer timeout.
    std::optional<Nanos> m_leastFloor;
    int m_backoffs = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_OBSERVE_FLIGHT_H
