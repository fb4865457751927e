// SPDX-License-Identifier: GPL-2.0-only

// Each transmission notes how much had been delivered when it left, and when. Its ACK then gives
// one sample of the delivery rate: the bytes delivered since, over the time that they took. That
// time is the longer of the span of their sending and the span of their ACKs, so a burst of ACKs
// cannot overstate the rate. A sample is flagged if the application, and not the path, set it.

#ifndef TCP_RFC5681_RATE_SAMPLER_H
#define TCP_RFC5681_RATE_SAMPLER_H

#include "sent-log.h"

#include <deque>

namespace ns3::rfc5681
{

class RateSampler
{
  public:
    using Snapshot = TcpRfc5681Algorithm::Snapshot;

    /// Call once a transmission is in the log. \param restarts whether nothing was outstanding
    void OnSent(const SentLog& log, bool restarts, const Time& now);

    /// The path does not limit what has left so far.
    void MarkApplicationLimited(uint32_t inFlight)
    {
        m_limitedUntil = m_delivered + inFlight + 1;
    }

    bool IsApplicationLimited() const
    {
        return m_delivered < m_limitedUntil;
    }

    /// \return how things stood when a segment left that is now found lost
    Snapshot OnLost(Serial serial, uint32_t bytes);

    /// \param minRtt no true sample spans less
    TcpRfc5681Algorithm::Rate OnAck(const AckEvent& ack, const SentLog& log, const Time& minRtt);

  private:
    struct Note
    {
        uint64_t delivered;
        uint32_t lost; //!< This total and the next may wrap.
        uint32_t marked;
        uint32_t inFlight;
        uint32_t aheadInBurst;
        bool applicationLimited;
        Time deliveredAt;
        Time firstSentAt;
    };

    /// \return the note of a transmission, or null if it was forgotten
    const Note* Find(Serial serial) const;
    Snapshot Since(const Note& note) const;

    std::deque<Note> m_notes; //!< One for each serial from m_first on.
    Serial m_first{1};
    uint64_t m_delivered{0};
    uint64_t m_limitedUntil{0};
    uint32_t m_lost{0};
    uint32_t m_marked{0};
    uint32_t m_burstFlight{0}; //!< What was in flight after the first segment of the last burst.
    Time m_burstAt{Time::Min()};
    Time m_deliveredAt;
    Time m_firstSentAt; //!< When the segment left that was last delivered.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RATE_SAMPLER_H
