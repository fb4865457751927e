// SPDX-License-Identifier: GPL-2.0-only

// RACK (RFC 8985 section 6) finds losses by time, not by counting. Once a segment is delivered, any
// segment that left before it is overdue. It counts as lost when it has had that segment's round
// trip and a reordering window to arrive in. This holds for retransmissions too. The window is zero
// on a path that has shown no reordering, and widens each time that a D-SACK shows it too short.

#ifndef TCP_RFC5681_RACK_H
#define TCP_RFC5681_RACK_H

#include "loss-detector.h"
#include "tail-probe.h"

#include <array>

namespace ns3::rfc5681
{

/// The least of the samples from the last five to ten minutes, so that a longer path shows in time.
class WindowedMinimum
{
  public:
    void Add(const Time& sample, const Time& now);

    /// \return the minimum, or zero without a sample
    Time Get() const;

  private:
    std::array<Time, 2> m_least{Time::Max(), Time::Max()}; //!< Of this period and the last.
    Time m_periodEnd;
};

class Rack : public LossDetector
{
  public:
    Rack(const SendSpace& space, SentLog& log, const Leniency& leniency = {});

    Losses OnAck(const AckEvent& ack) override;
    void OnSent(bool isNew, bool isProbe, const Time& now) override;
    void OnRecovery() override;
    void OnGoBack() override;
    void OnTimeout(const Time& now) override;
    Deadline NextDeadline(const Deadline& timeout) const override;
    Expiry OnDeadline(const Time& now) override;

  protected:
    /// Step 2. \return whether RACK.rtt comes from `one`, which the ACK reports after `other`
    virtual bool TimesBetter(const AckEvent& /* ack */,
                             const Delivery& one,
                             const Delivery& other) const
    {
        return one.serial > other.serial;
    }

    virtual void DetectReordering(const AckEvent& ack);
    /// Bytes from `seq` on arrived after those up to RACK.fack.
    void NoteReordering(Seq seq);

    /// \return whether this D-SACK shows the reordering window to be too short
    virtual bool Widens(Range /* dsack */) const
    {
        return true;
    }

    /// \return the age at which a timeout takes a segment for lost
    virtual Time AgeAtTimeout() const;

    TailProbe m_probe;
    Time m_rtt;
    bool m_reorderingSeen{false};

  private:
    void Update(const AckEvent& ack);
    void AdaptWindow(const AckEvent& ack);
    Time ReorderingWindow() const;
    Losses DetectLoss(const Time& now);

    Leniency m_leniency;
    WindowedMinimum m_minRtt;
    Serial m_delivered{0}; //!< RACK.segment. A serial orders segments where times would tie.
    Seq m_fack{0};
    bool m_reordersFar{false};
    std::optional<Seq> m_dsackRound;
    uint32_t m_windowMultiplier{1};
    uint32_t m_windowPersist{0};
    Deadline m_deadline; //!< Of the reordering timer.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RACK_H
