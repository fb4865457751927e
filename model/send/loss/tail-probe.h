// SPDX-License-Identifier: GPL-2.0-only

// When the last segments of a flight are lost, no ACK comes to show it. The tail loss probe
// (RFC 8985 section 7) sends one more segment after two round trips of silence, so that RACK can
// find the losses from its ACK and no timeout is needed. If the probe was a retransmission it may
// have repaired the only loss. Unless the peer reports a duplicate, the window must pay for that.

#ifndef TCP_RFC5681_TAIL_PROBE_H
#define TCP_RFC5681_TAIL_PROBE_H

#include "../send-space.h"

namespace ns3::rfc5681
{

/// Where a real stack is less exact than RFC 8985.
struct Leniency
{
    Time slack{}; //!< Added to each timer.
    Time tick{};  //!< What timers are rounded up to.
    bool probesWithoutSample{false};
};

class TailProbe
{
  public:
    TailProbe(const SendSpace& space, const Leniency& leniency)
        : m_space(space),
          m_leniency(leniency)
    {
    }

    /// \return when the probe timeout expires, if it runs
    const Deadline& Due() const
    {
        return m_due;
    }

    /// \return whether this D-SACK reports the probe that is outstanding
    bool Caused(Range dsack) const
    {
        return m_isRetransmission && m_end == dsack.end;
    }

    /// Section 7.4.2. \return whether the probe has turned out to have repaired a loss
    bool OnAck(const AckEvent& ack);

    void OnSent(bool isNew, bool isProbe, const Time& now);

    /// Section 7.3. \return whether a probe may leave
    bool Expire();

    /// Section 7.1, when a recovery of any kind starts.
    void Reset();

  private:
    /// Section 7.2.
    void Schedule(const Time& now);

    const SendSpace& m_space;
    Leniency m_leniency;
    Deadline m_due;
    bool m_expired{false};    //!< Whether it has, since SND.UNA last moved.
    std::optional<Seq> m_end; //!< TLP.end_seq.
    bool m_isRetransmission{false};
    uint64_t m_samplesAtProbe{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TAIL_PROBE_H
