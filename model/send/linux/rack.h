// SPDX-License-Identifier: GPL-2.0-only

// RackRule = Linux. Its timers have 2 ms of slack and count ticks. It takes more signs for proof of
// reordering, and widens the reordering window only once it has such a proof. Its RTT is that of
// the highest segment that an ACK covers, even if a lower one left later.

#ifndef TCP_RFC5681_LINUX_RACK_H
#define TCP_RFC5681_LINUX_RACK_H

#include "../loss/rack.h"

namespace ns3::rfc5681
{

class LinuxRack : public Rack
{
  public:
    LinuxRack(const SendSpace& space, SentLog& log)
        : Rack(space, log, {MilliSeconds(2), space.settings.clockGranularity, true})
    {
    }

    void OnLateOriginal(const AckEvent& ack) override
    {
        NoteReordering(ack.acked.begin);
    }

  private:
    bool TimesBetter(const AckEvent& ack, const Delivery& one, const Delivery& other) const override
    {
        // The ACK field outranks the SACK blocks.
        const auto rank = [&ack](const Delivery& each) {
            return std::pair(each.bytes.end <= ack.acked.end, each.bytes.end);
        };
        return rank(one) > rank(other);
    }

    void DetectReordering(const AckEvent& ack) override
    {
        Rack::DetectReordering(ack);
        if (ack.dsack && ack.dsack->begin >= m_log.Una())
        {
            NoteReordering(ack.dsack->begin); // Both copies arrived, and a gap is still open below.
        }
    }

    bool Widens(Range dsack) const override
    {
        return m_reorderingSeen && !m_probe.Caused(dsack);
    }

    Time AgeAtTimeout() const override
    {
        return m_rtt;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_RACK_H
