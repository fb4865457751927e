// SPDX-License-Identifier: GPL-2.0-only

// Each duplicate ACK shows that a segment arrived above a gap. One or two may come from
// reordering, so RFC 5681 section 3.2 waits for the third before it calls the segment at SND.UNA
// lost. In a recovery, an ACK that moves SND.UNA only part of the way shows the next loss.

#ifndef TCP_RFC5681_DUPLICATES_H
#define TCP_RFC5681_DUPLICATES_H

#include "loss-detector.h"

namespace ns3::rfc5681
{

class DuplicateCounter : public LossDetector
{
  public:
    using LossDetector::LossDetector;

    Losses OnAck(const AckEvent& ack) override;
    void OnGoBack() override;

  protected:
    /// Counts a duplicate, and finds a loss once there are DupThresh of them.
    Losses Count(bool duplicate, const AckEvent& ack);

    /// Marks the segment at SND.UNA, unless its repair is on its way.
    void MarkHead();

  private:
    uint32_t m_count{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_DUPLICATES_H
